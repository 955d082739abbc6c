// Just enough of the basic encoding rules (X.690) for TCAP and MAP.
#pragma once

#include "carriers/common/numbers.h"
#include "carriers/common/pdu.h"

namespace gmm {

struct BerElement {
  /// Its first octet. Longer tags are passed over.
  std::uint8_t tag = 0;
  Bytes value{};

  [[nodiscard]] bool is_constructed() const { return (tag & 0x20) != 0; }
};

/// Takes one element from the front, as far as it is there. Empty at the end.
inline std::optional<BerElement> take_ber(Bytes& octets) {
  // An element of indefinite length ends at two zeros, which those within it may have too.
  std::size_t at = 0, start = 0, open = 0;
  std::optional<BerElement> found;
  do {
    if (at + 2 > octets.size()) break;
    const std::uint8_t tag = octets[at++];
    for (bool has_more = (tag & 0x1f) == 0x1f; has_more && at + 1 < octets.size();)
      has_more = octets[at++] >= 0x80;
    const std::uint8_t first = octets[at++];
    const std::size_t length_size = first > 0x80 ? first & 0x7f : 0;
    const std::size_t length =
        first < 0x80 ? first : number_at(octets, at, std::min<std::size_t>(length_size, 4)).value_or(0);
    at += length_size;
    if (!found) {
      found = BerElement{tag};
      start = at;
    }
    const bool closes = tag == 0 && first == 0 && open > 0;
    open += first == 0x80 ? 1 : 0;
    open -= closes ? 1 : 0;
    at += length;
    found->value = Pdu{octets}.part(start, at - start - (closes && open == 0 ? 2 : 0)).octets;
  } while (open > 0);
  octets = found ? octets.subspan(std::min(at, octets.size())) : Bytes();
  return found;
}

}  // namespace gmm
