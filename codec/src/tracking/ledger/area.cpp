#include "tracking/ledger/area.h"

namespace gmm {

Area pack(const std::array<std::uint8_t, 6>& octets) {
  Area area = 1;
#pragma GCC unroll 6
  for (const std::uint8_t octet : octets) area = area << 8 | octet;
  return area;
}

Area pack(const RoutingAreaId& rai) {
  return ((Area{1} << 24 | rai.plmn.packed()) << 16 | rai.lac.value_or(0)) << 8 | rai.rac.value_or(0);
}

RoutingAreaId unpack(Area area) {
  std::array<std::uint8_t, 6> octets{};
  for (std::size_t i = 0; i < octets.size(); ++i) octets[i] = static_cast<std::uint8_t>(area >> (40 - 8 * i));
  return decode<RoutingAreaId>(octets).value;
}

}  // namespace gmm
