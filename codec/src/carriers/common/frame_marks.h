#pragma once

#include <cstdint>
#include <memory>

namespace gmm {

/// The number of an earlier frame. Null for none, and 0 once a read filter has dropped the frame.
using FrameMark = std::shared_ptr<const std::uint32_t>;

class FrameMarks {
 public:
  [[nodiscard]] FrameMark of(std::uint32_t frame) {
    if (!latest_ || *latest_ != frame) latest_ = std::make_shared<std::uint32_t>(frame);
    return latest_;
  }
  /// A filter decides about each frame before the next is read, so only the latest can be hit.
  void hide_from(std::uint32_t frame) {
    if (latest_ && *latest_ >= frame) *latest_ = 0;
  }

 private:
  std::shared_ptr<std::uint32_t> latest_;
};

}  // namespace gmm
