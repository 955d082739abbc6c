// Just enough of SCCP, SUA, RUA and RANAP to tell connections and subscribers apart.
#include "carriers/imsi_digits.h"
#include "gmm/carriers.h"

namespace gmm {
namespace {

/// Empty where the octets end first.
std::optional<std::uint32_t> number_at(Bytes octets, std::size_t at, std::size_t size) {
  if (at + size > octets.size()) return {};
  std::uint32_t number = 0;
  for (const std::uint8_t octet : octets.subspan(at, size)) number = number << 8 | octet;
  return number;
}

// Q.713 4: the references follow the type, the destination's first. Only a request has no destination.
void read_sccp(Bytes message, IuSignal& signal) {
  constexpr std::uint32_t data_form_1 = 6, data_form_2 = 7, inactivity_test = 16;
  signal.type = number_at(message, 0, 1);
  if (signal.type == 1U) {
    signal.source_reference = number_at(message, 1, 3);
  } else if (signal.type <= data_form_2 || signal.type == inactivity_test) {
    signal.destination_reference = number_at(message, 1, 3);
    if (signal.type != 3U && signal.type < data_form_1) signal.source_reference = number_at(message, 4, 3);
  }
}

// RFC 3868 3.1
void read_sua(Bytes message, IuSignal& signal) {
  constexpr std::uint32_t connection_oriented = 8, source_tag = 0x0104, destination_tag = 0x0105;
  if (number_at(message, 2, 1) != connection_oriented) return;
  signal.type = number_at(message, 3, 1);
  for (std::size_t at = 8; number_at(message, at + 2, 2) >= 4U;
       at += (*number_at(message, at + 2, 2) + 3) / 4 * std::size_t{4}) {
    const auto tag = number_at(message, at, 2);
    if (tag == source_tag) signal.source_reference = number_at(message, at + 4, 4);
    if (tag == destination_tag) signal.destination_reference = number_at(message, at + 4, 4);
  }
}

/// Takes an open type of aligned PER from the front: a length of one or two octets, and as much as is there.
Bytes take_open_type(Bytes& octets) {
  const std::size_t prefix = !octets.empty() && octets[0] >= 0x80 ? 2 : 1;
  const std::size_t length = number_at(octets, 0, prefix).value_or(0) & 0x3fff;
  octets = octets.subspan(std::min(prefix, octets.size()));
  const Bytes value = octets.first(std::min(length, octets.size()));
  octets = octets.subspan(value.size());
  return value;
}

/// RUA and RANAP share their frame: outcome, procedure code and criticality, then a list of elements.
template <class Visit>
std::optional<std::uint32_t> read_procedure(Bytes pdu, Visit visit) {
  if (pdu.size() < 3) return {};
  Bytes rest = pdu.subspan(3);
  Bytes body = take_open_type(rest);
  std::uint32_t count = number_at(body, 1, 2).value_or(0);
  for (body = body.subspan(std::min<std::size_t>(3, body.size())); count > 0 && body.size() > 3; --count) {
    const std::uint32_t id = *number_at(body, 0, 2);
    body = body.subspan(3);
    visit(id, take_open_type(body));
  }
  return pdu[1];
}

// TS 25.468 9.3.6
void read_rua(Bytes pdu, IuSignal& signal) {
  constexpr std::uint32_t context_id = 3, domain_id = 7;
  signal.type = read_procedure(pdu, [&](std::uint32_t id, Bytes value) {
    if (id == context_id) signal.context = number_at(value, 0, 3);
    if (id == domain_id) signal.domain = number_at(value, 0, 1);
  });
}

}  // namespace

IuSignal read_iu_header(IuSignal::Transport transport, Bytes header) {
  IuSignal signal{.transport = transport};
  if (transport == IuSignal::Transport::sccp) read_sccp(header, signal);
  if (transport == IuSignal::Transport::sua) read_sua(header, signal);
  if (transport == IuSignal::Transport::rua) read_rua(header, signal);
  return signal;
}

// TS 25.413 9.3.6. The LAI and the IMSI each start with an octet of PER's own.
void read_ranap(Bytes pdu, IuSignal& signal, Sighting& sighting) {
  constexpr std::uint32_t lai_id = 15, imsi_id = 23, rac_id = 55, sapi_id = 59;
  Bytes lai;
  Bytes rac;
  signal.ranap_procedure = read_procedure(pdu, [&](std::uint32_t id, Bytes value) {
    if (id == lai_id) lai = value;
    if (id == rac_id) rac = value;
    if (id == sapi_id) signal.has_sapi = true;
    if (id == imsi_id && !value.empty() && value.size() == 4U + (value[0] >> 4))
      sighting.imsi = imsi_digits(value, 2);
  });
  signal.has_location = !lai.empty();
  if (lai.size() >= 6 && !rac.empty()) sighting.area = {lai[1], lai[2], lai[3], lai[4], lai[5], rac[0]};
}

}  // namespace gmm
