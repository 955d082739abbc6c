// UMTS RRC (TS 25.331). Another decoder has to find the message in a direct transfer.
#include "carriers/radio/rrc.h"

#include "base/aging_map.h"
#include "carriers/common/csn_reader.h"
#include "carriers/common/handover_command.h"

namespace gmm {
namespace {

struct LastRrc {
  Pdu pdu{};
  bool is_security_mode_command = false;
};

/// By log: whether its last Security Mode Command was for the CS domain.
using SecuredCalls = AgingMap<bool, 1024>;

// 11.3: RAB-Info, and RAB-Info-r6
void skip_bearer(CsnReader& bits, bool is_release_6) {
  const bool has_session = is_release_6 && bits.flag(), has_synchronisation = bits.flag();
  // The identity, the domain and the timer
  bits.skip(9 + 1 + 1 + (has_session ? 8 : 0) + (has_synchronisation ? 4 : 0));
}

// 11.2: HandoverFromUTRANCommand-GSM. Returns whether a "single GSM message" follows its last bit (10.2.15).
bool skip_handover_to_gsm(CsnReader& bits) {
  const bool is_release_6 = bits.flag();
  if (is_release_6) bits.skip(2);  // The transaction
  // No extension may stand before such a message.
  if (bits.take(is_release_6 ? 3 : 1) != 0) return false;
  const bool has_time = bits.flag(), has_bearers = bits.flag(), has_information = is_release_6 && bits.flag();
  bits.skip((is_release_6 ? 0 : 2) + (has_time ? 8 : 0));
  for (std::uint32_t count = !has_bearers ? 0 : is_release_6 ? bits.take(4) + 1 : 1; count > 0; --count)
    skip_bearer(bits, is_release_6);
  bits.skip(1);  // The band
  if (bits.flag()) return false;
  for (std::uint32_t count = has_information ? (bits.take(4) & 7) + 1 : 0; count > 0; --count)
    bits.skip(8 * (bits.take(5) + 1));
  return !bits.is_past_end();
}

void read_downlink(Scan& scan, Bytes pdu) {
  constexpr std::uint32_t integrity_check_size = 36, handover_to_gsm = 6, security_mode_command = 16;
  CsnReader bits(pdu);
  bits.skip_if_present(integrity_check_size);
  const std::uint32_t type = bits.take(5);
  scan.state_of_frame<LastRrc>().is_security_mode_command = type == security_mode_command;
  if (type != handover_to_gsm) return;
  // It holds no GMM, though Wireshark may take its system information for a message.
  scan.rest = Scan::Rest::other_carriers;
  if (skip_handover_to_gsm(bits)) scan_handover_command(scan, pdu, bits.position());
}

// In unaligned PER a message can start at any bit. Where the PDU ends within its last octet, Wireshark
// fills that with zeros.
bool ends_in_padding(Bytes message, Bytes pdu) {
  if (message.empty() || message.size() > pdu.size()) return false;
  const Bytes tail = pdu.last(message.size());
  for (unsigned shift = 1; shift < 8; ++shift) {
    bool alike = true;
    for (std::size_t i = 0; i < tail.size() && alike; ++i) {
      const unsigned pair = tail[i] << 8U | (i + 1 < tail.size() ? tail[i + 1] : 0U);
      alike = message[i] == static_cast<std::uint8_t>(pair >> (8 - shift));
    }
    if (alike) return true;
  }
  return false;
}

}  // namespace

void scan_rrc(Scan& scan, Pdu pdu, Direction direction) {
  if (!scan.started) scan.start(Sighting::Link::unknown, {});
  scan.context = {.direction = direction, .mode = Mode::iu};
  // A log may have the message bare as well.
  scan.sighting.leg = mix(scan.sighting.leg, 2);
  scan.state_of_frame<LastRrc>() = {pdu};
  if (direction == Direction::downlink) read_downlink(scan, pdu.octets);
}

void scan_rrc_domain(Scan& scan, std::uint32_t domain) {
  if (std::exchange(scan.state_of_frame<LastRrc>().is_security_mode_command, false))
    scan.state<SecuredCalls>()[scan.sighting.stream] = domain == 0;
}

// 10.2.44: only the command names the domain.
void scan_rrc_security_mode(Scan& scan) {
  if (!scan.state<SecuredCalls>()[scan.sighting.stream]) scan.add(Carried::What::security_mode);
}

Pdu without_rrc_padding(const Scan& scan, Pdu message) {
  const Pdu& rrc = scan.state_of_frame<LastRrc>().pdu;
  if (rrc.uncaptured == 0 || scan.trusts_capture() || !ends_in_padding(message.octets, rrc.octets))
    return message;
  return {message.octets.first(message.octets.size() - 1), message.uncaptured + 1};
}

}  // namespace gmm
