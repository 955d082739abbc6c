#pragma once

#include "gmm/inline_vector.h"

namespace gmm {

/// The digits from half octet `first` on, the low half of each octet first. Empty unless they make an IMSI.
inline InlineString<17> imsi_digits(Bytes octets, std::size_t first) {
  InlineString<17> digits;
  for (std::size_t i = first; i < 2 * octets.size(); ++i) {
    const int digit = octets[i / 2] >> (4 * (i % 2)) & 0xf;
    if (digit == 0xf && i + 1 == 2 * octets.size()) break;
    if (digit > 9 || digits.size() == 15) return {};
    digits.push_back(static_cast<char>('0' + digit));
  }
  return digits.size() >= 6 ? digits : InlineString<17>();
}

}  // namespace gmm
