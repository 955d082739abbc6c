#include "input/complaints.h"

#include <algorithm>

#include "text_input.h"

namespace gmm::check {

void Complaints::add(std::string_view line) {
  // By Topic.
  constexpr std::string_view phrases[] = {"appears to have been cut short", "appears to be damaged",
                                          "isn't a capture file", "Invalid -z argument", "gmm.so"};
  constexpr std::size_t longest_kept = 300;
  constexpr std::ptrdiff_t most_last_lines = 4;
  if (line.empty() || line.starts_with("Running as user")) return;
  std::string words(line);
  if (const std::size_t at = words.find('"' + capture_ + '"'); at != words.npos)
    words.erase(at, capture_.size() + 2);
  const auto before = topics_;
  for (std::size_t topic = 0; topic < topics_.size(); ++topic)
    topics_[topic] = before[topic] || words.find(phrases[topic]) != words.npos;
  kept_.push_back({cli::printable(line.substr(0, longest_kept)), topics_ != before});
  const auto is_plain = [](const Line& kept) { return !kept.opens_topic; };
  if (std::count_if(kept_.begin(), kept_.end(), is_plain) > most_last_lines)
    kept_.erase(std::find_if(kept_.begin(), kept_.end(), is_plain));
}

std::string Complaints::text() const {
  std::string all;
  for (const Line& line : kept_) all.append(all.empty() ? "" : " ").append(line.text);
  return all;
}

}  // namespace gmm::check
