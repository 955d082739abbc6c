// Whose a request is, by the identities that it names.
#include "tracking/subscribers/directory.h"

namespace gmm {
namespace {

constexpr Area lac_and_rac = 0xffffff;

bool is_asked_again(const Arrival& arrival, const Claim& claim, const Subscriber& subscriber) {
  if (subscriber.request.id == 0) return false;
  const MessageRecord& last = arrival.ledger.message(subscriber.request.id);
  if (last.link != arrival.record.link || last.answered_by != 0) return false;
  // An authentication in between changes the key sequence number.
  const auto signature = subscriber.request.signature;
  return last.digest == arrival.record.digest ||
         (last.type == claim.type && signature && signature == claim.identity.signature);
}

// A stranger with a stale P-TMSI names it again if it detaches before its attach is complete.
bool goes_on_with_its_claim(const Arrival& arrival, const Claim& claim, const Subscriber& subscriber) {
  return claim.type == MessageType::detach_request && subscriber.contact.tlli == arrival.sighting.tlli &&
         same_ptmsi(subscriber.request.ptmsi, claim.identity.ptmsi) && subscriber.runs_on(arrival.sighting);
}

// These neither answer a request nor call for one.
bool has_only_unrelated_message(const Ledger& ledger, const Subscriber& subscriber) {
  if (subscriber.last_message == 0) return false;
  const MessageRecord& last = ledger.message(subscriber.last_message);
  return last.previous == 0 &&
         (last.type == MessageType::information || last.type == MessageType::reallocation_command);
}

}  // namespace

SubscriberId Directory::holder_of(const Arrival& arrival, const TemporaryIdentity& identity) {
  if (!identity.ptmsi) return 0;
  const auto holder = [&](Area key_area, Area area, Area compared) -> SubscriberId {
    const SubscriberId present = index_.by_ptmsi(*identity.ptmsi, key_area, arrival.sighting.stream);
    if (present == 0) return 0;
    const SubscriberId fitting =
        index_.fitting_holder(present, *identity.ptmsi, arrival.sighting, identity.signature);
    const SubscriberId id = fitting != 0 ? fitting : present;
    if (id != present) index_.subscriber(id).mistaken_for = present;
    const Subscriber& subscriber = index_.subscriber(id);
    const Identities& held = subscriber.held;
    const auto is = [&](const TemporaryIdentity& other) {
      return same_ptmsi(other.ptmsi, identity.ptmsi) && (area == 0 || ((other.rai ^ area) & compared) == 0);
    };
    if (held.deleted_in != 0 && arrival.since(ledger_.message(held.deleted_in).time) > window::deleted_ptmsi)
      return 0;
    if (is(held.current)) return id;
    // An MS that missed the new identity uses the old one; N(U) shows one that uses it against the rules.
    const bool keeps_old = held.is_unconfirmed(ledger_) || subscriber.runs_on(arrival.sighting) ||
                           copies_.first_sighting(arrival, subscriber) != 0;
    const bool is_old = is(held.previous) || is({held.current.rai, held.previous.ptmsi});
    return is_old && keeps_old ? id : 0;
  };
  if (identity.rai != 0) {
    const SubscriberId id = holder(identity.rai, identity.rai, UINT64_MAX);
    if (const SubscriberId named = id != 0 ? id : holder(0, identity.rai, UINT64_MAX)) return named;
    const SubscriberId other = holder(0, 0, 0);
    if (other == 0) return 0;
    Subscriber& known = index_.subscriber(other);
    // Where no grant has named its RAI, ours may be wrong.
    if (known.held.given_in == 0) known.run.note_double(arrival.id);
    // Else the MS's may be. On a test bench the P-TMSI, its signature and N(U) then name the phone.
    const bool is_named = ledger_.trusts_capture && !index_.recycles_ptmsis() && known.held.given_in != 0 &&
                          arrival.record.type == MessageType::update_request &&
                          known.standing == Standing::maybe_attached && known.runs_on(arrival.sighting) &&
                          identity.signature == known.held.current.signature;
    return is_named ? other : 0;
  }
  // Service and detach requests have no old RAI: they come from the area where the MS is registered.
  const Area area = ledger_.cells.area_of(arrival.sighting);
  if (const SubscriberId id = holder(area, area, UINT64_MAX)) return id;
  if (const SubscriberId id = holder(0, area, lac_and_rac)) return id;
  // One that may not update detaches where it is (4.7.4.1.4).
  const SubscriberId id = holder(0, 0, 0);
  const bool has_signature = id != 0 && index_.subscriber(id).held.has_signature_of({.identity = identity});
  const bool is_vouched_for = ledger_.trusts_capture &&
                              (arrival.record.type == MessageType::detach_request ||
                               (id != 0 && index_.subscriber(id).contact.network == arrival.sighting.stream));
  return has_signature || is_vouched_for ? id : 0;
}

// A P-TMSI can lie in a SIM for months, and may have gone to another phone unseen.
bool Directory::bears_out(const Arrival& arrival, const Claim& claim, const Subscriber& holder) const {
  const Identities& held = holder.held;
  if (held.has_signature_of(claim) || copies_.first_sighting(arrival, holder) != 0) return true;
  const Sighting& sighting = arrival.sighting;
  const bool runs_on = holder.runs_on(sighting);
  const bool is_attach = claim.type == MessageType::attach_request;
  // An attach starts LLC again, so a low N(U) may run on by chance.
  const bool may_be_chance = is_attach && sighting.llc_sequence <= most_skipped;
  const bool other_signature = (held.knows_signature || held.current.signature) && claim.identity.signature;
  const bool is_attached = holder.standing == Standing::maybe_attached;
  if (index_.recycles_ptmsis()) {
    // So many phones come with one P-TMSI that N(U) counts only where nothing speaks against it.
    const auto tlli = holder.contact.tlli;
    const bool may_use_tlli = tlli == sighting.tlli ||
                              (held.given_in != 0 && same_ptmsi(held.current.ptmsi, claim.identity.ptmsi)) ||
                              (same_ptmsi(tlli, sighting.tlli) && is_local(*tlli));
    return runs_on && arrival.since(holder.contact.last_seen) < window::pause && may_use_tlli &&
           !other_signature && !(is_attach && is_attached) &&
           (!may_be_chance || holder.standing == Standing::attaching);
  }
  if (!is_attach || holder.request.is_redirected) return true;
  if (runs_on)
    return !other_signature || !may_be_chance || same_ptmsi(held.current.ptmsi, claim.identity.ptmsi);
  return !other_signature && !is_attached && !held.is_contested;
}

SubscriberId Directory::by_claim(const Arrival& arrival, const Claim& claim, SubscriberId linked) {
  const Sighting& sighting = arrival.sighting;
  // After a long silence, another's P-TMSI shows that the reference has a new owner.
  if (sighting.link == Sighting::Link::iu && linked != 0 &&
      arrival.since(index_.subscriber(linked).contact.last_seen) > window::procedure) {
    if (const SubscriberId holder = holder_of(arrival, claim.identity); holder != 0 && holder != linked)
      linked = 0;
  }
  Subscriber* on_link = linked != 0 ? &index_.subscriber(linked) : nullptr;
  // With two probes, the answer can come before the request.
  const bool answered_early =
      on_link != nullptr && !on_link->contact.has_uplink && !has_only_unrelated_message(ledger_, *on_link) &&
      arrival.since(on_link->contact.last_seen) < window::reordering &&
      (sighting.link == Sighting::Link::iu ||
       (sighting.link == Sighting::Link::gb && on_link->contact.tlli == sighting.tlli));
  if (on_link != nullptr && !answered_early &&
      (sighting.link == Sighting::Link::iu || sighting.link == Sighting::Link::phone_log)) {
    if (claim.type == MessageType::attach_request) on_link->unconfirmed_since = 0;
    return linked;
  }
  if (on_link != nullptr && is_asked_again(arrival, claim, *on_link) &&
      (sighting.link == Sighting::Link::gb || !claim.identity.ptmsi))
    return linked;
  if (on_link != nullptr && goes_on_with_its_claim(arrival, claim, *on_link)) return linked;

  SubscriberId id = !claim.registers() || claim.identity.rai != 0 ? holder_of(arrival, claim.identity) : 0;
  if (id == 0 && claim.native.rai != 0) id = holder_of(arrival, claim.native);
  const SubscriberId holder = id;
  if (id != 0 && !bears_out(arrival, claim, index_.subscriber(id))) id = 0;
  if (claim.by_imei) id = index_.by_imei(arrival.message.mobile_identity->digits);
  if (answered_early) {
    if (id == 0 || id == linked || !index_.name(linked).imsi.empty()) return linked;
    join(linked, id);
    return id;
  }
  if (id != 0) {
    Subscriber& subscriber = index_.subscriber(id);
    if (claim.type == MessageType::attach_request || !subscriber.runs_on(sighting)) {
      if (!subscriber.held.has_signature_of(claim) && copies_.first_sighting(arrival, subscriber) == 0)
        subscriber.unconfirmed_since = arrival.id;
    }
    return id;
  }
  if (holder != 0) {
    // If it is the holder after all, that one's record lacks these frames.
    index_.subscriber(holder).run.note_double(arrival.id);
    id = index_.create();
    if (!index_.recycles_ptmsis()) index_.subscriber(id).presumed = holder;
    return id;
  }
  if (on_link == nullptr) return 0;

  // Anyone may pick a TLLI that another has used, so it takes more than that to be the same phone.
  const TemporaryIdentity& held = on_link->held.current;
  const bool same_without_rai = claim.identity.rai == 0 && same_ptmsi(held.ptmsi, claim.identity.ptmsi);
  const bool stays_on_its_tlli =
      sighting.tlli && is_local(*sighting.tlli) && (!held.ptmsi || same_ptmsi(held.ptmsi, sighting.tlli));
  const bool names_its_tlli = on_link->request.id == 0 && on_link->contact.has_uplink && !held.ptmsi &&
                              same_ptmsi(claim.identity.ptmsi, sighting.tlli);
  const bool runs_on = sighting.link == Sighting::Link::gb &&
                       (on_link->runs_on(sighting) || names_its_tlli) &&
                       on_link->contact.tlli == sighting.tlli &&
                       arrival.since(on_link->contact.last_seen) < window::procedure && !claim.by_imsi;
  return same_without_rai || runs_on ||
                 (claim.type != MessageType::attach_request && (stays_on_its_tlli || !claim.identity.ptmsi))
             ? linked
             : 0;
}

}  // namespace gmm
