// The half of Evidence that gathers: N(U) on Gb, and the connection and SCTP's numbers on Iu.
#include <utility>

#include "tracking/evidence/evidence.h"

namespace gmm {
namespace {

// TS 44.064 6.3.5.5
constexpr unsigned llc_modulus = 512;
// A second probe is not expected to lag by more frames of one phone.
constexpr unsigned most_late_frames = 16;

bool prompts_reset(MessageType type) {
  return type == MessageType::attach_request || type == MessageType::update_request;
}

}  // namespace

unsigned Evidence::frames_skipped(const Sighting& sighting, Direction direction) const {
  return (sighting.llc_sequence.value_or(0) + llc_modulus - side(direction).next_number) % llc_modulus;
}

bool Evidence::runs_on(const Sighting& sighting, Direction direction) const {
  return sighting.llc_sequence > 0 && frames_skipped(sighting, direction) == 0;
}

bool Evidence::may_go_on_with(const Sighting& sighting, Direction direction, MessageId request) const {
  const Side& own = side(direction);
  const Time silence = sighting.time - own.last_heard;
  if (!sighting.llc_sequence || direction == Direction::unknown || own.last_frame == 0 ||
      silence >= longest_pause)
    return true;
  const unsigned skipped = frames_skipped(sighting, direction);
  // A second probe may bring a frame that the first has lost, and a request may prompt a reset.
  const bool may_be_late = skipped >= llc_modulus - most_late_frames && silence < 2 * reordering_window &&
                           own.gap != 0 && own.gap >= request;
  const bool may_follow_reset = sighting.llc_sequence <= most_skipped && own.last_frame <= request;
  return skipped <= most_skipped || may_be_late || may_follow_reset;
}

Continuity Evidence::hear(Ledger& ledger, const Heard& frame) {
  const Sighting& sighting = frame.sighting;
  if (std::exchange(link_, sighting.link) != sighting.link) note_break(frame.id);
  Continuity continuity = Continuity::unnumbered;
  if (frame.direction != Direction::unknown && sighting.llc_sequence) {
    continuity = follow_llc(frame);
    note_coincidences(ledger, frame, continuity);
  }
  if (frame.direction != Direction::unknown && sighting.link == Sighting::Link::iu)
    continuity = follow_iu(frame);
  // The request that prompted a reset may come late from a second probe, with any number.
  if (ledger.has_several_clocks && prompts_reset(frame.type) &&
      sighting.time - last_reset_ < longest_lateness)
    note_break(frame.id);
  if (continuity == Continuity::unnumbered) unnumbered_ = frame.id;
  // Frames out of order leave the next number without meaning.
  if (continuity == Continuity::late) reviews_.clear();
  if (continuity == Continuity::late || frame.direction == Direction::unknown) return continuity;

  Side& own = side(frame.direction);
  own.frame_before = std::exchange(own.last_frame, frame.id);
  own.last_heard = sighting.time;
  if (frame.is_ciphered) own.ciphered = frame.id;
  if (!reviews_.empty()) review(ledger, frame, continuity);
  return continuity;
}

Continuity Evidence::follow_llc(const Heard& frame) {
  Side& own = side(frame.direction);
  const unsigned number = *frame.sighting.llc_sequence;
  const unsigned skipped = frames_skipped(frame.sighting, frame.direction);
  const Time silence = frame.sighting.time - own.last_heard;
  const bool is_request = prompts_reset(frame.type);
  if (skipped >= llc_modulus - most_late_frames && silence < longest_lateness && own.last_frame != 0 &&
      !is_request && own.last_frame >= broken_)
    return Continuity::late;

  const unsigned due = std::exchange(own.next_number, static_cast<std::uint16_t>((number + 1) % llc_modulus));
  // A request prompts the reset, so one just behind it may be out of order, and its number tells nothing.
  if (is_request && frame.sighting.has_time && frame.sighting.time - last_reset_ < reordering_window / 2) {
    own.next_number = 0;
    note_break(frame.id);
  }
  const bool is_uplink = frame.direction == Direction::uplink;
  // A request is sent five times, so that many numbers may have gone to a new start that nobody saw.
  const Time needed = std::max(frame.due_after, std::max(1U, number) * t3330.at_least());
  // An attach may follow whole procedures in other cells, and so have any number.
  const bool may_be_anew = number < most_transmissions || frame.type == MessageType::attach_request;
  if (is_uplink && may_be_anew && (silence >= needed || !frame.sighting.has_time))
    may_have_restarted_ = frame.id;
  if (is_uplink && frame.longest_silence != Time{} && silence > frame.longest_silence + longest_pause)
    may_have_restarted_ = frame.id;
  if (skipped == 0)
    return number == 0 && own.last_frame != 0 && last_reset_ >= own.last_heard ? Continuity::first
                                                                               : Continuity::runs_on;
  const bool starts_again = number == 0 || skipped >= llc_modulus / 2;
  if (!starts_again || !is_uplink) {
    // An SGSN may start again by itself, as for a TLLI that it does not know.
    note_gap(frame.direction, frame.id, starts_again ? number : skipped);
    return Continuity::gap;
  }
  note_break(frame.id);
  end_uplink_run(frame.sighting.time, due);
  if (number != 0) note_gap(Direction::uplink, frame.id, number);
  side(Direction::downlink).next_number = 0;
  return Continuity::restart;
}

// Where a capture has shown its flaws, these make numbers run on although frames are missing or late.
void Evidence::note_coincidences(Ledger& ledger, const Heard& frame, Continuity continuity) {
  const Side& own = side(frame.direction);
  const Time time = frame.sighting.time;
  if (frame.direction == Direction::downlink) {
    ledger.loses_frames |= continuity == Continuity::gap && own.missing != 0 && own.last_frame > broken_ &&
                           time - own.last_heard < longest_pause;
    return;
  }
  const unsigned number = *frame.sighting.llc_sequence;
  if (number == 0 && prompts_reset(frame.type)) {
    opening_request_ = frame.id;
    // 4.7.5.1.4, causes 9 and 10: an attach may follow a reject at once, and has N(U) 0 too.
    if (ledger.loses_frames && frame.type == MessageType::update_request) may_have_restarted_ = frame.id + 1;
  }
  // The second probe's last frame from before a new start
  if (ledger.has_several_clocks && continuity == Continuity::runs_on && due_in_last_run_ != 0 &&
      number == due_in_last_run_ && time - run_ended_ < longest_lateness)
    note_disorder(frame.id);
}

void Evidence::end_uplink_run(Time time, unsigned next_number) {
  run_ended_ = time;
  due_in_last_run_ = static_cast<std::uint16_t>(next_number);
}

Evidence::IuLeg* Evidence::find_leg(const Sighting& sighting) {
  for (IuLeg& known : iu_legs_) {
    if (known.connection == sighting.connection && known.leg == static_cast<std::uint32_t>(sighting.leg))
      return &known;
  }
  return nullptr;
}

Continuity Evidence::follow_iu(const Heard& frame) {
  const Sighting& sighting = frame.sighting;
  if (IuLeg* known = find_leg(sighting)) {
    if (!sighting.losses) return Continuity::unnumbered;
    const MessageId gap_before = side(frame.direction).gap;
    compare_losses(*known, sighting, frame.direction, frame.id);
    return side(frame.direction).gap != gap_before ? Continuity::gap : Continuity::runs_on;
  }
  // A gateway's two sides are connections of their own, and one may outlive the other.
  auto& [one, other] = iu_legs_;
  const bool is_under_way = one.connection == sighting.connection ||
                            other.connection == sighting.connection ||
                            (other.connection != 0 && one.is_released != other.is_released &&
                             (one.is_released ? one : other).leg == static_cast<std::uint32_t>(sighting.leg));
  if (is_under_way) {
    for (const Direction direction : {Direction::uplink, Direction::downlink})
      note_gap(direction, frame.id, 0);
  } else {
    note_break(frame.id);
    one = other = {};
  }
  hear_copy(sighting, frame.direction, frame.id);
  if (!sighting.losses) unnumbered_ = frame.id;
  return is_under_way ? Continuity::gap : Continuity::restart;
}

void Evidence::hear_copy(const Sighting& sighting, Direction direction, MessageId id) {
  if (link_ != Sighting::Link::iu || direction == Direction::unknown) return;
  if (IuLeg* known = find_leg(sighting)) return compare_losses(*known, sighting, direction, id);
  const auto leg = static_cast<std::uint32_t>(sighting.leg);
  IuLeg& slot = iu_legs_[iu_legs_[0].connection == 0 || iu_legs_[0].leg == leg ? 0 : 1];
  const auto [this_way, other_way] = sighting.losses.value_or(Sighting::Losses());
  const bool is_uplink = direction == Direction::uplink;
  slot = {leg, sighting.connection, is_uplink ? this_way : other_way, is_uplink ? other_way : this_way};
}

void Evidence::compare_losses(IuLeg& leg, const Sighting& sighting, Direction direction, MessageId id) {
  if (!sighting.losses) return;
  const auto compare = [&](Direction way, std::uint16_t now) {
    std::uint16_t& before = way == Direction::uplink ? leg.lost_up : leg.lost_down;
    if (now != before) note_gap(way, id, static_cast<std::uint16_t>(now - before));
    before = now;
  };
  compare(direction, sighting.losses->this_way);
  compare(opposite(direction), sighting.losses->other_way);
}

Evidence::Release Evidence::hear_release(const Sighting& sighting) {
  IuLeg* known = find_leg(sighting);
  if (known == nullptr)
    return iu_legs_[0].connection == sighting.connection ? Release::with_gap : Release::on_one_leg;
  known->is_released = true;
  const auto is_open = [&](const IuLeg& leg) {
    return leg.connection != 0 && leg.connection != sighting.connection && !leg.is_released;
  };
  if (std::any_of(std::begin(iu_legs_), std::end(iu_legs_), is_open)) return Release::on_one_leg;
  // A release does not say which way it goes.
  const bool is_whole = sighting.losses && known->lost_up + known->lost_down ==
                                               sighting.losses->this_way + sighting.losses->other_way;
  return is_whole ? Release::whole : Release::with_gap;
}

void Evidence::take_uplink_from(const Evidence& other, MessageId first) {
  const MessageId gap = side(Direction::uplink).gap;
  side(Direction::uplink) = other.side(Direction::uplink);
  side(Direction::uplink).gap = gap;
  note_disorder(first);
}

void Evidence::succeed(const Evidence& earlier, Time time) {
  if (const unsigned due = earlier.side(Direction::uplink).next_number; due != 0 && time > run_ended_)
    end_uplink_run(time, due);
}

void Evidence::reset_llc(Time time, MessageId id) {
  // A second probe's copy. Were it another reset, the numbers would show that.
  if (time - last_reset_ < longest_lateness && time != last_reset_) return;
  sides_[0].next_number = sides_[1].next_number = 0;
  last_reset_ = time;
  reset_ = id;
  // No later number can show what was lost before it.
  reviews_.clear();
}

void Evidence::note_gap(Direction direction, MessageId id, unsigned missing) {
  side(direction).gap = id;
  side(direction).missing = static_cast<std::uint16_t>(missing);
}

void Evidence::review(Ledger& ledger, const Heard& frame, Continuity continuity) {
  InlineVector<Review, 2> left;
  for (const Review& open : reviews_) {
    if (open.direction != frame.direction) {
      if (continuity != Continuity::restart) left.push_back(open);
      continue;
    }
    // Another message of the same type may be the newer one, out of order.
    if (continuity == Continuity::runs_on && !frame.is_ciphered && frame.type != open.basis &&
        may_have_restarted_ <= open.message && !has_gap_since(open.message, open.direction) &&
        !is_broken_since(open.message)) {
      ledger.findings.prove(open.finding);
    }
  }
  reviews_ = left;
}

}  // namespace gmm
