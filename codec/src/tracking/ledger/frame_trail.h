#pragma once

#include <deque>

#include "gmm/inline_vector.h"

namespace gmm {

/// For each subscriber, the frames that the tracker learnt from, so that an export can keep them.
class FrameTrail {
 public:
  /// Counts from 1; 0 means none.
  using Entry = std::uint32_t;
  /// The newest end of one subscriber's trail.
  struct End {
    Entry last = 0;
    std::uint16_t length = 0;
  };

  /// Nothing is exported from an input that never ends.
  bool is_kept = true;

  Entry extend(End& end, std::uint32_t frame);
  /// What came before this entry no longer matters to later ones.
  void make_anchor(Entry entry) {
    if (entry != 0) entries_[entry - 1].is_anchor = true;
  }
  void hide_frames_from(std::uint32_t frame);
  /// Back to the last anchor before it.
  [[nodiscard]] InlineVector<std::uint32_t, 64> frames_before(Entry entry) const;

 private:
  struct Link {
    std::uint32_t frame;
    Entry previous : 31;
    bool is_anchor : 1;
  };

  std::deque<Link> entries_;
};

}  // namespace gmm
