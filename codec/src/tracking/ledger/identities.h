// Routing areas and temporary identities as the tracker keeps them.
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

// TS 23.003 2.6: a local or foreign TLLI has the low 30 bits of the P-TMSI.
[[nodiscard]] constexpr std::uint32_t local_tlli(std::uint32_t ptmsi) { return ptmsi | 0xc0000000U; }
[[nodiscard]] constexpr bool is_local(std::uint32_t tlli) { return tlli >> 30 == 3; }
[[nodiscard]] constexpr bool is_foreign(std::uint32_t tlli) { return tlli >> 30 == 2; }
[[nodiscard]] constexpr bool is_random(std::uint32_t tlli) { return tlli >> 27 == 0xf; }
[[nodiscard]] constexpr bool same_ptmsi(std::optional<std::uint32_t> one,
                                        std::optional<std::uint32_t> other) {
  return one && other && local_tlli(*one) == local_tlli(*other);
}

struct TemporaryIdentity {
  Area rai = 0;
  std::optional<std::uint32_t> ptmsi{}, signature{};
};

/// What a request says about its sender.
struct Claim {
  TemporaryIdentity identity{};
  /// The P-TMSI from an SGSN, where `identity` is mapped from one of E-UTRAN.
  TemporaryIdentity native{};
  MessageType type{};
  bool mapped = false;
  bool by_imsi = false;
  bool by_imei = false;
};

/// Empty for a message that starts no procedure of the MS.
[[nodiscard]] std::optional<Claim> claim_of(const Message& message, std::optional<std::uint32_t> tlli);

[[nodiscard]] std::uint64_t digest(Bytes octets);

}  // namespace gmm
