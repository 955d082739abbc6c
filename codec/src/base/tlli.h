// The kinds of TLLI. A local or foreign one has the low 30 bits of the P-TMSI (TS 23.003 2.6).
#pragma once

#include <cstdint>
#include <optional>

namespace gmm {

[[nodiscard]] constexpr std::uint32_t local_tlli(std::uint32_t ptmsi) { return ptmsi | 0xc0000000U; }
[[nodiscard]] constexpr bool is_local(std::uint32_t tlli) { return tlli >> 30 == 3; }
[[nodiscard]] constexpr bool is_foreign(std::uint32_t tlli) { return tlli >> 30 == 2; }
[[nodiscard]] constexpr bool is_random(std::uint32_t tlli) { return tlli >> 27 == 0xf; }
/// The foreign TLLI of the same P-TMSI for a local one, and the reverse.
[[nodiscard]] constexpr std::uint32_t twin_tlli(std::uint32_t tlli) { return tlli ^ 0x40000000U; }
[[nodiscard]] constexpr bool same_ptmsi(std::optional<std::uint32_t> one,
                                        std::optional<std::uint32_t> other) {
  return one && other && local_tlli(*one) == local_tlli(*other);
}

}  // namespace gmm
