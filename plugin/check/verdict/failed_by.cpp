#include "verdict/failed_by.h"

#include <utility>

#include "base/wording.h"

namespace gmm::check {

void FailedBy::note(std::string cause, const std::string& file, std::string example) {
  constexpr std::size_t most_files = 3;
  Cause& known =
      causes_.try_emplace(std::move(cause), Cause{.example = std::move(example), .place = causes_.size()})
          .first->second;
  if (std::exchange(known.last_file, file) == file) return;
  if (++known.files <= most_files) known.first_files.push_back(file);
}

void FailedBy::add(const CaptureResult& capture) {
  constexpr std::size_t longest_values = 80;
  if (capture.is_complete() && !capture.error.empty()) note("not checked", capture.file, {});
  for (const JudgedFinding& finding : capture.findings) {
    if (finding.fails)
      note(name_of(finding.kind()) + (' ' + std::string(finding.name())), capture.place_of(finding).file,
           " [" + std::string(finding.clause()) + ']');
  }
  for (const Difference& difference : capture.differences) {
    const std::string values = ' ' + difference.values();
    if (capture.is_missing()) {
      note("missing from the run (--allow-missing compares a part)", capture.file, {});
    } else if (!difference.follows) {
      note(difference.name, capture.place_of(difference.frame).file,
           values.size() <= longest_values ? values : " differs");
    }
  }
}

std::vector<std::string> FailedBy::lines() const {
  constexpr std::size_t most_lines = 8, most_names = 20;
  std::vector<const std::pair<const std::string, Cause>*> ranked;
  for (const auto& cause : causes_) ranked.push_back(&cause);
  std::ranges::sort(ranked, [](auto* one, auto* other) {
    return std::tie(other->second.files, one->second.place) <
           std::tie(one->second.files, other->second.place);
  });
  std::vector<std::string> lines;
  const std::size_t shown = ranked.size() > most_lines ? most_lines - 1 : ranked.size();
  for (const auto* ranked_cause : std::span(ranked).first(shown)) {
    const auto& [name, cause] = *ranked_cause;
    std::string files;
    for (const std::string& file : cause.first_files) append_to_list(files, file);
    if (cause.files > cause.first_files.size())
      files += " and " + std::to_string(cause.files - cause.first_files.size()) + " more";
    lines.push_back(name + cause.example + (files.empty() ? "" : ": " + files));
  }
  std::string rest;
  for (std::size_t i = shown; i < std::min(ranked.size(), shown + most_names); ++i)
    rest += (i == shown ? ": " : "; ") + ranked[i]->first;
  if (shown < ranked.size()) lines.push_back(std::to_string(ranked.size() - shown) + " more" + rest);
  return lines;
}

}  // namespace gmm::check
