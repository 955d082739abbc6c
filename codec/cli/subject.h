#pragma once

#include "capture.h"
#include "gmm/message.h"

namespace gmm::cli {

/// Octets and what is known about them.
struct Subject {
  OctetString octets;
  Context context{};
  /// Null for a whole message.
  const Element* element = nullptr;
};

[[nodiscard]] inline std::string to_hex(Bytes octets) {
  std::string hex;
  for (const std::uint8_t octet : octets) hex.append({hex_digits[octet >> 4], hex_digits[octet & 0xf]});
  return hex;
}

/// The tree of fields and then the findings, as lines of text.
[[nodiscard]] std::string describe_as_text(const Subject& subject);
/// One line of JSON.
[[nodiscard]] std::string describe_as_json(const Subject& subject);

}  // namespace gmm::cli
