// The elements of NS and BSSGP, which share their format (TS 48.016 10.1).
#pragma once

#include "carriers/common/numbers.h"

namespace gmm {

struct GbElement {
  std::uint8_t iei;
  /// Of the value, which may reach past the octets.
  std::size_t start;
  std::size_t length;

  [[nodiscard]] std::size_t end() const { return start + length; }
};

/// Empty where the octets end before its value starts.
inline std::optional<GbElement> gb_element_at(Bytes pdu, std::size_t at) {
  if (at + 2 > pdu.size()) return {};
  if ((pdu[at + 1] & 0x80) != 0) return GbElement{pdu[at], at + 2, pdu[at + 1] & 0x7fU};
  const auto length = number_at(pdu, at + 1, 2);
  return length ? std::optional(GbElement{pdu[at], at + 3, *length}) : std::nullopt;
}

}  // namespace gmm
