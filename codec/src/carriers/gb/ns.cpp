// The network service of Gb (TS 48.016), and Frame Relay below it.
#include "carriers/gb/ns.h"

#include "carriers/common/gb_elements.h"
#include "carriers/gb/bssgp.h"

namespace gmm {
namespace {

// 10.3.7
enum NsType : std::uint8_t {
  ns_unitdata = 0x00,
  ns_reset = 0x02,
  ns_reset_ack = 0x03,
  ns_status = 0x08,
  ns_alive = 0x0a,
  ns_alive_ack = 0x0b,
  sns_size = 0x12,
  sns_size_ack = 0x13
};
// 9.2.10: type, control bits, BVCI
constexpr std::size_t ns_unitdata_header = 4;

// 9.2.7: the cause, and for a protocol error the NS PDU at fault.
std::optional<Pdu> quoted_by_status(Pdu status) {
  constexpr std::uint8_t cause_iei = 0x00, pdu_iei = 0x02;
  auto element = gb_element_at(status.octets, 1);
  if (!element || element->iei != cause_iei || element->length != 1) return {};
  while (element && element->iei != pdu_iei) element = gb_element_at(status.octets, element->end());
  return element ? std::optional(status.part(element->start, element->length)) : std::nullopt;
}

bool is_unitdata(Pdu pdu, Fit fit) {
  // Only two of the control bits are in use, and BVCI 1 is for point-to-multipoint.
  return pdu.octets.size() > ns_unitdata_header && pdu.octets[0] == ns_unitdata && pdu.octets[1] <= 3 &&
         number_at(pdu.octets, 2, 2) != 1U && is_bssgp(pdu.from(ns_unitdata_header), fit);
}

bool is_filled_by_elements(Bytes pdu, std::size_t at) {
  while (const auto element = gb_element_at(pdu, at)) at = element->end();
  return at == pdu.size();
}

// For the PDUs that hold nothing of GMM. They tell why a capture has no message.
void count_upkeep(Census& census, Bytes pdu) {
  const auto starts_with = [&](std::uint8_t iei, std::size_t length) {
    const auto first = gb_element_at(pdu, 1);
    return first && first->iei == iei && first->length == length;
  };
  constexpr std::uint8_t cause = 0, ns_vci = 1, nsei = 4;
  // TS 48.018 11.3.26: from BVC-BLOCK to FLOW-CONTROL-MS-ACK
  constexpr std::uint32_t first_of_bssgp = 0x20, last_of_bssgp = 0x29;
  if (pdu.empty()) return;
  switch (pdu[0]) {
    case ns_reset: census.gb_starts += starts_with(cause, 1) && is_filled_by_elements(pdu, 1); break;
    case ns_reset_ack: census.gb_start_acknowledgements += starts_with(ns_vci, 2); break;
    case sns_size: census.gb_starts += starts_with(nsei, 2); break;
    case sns_size_ack: census.gb_start_acknowledgements += starts_with(nsei, 2); break;
    case ns_alive:
    case ns_alive_ack: census.gb_upkeep += pdu.size() == 1; break;
    case ns_unitdata: {
      const std::uint32_t type = number_at(pdu, ns_unitdata_header, 1).value_or(0);
      census.gb_upkeep += type >= first_of_bssgp && type <= last_of_bssgp &&
                          is_filled_by_elements(pdu, ns_unitdata_header + 1);
      break;
    }
    default: break;
  }
}

}  // namespace

bool is_gb(Bytes datagram, std::size_t uncaptured) {
  const Pdu pdu{datagram, uncaptured};
  if (datagram.empty() || datagram[0] != ns_status) return is_unitdata(pdu, Fit::whole);
  const auto quoted = quoted_by_status(pdu);
  return quoted && quoted->uncaptured <= uncaptured && is_unitdata(*quoted, Fit::start);
}

void scan_ns(Scan& scan, Pdu pdu) {
  if (pdu.octets.size() >= ns_unitdata_header && pdu.octets[0] == ns_unitdata) {
    scan_bssgp_on(scan, pdu.from(ns_unitdata_header),
                  static_cast<std::uint16_t>(*number_at(pdu.octets, 2, 2)));
  } else if (!pdu.octets.empty() && pdu.octets[0] == ns_status) {
    if (const auto quoted = quoted_by_status(pdu)) scan.quote(Quotation::ns_status, scan_ns, *quoted);
  }
  scan.rest = Scan::Rest::nothing;
}

bool scan_if_gb(Scan& scan, Pdu payload) {
  if (!scan.in_icmp_error) count_upkeep(scan.census(), payload.octets);
  if (is_gb(payload.octets, payload.uncaptured)) {
    scan_ns(scan, payload);
    return true;
  }
  if (payload.uncaptured != 0 && number_at(payload.octets, 0, 1) == ns_unitdata &&
      starts_as_unitdata(payload.from(ns_unitdata_header)))
    scan.count_cut_signalling();
  return false;
}

// Q.922: the address ends with the octet whose lowest bit is 1. Some probes keep the two octets of FCS.
void scan_frame_relay(Scan& scan, Pdu frame) {
  std::size_t header = 2;
  while (header < 4 && header <= frame.octets.size() && (frame.octets[header - 1] & 1) == 0) ++header;
  for (const std::size_t trailer : {0, 2}) {
    if (frame.sent() <= header + trailer) return;
    const Pdu payload = frame.part(header, frame.sent() - header - trailer);
    if (scan_if_gb(scan, payload)) return;
  }
}

}  // namespace gmm
