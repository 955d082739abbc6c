// GMM's elements in LTE: in the UE capability container of RRC, and in the requests of EMM.
#include "carriers/radio/lte.h"

#include <utility>

#include "carriers/common/handover_command.h"
#include "messages/roles.h"

namespace gmm {
namespace {

// TS 24.301 9.2, 9.3.1, 9.8
constexpr std::uint8_t plain_emm = 0x07, emm_attach_request = 0x41, emm_update_request = 0x48;
constexpr std::size_t security_header = 6;
constexpr std::uint8_t network_capability_iei = 0x31, drx_iei = 0x5c;

struct NextContainer {
  std::optional<std::uint32_t> rat_type{}, target_type{};
};

Span octet_span(std::size_t start, std::size_t size) {
  return {static_cast<std::uint32_t>(8 * start), static_cast<std::uint32_t>(8 * size)};
}

/// The end of a value whose length stands at `at`; past the message if the length is not there.
std::size_t end_of_value(Bytes message, std::size_t at, std::size_t length_size) {
  if (at + length_size > message.size()) return message.size() + 1;
  return at + length_size + (length_size == 1 ? message[at] : message[at] << 8 | message[at + 1]);
}

// 8.2.4.1, 8.2.29.1, and TS 24.007 11.2.4 for the rest
std::size_t end_of_element(Bytes message, std::size_t at) {
  const std::uint8_t iei = message[at];
  switch (iei) {
    case 0x17: return at + 2;  // Additional information requested
    case drx_iei: return at + 3;
    case 0x19: return at + 4;  // Old P-TMSI signature
    case 0x55: return at + 5;  // NonceUE
    case 0x13:                 // Old location area
    case 0x52: return at + 6;  // Last visited TAI
    default: return iei >= 0x80 ? at + 1 : end_of_value(message, at + 1, iei >> 4 == 7 ? 2 : 1);
  }
}

}  // namespace

void scan_lte_rat_type(Scan& scan, std::uint32_t type) {
  scan.state_of_frame<NextContainer>().rat_type = type;
}

// TS 36.331 6.3.6: for geran-ps, the container holds the value part of the MS radio access capability.
void scan_lte_capability(Scan& scan, Pdu container) {
  constexpr std::uint32_t geran_ps = 3;
  if (std::exchange(scan.state_of_frame<NextContainer>().rat_type, std::nullopt) != geran_ps ||
      container.octets.empty())
    return;
  scan.add_element({&role::ms_radio_access_capability, octet_span(0, container.sent())}, container.octets,
                   ElementCarrier::lte_rrc);
}

void scan_lte_target_type(Scan& scan, std::uint32_t type) {
  scan.state_of_frame<NextContainer>().target_type = type;
}

// TS 36.331 6.2.2, MobilityFromEUTRACommand
void scan_lte_target(Scan& scan, Pdu container) {
  constexpr std::uint32_t geran = 1;
  if (!scan.started) scan.start(Sighting::Link::unknown, {});
  if (std::exchange(scan.state_of_frame<NextContainer>().target_type, std::nullopt) == geran)
    scan_handover_command(scan, container.octets);
}

void scan_eps_nas(Scan& scan, Pdu pdu) {
  if (pdu.octets.empty() || (pdu.octets[0] & 0xf) != plain_emm) return;
  const unsigned protection = pdu.octets[0] >> 4;
  const Pdu message = pdu.from(protection != 0 ? security_header : 0);
  const Bytes octets = message.octets;
  if (protection > 4 || octets.size() < 4 || octets[0] != plain_emm ||
      (octets[1] != emm_attach_request && octets[1] != emm_update_request))
    return;

  // The identity; in an attach, also the UE network capability and the ESM container.
  std::size_t at = end_of_value(octets, 3, 1);
  if (octets[1] == emm_attach_request) at = end_of_value(octets, end_of_value(octets, at, 1), 2);
  EmbeddedElements found;
  for (; at < octets.size(); at = end_of_element(octets, at)) {
    if (octets[at] == drx_iei) found.push_back({&role::drx_parameter, octet_span(at + 1, 2)});
    if (octets[at] == network_capability_iei && at + 1 < octets.size())
      found.push_back({&role::ms_network_capability, octet_span(at + 2, octets[at + 1])});
  }
  // With the null algorithm, or in a modem log, a ciphered message is plain. Its framing has to show that.
  if ((protection == 2 || protection == 4) && at != message.sent()) return;
  for (const EmbeddedElement& element : found) scan.add_element(element, octets, ElementCarrier::eps_nas);
}

}  // namespace gmm
