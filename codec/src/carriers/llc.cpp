// LLC (TS 44.064), whatever carries it.
#include "carriers/llc.h"

#include <array>

namespace gmm {
namespace {

constexpr std::uint8_t signalling_sapi = 1;
constexpr std::size_t ui_header = 3, u_header = 2, fcs_size = 3;
// N202: what the FCS covers of the information in unprotected mode.
constexpr std::size_t always_protected = 4;

constexpr auto fcs_table = [] {
  std::array<std::uint32_t, 256> table{};
  for (std::uint32_t octet = 0; octet < table.size(); ++octet) {
    std::uint32_t crc = octet;
    for (int bit = 0; bit < 8; ++bit) crc = crc >> 1 ^ ((crc & 1) != 0 ? 0xad85dd : 0);
    table[octet] = crc;
  }
  return table;
}();

bool has_wrong_fcs(Pdu frame, const LlcFrame& read) {
  if (frame.uncaptured != 0) return false;
  const std::size_t end = frame.octets.size() - fcs_size;
  const Bytes sent = frame.octets.subspan(end);
  const std::size_t covered = read.protects_all ? end : std::min(end, ui_header + always_protected);
  return llc_check_sequence(frame.octets.first(covered)) !=
         static_cast<std::uint32_t>(sent[0] | sent[1] << 8 | sent[2] << 16);
}

// 6.4.1.6: XL, five bits of type, and two bits of length, to which XL adds six.
bool has_reset(Bytes parameters) {
  constexpr unsigned reset_type = 12;
  for (std::size_t at = 0; at < parameters.size();) {
    const std::uint8_t first = parameters[at++];
    if ((first >> 2 & 0x1f) == reset_type) return true;
    std::size_t length = first & 3;
    if ((first & 0x80) != 0 && at < parameters.size()) length = length << 6 | parameters[at++] >> 2;
    at += length;
  }
  return false;
}

// A log that sets the uplink flag tells more by a clear one than the C/R bit does.
Direction likely_direction(const Scan& scan, const LlcFrame& frame) {
  const auto flag = scan.memory.uplink_flags.find(scan.sighting.stream);
  const bool flag_is_kept = scan.sighting.link == Sighting::Link::phone_log &&
                            flag != scan.memory.uplink_flags.end() && flag->second == UplinkFlag::kept;
  return frame.command_bit || flag_is_kept ? Direction::downlink : Direction::uplink;
}

}  // namespace

// 5.5: computed and sent with the lowest bit first.
std::uint32_t llc_check_sequence(Bytes octets) {
  std::uint32_t crc = 0xffffff;
  for (const std::uint8_t octet : octets) crc = crc >> 8 ^ fcs_table[(crc ^ octet) & 0xff];
  return crc ^ 0xffffff;
}

// 6.2 and 6.3
LlcFrame read_llc(Pdu frame) {
  const Bytes octets = frame.octets;
  LlcFrame read;
  if (octets.size() < ui_header || frame.sent() < ui_header + fcs_size || (octets[0] & 0x80) != 0)
    return read;
  read.command_bit = (octets[0] & 0x40) != 0;
  if ((octets[1] & 0xef) == 0xeb) {
    read.resets = has_reset(frame.part(u_header, frame.sent() - u_header - fcs_size).octets);
  } else if ((octets[1] & 0xe0) == 0xc0 && (octets[0] & 0xf) == signalling_sapi) {
    read.is_signalling = true;
    read.sequence = static_cast<std::uint16_t>((octets[1] & 7) << 6 | octets[2] >> 2);
    read.ciphered = (octets[2] & 2) != 0;
    read.protects_all = (octets[2] & 1) != 0;
    read.information = frame.part(ui_header, frame.sent() - ui_header - fcs_size);
  }
  return read;
}

void scan_llc(Scan& scan, Pdu frame) {
  if (!scan.started) scan.start(Sighting::Link::unknown, {});
  const LlcFrame read = read_llc(frame);
  if (scan.sighting.link != Sighting::Link::gb) {
    scan.context = {.direction = scan.context.direction,
                    .mode = Mode::gb,
                    .likely_direction = likely_direction(scan, read)};
    // A log may have the message bare as well.
    scan.sighting.leg = mix(scan.sighting.leg, 1);
  }
  scan.rest = Scan::Rest::nothing;
  if (!read.is_signalling && !read.resets) return;
  // The FCS of a ciphered frame is ciphered too.
  scan.context.checksum_wrong = !read.ciphered && !scan.memory.trusts_capture && has_wrong_fcs(frame, read);
  if (read.resets) return scan.add(Carried::What::llc_reset);

  scan.sighting.llc_sequence = read.sequence;
  scan.sighting.was_ciphered = read.ciphered;
  if (read.ciphered) return scan.add(Carried::What::ciphered, read.information.octets);
  if (holds_gmm(read.information.octets)) return scan.add_message(read.information);
  // A frame that is cut before its discriminator may be GMM, so it has to count as missing.
  if (!read.information.octets.empty()) scan.add(Carried::What::other_signalling, read.information.octets);
}

// A probe may decipher a frame and leave its E bit. Wireshark reads those if told to.
void take_as_deciphered(Scan& scan, Pdu message) {
  for (Carried& carried : scan.found) {
    if (carried.what != Carried::What::ciphered || carried.octets.data() != message.octets.data()) continue;
    carried.what = holds_gmm(carried.octets) ? Carried::What::message : Carried::What::other_signalling;
  }
}

}  // namespace gmm
