// The IMSI outranks every temporary identity: it joins what they kept apart, and parts what they joined.
#include <utility>

#include "tracking/subscribers/directory.h"

namespace gmm {
namespace {

/// Links the messages of `moving`, from `since` on, in among those of `staying`. Returns the last of all.
MessageId interleave(Ledger& ledger, MessageId staying, MessageId moving, MessageId since) {
  MessageId last = 0;
  MessageId* link = &last;
  while (moving != 0 && moving >= since) {
    MessageId& later = moving > staying ? moving : staying;
    *link = later;
    link = &ledger.message(later).previous;
    later = *link;
  }
  *link = staying;
  return last;
}

}  // namespace

SubscriberId Directory::with_imsi(SubscriberId id, const InlineString<17>& imsi, Time time,
                                  const Arrival* arrival) {
  SubscriberId owner = index_.by_imsi(imsi);
  const bool nameless = id != 0 && index_.subscriber(id).imsi.empty();
  if (owner == 0) {
    owner = nameless ? id : index_.create();
    index_.add_imsi(owner, imsi);
  }
  if (id != 0 && id != owner) {
    const MessageId since = index_.phone(id).unconfirmed_since;
    if (nameless) {
      join(id, owner, arrival);
    } else if (since != 0 && time - index_.phone(id).contact.last_seen < procedure_lifetime) {
      part(id, owner);
    }
  }
  Phone& phone = index_.phone(owner);
  phone.unconfirmed_since = phone.presumed = 0;
  phone.evidence.note_unsure_identity(0);
  return owner;
}

SubscriberId Directory::with_accept(SubscriberId id, const Arrival& accept) {
  // A network that accepts a P-TMSI without asking for the IMSI has it on record, for its holder.
  if (Phone& phone = index_.phone(id); phone.presumed != 0) {
    const SubscriberId holder = index_.survivor(std::exchange(phone.presumed, 0));
    // A log cannot show that it lacks the identification.
    const bool shows_gaps = accept.sighting.link != Sighting::Link::phone_log || ledger_.trusts_capture;
    const bool nothing_missed = shows_gaps && !phone.evidence.has_gap_since(phone.first_message) &&
                                (!accept.sighting.llc_sequence ||
                                 phone.evidence.frames_skipped(accept.sighting, Direction::downlink) == 0);
    if (phone.identification.requests[0].exchange.first == 0 && nothing_missed && holder != id) {
      join(id, holder, &accept);
      id = holder;
    }
  }
  // With two probes, the complete can come first, on a TLLI that only this message explains.
  const auto* ptmsi = accept.message.usable(accept.message.allocated_ptmsi);
  if (accept.sighting.link != Sighting::Link::gb || ptmsi == nullptr || !ptmsi->temporary) return id;
  const SubscriberId early = index_.by_tlli(local_tlli(*ptmsi->temporary), 0, accept.sighting.stream);
  if (early == 0 || early == id || !index_.subscriber(early).imsi.empty()) return id;
  Phone& first = index_.phone(early);
  Phone& phone = index_.phone(id);
  if (first.early_answers.empty() || first.request.exchange.first != 0 ||
      accept.since(ledger_.message(first.first_message).time) > reordering_window)
    return id;
  phone.early_answers = first.early_answers;
  phone.evidence.take_uplink_from(first.evidence, first.first_message);
  index_.subscriber(early).merged_into = id;
  index_.subscriber(early).phone.reset();
  return id;
}

void Directory::join(SubscriberId newer, SubscriberId older, const Arrival* arrival) {
  Subscriber& joining = index_.subscriber(newer);
  Phone& from = *joining.phone;
  Phone& to = index_.phone(older);
  // Only its first claim can rest on what the other record was given, and only if that came before.
  const MsRequest& request = from.request;
  if (arrival != nullptr && request.exchange.first == from.first_message &&
      to.last_message < from.first_message && from.acceptance.exchange.first == 0 &&
      from.reallocation.exchange.first == 0 && request.claim.identity.ptmsi) {
    to.evidence.note_break(from.first_message);
    Step step{*arrival, to};
    check_claim(step, request.claim);
  }
  joining.merged_into = older;
  if (!joining.imei.empty()) index_.subscriber(older).imei = joining.imei;
  // Half of a connection whose start was missed has nothing to hand over.
  const bool is_half = request.exchange.first == 0 && from.acceptance.exchange.first == 0 &&
                       to.last_message > from.first_message;
  if (is_half || from.contact.last_seen + reordering_window < to.contact.last_seen) {
    to.evidence.note_break(ledger_.next_id() - 1);
    from.awaited.lose_sight(ledger_);
  } else {
    hand_over(from, older, from.first_message);
  }
  joining.phone.reset();
}

void Directory::part(SubscriberId assumed, SubscriberId owner) {
  Phone& from = index_.phone(assumed);
  const MessageId since = from.unconfirmed_since;
  MessageId kept = from.last_message;
  for (; kept >= since; kept = ledger_.message(kept).previous) ledger_.message(kept).subscriber = owner;
  // The holder keeps its registration, unless the stranger's accept has replaced it.
  Registration held = from.registration;
  if (held.given_in >= since) held = {.current = held.previous};
  held.forget_grant();
  hand_over(from, owner, since);
  const Contact contact{.area = from.contact.area, .network = from.contact.network};
  from = {.contact = contact,
          .first_message = from.first_message,
          .last_message = kept,
          .recent_messages = from.recent_messages,
          .registration = held};
}

/// `to` goes on from where `from` is. Of its own it keeps what `from` knows nothing about.
void Directory::hand_over(Phone& from, SubscriberId to, MessageId since) {
  Phone& taker = index_.phone(to);
  taker.awaited.lose_sight(ledger_);
  const MessageId last = interleave(ledger_, taker.last_message, from.last_message, since);
  const Phone own = std::exchange(taker, from);
  taker.first_message = own.first_message;
  taker.last_message = last;
  taker.recent_messages.add(own.recent_messages);
  taker.evidence.note_break(since);
  taker.evidence.succeed(own.evidence, ledger_.message(since).time);
  // The numbers that `from` has counted do not cover what `to` was sent meanwhile.
  if (own.last_message != 0 && ledger_.message(since).has_time &&
      ledger_.message(since).time - ledger_.message(own.last_message).time < reordering_window / 2)
    taker.evidence.note_disorder(std::max(since, own.last_message));
  if (!taker.registration.current.ptmsi) {
    taker.registration = own.registration;
    if (taker.acceptance.exchange.first != 0 || !taker.early_answers.empty())
      taker.registration.forget_grant();
  }
  if (taker.rejection.message < since)
    taker.rejection = taker.request.exchange.first < since && taker.acceptance.exchange.first < since
                          ? own.rejection
                          : Rejection();
  if (taker.capabilities.stated_in < since) taker.capabilities = own.capabilities;
  // Any other state stands for a request, and that is not kept.
  if (taker.state == GmmState::unknown &&
      (own.state == GmmState::registered || own.state == GmmState::deregistered))
    taker.state = own.state;
  if (taker.contact.tlli) index_.add_tlli(to, *taker.contact.tlli);
  if (taker.contact.connection != 0) connections_.bind(taker.contact.connection, to);
  index_.add_ptmsi(to, taker.registration.given_in >= since);
}

}  // namespace gmm
