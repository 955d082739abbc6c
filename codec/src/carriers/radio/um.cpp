// The radio interface of GSM, as GSMTAP shows it: LLC frames in RLC/MAC blocks.
#include "carriers/radio/um.h"

#include "base/aging_map.h"
#include "base/digest.h"
#include "base/recent.h"
#include "carriers/gb/llc.h"
#include "carriers/radio/control_segments.h"
#include "carriers/radio/um_flows.h"
#include "carriers/radio/um_phones.h"

namespace gmm {
namespace {

/// What the radio interface keeps from one block to the next.
struct UmMemory {
  /// A logger may send an LLC frame whole as well as in blocks.
  struct SeenFrame {
    std::uint64_t digest = 0;
    bool was_whole = false;
    Sighting::Link link{};
    std::optional<std::uint32_t> tlli{};
    bool is_presumed = false;
  };
  struct Stream {
    UmPhones phones;
    BlockHabit habit;
    Recent<SeenFrame, 8> frames;
  };

  UmFlows flows;
  AgingMap<Stream, 1024> streams;
};

enum GsmtapChannel : std::uint8_t { ccch = 2, agch = 4, pch = 5, pacch = 11, pdtch = 13 };

/// Gives the frame the link of its twin in the other form, so that the tracker takes it for a copy.
void join_twin(Scan& scan, UmMemory::Stream& stream, Bytes frame, bool is_whole) {
  Sighting& sighting = scan.sighting;
  const std::uint64_t own = digest(frame);
  const auto twin = std::find_if(
      stream.frames.begin(), stream.frames.end(),
      [&](const UmMemory::SeenFrame& seen) { return seen.digest == own && seen.was_whole != is_whole; });
  if (twin == stream.frames.end() || (!is_whole && twin->link != Sighting::Link::phone_log))
    return stream.frames.add({own, is_whole, sighting.link, sighting.tlli, sighting.tlli_is_presumed});
  sighting.link = twin->link;
  sighting.tlli = twin->tlli;
  sighting.tlli_is_presumed = twin->is_presumed;
}

bool scan_assembled(Scan& scan, const BlockPlace& place, const Assembled& frame,
                    const std::optional<FlowOwner>& owner) {
  const LlcFrame header = read_llc({frame.octets});
  if (!header.matters() || (!header.ciphered && !has_right_fcs(frame.octets, header))) return false;

  UmMemory::Stream& stream = scan.state<UmMemory>().streams[place.stream];
  const Direction direction = scan.context.direction;
  const auto sequence = header.is_signalling ? std::optional(header.sequence) : std::nullopt;
  const auto tlli = owner ? owner->tlli : stream.phones.presume(direction, sequence, place.time);
  const Sighting of_block = scan.sighting;
  scan.sighting.tlli = tlli;
  scan.sighting.tlli_is_presumed = !owner;
  scan.sighting.link = tlli ? Sighting::Link::gb : Sighting::Link::unknown;
  // As for a whole frame in the same stream.
  scan.sighting.leg = mix(of_block.leg, 1);
  join_twin(scan, stream, frame.octets, false);

  Recovered& recovered = scan.recover();
  recovered.frame = frame.octets;
  for (const FrameMark& block : frame.blocks) add_frame(recovered.blocks, block);
  if (owner) add_frame(recovered.other_frames, owner->source);
  const bool is_frame =
      scan_reassembled_llc(scan, recovered.frame, read_llc({recovered.frame}), frame.is_sure);
  if (is_frame && tlli) stream.phones.hear(*tlli, direction, sequence, place.time);
  scan.recovered = nullptr;
  scan.sighting = of_block;
  return is_frame;
}

}  // namespace

void scan_um(Scan& scan, Bytes gsmtap_header, Pdu block) {
  const std::uint8_t channel = gsmtap_header[12];
  const bool is_packet_channel = channel == pacch || channel == pdtch;
  if (block.uncaptured != 0 || scan.quoted_in != Quotation::none ||
      (!is_packet_channel && channel != ccch && channel != agch && channel != pch))
    return;
  const Direction direction =
      scan.context.direction == Direction::uplink ? Direction::uplink : Direction::downlink;
  const auto place = [&] {
    return BlockPlace{scan.sighting.stream,
                      static_cast<std::uint16_t>((gsmtap_header[4] << 8 | gsmtap_header[5]) & 0x3ff),
                      gsmtap_header[3], scan.sighting.time, scan.mark()};
  };
  auto& memory = scan.state<UmMemory>();
  if (direction == Direction::downlink) {
    for (const Assignment& assignment :
         is_packet_channel ? read_control_block(block.octets) : read_immediate_assignment(block.octets)) {
      if (const auto tlli = memory.flows.assign(place(), assignment))
        memory.streams[scan.sighting.stream].phones.hear(*tlli, assignment.flow.direction, {},
                                                         scan.sighting.time);
    }
  }
  if (!is_packet_channel) return;
  if (direction == Direction::downlink) scan_control_block(scan, place(), block.octets);
  const Context of_block = scan.context;
  for (const DataUnit& unit :
       read_data_block(block.octets, direction, memory.streams[scan.sighting.stream].habit)) {
    const BlockPlace here = place();
    memory.flows.add(here, direction, unit,
                     [&](const Assembled& frame, const std::optional<FlowOwner>& owner) {
                       scan.context = {.direction = direction, .mode = Mode::gb};
                       return scan_assembled(scan, here, frame, owner);
                     });
  }
  scan.context = of_block;
}

void match_with_blocks(Scan& scan, Bytes frame) {
  join_twin(scan, scan.state<UmMemory>().streams[scan.sighting.stream], frame, true);
}

}  // namespace gmm
