#include "gmm/hex.h"

#include "gmm/text.h"

namespace gmm {

std::string to_hex(Bytes octets) {
  std::string hex;
  for (const std::uint8_t octet : octets) hex.append({hex_digits[octet >> 4], hex_digits[octet & 0xf]});
  return hex;
}

}  // namespace gmm
