#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace gmm::check {

/// One thing that differs from the baseline. A side that lacks it is empty. All text is printable.
struct Difference {
  /// 0 where the capture has no frame to show for it.
  std::uint64_t frame = 0;
  std::string name{}, expected{}, actual{};
  /// In a baseline of behaviour: whose it is, and that part of the story, with "-" and "+" before what
  /// differs.
  std::string subscriber{};
  std::vector<std::string> story{};
  /// Of a merged capture: the place of the frame's file.
  std::uint32_t file = 0;
};

using DifferenceSink = std::function<void(Difference)>;

}  // namespace gmm::check
