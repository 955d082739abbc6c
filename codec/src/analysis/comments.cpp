#include "gmm/comments.h"

#include <algorithm>
#include <utility>

namespace gmm {
namespace {

// A comment is "gmm: ", a word for its sort, and a value. Free text follows that.
constexpr std::string_view own_comment = "gmm: ", of_origin = "original";

std::string start_of(std::string_view sort, std::string_view value) {
  return std::string(own_comment).append(sort).append(" ").append(value);
}

std::string_view take_word(std::string_view& text) {
  const std::string_view word = text.substr(0, text.find(' '));
  text.remove_prefix(std::min(word.size() + 1, text.size()));
  return word;
}

}  // namespace

std::string comment_on_origin(std::string_view frame_name) {
  return start_of(of_origin, "frame ").append(frame_name);
}

std::string comment_on(const Finding& finding, std::string_view frame_name) {
  const std::string other = finding.frame() != 0 ? std::string(frame_name) + " of the original" : "";
  return start_of(name_of(finding.kind()), finding.name()) + " [" + finding.clause() +
         "]: " + finding.sentence(other).c_str();
}

std::string comment_on(const Procedure& failed, std::string_view frame_name) {
  return start_of(name_of(failed.kind), failed.reason())
      .append(". ")
      .append(failed.explanation)
      .append(" See frame ")
      .append(frame_name)
      .append(" of the original.");
}

void OriginalFindings::read(std::string_view comment) {
  if (!comment.starts_with(own_comment)) return;
  comment.remove_prefix(own_comment.size());
  const std::string_view sort = take_word(comment);
  is_of_export_ |= sort == of_origin;
  const RuleInfo* rule = find_rule(take_word(comment));
  for (const Kind kind : {Kind::violation, Kind::security, Kind::note}) {
    if (rule != nullptr && sort == name_of(kind)) findings_.emplace_back(rule->rule, kind);
  }
}

void OriginalFindings::restrain(MessageReport& report) const {
  const auto all = std::exchange(report.findings, {});
  for (Finding finding : all) {
    const auto original = std::ranges::find(findings_, finding.rule, &std::pair<Rule, Kind>::first);
    if (original == findings_.end() && finding.kind() <= Kind::security) continue;
    if (original != findings_.end() && finding.kind() < original->second) {
      finding.is_breach = false;
      finding.unproven = original->second == Kind::note;
      if (finding.unproven)
        finding.excuse = {Doubt::loss, "this export lacks the frames that put it in doubt"};
    }
    report.findings.push_back(finding);
  }
}

}  // namespace gmm
