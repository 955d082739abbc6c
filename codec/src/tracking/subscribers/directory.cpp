#include "tracking/subscribers/directory.h"

#include <utility>

namespace gmm {
namespace {

using Link = Sighting::Link;
using Type = MessageType;

// Frames to a TLLI that was just replaced can still be on their way, or be sent again by T3350.
constexpr Time old_tlli_lifetime = 10s;

const MobileIdentity* identity_of_type(const Message& message, MobileIdentity::Type type) {
  const auto fits = [&](const auto& member) {
    return member && member->type == type && message.usable(member);
  };
  if (fits(message.mobile_identity)) return &*message.mobile_identity;
  if (fits(message.ms_identity)) return &*message.ms_identity;
  return fits(message.imeisv) ? &*message.imeisv : nullptr;
}

bool is_complete(Type type) {
  return type == Type::attach_complete || type == Type::update_complete ||
         type == Type::reallocation_complete;
}

bool is_answer_of_ms(Type type) {
  return is_complete(type) || type == Type::authentication_response || type == Type::authentication_failure ||
         type == Type::identity_response;
}

// The answer is more likely from a phone that has just been given the TLLI: this one is on Iu, or has a newer
// TLLI.
bool is_from_new_holder(const Arrival& arrival, const Phone& phone, bool trusts_claims) {
  const auto tlli = arrival.sighting.tlli;
  if (!is_answer_of_ms(arrival.record.type) || !tlli) return false;
  const Registration& held = phone.registration;
  return phone.contact.connection != 0 ||
         (is_complete(arrival.record.type) && is_local(*tlli) && !arrival.sighting.old_tlli &&
          phone.contact.tlli != tlli && phone.contact.old_tlli != tlli &&
          !(same_ptmsi(held.current.ptmsi, tlli) && (held.given_in != 0 || trusts_claims)));
}

bool awaits_complete(const Ledger& ledger, const Phone& phone, Time time) {
  const auto is_recent = [&](const Exchange& exchange) {
    return exchange.first != 0 && time - ledger.message(exchange.last).time < procedure_lifetime;
  };
  return is_recent(phone.request.exchange) || is_recent(phone.acceptance.exchange) ||
         is_recent(phone.reallocation.exchange);
}

// Whatever comes after a detach for power off may be another SIM's.
bool is_switched_off(const Ledger& ledger, const Phone& phone, Time time) {
  const MessageId power_off = phone.detach.for_power_off.first;
  return power_off > phone.request.exchange.first && power_off > phone.acceptance.exchange.first &&
         (time - ledger.message(power_off).time > reordering_window || !ledger.message(power_off).has_time);
}

}  // namespace

Directory::Found Directory::identify(const Arrival& arrival, const std::optional<Claim>& claim) {
  const Sighting& sighting = arrival.sighting;
  arrival.record.cell = ledger_.cells.hear(sighting);
  const MobileIdentity* sent_imsi = identity_of_type(arrival.message, MobileIdentity::imsi);
  const InlineString<17>& imsi = sent_imsi != nullptr ? sent_imsi->digits : sighting.imsi;

  copies_.distrust_tllis(index_.recycles_ptmsis());
  const SubscriberId last = last_on_link(sighting, &arrival);
  const bool is_other_sim = last != 0 && !imsi.empty() && !index_.subscriber(last).imsi.empty() &&
                            !(index_.subscriber(last).imsi == imsi);
  Found found{last, last != 0 && !is_other_sim ? copies_.first_sighting(arrival, index_.phone(last)) : 0};
  SubscriberId& id = found.subscriber;
  if (found.first_sighting == 0) {
    id = by_link(arrival, last);
    if (claim) id = by_claim(arrival, *claim, id);
    // A request starts afresh: what came before it stays with whom it was.
    if (claim && id != 0 && !imsi.empty()) index_.phone(id).unconfirmed_since = 0;
  }
  if (!imsi.empty()) id = with_imsi(id, imsi, sighting.time, &arrival);
  if (id == 0) id = index_.create();
  if (found.first_sighting == 0 && id != last)
    found.first_sighting = copies_.first_sighting(arrival, index_.phone(id));
  copies_.remember(arrival, found.first_sighting);

  if (found.first_sighting != 0) {
    if (sighting.link == Link::iu) connections_.bind(sighting.connection, id);
    return found;
  }
  if (arrival.record.type == Type::attach_accept || arrival.record.type == Type::update_accept ||
      arrival.record.type == Type::reallocation_command)
    id = with_accept(id, arrival);
  for (const auto type : {MobileIdentity::imei, MobileIdentity::imeisv}) {
    const MobileIdentity* equipment = identity_of_type(arrival.message, type);
    if (equipment == nullptr) continue;
    // The check digit is not sent, and an IMEISV has the software version in its place.
    index_.subscriber(id).imei = equipment->digits.view().substr(0, 14);
    if (claim) index_.add_imei(id, equipment->digits);
  }
  Phone& phone = index_.phone(id);
  if (imsi.empty() && claim && phone.unconfirmed_since == 0 && !phone.registration.has_signature_of(*claim))
    phone.unconfirmed_since = arrival.id;
  bind(id, sighting, arrival.direction());
  return found;
}

SubscriberId Directory::identify(const Sighting& sighting) {
  SubscriberId id = last_on_link(sighting);
  if (id != 0 && !is_still_on_link(index_.phone(id), sighting, sighting.direction)) id = 0;
  // A Common ID follows a message at once. Later, it is that of a connection whose start was missed.
  if (id != 0 && sighting.link == Link::iu && !sighting.imsi.empty() &&
      sighting.time - index_.phone(id).contact.last_seen > t3310.period) {
    connections_.bind(sighting.connection, index_.subscriber(id).imsi == sighting.imsi ? id : 0);
    return 0;
  }
  // A connection without GMM may be one of the CS domain, which makes no subscriber.
  if (!sighting.imsi.empty() &&
      (id != 0 || (sighting.link == Link::gb && index_.by_imsi(sighting.imsi) != 0)))
    id = with_imsi(id, sighting.imsi, sighting.time, nullptr);
  if (id != 0) bind(id, sighting, sighting.direction);
  return id;
}

SubscriberId Directory::find(const Sighting& sighting) {
  const SubscriberId named = sighting.imsi.empty() ? 0 : index_.by_imsi(sighting.imsi);
  if (named != 0) return named;
  const SubscriberId id = last_on_link(sighting);
  const bool fits = id != 0 && is_still_on_link(index_.phone(id), sighting, sighting.direction) &&
                    (sighting.imsi.empty() || index_.subscriber(id).imsi.empty());
  return fits ? id : 0;
}

SubscriberId Directory::last_on_link(const Sighting& sighting, const Arrival* arrival) {
  if (sighting.link == Link::iu) return index_.survivor(connections_.subscriber_of(sighting.connection));
  if (sighting.link != Link::gb) return index_.by_stream(sighting);
  if (const auto user = shared_tllis_.user_of(sighting, arrival)) return *user;
  const SubscriberId id = sighting.tlli ? last_on_tlli(sighting, *sighting.tlli) : 0;
  const SubscriberId by_old = sighting.old_tlli ? last_on_tlli(sighting, *sighting.old_tlli) : 0;
  return by_old != 0 && (id == 0 || !is_still_on_link(index_.phone(id), sighting, sighting.direction))
             ? by_old
             : id;
}

SubscriberId Directory::last_on_tlli(const Sighting& sighting, std::uint32_t tlli) {
  const Area area = ledger_.cells.area_of(sighting);
  const SubscriberId here = index_.by_tlli(tlli, area, sighting.stream);
  if (area == 0) return here;
  // Its first frames may not have named an area; and a downlink frame may go to a cell that has changed its
  // own.
  const SubscriberId latest = index_.by_tlli(tlli, 0, sighting.stream);
  if (latest == 0 || latest == here) return here;
  const Contact& contact = index_.phone(latest).contact;
  if (here != 0 && sighting.time - index_.phone(here).contact.last_seen < procedure_lifetime)
    return contact.cell == bvc_of(sighting) && contact.tlli == tlli ? latest : here;
  const bool moves_on =
      is_random(tlli) && contact.tlli == tlli && sighting.time - contact.last_seen < longest_pause;
  return contact.area == 0 || moves_on || (!sighting.area && contact.cell == bvc_of(sighting)) ? latest
                                                                                               : here;
}

bool Directory::is_still_on_link(const Phone& phone, const Sighting& sighting, Direction direction) const {
  if (sighting.link == Link::phone_log) return !is_switched_off(ledger_, phone, sighting.time);
  // A phone has one connection. An older one has lost its release, and its references may be another's by
  // now.
  if (sighting.link == Link::iu)
    return phone.contact.connection == sighting.connection || phone.evidence.is_on(sighting.connection);
  if (sighting.link != Link::gb) return true;
  const Contact& contact = phone.contact;
  const Registration& registration = phone.registration;
  const Time silence = sighting.time - contact.last_seen;
  const auto holds = [&](std::uint32_t tlli) {
    // Phones from different routing areas may bring the same foreign TLLI.
    const bool may_be_shared = !is_local(tlli) && !is_random(tlli) && contact.cell != bvc_of(sighting);
    if (contact.tlli == tlli && silence < (may_be_shared ? longest_pause : procedure_lifetime)) return true;
    if (contact.old_tlli == tlli && sighting.time - contact.old_tlli_seen < old_tlli_lifetime)
      return !sighting.llc_sequence || phone.evidence.frames_skipped(sighting, direction) <= most_skipped ||
             sighting.time - contact.old_tlli_seen < reordering_window;
    if (!is_local(tlli) || (phone.state == GmmState::deregistered && silence >= procedure_lifetime))
      return false;
    if (!registration.current.ptmsi) return contact.tlli == tlli;
    // The P-TMSI before may be another phone's by now, so an IMSI says more.
    return same_ptmsi(registration.current.ptmsi, tlli) ||
           (sighting.imsi.empty() && registration.is_unconfirmed(ledger_) &&
            !same_ptmsi(registration.current.ptmsi, contact.tlli) &&
            same_ptmsi(registration.previous.ptmsi, tlli));
  };
  if (!(sighting.tlli && holds(*sighting.tlli)) && !(sighting.old_tlli && holds(*sighting.old_tlli)))
    return false;
  if (!index_.recycles_ptmsis() || !sighting.tlli || is_random(*sighting.tlli)) return true;
  if (silence >= longest_pause || contact.connection != 0) return false;
  // The TLLI may have passed to another phone unseen, whose numbers would not fit within one procedure.
  if (is_local(*sighting.tlli))
    return !sighting.llc_sequence || silence < reordering_window ||
           phone.evidence.frames_skipped(sighting, direction) <= most_skipped;
  const MessageId request = phone.request.exchange.first;
  // Only a request prompts a reset, which has no number.
  if (!sighting.llc_sequence)
    return silence < reordering_window || (request != 0 && ledger_.message(request).answered_by == 0);
  return phone.evidence.may_go_on_with(sighting, direction, request);
}

SubscriberId Directory::by_link(const Arrival& arrival, SubscriberId last) {
  const Sighting& sighting = arrival.sighting;
  if (last == 0 || !is_still_on_link(index_.phone(last), sighting, arrival.direction()))
    return sighting.link == Link::iu ? by_lost_confirm(arrival) : 0;
  Phone& phone = index_.phone(last);
  if (sighting.link == Link::gb && is_from_new_holder(arrival, phone, !index_.recycles_ptmsis())) return 0;
  if (sighting.time - phone.contact.last_seen < procedure_lifetime) return last;
  // Nobody has asked this phone anything, so the reference more likely has a new owner. Where clocks differ,
  // the network's first message to that owner can even come before the request.
  const bool may_be_early = ledger_.has_several_clocks && arrival.direction() == Direction::downlink;
  if (sighting.link == Link::iu && (is_answer_of_ms(arrival.record.type) || may_be_early)) return 0;
  if (sighting.link != Link::gb || phone.evidence.runs_on(sighting, arrival.direction())) return last;
  // Whoever completes has just been given this TLLI.
  if (is_complete(arrival.record.type) && !awaits_complete(ledger_, phone, sighting.time)) return 0;
  phone.unconfirmed_since = arrival.id;
  return last;
}

// Without the confirm, nothing ties the core network's reference to the radio network's. The answer does.
SubscriberId Directory::by_lost_confirm(const Arrival& arrival) {
  const ConnectionId caller =
      connections_.only_unconfirmed(arrival.sighting.connection, arrival.sighting.time);
  const SubscriberId id = index_.survivor(connections_.subscriber_of(caller));
  if (id == 0) return 0;
  const Phone& phone = index_.phone(id);
  const Message& message = arrival.message;
  const auto awaits = [&](const Exchange& exchange) {
    return exchange.first != 0 && ledger_.message(exchange.first).answered_by == 0 &&
           arrival.since(ledger_.message(exchange.last).time) < reordering_window;
  };
  const Authentication::Request& challenge = phone.authentication.current;
  const Identification::Request& identification = phone.identification.requests[0];
  const bool answers =
      (message.type == Type::authentication_response && awaits(challenge.exchange) && message.ac_reference &&
       challenge.has_reference(message.ac_reference->number.value_or(0) & 0xf)) ||
      (message.type == Type::authentication_failure && awaits(challenge.exchange)) ||
      (message.type == Type::identity_response && awaits(identification.exchange) &&
       message.mobile_identity && message.mobile_identity->type == identification.type) ||
      ((message.type == Type::attach_complete || message.type == Type::update_complete) &&
       phone.acceptance.needs_complete && awaits(phone.acceptance.exchange));
  if (!answers) return 0;
  connections_.join(arrival.sighting.connection, caller);
  return id;
}

void Directory::bind(SubscriberId id, const Sighting& sighting, Direction direction) {
  Phone& phone = index_.phone(id);
  Contact& contact = phone.contact;
  const bool was_recent = sighting.time - contact.last_seen < procedure_lifetime;
  contact.last_seen = sighting.time;
  const bool has_moved = sighting.link == Link::gb && contact.cell != bvc_of(sighting);
  if (const Area area = ledger_.cells.area_of(sighting);
      area != 0 && (sighting.area || contact.area == 0 || has_moved))
    contact.area = area;
  if (sighting.link != Link::gb && sighting.link != Link::iu) return index_.add_stream(id, sighting);
  if (sighting.stream != 0) contact.network = sighting.stream;
  if (sighting.link == Link::iu) {
    if (std::exchange(contact.connection, sighting.connection) != sighting.connection && !was_recent)
      contact.has_uplink = false;
    contact.has_uplink |= direction == Direction::uplink;
    connections_.bind(sighting.connection, id);
    for (const std::uint32_t frame : connections_.take_opening_frames(sighting.connection))
      ledger_.trail.extend(phone.trail, frame);
    return;
  }
  contact.connection = 0;
  if (!sighting.tlli) return;
  contact.cell = bvc_of(sighting);
  // If the two are one phone, the other's record lacks this frame.
  const auto note_missing_from = [&](SubscriberId other) {
    if (other != 0 && other != id) index_.phone(other).evidence.note_break(ledger_.next_id() - 1);
  };
  if (direction == Direction::downlink && contact.old_tlli == sighting.tlli && was_recent) {
    contact.old_tlli_seen = sighting.time;
  } else if (contact.tlli != sighting.tlli) {
    contact.old_tlli = was_recent ? contact.tlli : std::nullopt;
    contact.old_tlli_seen = sighting.time;
    contact.tlli = sighting.tlli;
    contact.has_uplink = false;
    // The local and the foreign TLLI of one P-TMSI differ in one bit (TS 23.003 2.6).
    if (is_local(*sighting.tlli) || is_foreign(*sighting.tlli))
      note_missing_from(index_.by_tlli(*sighting.tlli ^ 0x40000000U, contact.area, sighting.stream));
  }
  contact.has_uplink |= direction == Direction::uplink;
  const SubscriberId former = index_.add_tlli(id, *sighting.tlli);
  note_missing_from(former);
  shared_tllis_.note_use(sighting, id, former);

  // A local TLLI is the P-TMSI, so it shows one that was given unseen.
  Registration& held = phone.registration;
  if (is_local(*sighting.tlli) && !sighting.imsi.empty() && !same_ptmsi(held.previous.ptmsi, sighting.tlli)) {
    if (!same_ptmsi(held.current.ptmsi, sighting.tlli))
      held = {.current = {contact.area, sighting.tlli}, .periodic_seconds = held.periodic_seconds};
    index_.add_ptmsi(id, true);
  }
}

}  // namespace gmm
