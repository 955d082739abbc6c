#include "gmm/hex.h"

#include "gmm/text.h"

namespace gmm {

std::optional<std::vector<std::uint8_t>> from_hex(std::string_view hex) {
  std::vector<std::uint8_t> octets;
  while (!hex.empty()) {
    const bool is_octet = hex.size() >= 2 && hex_value(hex[0]) >= 0 && hex_value(hex[1]) >= 0;
    if (!is_octet && std::string_view(" \t\r\n:").find(hex[0]) == std::string_view::npos) return {};
    if (is_octet) octets.push_back(static_cast<std::uint8_t>(16 * hex_value(hex[0]) + hex_value(hex[1])));
    hex.remove_prefix(is_octet ? 2 : 1);
  }
  return octets;
}

std::string to_hex(Bytes octets) {
  std::string hex;
  for (const std::uint8_t octet : octets) hex.append({hex_digits[octet >> 4], hex_digits[octet & 0xf]});
  return hex;
}

}  // namespace gmm
