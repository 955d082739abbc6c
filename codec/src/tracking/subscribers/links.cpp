// Whose a frame is, by its TLLI or its connection.
#include <utility>
#include "tracking/subscribers/directory.h"

namespace gmm {
namespace {

using Link = Sighting::Link;
using Type = MessageType;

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
bool is_from_new_holder(const Arrival& arrival, const Subscriber& subscriber, bool trusts_claims) {
  const auto tlli = arrival.sighting.tlli;
  if (!is_answer_of_ms(arrival.record.type) || !tlli) return false;
  const Identities& held = subscriber.held;
  return subscriber.contact.connection != 0 ||
         (is_complete(arrival.record.type) && is_local(*tlli) && !arrival.sighting.old_tlli &&
          subscriber.contact.tlli != tlli && subscriber.contact.old_tlli != tlli &&
          !(same_ptmsi(held.current.ptmsi, tlli) && (held.given_in != 0 || trusts_claims)));
}

// 4.7.1.4.1: an MS answers on its local TLLI, though the SGSN may still call it by the foreign one. That is
// all there is to go by for a phone whose registration was not seen.
bool is_called_by_twin(const Subscriber& subscriber, const Sighting& sighting) {
  const Contact& contact = subscriber.contact;
  return sighting.tlli && is_local(*sighting.tlli) && contact.tlli == twin_tlli(*sighting.tlli) &&
         !contact.has_uplink && !subscriber.held.current.ptmsi && contact.cell == bvc_of(sighting) &&
         sighting.time - contact.last_seen < window::pause;
}

// Whether the message answers the last one of the subscriber.
bool answers_last_message(const Arrival& arrival, const Subscriber& subscriber) {
  if (subscriber.last_message == 0) return false;
  const MessageRecord& last = arrival.ledger.message(subscriber.last_message);
  if (arrival.since(last.time) >= window::reordering) return false;
  const Message& message = arrival.message;
  switch (arrival.record.type) {
    case Type::authentication_response:
      return last.type == Type::authentication_request && message.ac_reference &&
             message.ac_reference->number == subscriber.echo;
    case Type::authentication_failure: return last.type == Type::authentication_request;
    case Type::identity_response:
      return last.type == Type::identity_request && message.mobile_identity &&
             message.mobile_identity->type == subscriber.echo;
    case Type::attach_complete: return last.type == Type::attach_accept;
    case Type::update_complete: return last.type == Type::update_accept;
    default: return false;
  }
}

}  // namespace

SubscriberId Directory::last_on_link(const Sighting& sighting, const Arrival* arrival) {
  if (sighting.link == Link::iu) return index_.survivor(connections_.subscriber_of(sighting.connection));
  if (sighting.link != Link::gb) return index_.by_stream(sighting);
  if (const auto user = shared_tllis_.user_of(sighting, arrival)) return *user;
  // Its old RAI says where its TLLI is from.
  const bool is_update = arrival != nullptr && arrival->record.type == Type::update_request;
  const SubscriberId id = sighting.tlli ? last_on_tlli(sighting, *sighting.tlli, is_update) : 0;
  if (id == 0 && sighting.tlli && is_local(*sighting.tlli) && sighting.direction == Direction::uplink) {
    const SubscriberId called = last_on_tlli(sighting, twin_tlli(*sighting.tlli), false);
    if (called != 0 && is_called_by_twin(index_.subscriber(called), sighting)) return called;
  }
  // The SGSN counts its own frames by the TLLI, whoever is on it.
  if (index_.has_former_holders() && id != 0 && is_local(*sighting.tlli) &&
      sighting.direction == Direction::uplink && !index_.subscriber(id).runs_on(sighting)) {
    const SubscriberId present =
        index_.by_ptmsi(*sighting.tlli, ledger_.cells.area_of(sighting), sighting.stream);
    if (const SubscriberId fitting = index_.fitting_holder(present, *sighting.tlli, sighting)) return fitting;
  }
  const SubscriberId by_old = sighting.old_tlli ? last_on_tlli(sighting, *sighting.old_tlli, is_update) : 0;
  return by_old != 0 && (id == 0 || !is_still_on_link(index_.subscriber(id), sighting, sighting.direction))
             ? by_old
             : id;
}

SubscriberId Directory::last_on_tlli(const Sighting& sighting, std::uint32_t tlli, bool is_update) {
  const Area area = ledger_.cells.area_of(sighting);
  const SubscriberId here = index_.by_tlli(tlli, area, sighting.stream);
  if (area == 0) return here;
  // Its first frames may not have named an area; and a downlink frame may go to a cell that has changed its
  // own.
  const SubscriberId latest = index_.by_tlli(tlli, 0, sighting.stream);
  if (latest == 0 || latest == here) return here;
  const Contact& contact = index_.subscriber(latest).contact;
  if (here != 0 && sighting.time - index_.subscriber(here).contact.last_seen < window::procedure)
    return contact.cell == bvc_of(sighting) && contact.tlli == tlli ? latest : here;
  // An MS takes its random TLLI into a new area, and one that has missed the border its local one too.
  const bool counts_on =
      here == 0 && !is_update && sighting.area && contact.network == sighting.stream &&
      (index_.subscriber(latest).runs_on(sighting) || (ledger_.trusts_capture && !sighting.llc_sequence));
  const bool moves_on = is_random(tlli)
                            ? contact.tlli == tlli && sighting.time - contact.last_seen < window::pause
                            : is_local(tlli) && same_ptmsi(contact.tlli, tlli) && counts_on;
  return contact.area == 0 || moves_on || (!sighting.area && contact.cell == bvc_of(sighting)) ? latest
                                                                                               : here;
}

bool Directory::is_still_on_link(const Subscriber& subscriber, const Sighting& sighting,
                                 Direction direction) const {
  if (sighting.link == Link::phone_log) return subscriber.switched_off_in == 0;
  // A phone has one connection. An older one has lost its release, and its references may be another's by
  // now.
  if (sighting.link == Link::iu)
    return subscriber.contact.connection == sighting.connection || subscriber.run.is_on(sighting.connection);
  if (sighting.link != Link::gb) return true;
  const Contact& contact = subscriber.contact;
  const Identities& held = subscriber.held;
  const Time silence = sighting.time - contact.last_seen;
  const auto holds = [&](std::uint32_t tlli) {
    // Phones from different routing areas may bring the same foreign TLLI.
    const bool may_be_shared = !is_local(tlli) && !is_random(tlli) && contact.cell != bvc_of(sighting);
    if (contact.tlli == tlli && silence < (may_be_shared ? window::pause : window::procedure)) return true;
    if (contact.old_tlli == tlli && sighting.time - contact.old_tlli_seen < window::old_tlli)
      return subscriber.skips_few(sighting, direction) ||
             sighting.time - contact.old_tlli_seen < window::reordering;
    // On a test bench, no other phone gets a TLLI unseen.
    if (ledger_.trusts_capture && contact.old_tlli == tlli && subscriber.runs_on(sighting, direction))
      return true;
    if (!is_local(tlli) || (subscriber.standing == Standing::detached && silence >= window::procedure &&
                            !ledger_.trusts_capture))
      return false;
    if (!held.current.ptmsi) return contact.tlli == tlli || is_called_by_twin(subscriber, sighting);
    // The P-TMSI before may be another phone's by now, so an IMSI says more.
    return same_ptmsi(held.current.ptmsi, tlli) ||
           (sighting.imsi.empty() && held.is_unconfirmed(ledger_) &&
            !same_ptmsi(held.current.ptmsi, contact.tlli) && same_ptmsi(held.previous.ptmsi, tlli));
  };
  if (!(sighting.tlli && holds(*sighting.tlli)) && !(sighting.old_tlli && holds(*sighting.old_tlli)))
    return false;
  if (!index_.recycles_ptmsis() || !sighting.tlli || is_random(*sighting.tlli)) return true;
  if (silence >= window::pause || contact.connection != 0) return false;
  // The TLLI may have passed to another phone unseen, whose numbers would not fit within one procedure.
  if (is_local(*sighting.tlli))
    return silence < window::reordering || subscriber.skips_few(sighting, direction);
  const MessageId request = subscriber.request.id;
  // Only a request prompts a reset, which has no number.
  if (!sighting.llc_sequence)
    return silence < window::reordering || (request != 0 && ledger_.message(request).answered_by == 0);
  return subscriber.may_go_on_with(sighting, direction);
}

SubscriberId Directory::by_link(const Arrival& arrival, SubscriberId last) {
  const Sighting& sighting = arrival.sighting;
  if (last == 0 || !is_still_on_link(index_.subscriber(last), sighting, arrival.direction()))
    return sighting.link == Link::iu ? by_lost_confirm(arrival) : 0;
  Subscriber& subscriber = index_.subscriber(last);
  if (sighting.link == Link::gb && is_from_new_holder(arrival, subscriber, !index_.recycles_ptmsis()))
    return 0;
  if (sighting.time - subscriber.contact.last_seen < window::procedure) return last;
  // Nobody has asked this phone anything, so the reference more likely has a new owner. Where clocks differ,
  // the network's first message to that owner can even come before the request.
  const bool may_be_early = arrival.link.has_several_clocks && arrival.direction() == Direction::downlink;
  if (sighting.link == Link::iu && (is_answer_of_ms(arrival.record.type) || may_be_early)) return 0;
  if (sighting.link != Link::gb || subscriber.runs_on(sighting, arrival.direction())) return last;
  // Whoever completes has just been given this TLLI.
  if (is_complete(arrival.record.type)) return 0;
  subscriber.unconfirmed_since = arrival.id;
  return last;
}

// Without the confirm, nothing ties the core network's reference to the radio network's. The answer does.
SubscriberId Directory::by_lost_confirm(const Arrival& arrival) {
  const ConnectionId caller =
      connections_.only_unconfirmed(arrival.sighting.connection, arrival.sighting.time);
  const SubscriberId id = index_.survivor(connections_.subscriber_of(caller));
  if (id == 0 || !answers_last_message(arrival, index_.subscriber(id))) return 0;
  connections_.join(arrival.sighting.connection, caller);
  return id;
}

void Directory::bind(SubscriberId id, const Sighting& sighting, Direction direction) {
  Subscriber& subscriber = index_.subscriber(id);
  Contact& contact = subscriber.contact;
  const bool was_recent = sighting.time - contact.last_seen < window::procedure;
  contact.last_seen = sighting.time;
  const bool has_moved = sighting.link == Link::gb && contact.cell != bvc_of(sighting);
  if (const Area area = ledger_.cells.area_of(sighting);
      area != 0 && (sighting.area || contact.area == 0 || has_moved))
    contact.area = area;
  if (sighting.link != Link::gb && sighting.link != Link::iu) return index_.add_stream(id, sighting);
  if (sighting.stream != 0) contact.network = sighting.stream;
  if (sighting.service_area || contact.connection != sighting.connection) contact.sac = sighting.service_area;
  if (sighting.link == Link::iu) {
    if (std::exchange(contact.connection, sighting.connection) != sighting.connection && !was_recent)
      contact.has_uplink = false;
    contact.has_uplink |= direction == Direction::uplink;
    connections_.bind(sighting.connection, id);
    for (const std::uint32_t frame : connections_.take_opening_frames(sighting.connection))
      ledger_.trail.extend(subscriber.trail, frame);
    return;
  }
  contact.connection = 0;
  if (sighting.tlli) bind_tlli(id, sighting, direction, was_recent);
}

void Directory::bind_tlli(SubscriberId id, const Sighting& sighting, Direction direction, bool was_recent) {
  Subscriber& subscriber = index_.subscriber(id);
  Contact& contact = subscriber.contact;
  contact.cell = bvc_of(sighting);
  // If the two are one phone, the other's record lacks this frame.
  const auto note_missing_from = [&](SubscriberId other) {
    if (other != 0 && other != id) index_.subscriber(other).run.restart(ledger_.next_id() - 1);
  };
  if (direction == Direction::downlink && contact.old_tlli == sighting.tlli && was_recent) {
    contact.old_tlli_seen = sighting.time;
  } else if (contact.tlli != sighting.tlli) {
    contact.old_tlli = was_recent ? contact.tlli : std::nullopt;
    contact.old_tlli_seen = sighting.time;
    contact.tlli = sighting.tlli;
    contact.has_uplink = false;
    if (is_local(*sighting.tlli) || is_foreign(*sighting.tlli))
      note_missing_from(index_.by_tlli(twin_tlli(*sighting.tlli), contact.area, sighting.stream));
  }
  contact.has_uplink |= direction == Direction::uplink;
  const SubscriberId former = index_.add_tlli(id, *sighting.tlli);
  // Numbers that fit the TLLI's last user as well prove nothing about this one.
  if (former != 0 && former != id && index_.subscriber(former).runs_on(sighting, direction))
    subscriber.run.restart(ledger_.next_id() - 1);
  note_missing_from(former);
  shared_tllis_.note_use(sighting, id, former);

  // A local TLLI is the P-TMSI, so it shows one that was given unseen.
  Identities& held = subscriber.held;
  const bool is_changing =
      held.given_in != 0 && sighting.time - ledger_.message(held.given_in).time < window::old_tlli;
  if (is_local(*sighting.tlli) && !sighting.imsi.empty() && sighting.imsi == index_.name(id).imsi &&
      !is_changing && !same_ptmsi(held.previous.ptmsi, sighting.tlli)) {
    if (!same_ptmsi(held.current.ptmsi, sighting.tlli)) held = {.current = {contact.area, sighting.tlli}};
    index_.add_ptmsi(id, true);
  }
}

}  // namespace gmm
