// From the frame numbers of a merged capture back to those of its files.
#pragma once

#include <cstdint>
#include <deque>

namespace gmm::check {

class Origins {
 public:
  struct Place {
    std::uint32_t file = 0, frame = 0;
  };

  /// For each frame of the merged capture, in turn.
  void add(Place place);
  [[nodiscard]] Place place_of(std::uint64_t merged_frame) const;

 private:
  /// Frames that follow one another in one file.
  struct Stretch {
    std::uint32_t merged_frame;
    Place place;
  };

  std::deque<Stretch> stretches_;
  std::uint32_t frames_ = 0;
};

}  // namespace gmm::check
