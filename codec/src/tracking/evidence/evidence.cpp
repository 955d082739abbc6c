// The half of Evidence that answers. Doubt is the default: that time has passed is no evidence.
#include "tracking/evidence/evidence.h"

namespace gmm {
namespace {

constexpr bool has(Unless excuses, Unless one) {
  return (static_cast<unsigned>(excuses) & static_cast<unsigned>(one)) != 0;
}

constexpr Unless about_frames = any_lost | Unless::earlier_lost | Unless::newer_lost | Unless::elsewhere;

bool may_have_run(const Ledger& ledger, MessageId from, MessageId to, const Timer& timer) {
  const MessageRecord& start = ledger.message(from);
  const MessageRecord& end = ledger.message(to);
  return !start.has_time || !end.has_time || end.time - start.time >= timer.at_least();
}

// A request of the MS answers nothing, so only the clocks say that it was sent after the network's message.
bool may_be_older(const MessageRecord& request, const MessageRecord& of_network) {
  using enum MessageType;
  const MessageType type = request.type;
  return request.direction == Direction::uplink && of_network.direction == Direction::downlink &&
         (type == attach_request || type == update_request || type == service_request ||
          type == detach_request) &&
         request.time - of_network.time < reordering_window / 2;
}

bool was_repeated_in_vain(const Ledger& ledger, MessageId id) {
  const MessageRecord& message = ledger.message(id);
  if (message.procedure == 0 || message.answered_by != 0 || message.is_delivered) return false;
  const MessageId last_sent = ledger.procedures[message.procedure - 1].last_sent;
  return last_sent != 0 && ledger.message(last_sent).repeats == id;
}

}  // namespace

Verdict Evidence::weigh(const Ledger& ledger, MessageId message, const Grounds& grounds) const {
  const MessageId basis = grounds.rests_on;
  const MessageRecord& earlier = ledger.message(basis);
  const MessageRecord& own = ledger.message(message);
  if (grounds.older_release != nullptr) return {{Doubt::release, grounds.older_release}};
  // Even a complete capture does not show what a ciphered frame holds.
  if ((has(grounds.unless, Unless::uplink_lost) && side(Direction::uplink).ciphered > basis) ||
      (has(grounds.unless, Unless::downlink_lost) && side(Direction::downlink).ciphered > basis)) {
    return {{Doubt::loss, "a frame in between is ciphered"}};
  }
  // Here the capture itself speaks against delivery.
  if (has(grounds.unless, Unless::undelivered) && was_repeated_in_vain(ledger, basis))
    return {{Doubt::delivery, "the earlier message was sent again, and never answered"}};
  if (ledger.trusts_capture) return {};

  if (earlier.is_inexact || own.is_inexact)
    return {{Doubt::octets, "some octets of the two messages may not have been sent"}};
  if (link_ == Sighting::Link::unknown)
    return {{Doubt::identity, "nothing in this capture tells phones apart"}};
  if (earlier.tlli_is_presumed || own.tlli_is_presumed)
    return {{Doubt::identity, "the capture lacks the assignment that would say whose the radio blocks are"}};
  if (const Excuse excuse = doubt_about_frames(ledger, message, grounds)) return {excuse};
  if (identity_unsure_ > basis)
    return {{Doubt::identity, "only a temporary identity says that it is the same phone"}};
  if (disordered_ != 0 &&
      (disordered_ >= basis || earlier.time - ledger.message(disordered_).time < reordering_window))
    return {{Doubt::order, "an answer nearby has no request before it"}};
  if (ledger.has_several_clocks && may_be_older(own, earlier))
    return {{Doubt::order, "the clocks of the two directions differ, so it may be the older message"}};
  if (has(grounds.unless, Unless::undelivered) && !earlier.is_delivered)
    return {{Doubt::delivery, "nothing shows that the earlier message arrived"}};
  // On Iu such a failure ends the connection. Elsewhere it leaves no trace but the wait for T3311.
  if (has(grounds.unless, Unless::link_failed) && link_ != Sighting::Link::iu &&
      may_have_run(ledger, basis, message, t3311))
    return {{Doubt::delivery, "a lower layer may have failed, after which the MS starts anew"}};
  return has(grounds.unless, Unless::newer_lost) ? doubt_about_newer(ledger, message, grounds) : Verdict();
}

Excuse Evidence::loss_since(MessageId id, Direction direction) const {
  const Side& own = side(direction);
  if (own.gap <= id) return {};
  if (own.missing == 0) return {Doubt::loss, "frames may be missing where their numbering changes"};
  if (link_ == Sighting::Link::iu)
    return {Doubt::loss, "{frames} missing from the SCTP association", own.missing, direction};
  return {Doubt::loss, "{frames} missing", own.missing, direction};
}

Excuse Evidence::doubt_about_frames(const Ledger& ledger, MessageId message, const Grounds& grounds) const {
  const MessageId basis = grounds.rests_on;
  const MessageRecord& earlier = ledger.message(basis);
  const Unless unless = grounds.unless;
  if (has(unless, about_frames) && unnumbered_ >= basis)
    return {Doubt::loss, link_ == Sighting::Link::phone_log
                             ? "a log cannot show that no message is missing"
                             : "this carrier cannot show that no frame is missing"};
  if (has(unless, about_frames) && broken_ > basis) {
    return {Doubt::elsewhere,
            link_ == Sighting::Link::iu
                ? "this is another connection, so the MS may have been elsewhere"
                : "N(U) does not run on, so the MS may have been elsewhere or switched off"};
  }
  Excuse excuse;
  if (has(unless, Unless::uplink_lost | Unless::elsewhere)) excuse = loss_since(basis, Direction::uplink);
  if (!excuse && has(unless, Unless::downlink_lost)) excuse = loss_since(basis, Direction::downlink);
  if (const Side& asking = side(earlier.direction);
      !excuse && has(unless, Unless::earlier_lost) && asking.gap != 0 && asking.missing != 0) {
    // An answer that crosses later frames on the air may be to one that was lost just before those.
    const bool is_near =
        asking.gap >= basis || earlier.time - ledger.message(asking.gap).time < reordering_window;
    if (is_near) excuse = loss_since(0, earlier.direction);
  }
  if (excuse) return excuse;
  // The loss of the first request may have been counted before the connection seemed to begin, or
  // not at all, if it was the first chunk in its direction.
  if (has(unless, Unless::earlier_lost) && ledger.has_several_clocks && link_ == Sighting::Link::iu &&
      (ledger.loses_frames || iu_legs_[0].lost_up + iu_legs_[0].lost_down != 0) &&
      ledger.message(message).time - earlier.time < reordering_window / 2)
    return {Doubt::order, "the clocks of the two directions differ, so it may answer a lost request"};
  if (has(unless, Unless::other_link) && earlier.link != ledger.message(message).link)
    return {Doubt::loss, "the request that it answers may be missing, as this one came on another link"};
  if (const CellId cell = ledger.message(message).cell; has(unless, Unless::earlier_lost) &&
                                                        ledger.loses_frames && earlier.cell != 0 &&
                                                        cell != 0 && earlier.cell != cell)
    return {Doubt::loss, "the request that it answers may be missing, as this one came through another cell"};
  // A new start of the numbers would also hide the loss of the request that was answered.
  const bool may_hide_request = has(unless, Unless::earlier_lost) && ledger.loses_frames;
  if ((has(unless, Unless::restart_unseen) || may_hide_request) && may_have_restarted_ > basis)
    return {Doubt::elsewhere, "N(U) may have started again during a stay elsewhere, and only seem to run on"};
  return {};
}

Verdict Evidence::doubt_about_newer(const Ledger& ledger, MessageId message, const Grounds& grounds) const {
  if (reset_ > grounds.rests_on) return {{Doubt::loss, "LLC was reset, which hides what was lost before"}};
  const Direction own = ledger.message(message).direction;
  const Side& other = side(opposite(own));
  // Any frame since its last may have prompted the other side, and so may its timer.
  const bool prompted = std::max(side(own).gap, side(own).frame_before) > other.last_frame;
  // A reset has no number. If it was lost, N(U) 1 after a request with 0 hides the MS's next frame 0.
  const bool may_hide_frame = ledger.loses_frames && own == Direction::uplink &&
                              side(own).frame_before == opening_request_ && reset_ <= opening_request_;
  const MessageId last_sent = grounds.last_sent != 0 ? grounds.last_sent : grounds.rests_on;
  if (!prompted && !may_hide_frame && !ledger.has_several_clocks && grounds.timer != nullptr &&
      !may_have_run(ledger, last_sent, message, *grounds.timer))
    return {};
  return {{Doubt::loss, own == Direction::uplink
                            ? "a later downlink frame may be missing; only the next one would show it"
                            : "a later uplink frame may be missing; only the next one would show it"},
          true};
}

}  // namespace gmm
