#include "tracking/directory.h"

#include "tracking/procedure_rules.h"

namespace gmm {
namespace {

// Longer than a procedure with all its retransmissions.
constexpr Time procedure_lifetime = 120s;
// Frames to a TLLI that was just replaced can still be on their way, or be sent again by T3350.
constexpr Time old_tlli_lifetime = 10s;
// After this, a P-TMSI that the MS had to delete more likely belongs to someone else.
constexpr Time deleted_ptmsi_lifetime = 1h;
constexpr Area lac_and_rac = 0xffffff;

enum class KeyKind : std::uint8_t { imsi = 1, imei, ptmsi, tlli, stream };

std::uint64_t key_of(KeyKind kind, std::uint64_t value, std::uint64_t scope = 0) {
  return mix(mix(static_cast<std::uint64_t>(kind), scope), value);
}

std::uint64_t key_of(KeyKind kind, const InlineString<17>& digits) {
  return key_of(kind, digest({reinterpret_cast<const std::uint8_t*>(digits.data()), digits.size()}));
}

std::uint64_t stream_key(const Sighting& sighting) {
  return key_of(KeyKind::stream, sighting.link == Sighting::Link::phone_log ? sighting.stream : sighting.leg,
                static_cast<std::uint64_t>(sighting.link));
}

std::uint64_t cell_of(const Sighting& sighting) { return mix(sighting.leg, sighting.bvci); }

const MobileIdentity* identity_of_type(const Message& message, MobileIdentity::Type type) {
  const MobileIdentity* candidates[] = {message.usable(message.mobile_identity),
                                        message.usable(message.ms_identity), message.usable(message.imeisv)};
  for (const MobileIdentity* identity : candidates) {
    if (identity != nullptr && identity->type == type) return identity;
  }
  return nullptr;
}

bool holds_tlli(const Subscriber& subscriber, std::uint32_t tlli, Time time) {
  const Activity& activity = subscriber.activity;
  const Registration& registration = subscriber.registration;
  const bool recent = time - activity.last_seen < procedure_lifetime;
  if (activity.tlli == tlli && recent) return true;
  if (activity.old_tlli == tlli && time - activity.old_tlli_seen < old_tlli_lifetime) return true;
  if (!is_local(tlli) || (activity.state == GmmState::deregistered && !recent)) return false;
  if (!registration.current.ptmsi) return activity.tlli == tlli;
  return same_ptmsi(registration.current.ptmsi, tlli) ||
         (!registration.settled && same_ptmsi(registration.previous.ptmsi, tlli));
}

}  // namespace

SubscriberId Directory::identify(Step& step, const std::optional<Claim>& claim) {
  const Sighting& sighting = step.sighting;
  if (sighting.link == Sighting::Link::gb && sighting.area)
    cell_areas_[cell_of(sighting)] = pack(*sighting.area);
  const MobileIdentity* sent_imsi = identity_of_type(step.message, MobileIdentity::imsi);
  const InlineString<17>& imsi = sent_imsi != nullptr ? sent_imsi->digits : sighting.imsi;

  SubscriberId id = by_link(sighting);
  if (id != 0 && sighting.link == Sighting::Link::phone_log && ledger_.subscriber(id).activity.switched_off &&
      step.since(ledger_.subscriber(id).activity.last_seen) > reordering_window) {
    id = 0;
  }
  if (claim) id = by_claim(step, *claim, id);
  if (!imsi.empty()) {
    // A request starts afresh: what came before it stays with whom it was.
    if (claim && id != 0) ledger_.subscriber(id).activity.unconfirmed_since = 0;
    id = with_imsi(id, imsi, &step, sighting.time);
  }
  if (id == 0) id = create();

  Subscriber& subscriber = ledger_.subscriber(id);
  if (claim && imsi.empty() && !ledger_.is_open(subscriber.activity.request) &&
      find_first_sighting(step, subscriber) == 0) {
    subscriber.activity.unconfirmed_since = step.id;
  }
  for (const auto type : {MobileIdentity::imei, MobileIdentity::imeisv}) {
    const MobileIdentity* equipment = identity_of_type(step.message, type);
    if (equipment == nullptr) continue;
    // The check digit is not sent, and an IMEISV has the software version in its place.
    subscriber.imei = equipment->digits.view().substr(0, 14);
    if (claim) subscribers_.set(key_of(KeyKind::imei, equipment->digits), id);
  }
  bind(id, sighting, step.message.direction);
  for (const std::uint32_t frame : connections_.take_opening_frames(sighting.connection))
    ledger_.trail.extend(subscriber.trail, frame);
  return id;
}

SubscriberId Directory::find(const Sighting& sighting) {
  const SubscriberId named = sighting.imsi.empty() ? 0 : lookup(key_of(KeyKind::imsi, sighting.imsi));
  if (named != 0) return named;
  const SubscriberId linked = by_link(sighting);
  return linked != 0 && (sighting.imsi.empty() || ledger_.subscriber(linked).imsi.empty()) ? linked : 0;
}

void Directory::name_connection(const Sighting& sighting) {
  // A connection without GMM may be one of the CS domain, which makes no subscriber.
  if (const SubscriberId id = by_link(sighting); id != 0) {
    connections_.bind(sighting.connection, with_imsi(id, sighting.imsi, nullptr, sighting.time));
  }
}

void Directory::index_identity(SubscriberId id) {
  const Subscriber& subscriber = ledger_.subscriber(id);
  const Identity& identity = subscriber.registration.current;
  if (!identity.ptmsi) return;
  const std::uint32_t tlli = local_tlli(*identity.ptmsi);
  subscribers_.set(key_of(KeyKind::ptmsi, tlli, identity.rai), id);
  subscribers_.set(key_of(KeyKind::ptmsi, tlli), id);
  // In a shared network the cell's RAI is not the one given, and it is the cell's that frames carry.
  if (subscriber.activity.tlli && subscriber.registration.given_in != 0) {
    index_tlli(id, tlli, subscriber.activity.area != 0 ? subscriber.activity.area : identity.rai);
  }
}

Area Directory::area_of(const Sighting& sighting) const {
  if (sighting.area) return pack(*sighting.area);
  const auto found =
      sighting.link == Sighting::Link::gb ? cell_areas_.find(cell_of(sighting)) : cell_areas_.end();
  return found != cell_areas_.end() ? found->second : 0;
}

SubscriberId Directory::by_link(const Sighting& sighting) {
  if (sighting.link == Sighting::Link::iu)
    return ledger_.survivor(connections_.subscriber_of(sighting.connection));
  if (sighting.link != Sighting::Link::gb) return lookup(stream_key(sighting));
  const SubscriberId id = sighting.tlli ? by_tlli(sighting, *sighting.tlli) : 0;
  return id == 0 && sighting.old_tlli ? by_tlli(sighting, *sighting.old_tlli) : id;
}

// A TLLI is unique only within a routing area (TS 23.060 14.3).
SubscriberId Directory::by_tlli(const Sighting& sighting, std::uint32_t tlli) {
  const auto holder = [&](Area area) {
    const SubscriberId id = lookup(key_of(KeyKind::tlli, tlli, area));
    return id != 0 && holds_tlli(ledger_.subscriber(id), tlli, sighting.time) ? id : 0;
  };
  const Area area = area_of(sighting);
  if (const SubscriberId id = holder(area); id != 0 || area == 0) return id;
  const SubscriberId latest = holder(0);
  if (latest == 0) return 0;
  const Activity& activity = ledger_.subscriber(latest).activity;
  return activity.area == 0 || (!sighting.area && activity.cell == cell_of(sighting)) ? latest : 0;
}

SubscriberId Directory::by_ptmsi(const Step& step, const Identity& identity) {
  if (!identity.ptmsi) return 0;
  const auto holder = [&](Area key_area, Area area, Area compared) -> SubscriberId {
    const SubscriberId id = lookup(key_of(KeyKind::ptmsi, local_tlli(*identity.ptmsi), key_area));
    if (id == 0) return 0;
    const Subscriber& subscriber = ledger_.subscriber(id);
    const Registration& held = subscriber.registration;
    const Sanction& sanction = subscriber.sanction;
    const auto is = [&](const Identity& other) {
      return same_ptmsi(other.ptmsi, identity.ptmsi) && (area == 0 || ((other.rai ^ area) & compared) == 0);
    };
    if (sanction.reaction.deletes_gprs_identities &&
        step.since(ledger_.message(sanction.message).time) > deleted_ptmsi_lifetime)
      return 0;
    if (is(held.current)) return id;
    const bool may_have_missed_it = !held.settled && (step.since(held.given_at) < procedure_lifetime ||
                                                      !same_ptmsi(held.current.ptmsi, identity.ptmsi));
    return is(held.previous) && (may_have_missed_it || find_first_sighting(step, subscriber) != 0) ? id : 0;
  };
  if (identity.rai != 0) return holder(identity.rai, identity.rai, UINT64_MAX);
  // Service and detach requests have no old RAI: they come from the area where the MS is registered.
  const Area area = area_of(step.sighting);
  const SubscriberId id = holder(area, area, UINT64_MAX);
  return id != 0 ? id : holder(0, area, lac_and_rac);
}

SubscriberId Directory::by_claim(const Step& step, const Claim& claim, SubscriberId linked) {
  const Sighting& sighting = step.sighting;
  const Message& message = step.message;
  if (linked != 0 && (sighting.link == Sighting::Link::iu || sighting.link == Sighting::Link::phone_log))
    return linked;

  const bool has_old_rai =
      claim.type == MessageType::attach_request || claim.type == MessageType::update_request;
  SubscriberId id = !has_old_rai || claim.identity.rai != 0 ? by_ptmsi(step, claim.identity) : 0;
  const auto* additional = message.usable(message.additional_identity);
  const auto* additional_rai = message.usable(message.additional_old_rai);
  if (id == 0 && additional != nullptr && additional_rai != nullptr)
    id = by_ptmsi(step, {pack(*additional_rai), additional->temporary});
  if (const auto* imei = identity_of_type(message, MobileIdentity::imei))
    id = lookup(key_of(KeyKind::imei, imei->digits));
  if (id != 0 || linked == 0) return id;

  // Anyone may pick a TLLI that another has used, so it takes more than that to be the same phone.
  const Subscriber& subscriber = ledger_.subscriber(linked);
  const MessageId last_request = subscriber.activity.request.first;
  const Identity& held = subscriber.registration.current;
  const bool sent_again =
      last_request != 0 && ledger_.message(last_request).digest == step.record.digest &&
      (claim.identity.rai == 0 || !claim.identity.ptmsi || ledger_.is_open(subscriber.activity.request));
  const bool same_without_rai = claim.identity.rai == 0 && same_ptmsi(held.ptmsi, claim.identity.ptmsi);
  const bool stays_on_its_tlli =
      sighting.tlli && is_local(*sighting.tlli) && (!held.ptmsi || same_ptmsi(held.ptmsi, sighting.tlli));
  const bool anonymous = !claim.identity.ptmsi;
  return sent_again || same_without_rai ||
                 (claim.type != MessageType::attach_request && (stays_on_its_tlli || anonymous))
             ? linked
             : 0;
}

// The IMSI outranks every temporary identity: it joins what they kept apart, and parts what they joined.
SubscriberId Directory::with_imsi(SubscriberId id, const InlineString<17>& imsi, Step* step, Time time) {
  const std::uint64_t key = key_of(KeyKind::imsi, imsi);
  SubscriberId owner = lookup(key);
  const bool nameless = id != 0 && ledger_.subscriber(id).imsi.empty();
  if (owner == 0) {
    owner = nameless ? id : create();
    ledger_.subscriber(owner).imsi = imsi;
    subscribers_.set(key, owner);
  }
  if (id != 0 && id != owner) {
    Subscriber& assumed = ledger_.subscriber(id);
    const Activity& activity = assumed.activity;
    const MessageId since = activity.unconfirmed_since;
    const bool in_procedure = since != 0 && time - ledger_.message(since).time < procedure_lifetime;
    if (step != nullptr && nameless && in_procedure)
      check_claim_in_hindsight(*step, ledger_.subscriber(owner), activity.claim, since);
    if (nameless) {
      assumed.merged_into = owner;
      if (!assumed.imei.empty()) ledger_.subscriber(owner).imei = assumed.imei;
      hand_over_activity(id, owner, time);
    } else if (in_procedure) {
      MessageId moved = activity.last_message;
      for (; moved >= since; moved = ledger_.message(moved).previous) {
        MessageRecord& record = ledger_.message(moved);
        record.subscriber = owner;
        for (std::uint32_t i = 0; i < record.finding_count; ++i)
          ledger_.findings[record.first_finding + i].unproven = true;
      }
      hand_over_activity(id, owner, time);
      assumed.activity = {.last_message = moved};
      assumed.registration = {};
    }
  }
  ledger_.subscriber(owner).activity.unconfirmed_since = 0;
  return owner;
}

void Directory::hand_over_activity(SubscriberId from, SubscriberId to, Time time) {
  Subscriber& giver = ledger_.subscriber(from);
  Subscriber& taker = ledger_.subscriber(to);
  // Half of a connection whose start was missed has nothing to hand over.
  const bool has_procedure = giver.activity.request.first != 0 || giver.activity.accept.first != 0;
  for (const auto slot : {&Activity::request, &Activity::accept, &Activity::network_detach,
                          &Activity::authentication, &Activity::identification, &Activity::reallocation}) {
    if (!has_procedure && (giver.activity.*slot).first == 0) continue;
    if (slot != &Activity::accept) ledger_.give_up(taker.activity.*slot, time);
    taker.activity.*slot = giver.activity.*slot;
  }
  if (has_procedure) taker.activity = giver.activity;
  if (giver.registration.current.ptmsi) taker.registration = giver.registration;
  if (giver.merged_into != 0 && giver.sanction.message != 0) taker.sanction = giver.sanction;
  if (taker.activity.tlli) index_tlli(to, *taker.activity.tlli, taker.activity.area);
  index_identity(to);
}

void Directory::bind(SubscriberId id, const Sighting& sighting, Direction direction) {
  Activity& activity = ledger_.subscriber(id).activity;
  const bool was_recent = sighting.time - activity.last_seen < procedure_lifetime;
  activity.last_seen = sighting.time;
  if (const Area area = area_of(sighting); area != 0 && (sighting.area || activity.area == 0))
    activity.area = area;
  if (sighting.link == Sighting::Link::iu) return connections_.bind(sighting.connection, id);
  if (sighting.link != Sighting::Link::gb) return subscribers_.set(stream_key(sighting), id);
  if (!sighting.tlli) return;
  activity.cell = cell_of(sighting);
  if (direction == Direction::downlink && activity.old_tlli == sighting.tlli) {
    activity.old_tlli_seen = sighting.time;
  } else if (activity.tlli != sighting.tlli) {
    activity.old_tlli = was_recent ? activity.tlli : std::nullopt;
    activity.old_tlli_seen = sighting.time;
    activity.tlli = sighting.tlli;
  }
  index_tlli(id, *sighting.tlli, activity.area);
}

void Directory::index_tlli(SubscriberId id, std::uint32_t tlli, Area area) {
  subscribers_.set(key_of(KeyKind::tlli, tlli, area), id);
  subscribers_.set(key_of(KeyKind::tlli, tlli), id);
}

SubscriberId Directory::create() {
  ledger_.subscribers.emplace_back();
  return static_cast<SubscriberId>(ledger_.subscribers.size());
}

}  // namespace gmm
