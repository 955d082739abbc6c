#pragma once

#include <cstdint>

namespace gmm {

/// Mixes numbers into a key. With 64 bits, no capture is large enough for two to meet by chance.
[[nodiscard]] constexpr std::uint64_t mix(std::uint64_t first, std::uint64_t second) {
  std::uint64_t state = (first ^ first >> 31) * 0x9e3779b97f4a7c15ULL + 0x632be59bd9b4e019ULL;
  state = (state ^ state >> 29 ^ second) * 0xbf58476d1ce4e5b9ULL;
  return state ^ state >> 32;
}

}  // namespace gmm
