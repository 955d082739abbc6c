#include "tracking/evidence/llc_numbering.h"

namespace gmm {
namespace {

constexpr unsigned llc_modulus = 512;
// A second probe is not expected to lag by more frames of one phone.
constexpr unsigned most_late_frames = 16;

bool has_passed(unsigned skipped) { return skipped >= llc_modulus - most_late_frames; }

}  // namespace

unsigned LlcNumbering::frames_skipped(const Sighting& sighting, Direction direction) const {
  return (sighting.llc_sequence.value_or(0) + llc_modulus - sides_[direction].next_number) % llc_modulus;
}

bool LlcNumbering::runs_on(const Sighting& sighting, Direction direction) const {
  return sighting.llc_sequence > 0 && frames_skipped(sighting, direction) == 0;
}

bool LlcNumbering::leaves_room_for(const Sighting& sighting, Direction direction, MessageId request,
                                   bool had_gap) const {
  const Side& own = sides_[direction];
  const Time silence = sighting.time - own.last_heard;
  if (!sighting.llc_sequence || direction == Direction::unknown || own.last_frame == 0 ||
      silence >= window::pause)
    return true;
  const unsigned skipped = frames_skipped(sighting, direction);
  const bool may_be_late = had_gap && has_passed(skipped) && silence < window::round_trip;
  const bool may_follow_reset = sighting.llc_sequence <= most_skipped && own.last_frame <= request;
  return skipped <= most_skipped || may_be_late || may_follow_reset;
}

Count LlcNumbering::follow(const Heard& frame, MessageId since) {
  const Sighting& sighting = frame.sighting;
  const Side before = sides_[frame.direction];
  const auto number = static_cast<std::uint16_t>(*sighting.llc_sequence % llc_modulus);
  const auto skipped = static_cast<std::uint16_t>(frames_skipped(sighting, frame.direction));
  const bool registers =
      frame.type == MessageType::attach_request || frame.type == MessageType::update_request;
  if (has_passed(skipped) && sighting.time - before.last_heard < window::probe_lag &&
      before.last_frame != 0 && !registers && before.last_frame >= since)
    return {Continuity::late};

  Side& own = sides_[frame.direction];
  own = {sighting.time, frame.id, static_cast<std::uint16_t>((number + 1) % llc_modulus)};
  // A request prompts the reset, so one just behind it may be out of order, and its number tells nothing.
  if (registers && sighting.has_time && sighting.time - last_reset_ < window::clock_skew) {
    own.next_number = 0;
    return {Continuity::restart};
  }
  if (skipped == 0)
    return {number == 0 && before.last_frame != 0 && last_reset_ >= before.last_heard ? Continuity::first
                                                                                      : Continuity::runs_on};
  const bool starts_again = number == 0 || skipped >= llc_modulus / 2;
  if (starts_again && frame.direction == Direction::uplink) {
    sides_.down.next_number = 0;
    return {Continuity::restart, number != 0 ? std::optional(number) : std::nullopt};
  }
  // The air loses uplink frames before the probe sees them, so only the downlink tells of the probe.
  frame.link.loses_frames |= frame.direction == Direction::downlink && !starts_again &&
                             before.last_frame > since && sighting.time - before.last_heard < window::pause;
  // An SGSN may start again by itself, as for a TLLI that it does not know.
  return {Continuity::gap, starts_again ? number : skipped};
}

bool LlcNumbering::reset(Time time) {
  if (time - last_reset_ < window::probe_lag && time != last_reset_) return false;
  sides_.up.next_number = sides_.down.next_number = 0;
  last_reset_ = time;
  return true;
}

}  // namespace gmm
