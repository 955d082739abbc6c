#include "tracking/evidence/run.h"
#include <utility>
#include "base/tlli.h"

namespace gmm {

void Run::end(Break reason, MessageId id) {
  if (id < start_) return;
  start_ = id;
  reason_ = reason;
}

void Run::blur(Break reason, MessageId id, Time until) {
  end(reason, id + 1);
  blurred_until_ = std::max(blurred_until_, until);
}

void Run::restart(MessageId id) {
  restarted_ = std::max(restarted_, id);
  end(Break::restart, id);
}

void Run::succeed(const Run& earlier, MessageId id, Time time) {
  restart(id);
  ciphered_ = std::max(ciphered_, earlier.ciphered_);
  damaged_ = std::max(damaged_, earlier.damaged_);
  // These numbers do not cover what the other record was sent meanwhile.
  const Side& last = earlier.sides_.down;
  if (last.last_frame != 0 && time - last.last_heard < window::clock_skew)
    note_disorder(std::max(id, last.last_frame), std::max(time, last.last_heard));
}

Continuity Run::hear(const Heard& frame) {
  const Sighting& sighting = frame.sighting;
  const MessageId start_before = start_;
  const unsigned number_due = llc_.next_number(Direction::uplink);
  if (std::exchange(link_, sighting.link) != sighting.link) restart(frame.id);
  const bool is_on_iu = sighting.link == Sighting::Link::iu;
  Count count;
  if (frame.direction != Direction::unknown && (is_on_iu || sighting.llc_sequence))
    count = is_on_iu ? iu_.follow(frame) : llc_.follow(frame, restarted_);

  if (sighting.has_time && sighting.time < blurred_until_) end(reason_, frame.id + 1);
  if (sighting.is_damaged) blur(Break::damaged, damaged_ = frame.id, sighting.time + window::round_trip);
  if (count.continuity == Continuity::late) {
    note_disorder(frame.id, sighting.time);
    return count.continuity;
  }
  if (count.continuity == Continuity::restart) restart(frame.id);
  if (frame.is_ciphered) end(Break::ciphered, ciphered_ = frame.id);
  if (sighting.llc_sequence) {
    check_tlli(frame, count.continuity);
    check_silence(frame, number_due);
  }
  check_order(frame);
  note_gaps(frame, count);
  if (count.continuity == Continuity::unnumbered || (is_on_iu && !sighting.losses))
    end(Break::unnumbered, frame.id + 1);
  // The second probe's frames from before a break may still come, and fit the new numbers by chance.
  if (frame.link.has_several_clocks && restarted_ == frame.id && start_ != start_before)
    blur(reason_, frame.id, sighting.time + window::probe_lag);
  if (frame.direction == Direction::unknown) return count.continuity;

  Side& own = sides_[frame.direction];
  own.frame_before = std::exchange(own.last_frame, frame.id);
  own.last_heard = sighting.time;
  if (is_request_of_ms(frame.type, frame.direction)) request_before_ = std::exchange(last_request_, frame.id);
  return count.continuity;
}

void Run::hear_copy(const Heard& frame) {
  if (link_ == Sighting::Link::iu && frame.direction != Direction::unknown)
    note_gaps(frame, iu_.follow_copy(frame.sighting, frame.direction));
}

void Run::hear_reset(const Heard& frame) {
  if (llc_.reset(frame.sighting.time)) reset_ = frame.id;
  blur(Break::reset, frame.id - 1,
       frame.sighting.time + (frame.link.has_several_clocks ? window::probe_lag : 0s));
}

// An answer to a missing frame may still be on its way, and seem to answer a later one.
void Run::note_gaps(const Heard& frame, const Count& count) {
  const auto note = [&](Direction direction, std::optional<std::uint16_t> missing) {
    if (!missing) return;
    sides_[direction].gap = frame.id;
    missing_ = *missing;
    missing_in_ = direction;
    blur(Break::gap, frame.id, frame.sighting.time + window::round_trip);
  };
  note(opposite(frame.direction), count.missing_opposite);
  note(frame.direction, count.missing);
}

// The MS shows a new TLLI to be the successor by counting on. BSSGP does so by naming the old one.
void Run::check_tlli(const Heard& frame, Continuity continuity) {
  const Sighting& sighting = frame.sighting;
  const auto is_own = [&](std::optional<std::uint32_t> tlli) {
    return tlli == tlli_ || (tlli && tlli_ && !is_random(*tlli) && *tlli == twin_tlli(*tlli_));
  };
  if (frame.direction == Direction::uplink) {
    const bool counts_on = continuity == Continuity::runs_on && sighting.llc_sequence > 0;
    if (tlli_ && !is_own(sighting.tlli) && !counts_on) end(Break::other_tlli, frame.id);
    tlli_ = sighting.tlli;
  } else if (tlli_ && !is_own(sighting.tlli) && !is_own(sighting.old_tlli)) {
    end(Break::other_tlli, frame.id);
  }
}

// During a silence the MS may have been switched off, or have signalled in cells that the capture lacks.
void Run::check_silence(const Heard& frame, unsigned number_due) {
  const Time silence = frame.sighting.time - silent_since_;
  // It may have started again and counted up to a low number unseen; before an attach, to any number.
  const bool may_match_by_chance =
      number_due < most_transmissions || frame.type == MessageType::attach_request;
  // 4.7.2.2: T3312 starts anew at each contact, so an update that comes when it is due shows there was none.
  const bool is_due = frame.is_periodic_update && silence >= at_least(frame.periodic_timer);
  const Time longest = may_match_by_chance && !is_due ? window::pause : frame.periodic_timer + window::pause;
  const bool is_too_long = silence > longest || (!frame.sighting.has_time && may_match_by_chance &&
                                                 is_request_of_ms(frame.type, frame.direction));
  if (is_too_long && frame.id > start_) end(Break::silence, frame.id);
  if (is_too_long || frame.direction == Direction::uplink) silent_since_ = frame.sighting.time;
}

void Run::check_order(const Heard& frame) {
  const Side& other = sides_[opposite(frame.direction)];
  if (frame.link.has_several_clocks && other.last_frame != 0 &&
      frame.sighting.time - other.last_heard < window::clock_skew)
    end(Break::disorder, frame.id + 1);
}

void Run::prove_waiting(Ledger& ledger, Direction direction) {
  const auto* kept = std::remove_if(waiting_.begin(), waiting_.end(), [&](const Waiting& waiting) {
    if (waiting.direction == direction && waiting.since >= start_) ledger.findings.prove(waiting.finding);
    const bool is_settled = waiting.direction == direction || waiting.since < start_;
    if (is_settled && ledger.news) ledger.news->findings.push_back(waiting.finding);
    return is_settled;
  });
  waiting_.resize(static_cast<std::size_t>(kept - waiting_.begin()));
}

Excuse Run::doubt_since(MessageId id) const {
  if (id >= start_) return {};
  const bool is_on_iu = link_ == Sighting::Link::iu;
  switch (reason_) {
    case Break::gap:
      if (missing_ == 0) return {Doubt::loss, "frames may be missing where their numbering changes"};
      return {Doubt::loss, is_on_iu ? "{frames} missing from the SCTP association" : "{frames} missing",
              missing_, missing_in_};
    case Break::unnumbered:
      return {Doubt::loss, link_ == Sighting::Link::phone_log
                               ? "a log cannot show that no message is missing"
                               : "this carrier cannot show that no frame is missing"};
    case Break::ciphered: return {Doubt::loss, "a frame in between is ciphered"};
    case Break::damaged: return {Doubt::octets, "a frame in between is damaged"};
    case Break::reset: return {Doubt::loss, "LLC was reset, which hides what was lost before"};
    case Break::other_tlli: return {Doubt::loss, "a frame came on another TLLI, so a request may be missing"};
    case Break::restart:
      return {Doubt::elsewhere,
              is_on_iu ? "this is another connection, so the MS may have been elsewhere"
                       : "N(U) does not run on, so the MS may have been elsewhere or switched off"};
    case Break::silence:
      return {Doubt::elsewhere, "the MS was silent for long enough to have been elsewhere"};
    case Break::disorder: break;
  }
  return {Doubt::order, "the capture may have these frames out of order"};
}

bool Run::may_lack_last_word(const Ledger& ledger, const LinkFlaws& link, MessageId message,
                             MessageId since) const {
  if (link.loses_frames || link.has_several_clocks) return true;
  // Whatever else the network sends calls for an answer, whose loss would have left a gap.
  if (message == last_request_)
    return request_before_ != 0 && ledger.message(request_before_).answered_by == 0;
  const MessageRecord& reply = ledger.message(message);
  const Side& own = sides_[reply.direction];
  // An element of BSSGP has a record of its own, behind that of the LLC frame beside it.
  const bool is_last = own.last_frame == message || (own.last_frame + 1 == message && own.last_frame != 0 &&
                                                     ledger.message(own.last_frame).frame == reply.frame);
  const MessageId own_before = is_last ? own.frame_before : own.last_frame;
  if (own_before > sides_[opposite(reply.direction)].last_frame || !reply.has_time) return true;
  // With no frame to answer, the other side speaks only when its timer runs out. The MS then repeats its
  // request as it was, but the network may ask in other words.
  return reply.direction == Direction::uplink && reply.time - ledger.message(since).time >= t3360.at_least();
}

}  // namespace gmm
