// Just enough of aligned PER for the frame that RUA and RANAP share.
#pragma once

#include "carriers/common/numbers.h"
#include "carriers/common/pdu.h"

namespace gmm {

/// Takes an open type or an octet string from the front: a length of one or two octets, and its value.
inline Pdu take_with_length(Bytes& octets) {
  const std::size_t prefix = !octets.empty() && octets[0] >= 0x80 ? 2 : 1;
  const Pdu value = Pdu{octets}.part(prefix, number_at(octets, 0, prefix).value_or(0) & 0x3fff);
  octets = octets.subspan(std::min(prefix + value.octets.size(), octets.size()));
  return value;
}

/// Whether the value behind a length prefix fills the PDU exactly.
inline bool is_filled_by_value(Pdu pdu) {
  if (pdu.octets.empty()) return pdu.uncaptured != 0;
  const std::size_t prefix = pdu.octets[0] >= 0x80 ? 2 : 1;
  const auto length = number_at(pdu.octets, 0, prefix);
  return length ? prefix + (*length & 0x3fff) == pdu.sent() : pdu.uncaptured != 0;
}

/// Takes a list of elements from the front. Its count has two octets, and starts at `least`.
template <class Visit>
void take_per_elements(Bytes& octets, std::uint32_t least, Visit visit) {
  std::uint32_t count = number_at(octets, 0, 2).value_or(0) + least;
  for (octets = octets.subspan(std::min<std::size_t>(2, octets.size())); count > 0 && octets.size() > 3;
       --count) {
    const std::uint32_t id = *number_at(octets, 0, 2);
    octets = octets.subspan(3);
    visit(id, take_with_length(octets).octets);
  }
}

/// Outcome, procedure code and criticality, then the elements and any extensions. Returns the code.
template <class Visit>
std::optional<std::uint32_t> read_procedure(Bytes pdu, Visit visit) {
  if (pdu.size() < 3) return {};
  Bytes rest = pdu.subspan(3);
  Bytes body = take_with_length(rest).octets;
  if (body.empty()) return pdu[1];
  const bool has_extensions = (body[0] & 0x40) != 0;
  body = body.subspan(1);
  take_per_elements(body, 0, visit);
  if (has_extensions) take_per_elements(body, 1, visit);
  return pdu[1];
}

}  // namespace gmm
