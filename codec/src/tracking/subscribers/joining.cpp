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

SubscriberId Directory::with_imsi(SubscriberId id, const InlineString<17>& imsi, Time time) {
  SubscriberId owner = index_.by_imsi(imsi);
  const bool nameless = id != 0 && index_.name(id).imsi.empty();
  const MessageId named_since = id == 0    ? 0
                                : nameless ? index_.subscriber(id).request.id
                                           : index_.subscriber(id).unconfirmed_since;
  if (owner == 0) {
    owner = nameless ? id : index_.create();
    index_.add_imsi(owner, imsi);
  }
  if (id != 0 && id != owner) {
    const MessageId since = index_.subscriber(id).unconfirmed_since;
    if (nameless) {
      join(id, owner);
    } else if (since != 0 && time - index_.subscriber(id).contact.last_seen < window::procedure) {
      part(id, owner);
    }
  }
  Subscriber& subscriber = index_.subscriber(owner);
  subscriber.unconfirmed_since = subscriber.presumed = 0;
  if (named_since != 0 && named_since == subscriber.request.id) subscriber.hearsay_since = named_since;
  return owner;
}

// 4.7.7.5: a P-TMSI may lead the network to another phone's context. It then asks the MS.
SubscriberId Directory::with_own_imsi(SubscriberId id, const InlineString<17>& imsi, Time time) {
  Subscriber* assumed = id != 0 ? &index_.subscriber(id) : nullptr;
  const bool is_corrected = assumed != nullptr && assumed->hearsay_since != 0 &&
                            !(index_.name(id).imsi == imsi) &&
                            assumed->hearsay_since == assumed->request.id &&
                            ledger_.message(assumed->hearsay_since).answered_by == 0;
  if (is_corrected) assumed->unconfirmed_since = assumed->hearsay_since;
  const SubscriberId owner = with_imsi(id, imsi, time);
  index_.subscriber(owner).hearsay_since = 0;
  if (is_corrected) index_.subscriber(owner).mistaken_for = id;
  return owner;
}

SubscriberId Directory::with_accept(SubscriberId id, const Arrival& accept) {
  const MessageType type = accept.record.type;
  if (!is_registration_accept(type) && type != MessageType::reallocation_command) return id;
  const Sighting& sighting = accept.sighting;
  index_.subscriber(id).mistaken_for = 0;
  // A network that accepts a P-TMSI without asking for the IMSI has it on record, for its holder.
  if (Subscriber& own = index_.subscriber(id); own.presumed != 0) {
    const SubscriberId holder = index_.survivor(std::exchange(own.presumed, 0));
    // A log cannot show that it lacks the identification.
    const bool shows_gaps = sighting.link != Sighting::Link::phone_log || ledger_.trusts_capture;
    const bool nothing_missed =
        shows_gaps && !own.run.has_gap_since(own.first_message) &&
        (!sighting.llc_sequence || own.run.llc().frames_skipped(sighting, Direction::downlink) == 0);
    if (nothing_missed && holder != 0 && holder != id) join(std::exchange(id, holder), holder);
  }
  // With two probes, the complete can come first, on a TLLI that only this message explains.
  const auto* ptmsi = accept.message.usable(accept.message.allocated_ptmsi);
  if (sighting.link != Sighting::Link::gb || ptmsi == nullptr || !ptmsi->temporary) return id;
  const SubscriberId early = index_.by_tlli(local_tlli(*ptmsi->temporary), 0, sighting.stream);
  if (early == 0 || early == id || !index_.name(early).imsi.empty()) return id;
  const Subscriber& first = index_.subscriber(early);
  const MessageRecord& complete = ledger_.message(first.first_message);
  if (!first.contact.has_uplink || first.request.id != 0 || first.switched_off_in != 0 ||
      accept.since(complete.time) > window::reordering)
    return id;
  index_.subscriber(id).run.take_uplink_from(first.run);
  take_strays(early, id, sighting.time);
  return id;
}

void Directory::take_strays(SubscriberId early, SubscriberId id, Time time) {
  if (early == 0 || early == id || index_.survivor(early) != early || !index_.name(early).imsi.empty() ||
      index_.subscriber(early).request.id != 0)
    return;
  index_.subscriber(id).run.note_disorder(ledger_.next_id() - 1, time);
  moves_.push_back({Move::Kind::strays, early, id});
  index_.merge(early, id);
}

void Directory::join(SubscriberId newer, SubscriberId older) {
  Subscriber& from = index_.subscriber(newer);
  Subscriber& to = index_.subscriber(older);
  // One direction of a connection whose start was missed has nothing to hand over.
  const bool is_half =
      from.request.id == 0 && from.held.given_in == 0 && to.last_message > from.first_message;
  if (is_half || from.contact.last_seen + window::reordering < to.contact.last_seen) {
    to.run.restart(ledger_.next_id() - 1);
    moves_.push_back({Move::Kind::strays, newer, older});
  } else {
    moves_.push_back({Move::Kind::continues, newer, older, from.first_message});
    if (to.last_message < from.first_message) moves_.back().held_before = to.held;
    hand_over(from, older, from.first_message);
  }
  index_.merge(newer, older);
}

void Directory::part(SubscriberId assumed, SubscriberId owner) {
  Subscriber& from = index_.subscriber(assumed);
  const MessageId since = from.unconfirmed_since;
  MessageId kept = from.last_message;
  for (; kept >= since; kept = ledger_.message(kept).previous) ledger_.message(kept).subscriber = owner;
  // The holder keeps its P-TMSI, unless the stranger's accept has replaced it.
  Identities held = from.held;
  if (held.given_in >= since) held = {.current = held.previous};
  held.given_in = held.deleted_in = 0;
  moves_.push_back({Move::Kind::parts, assumed, owner, since});
  hand_over(from, owner, since);
  from = {.contact = {.area = from.contact.area, .network = from.contact.network},
          .held = held,
          .first_message = from.first_message,
          .last_message = kept};
}

/// `to` goes on from where `from` is.
void Directory::hand_over(Subscriber& from, SubscriberId to, MessageId since) {
  Subscriber& taker = index_.subscriber(to);
  const MessageId last = interleave(ledger_, taker.last_message, from.last_message, since);
  const Subscriber own = std::exchange(taker, from);
  taker.first_message = own.first_message;
  taker.last_message = last;
  taker.run.succeed(own.run, since, ledger_.message(since).time);
  if (!taker.held.current.ptmsi) {
    taker.held = own.held;
    taker.held.given_in = 0;
  }
  if (taker.contact.tlli) index_.add_tlli(to, *taker.contact.tlli);
  if (taker.contact.connection != 0) connections_.bind(taker.contact.connection, to);
  index_.add_ptmsi(to, taker.held.given_in >= since);
}

}  // namespace gmm
