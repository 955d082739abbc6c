#pragma once

#include "gmm/inline_vector.h"

namespace gmm {

/// The digits from half octet `first` on, the low half of each octet first. Empty unless they make a number
/// of E.164, which has up to 15 digits.
inline InlineString<17> number_digits(Bytes octets, std::size_t first) {
  InlineString<17> digits;
  for (std::size_t i = first; i < 2 * octets.size(); ++i) {
    const int digit = octets[i / 2] >> (4 * (i % 2)) & 0xf;
    if (digit == 0xf && i + 1 == 2 * octets.size()) break;
    if (digit > 9 || digits.size() == 15) return {};
    digits.push_back(static_cast<char>('0' + digit));
  }
  return digits;
}

/// Empty unless they make an IMSI.
inline InlineString<17> imsi_digits(Bytes octets, std::size_t first) {
  const InlineString<17> digits = number_digits(octets, first);
  return digits.size() >= 6 ? digits : InlineString<17>();
}

/// Without the check digit or the software version.
inline InlineString<17> imei_digits(Bytes octets) {
  constexpr std::size_t size = 7;
  return octets.size() >= size ? number_digits(octets.first(size), 0) : InlineString<17>();
}

}  // namespace gmm
