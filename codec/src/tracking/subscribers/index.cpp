#include "tracking/subscribers/index.h"
#include "base/digest.h"

namespace gmm {
namespace {

enum class KeyKind : std::uint8_t { imsi = 1, imei, ptmsi, tlli, stream };

std::uint64_t key_of(KeyKind kind, std::uint64_t value) {
  return mix(static_cast<std::uint64_t>(kind), value);
}

std::uint64_t key_of(KeyKind kind, const InlineString<17>& digits) {
  return key_of(kind, digest({reinterpret_cast<const std::uint8_t*>(digits.data()), digits.size()}));
}

std::uint64_t stream_key(const Sighting& sighting) {
  return key_of(KeyKind::stream,
                sighting.link == Sighting::Link::phone_log ? sighting.stream : ~sighting.leg);
}

}  // namespace

SubscriberId Index::create() {
  Entry& added = entries_.add({});
  added.subscriber = std::make_unique<Subscriber>();
  added.subscriber->first_message = ledger_.messages.last();
  ++size_;
  return entries_.last();
}

void Index::merge(SubscriberId gone, SubscriberId staying) {
  if (!name(gone).imei.empty()) name(staying).imei = name(gone).imei;
  entries_.find(gone)->merged_into = staying;
  forget(gone);
}

void Index::forget(SubscriberId id) {
  entries_.find(id)->subscriber.reset();
  --size_;
}

SubscriberId Index::owner(SubscriberId id) const {
  while (entry(id).merged_into != 0) id = entry(id).merged_into;
  return id;
}

SubscriberId Index::survivor(SubscriberId id) const {
  for (const Entry* found = nullptr; id != 0 && (found = entries_.find(id)) != nullptr;
       id = found->merged_into) {
    if (found->subscriber) return id;
  }
  return 0;
}

// A key does not tell its identity, so each that the subscriber may still be sought by is looked up.
void Index::copy_keys_in_use(const Subscriber& subscriber, KeyMap& kept) const {
  const auto copy = [&](std::uint64_t key) {
    if (const SubscriberId id = find(key)) kept.set(key, id);
  };
  const Contact& contact = subscriber.contact;
  const Identities& held = subscriber.held;
  const auto copy_in_each_area = [&](KeyKind kind, std::uint32_t identity) {
    for (const Area area : {Area{}, contact.area, held.current.rai, held.previous.rai}) {
      const std::uint64_t key = mix(key_of(kind, identity), area);
      copy(key);
      copy(mix(key, contact.network));
    }
  };
  for (const auto tlli : {contact.tlli, contact.old_tlli}) {
    if (tlli) copy_in_each_area(KeyKind::tlli, *tlli);
  }
  for (const auto ptmsi : {held.current.ptmsi, held.previous.ptmsi}) {
    if (!ptmsi) continue;
    copy_in_each_area(KeyKind::tlli, local_tlli(*ptmsi));
    copy_in_each_area(KeyKind::ptmsi, local_tlli(*ptmsi));
  }
}

void Index::sift(const std::unordered_set<SubscriberId>& owners) {
  KeyMap kept;
  entries_.from_latest([&](SubscriberId /*id*/, const Entry& entry) {
    if (!entry.subscriber) return;
    Subscriber& own = *entry.subscriber;
    copy_keys_in_use(own, kept);
    for (SubscriberId* other : {&own.mistaken_for, &own.presumed, &own.held.former_holder})
      *other = survivor(*other);
  });
  keys_ = std::move(kept);
  lasting_keys_.rewrite([&](SubscriberId id) { return survivor(id); });
  for (Request& request : requests_) request.subscriber = survivor(request.subscriber);
  entries_.keep_only(
      [&](SubscriberId id, const Entry& entry) { return entry.subscriber || owners.contains(id); });
}

SubscriberId Index::by_imsi(const InlineString<17>& imsi) const {
  return survivor(lasting_keys_.find(key_of(KeyKind::imsi, imsi)));
}

SubscriberId Index::by_imei(const InlineString<17>& imei) const {
  return survivor(lasting_keys_.find(key_of(KeyKind::imei, imei)));
}

SubscriberId Index::by_stream(const Sighting& sighting) const {
  return survivor(lasting_keys_.find(stream_key(sighting)));
}

SubscriberId Index::by_tlli(std::uint32_t tlli, Area area, std::uint64_t network) const {
  return find_in(key_of(KeyKind::tlli, tlli), area, network);
}

SubscriberId Index::by_ptmsi(std::uint32_t ptmsi, Area area, std::uint64_t network) const {
  return find_in(key_of(KeyKind::ptmsi, local_tlli(ptmsi)), area, network);
}

// An identity is unique only within a routing area (TS 23.060 14.3), and labs use one RAI for many networks.
SubscriberId Index::find_in(std::uint64_t key, Area area, std::uint64_t network) const {
  const SubscriberId latest = find(mix(key, area));
  if (latest == 0) return 0;
  if (subscriber(latest).contact.network == network) return latest;
  const SubscriberId displaced = find(mix(mix(key, area), network));
  return displaced != 0 ? displaced : latest;
}

SubscriberId Index::add_in(std::uint64_t key, Area area, SubscriberId id) {
  const auto displace = [&](Area scope) {
    const SubscriberId former = survivor(keys_.set(mix(key, scope), id));
    if (former != 0 && subscriber(former).contact.network != subscriber(id).contact.network)
      keys_.set(mix(mix(key, scope), subscriber(former).contact.network), former);
    return former;
  };
  const SubscriberId former = displace(area);
  displace(0);
  return former;
}

SubscriberId Index::fitting_holder(SubscriberId present, std::uint32_t ptmsi, const Sighting& uplink,
                                   std::optional<std::uint32_t> signature) const {
  constexpr int most_holders = 4;
  SubscriberId counting_on = 0, id = present;
  for (int count = 0; id != 0 && count < most_holders;
       ++count, id = survivor(subscriber(id).held.former_holder)) {
    const Subscriber& holder = subscriber(id);
    if (id != present && !same_ptmsi(holder.held.current.ptmsi, ptmsi)) continue;
    if (holder.held.has_signature_of({.identity = {.signature = signature}})) return id;
    // Where P-TMSIs change hands all the time, N(U) fits one of them by chance.
    const bool has_other = signature && holder.held.current.signature;
    if (counting_on == 0 && holder.runs_on(uplink) && !has_other && !recycles_ptmsis()) counting_on = id;
  }
  return counting_on;
}

void Index::add_imsi(SubscriberId id, const InlineString<17>& imsi) {
  name(id).imsi = imsi;
  lasting_keys_.set(key_of(KeyKind::imsi, imsi), id);
}

void Index::add_imei(SubscriberId id, const InlineString<17>& imei) {
  lasting_keys_.set(key_of(KeyKind::imei, imei), id);
}

void Index::add_stream(SubscriberId id, const Sighting& sighting) {
  lasting_keys_.set(stream_key(sighting), id);
}

void Index::add_request(SubscriberId id, const TemporaryIdentity& identity) {
  if (identity.ptmsi && identity.rai != 0)
    requests_[request_count_++ % requests_.size()] = {identity.rai, *identity.ptmsi, id};
}

SubscriberId Index::by_request(std::uint32_t ptmsi, Area area) const {
  for (std::size_t age = 1; age <= std::min(request_count_, requests_.size()); ++age) {
    const Request& request = requests_[(request_count_ - age) % requests_.size()];
    if (request.area == area && same_ptmsi(request.ptmsi, ptmsi)) return survivor(request.subscriber);
  }
  return 0;
}

SubscriberId Index::add_tlli(SubscriberId id, std::uint32_t tlli) {
  return add_in(key_of(KeyKind::tlli, tlli), subscriber(id).contact.area, id);
}

SubscriberId Index::add_ptmsi(SubscriberId id, bool is_from_network) {
  Subscriber& own = subscriber(id);
  const TemporaryIdentity& identity = own.held.current;
  if (!identity.ptmsi) return 0;
  const SubscriberId former = by_ptmsi(*identity.ptmsi, identity.rai, own.contact.network);
  const bool still_holds =
      former != 0 && former != id && same_ptmsi(subscriber(former).held.current.ptmsi, identity.ptmsi);
  if (still_holds && !is_from_network) return 0;
  SubscriberId other_holder = 0;
  if (is_from_network && former != id) {
    ++allocated_;
    own.held.former_holder = still_holds ? former : 0;
    has_former_holders_ |= still_holds;
    // Two records without an IMSI may be one phone.
    if (former != 0 && !name(former).imsi.empty() && !name(id).imsi.empty() &&
        subscriber(former).contact.network == own.contact.network) {
      ++recycled_;
      own.held.is_contested = still_holds;
      if (still_holds && subscriber(former).held.current.rai == identity.rai) other_holder = former;
    }
  }
  add_in(key_of(KeyKind::ptmsi, local_tlli(*identity.ptmsi)), identity.rai, id);
  // In a shared network the cell's RAI is not the one given, and it is the cell's that frames carry.
  if (is_from_network && own.contact.tlli)
    add_in(key_of(KeyKind::tlli, local_tlli(*identity.ptmsi)),
           own.contact.area != 0 ? own.contact.area : identity.rai, id);
  return other_holder;
}

}  // namespace gmm
