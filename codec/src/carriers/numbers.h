#pragma once

#include <optional>

#include "gmm/inline_vector.h"

namespace gmm {

/// Up to four octets, the most significant first. Empty where the octets end before.
inline std::optional<std::uint32_t> number_at(Bytes octets, std::size_t at, std::size_t size) {
  if (at + size > octets.size()) return {};
  std::uint32_t number = 0;
  for (const std::uint8_t octet : octets.subspan(at, size)) number = number << 8 | octet;
  return number;
}

}  // namespace gmm
