#include "carriers/radio/rlcmac_control.h"

#include "carriers/common/csn_reader.h"

namespace gmm {
namespace {

/// Reads just far enough to find the owner and the TFI.
class ControlReader : CsnReader {
 public:
  using CsnReader::CsnReader;

  // 11.2.7
  Assignments downlink_assignment() {
    skip_if_present(16);  // PERSISTENCE_LEVEL
    if (!address() || flag()) return {};
    skip(4);  // MAC_MODE, RLC_MODE, CONTROL_ACK
    found_.timeslots = octet(8);
    timing_advance();
    skip_if_present(6);  // P0
    frequency_parameters();
    assign(Direction::downlink);
    return result();
  }

  // 11.2.29
  Assignments uplink_assignment() {
    skip_if_present(16);
    if (!address()) return {};
    if (!flag()) {
      skip(3);  // The two coding commands
      timing_advance();
    } else if (take(2) == 0) {
      if (flag()) found_.tlli = take(32);
      compact_allocation();
      skip(10);                // Coding command, RESEGMENT, window size
      while (flag()) skip(4);  // Access technologies
      skip(2);
      skip_if_present(4);  // BEP_PERIOD2
      timing_advance();
      skip_if_present(2);
    } else {
      return {};
    }
    frequency_parameters();
    if (take(2) != 1) return {};  // Only a dynamic allocation makes a flow.
    skip(1);
    skip_if_present(5);  // P0
    skip(1);
    assign(Direction::uplink);
    Assignments assigned = result();
    const std::uint8_t timeslots = uplink_timeslots();
    if (!assigned.empty() && timeslots != 0 && !is_past_end()) assigned.back().timeslots = timeslots;
    return assigned;
  }

  // 11.2.31
  Assignments timeslot_reconfigure() {
    if (!address() || !found_.addressed_flow) return {};
    const bool is_egprs = flag();
    if (is_egprs) {
      if (take(2) != 0) return {};
      compact_allocation();
      skip(5);             // Coding command, RESEGMENT
      skip_if_present(5);  // The two window sizes
      skip_if_present(5);
    }
    skip(2);  // Coding command, or the mode of measurement
    timing_advance();
    skip_if_present(7);
    if (is_egprs) skip_if_present(2);
    skip(2);  // RLC_MODE, CONTROL_ACK
    assign(Direction::downlink);
    assign(Direction::uplink);
    return result();
  }

  // 11.2.28
  Assignments uplink_ack() {
    if (take(2) != 0) return {};
    found_ = {.flow = {Direction::uplink, octet(5)}, .is_acknowledgement = true};
    const bool is_egprs = flag();
    if (is_egprs && take(2) != 0) return {};
    skip(is_egprs ? 8 : 74);
    if (!flag()) return {};
    found_.tlli = take(32);
    assigned_.push_back(found_);
    return result();
  }

  // TS 44.018 10.5.2.16. After an uplink assignment, the blocks themselves name the TLLI.
  Assignments immediate_assignment() {
    skip(3);
    if (!flag()) return {};  // T/D
    skip(4 + 5);
    found_.timeslots = static_cast<std::uint8_t>(0x80U >> take(3));
    skip(3);
    const bool hops = flag();
    const std::uint32_t arfcn = take(12) & 0x3ff;
    if (!hops) found_.arfcn = static_cast<std::uint16_t>(arfcn);
    skip(32);           // Request reference, timing advance
    skip(8 * take(8));  // Mobile allocation
    if (take(4) != 0b1101) return {};
    found_.tlli = take(32);
    assign(Direction::downlink);
    return result();
  }

 private:
  std::uint8_t octet(std::uint32_t width) { return static_cast<std::uint8_t>(take(width)); }

