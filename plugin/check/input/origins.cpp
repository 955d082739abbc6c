#include "input/origins.h"

#include <algorithm>
#include <charconv>

namespace gmm::check {

void Origins::add(Place place) {
  ++frames_;
  if (!stretches_.empty()) {
    const auto& [start, first] = stretches_.back();
    if (first.file == place.file && place.frame - first.frame == frames_ - start) return;
  }
  stretches_.push_back({frames_, place});
}

Origins::Place Origins::place_of(std::uint64_t merged_frame) const {
  const auto after = std::ranges::upper_bound(stretches_, merged_frame, {}, &Stretch::merged_frame);
  if (after == stretches_.begin()) return {};
  const auto& [start, first] = *std::prev(after);
  return {first.file, static_cast<std::uint32_t>(first.frame + (merged_frame - start))};
}

std::string Origins::with_own_frames(std::string_view sentence, std::uint32_t file,
                                     const Results& results) const {
  constexpr std::string_view word = "frame ";
  std::string rewritten;
  for (std::size_t at = 0; (at = sentence.find(word)) != std::string_view::npos;) {
    rewritten += sentence.substr(0, at + word.size());
    sentence.remove_prefix(at + word.size());
    std::uint64_t frame = 0;
    const char* end = std::from_chars(sentence.begin(), sentence.end(), frame).ptr;
    if (frame == 0) continue;
    const Place place = place_of(frame);
    rewritten += std::to_string(place.frame) + (place.file != file ? " of " + results.files[place.file] : "");
    sentence = {end, sentence.end()};
  }
  return rewritten.append(sentence);
}

void Origins::relocate(Results& results) const {
  for (Entry& entry : results.entries) {
    const Place place = place_of(entry.frame);
    entry.file = place.file;
    entry.frame = place.frame;
  }
  for (Procedure& procedure : results.procedures) {
    const Place place = place_of(procedure.explained_in);
    procedure.explained_in_file = place.file;
    procedure.explained_in = place.frame;
  }
  for (EntryFinding& finding : results.findings)
    finding.sentence =
        results.keep(with_own_frames(finding.sentence, results.entries[finding.entry].file, results));
}

}  // namespace gmm::check
