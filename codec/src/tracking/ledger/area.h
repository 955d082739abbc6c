// Routing areas as the tracker keeps them.
#pragma once

#include <array>

#include "gmm/message.h"

namespace gmm {

/// The octets of a RAI in one number, behind a bit that keeps it from 0, which means unknown.
using Area = std::uint64_t;
[[nodiscard]] Area pack(const RoutingAreaId& rai);
[[nodiscard]] Area pack(const std::array<std::uint8_t, 6>& octets);
[[nodiscard]] RoutingAreaId unpack(Area area);
[[nodiscard]] constexpr Area location_area(Area area) { return area >> 8; }
[[nodiscard]] constexpr Area plmn_of(Area area) { return area >> 24; }
/// Whether LAC and RAC agree.
[[nodiscard]] constexpr bool same_codes(Area one, Area other) {
  return one != 0 && other != 0 && ((one ^ other) & 0xffffff) == 0;
}

}  // namespace gmm
