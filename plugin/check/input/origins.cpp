#include "input/origins.h"

#include <algorithm>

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

}  // namespace gmm::check
