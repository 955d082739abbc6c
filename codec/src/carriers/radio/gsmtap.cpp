// GSMTAP, version 2: the frame in which modem logs and Osmocom's programs send what they see.
#include "carriers/common/scan.h"
#include "messages/direction.h"

namespace gmm {
namespace {

enum GsmtapType : std::uint8_t {
  um_type = 1,
  layer_3_type = 2,
  llc_type = 8,
  umts_rrc_type = 12,
  lte_rrc_type = 13
};

constexpr std::size_t shortest_header = 16;

Mode radio_after(Mode before, std::uint8_t type) {
  if (type == um_type || type == llc_type) return Mode::gb;
  if (type == umts_rrc_type) return Mode::iu;
  return type == lte_rrc_type ? Mode::unknown : before;
}

}  // namespace

bool is_gsmtap_of_bare_message(Bytes pdu) {
  return pdu.size() > shortest_header && pdu[0] == 2 && pdu[1] == shortest_header / 4 &&
         pdu[2] == layer_3_type;
}

void scan_gsmtap(Scan& scan, Pdu pdu) {
  // GSMTAP states no length, and Ethernet may add a trailer.
  if (scan.datagram.octets.data() == pdu.octets.data() && scan.datagram.octets.size() <= pdu.octets.size())
    pdu = scan.datagram;
  const Bytes octets = pdu.octets;
  const bool uplink = octets.size() > 4 && (octets[4] & 0x40) != 0;
  scan.start(Sighting::Link::phone_log, {.direction = uplink ? Direction::uplink : Direction::unknown,
                                         .logged = true,
                                         .length_unstated = !scan.memory.trusts_capture});
  UplinkFlag& flag = scan.memory.uplink_flags[scan.sighting.stream];
  if (uplink && flag == UplinkFlag::unknown) flag = UplinkFlag::kept;
  if (flag != UplinkFlag::omitted) scan.context.likely_direction = Direction::downlink;

  if (octets.size() < shortest_header || octets[0] != 2) return;
  Mode& radio = scan.memory.radios_of_logs[scan.sighting.stream];
  scan.sighting.likely_mode = radio = radio_after(radio, octets[2]);
  const std::size_t header = std::size_t{4} * octets[1];
  if (header < shortest_header || header >= octets.size()) return;
  if (octets[2] == um_type) scan_um(scan, octets.first(header), pdu.from(header));
  if (octets[2] == llc_type) scan_llc(scan, pdu.from(header));
  if (octets[2] == layer_3_type) {
    scan.add_message(pdu.from(header));
    scan.rest = Scan::Rest::nothing;
  }
}

void note_radio(Scan& scan, Bytes message) {
  constexpr std::uint8_t radio_resource_discriminator = 6;
  if (scan.sighting.link == Sighting::Link::phone_log && !message.empty() &&
      message[0] == radio_resource_discriminator)
    scan.memory.radios_of_logs[scan.sighting.stream] = Mode::gb;
}

void check_uplink_flag(Scan& scan, Bytes message) {
  if (scan.context.direction == Direction::unknown &&
      direction_of(message, scan.context) == Direction::uplink)
    scan.memory.uplink_flags[scan.sighting.stream] = UplinkFlag::omitted;
}

}  // namespace gmm
