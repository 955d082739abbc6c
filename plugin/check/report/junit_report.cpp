#include <pugixml.hpp>
#include <sstream>
#include <utility>

#include "report/report.h"

namespace gmm::check {
namespace {

// The counts stand at the top, so the cases wait in a spool.
class JunitReport final : public Report {
 public:
  JunitReport(std::ostream& out, Brevity brevity) : out_(out), brevity_(brevity) {}

  void add(const CaptureResult& capture) override {
    const Results& results = capture.results;
    for (const JudgedFinding& finding : capture.findings) {
      if (finding.fails && first_failure_.empty()) first_failure_ = line_of(capture, finding);
      if (!brevity_.shows(finding)) continue;
      const std::string& imsi = results.subscriber(results.entries[finding.entry].subscriber).imsi;
      // Which phone meets a network's trait first is chance.
      const bool names_phone = !imsi.empty() && !is_trait_of_network(finding.rule);
      add_case(capture.place_of(finding).file,
               finding.name() + (names_phone ? ", IMSI " + imsi : "") +
                   (capture.part ? ", frame " + std::to_string(capture.place_of(finding).frame) : ""),
               finding.fails              ? "failure"
               : finding.accepted.empty() ? "system-out"
                                          : "skipped",
               name_of(finding.kind()), line_of(capture, finding));
    }
    for (const Difference& difference : capture.differences) {
      if (first_failure_.empty()) first_failure_ = line_of(capture, difference);
      if (capture.is_missing()) break;
      add_case(capture.place_of(difference.frame).file,
               difference.name + (difference.owner ? ", " + difference.owner->title() : ""), "failure",
               "difference", line_of(capture, difference), difference.story_text());
    }
    // The names of a live run differ by their frames, and to keep them all would take ever more memory.
    if (capture.part) uses_.clear();
    if (!capture.is_complete()) return;
    const std::string failure = std::exchange(first_failure_, {}), counts = line_of(capture.totals);
    const auto add_own_case = [&](const char* outcome, const char* type, const std::string& text) {
      add_case(capture.merged.empty() ? capture.file : "merged", "capture is read", outcome, type, text,
               text != counts ? std::vector{counts} : std::vector<std::string>());
    };
    if (!capture.error.empty()) return add_own_case("error", "unchecked", capture.error);
    failure.empty() ? add_own_case("system-out", "", counts) : add_own_case("failure", "capture", failure);
  }

  void end(const Summary& summary) override {
    for (const Limit& limit : summary.limits)
      add_case("limits", limit.name, limit.is_kept ? "system-out" : "failure", "limit", limit.sentence);
    if (!summary.error.empty()) add_case("run", "run is checked", "error", "unchecked", summary.error);
    for (const Acceptance& unused : summary.unused_acceptances)
      add_case("accept", cli::printable(unused.pattern) + ' ' + info_of(unused.rule).name, "skipped",
               "unused", line_of(unused));
    std::ostringstream counts;
    counts << R"( name="gmm-check" tests=")" << case_count_ << R"(" failures=")" << outcomes_["failure"]
           << R"(" errors=")" << outcomes_["error"] << R"(" skipped=")" << outcomes_["skipped"] << "\">\n";
    out_ << R"(<?xml version="1.0" encoding="UTF-8"?>)"
         << "\n<testsuites" << counts.str() << "  <testsuite" << counts.str();
    cases_.copy_to([&](std::string_view text) { out_ << text; });
    out_ << "  </testsuite>\n</testsuites>\n";
  }

 private:
  void add_case(const std::string& file, const std::string& name, const std::string& outcome,
                const std::string& type, std::string text, const std::vector<std::string>& more_lines = {}) {
    pugi::xml_document document;
    pugi::xml_node test = document.append_child("testcase");
    // Jenkins takes what follows the last dot for the class, and GitLab keeps one case of each name.
    std::string class_name = file;
    std::ranges::replace(class_name, '.', '_');
    const std::uint64_t uses = ++uses_[class_name + '\n' + name];
    test.append_attribute("classname") = ("gmm-check." + class_name).c_str();
    test.append_attribute("name") = (uses == 1 ? name : name + " #" + std::to_string(uses)).c_str();
    test.append_attribute("file") = file.c_str();
    ++outcomes_[outcome];
    pugi::xml_node result = test.append_child(outcome.c_str());
    if (outcome != "system-out") {
      result.append_attribute("type") = type.c_str();
      result.append_attribute("message") = text.c_str();
    }
    for (const std::string& line : more_lines) (text += '\n') += line;
    result.text() = text.c_str();
    std::ostringstream xml;
    test.print(xml, "  ", pugi::format_default, pugi::encoding_utf8, 2);
    cases_.write(xml.str());
    ++case_count_;
  }

  std::ostream& out_;
  Brevity brevity_;
  /// Of the capture at hand.
  std::string first_failure_;
  Spool cases_;
  std::uint64_t case_count_ = 0;
  std::unordered_map<std::string, std::uint64_t> uses_, outcomes_;
};

}  // namespace

std::unique_ptr<Report> junit_report(std::ostream& out, Brevity brevity) {
  return std::make_unique<JunitReport>(out, brevity);
}

}  // namespace gmm::check
