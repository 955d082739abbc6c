#include "carriers/radio/control_segments.h"

#include "base/aging_map.h"
#include "carriers/common/handover_command.h"
#include "tracking/ledger/windows.h"

namespace gmm {
namespace {

struct UnfinishedMessage {
  std::vector<std::uint8_t> octets;
  /// One for each block so far.
  std::vector<FrameMark> frames;
  Time start{};
};

void join_segment(Scan& scan, const BlockPlace& place, const ControlSegment& segment) {
  // Not by the ARFCN, which a logger may give anew for each hop.
  const std::uint64_t key = mix(mix(place.stream, place.timeslot), segment.transaction);
  UnfinishedMessage& message = scan.state<AgingMap<UnfinishedMessage, 1024>>()[key];
  if (segment.number == 0) message = {.octets = {}, .frames = {}, .start = place.time};
  const bool is_in_time = place.time - message.start <= window::control_message;
  if (is_in_time && segment.number < message.frames.size()) return;
  if (!is_in_time || segment.number != message.frames.size() || (segment.is_short && !segment.is_final)) {
    message = {};
    return;
  }
  message.octets.insert(message.octets.end(), segment.octets.begin(), segment.octets.end());
  if (!segment.is_final) return message.frames.push_back(place.frame);

  Recovered& whole = scan.recover();
  whole.frame = std::move(message.octets);
  for (const FrameMark& frame : message.frames) add_frame(whole.other_frames, frame);
  message = {};
  scan_handover_command(scan, whole.frame);
  scan.recovered = nullptr;
}

}  // namespace

void scan_control_block(Scan& scan, const BlockPlace& place, Bytes block) {
  const std::optional<ControlSegment> segment = control_segment_in(block);
  if (!segment) return;
  if (segment->number == 0 && segment->is_final) {
    scan_handover_command(scan, segment->octets);
  } else {
    join_segment(scan, place, *segment);
  }
}

}  // namespace gmm
