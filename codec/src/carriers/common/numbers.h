#pragma once

#include <optional>

#include "gmm/inline_vector.h"

namespace gmm {

/// Up to four octets, the most significant first. Empty where the octets end before.
inline std::optional<std::uint32_t> number_at(Bytes octets, std::size_t at, std::size_t size) {
  if (at + size > octets.size()) return {};
  std::uint32_t number = 0;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < size; ++i) number = number << 8 | octets[at + i];
  return number;
}

}  // namespace gmm
