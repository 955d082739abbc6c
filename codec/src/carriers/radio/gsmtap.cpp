// GSMTAP, version 2: the frame in which modem logs and Osmocom's programs send what they see.
#include "carriers/radio/gsmtap.h"

#include "base/aging_map.h"
#include "carriers/common/udp.h"
#include "carriers/gb/llc.h"
#include "carriers/radio/um.h"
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

/// What a log has shown so far.
struct Log {
  /// Some loggers never set it.
  enum class UplinkFlag : std::uint8_t { unknown, kept, omitted } uplink_flag{};
  Mode radio{};
};

Log& log_of(const Scan& scan) { return scan.state<AgingMap<Log, 1 << 16>>()[scan.sighting.stream]; }

Mode radio_after(Mode before, std::uint8_t type) {
  if (type == um_type || type == llc_type) return Mode::gb;
  if (type == umts_rrc_type) return Mode::iu;
  return type == lte_rrc_type ? Mode::unknown : before;
}

// A cut LLC frame or bare message counts by itself, once its start is there.
bool may_hold_message(Bytes pdu) {
  constexpr std::uint8_t last_dedicated_rrc_channel = 1, pdtch = 13;
  if (pdu.size() <= shortest_header) return true;
  return (pdu[2] == umts_rrc_type && pdu[12] <= last_dedicated_rrc_channel) ||
         (pdu[2] == um_type && pdu[12] == pdtch);
}

}  // namespace

bool is_gsmtap(Bytes pdu) {
  return pdu.size() >= shortest_header && pdu[0] == 2 && pdu[1] >= shortest_header / 4 &&
         std::size_t{4} * pdu[1] < pdu.size();
}

bool is_gsmtap_of_bare_message(Bytes pdu) {
  return pdu.size() > shortest_header && pdu[0] == 2 && pdu[1] == shortest_header / 4 &&
         pdu[2] == layer_3_type;
}

void scan_gsmtap(Scan& scan, Pdu pdu) {
  // GSMTAP states no length, and Ethernet may add a trailer.
  pdu = within_datagram(scan, pdu);
  const Bytes octets = pdu.octets;
  const bool uplink = octets.size() > 4 && (octets[4] & 0x40) != 0;
  scan.start(Sighting::Link::phone_log, {.direction = uplink ? Direction::uplink : Direction::unknown,
                                         .logged = true,
                                         .length_unstated = !scan.trusts_capture()});
  using enum Log::UplinkFlag;
  auto& [flag, radio] = log_of(scan);
  if (uplink && flag == unknown) flag = kept;
  if (flag != omitted) scan.context.likely_direction = Direction::downlink;

  if (pdu.uncaptured != 0 && may_hold_message(octets)) scan.count_cut_signalling();
  if (octets.size() < shortest_header || octets[0] != 2) return;
  scan.sighting.likely_mode = radio = radio_after(radio, octets[2]);
  const std::size_t header = std::size_t{4} * octets[1];
  if (header < shortest_header || header >= octets.size()) return;
  if (octets[2] == um_type) scan_um(scan, octets.first(header), pdu.from(header));
  if (octets[2] == llc_type) scan_logged_llc(scan, pdu.from(header));
  if (octets[2] == layer_3_type) {
    scan_logged_message(scan, pdu.from(header));
    scan.rest = Scan::Rest::nothing;
  }
}

// A log that sets the uplink flag tells more by a clear one than the C/R bit does.
void scan_logged_llc(Scan& scan, Pdu frame) {
  const LlcFrame header = read_llc(frame);
  if (header.matters()) match_with_blocks(scan, frame.octets);
  scan_bare_llc(scan, frame, header, log_of(scan).uplink_flag == Log::UplinkFlag::kept);
}

void scan_logged_message(Scan& scan, Pdu message) {
  constexpr std::uint8_t radio_resource_discriminator = 6;
  if (!message.octets.empty() && message.octets[0] == radio_resource_discriminator)
    log_of(scan).radio = Mode::gb;
  scan.add_message(message);
  if (holds_gmm(message.octets) && scan.context.logged && scan.context.direction == Direction::unknown &&
      direction_of(message.octets, scan.context) == Direction::uplink)
    log_of(scan).uplink_flag = Log::UplinkFlag::omitted;
}

}  // namespace gmm