  /// A global TFI (12.10), a TLLI, a TQI or a request reference.
  bool address() {
    if (!flag()) {
      const Direction direction = flag() ? Direction::downlink : Direction::uplink;
      found_.addressed_flow = {direction, octet(5)};
    } else if (!flag()) {
      found_.tlli = take(32);
    } else {
      skip(flag() ? 27 : 16);
    }
    return !is_past_end();
  }
  /// Without a new TFI, the addressed flow keeps its own.
  void assign(Direction direction) {
    if (flag()) {
      found_.flow = {direction, octet(5)};
    } else if (found_.addressed_flow && found_.addressed_flow->direction == direction) {
      found_.flow = *found_.addressed_flow;
    } else {
      return;
    }
    assigned_.push_back(found_);
  }
  [[nodiscard]] Assignments result() const { return is_past_end() ? Assignments() : assigned_; }

  // 12.12
  void timing_advance() {
    skip_if_present(6);
    skip_if_present(7);
  }
  // 12.29
  void compact_allocation() {
    if (!flag()) return;
    skip(take(7));
    skip_if_present(6);
  }
  // 12.8, 12.10a
  void frequency_parameters() {
    if (!flag()) return;
    skip(3);
    const std::uint32_t encoding = take(2);
    if (encoding == 0) {
      found_.arfcn = static_cast<std::uint16_t>(take(10));
    } else {
      skip(6);  // MAIO
      skip_hopping(encoding);
    }
  }

  /// The end of a dynamic allocation.
  std::uint8_t uplink_timeslots() {
    skip_if_present(8);                  // RLC_DATA_BLOCKS_GRANTED, of older releases
    if (flag()) skip(flag() ? 13 : 16);  // Starting time
    const bool has_power_control = flag();
    if (has_power_control) skip(4);
    unsigned timeslots = 0;
    for (unsigned slot = 0x80; slot != 0; slot >>= 1) {
      if (!flag()) continue;
      timeslots |= slot;
      skip(has_power_control ? 8 : 3);
    }
    return static_cast<std::uint8_t>(timeslots);
  }

  Assignment found_;
  Assignments assigned_;
};

}  // namespace

// 10.3.1
std::optional<ControlSegment> control_segment_in(Bytes block) {
  constexpr std::size_t control_block_size = 23;
  const bool is_short = block.size() == control_block_size - 1;
  if (block.size() != control_block_size && !is_short) return {};
  const unsigned payload_type = block[0] >> 6;
  if (payload_type == 1) return ControlSegment{.octets = block.subspan(1), .is_short = is_short};
  if (payload_type != 2) return {};
  // RBSN, RTI, FS and AC. With AC an octet with the TFI follows.
  ControlSegment segment{.octets = block.subspan(2 + (block[1] & 1U)),
                         .transaction = static_cast<std::uint8_t>(block[1] >> 2 & 0x1f),
                         .number = static_cast<std::uint8_t>(block[1] >> 7),
                         .is_final = (block[1] & 2) != 0,
                         .is_short = is_short};
  if (segment.number == 1 && !segment.is_final) {
    // RBSNe and FSe, in a message of more than two blocks
    segment.number += segment.octets[0] >> 5;
    segment.is_final = (segment.octets[0] & 0x10) != 0;
    segment.octets = segment.octets.subspan(1);
  }
  return segment;
}

Assignments read_control_block(Bytes block) {
  // Of a message in several blocks, the first has all that is needed.
  const std::optional<ControlSegment> segment = control_segment_in(block);
  if (!segment || segment->number != 0) return {};
  const Bytes message = segment->octets;
  // The message type has six bits, and the page mode the other two.
  ControlReader reader(message.subspan(1));
  switch (message[0] >> 2) {
    case 2: return reader.downlink_assignment();
    case 7: return reader.timeslot_reconfigure();
    case 9: return reader.uplink_ack();
    case 10: return reader.uplink_assignment();
    default: return {};
  }
}

Assignments read_immediate_assignment(Bytes block) {
  constexpr std::uint8_t header[] = {0x06, 0x3f};
  // Some loggers leave out the pseudo length.
  for (const std::size_t start : {1, 0}) {
    if (block.size() > start + 2 && std::equal(std::begin(header), std::end(header), &block[start]))
      return ControlReader(block.subspan(start + 2)).immediate_assignment();
  }
  return {};
}

}  // namespace gmm
