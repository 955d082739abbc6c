// UMTS RRC (TS 25.331). Another decoder has to find the message in a direct transfer.
#include "carriers/radio/rrc.h"

#include "carriers/common/csn_reader.h"
#include "carriers/common/handover_command.h"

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

// 10.2.15: a "single GSM message" follows the last bit of the ASN.1, and has no length.
void scan_behind_rrc(Scan& scan, Bytes pdu, std::uint32_t known_bits) {
  constexpr std::uint32_t integrity_check_size = 36, handover_to_gsm = 6;
  CsnReader header(pdu);
  header.skip_if_present(integrity_check_size);
  if (header.take(5) != handover_to_gsm) return;
  // It holds no GMM, though Wireshark may take its system information for a message.
  scan.rest = Scan::Rest::other_carriers;
  // The other decoder counts in octets, and leaves out the bits of choices and options.
  constexpr std::uint32_t most_uncounted_bits = 20;
  if (known_bits == 0 || known_bits / 8 >= pdu.size()) return;
  for (std::uint32_t bit = known_bits; bit < known_bits + most_uncounted_bits; ++bit) {
    if (scan_handover_command(scan, pdu, bit)) return;
  }
}

Pdu without_rrc_padding(const Scan& scan, Pdu message) {
  const Pdu& rrc = scan.state_of_frame<LastRrc>().pdu;
  if (rrc.uncaptured == 0 || scan.trusts_capture() || !ends_in_padding(message.octets, rrc.octets))
    return message;
  return {message.octets.first(message.octets.size() - 1), message.uncaptured + 1};
}

}  // namespace gmm
