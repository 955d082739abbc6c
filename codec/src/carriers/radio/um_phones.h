// The phones that were last heard in a radio capture. It lacks many assignments if a handset made it.
#pragma once

#include <vector>

#include "gmm/tracker.h"

namespace gmm {

class UmPhones {
 public:
  /// `sequence` is N(U) on the SAPI of GMM, for a frame that has one.
  void hear(std::uint32_t tlli, Direction direction, std::optional<std::uint16_t> sequence, Time time);
  /// The TLLI of a frame whose flow has no known owner, if only one phone fits.
  [[nodiscard]] std::optional<std::uint32_t> presume(Direction direction,
                                                     std::optional<std::uint16_t> sequence, Time time) const;

 private:
  struct Heard {
    std::uint32_t tlli = 0;
    std::uint32_t former_tlli = 0;
    Time time{};
    std::uint16_t next_uplink = 0, next_downlink = 0;
  };

  /// The latest last.
  std::vector<Heard> phones_;
};

}  // namespace gmm
