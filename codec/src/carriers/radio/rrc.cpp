// The direct transfers of UMTS RRC (TS 25.331). Another decoder has to find the message in them.
#include "carriers/radio/rrc.h"

namespace gmm {
namespace {

struct LastRrc {
  Pdu pdu{};
};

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
  scan.state_of_frame<LastRrc>().pdu = pdu;
}

Pdu without_rrc_padding(const Scan& scan, Pdu message) {
  const Pdu& rrc = scan.state_of_frame<LastRrc>().pdu;
  if (rrc.uncaptured == 0 || scan.trusts_capture() || !ends_in_padding(message.octets, rrc.octets))
    return message;
  return {message.octets.first(message.octets.size() - 1), message.uncaptured + 1};
}

}  // namespace gmm
