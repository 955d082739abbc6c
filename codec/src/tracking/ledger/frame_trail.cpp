#include "tracking/ledger/frame_trail.h"

namespace gmm {

FrameTrail::Entry FrameTrail::extend(End& end, std::uint32_t frame) {
  // Wireshark follows what a frame depends on by recursion, so no trail may be longer than its stack allows.
  constexpr std::uint16_t longest_trail = 8192;
  if (!is_kept) return 0;
  if (++end.length == longest_trail) end = {};
  entries_.push_back({frame, end.last & 0x7fffffff, false});
  return end.last = static_cast<Entry>(entries_.size());
}

void FrameTrail::hide_frames_from(std::uint32_t frame) {
  for (std::size_t last = entries_.size(); last != 0 && entries_[last - 1].frame >= frame; --last)
    entries_[last - 1].frame = 0;
}

InlineVector<std::uint32_t, 64> FrameTrail::frames_before(Entry entry) const {
  InlineVector<std::uint32_t, 64> frames;
  if (entry == 0) return frames;
  const std::uint32_t own = entries_[entry - 1].frame;
  entry = entries_[entry - 1].previous;
  for (std::size_t steps = 0; entry != 0 && steps < frames.capacity(); ++steps) {
    const Link& link = entries_[entry - 1];
    if (link.frame != 0 && link.frame != own) frames.push_back(link.frame);
    entry = link.is_anchor ? 0 : link.previous;
  }
  return frames;
}

}  // namespace gmm
