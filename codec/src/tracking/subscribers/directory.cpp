// The order in which a subscriber is sought: by link, by the identities in a request, and by the IMSI.
#include "tracking/subscribers/directory.h"
#include <utility>
#include "tracking/subscribers/logs.h"

namespace gmm {
namespace {

const MobileIdentity* identity_of_type(const Message& message, MobileIdentity::Type type) {
  const auto fits = [&](const auto& member) {
    return member && member->type == type && message.usable(member);
  };
  if (fits(message.mobile_identity)) return &*message.mobile_identity;
  if (fits(message.ms_identity)) return &*message.ms_identity;
  return fits(message.imeisv) ? &*message.imeisv : nullptr;
}

// TS 23.251 7.1.4: the radio network offers the same request to one operator after another.
MessageId request_before_redirection(const Arrival& arrival, Subscriber& subscriber) {
  Subscriber::Request& request = subscriber.request;
  if (!request.is_redirected || arrival.ledger.message(request.id).digest != arrival.record.digest) return 0;
  request.is_redirected = false;
  return request.id;
}

}  // namespace

void Directory::identify(const Arrival& arrival, const std::optional<Claim>& claim) {
  const Sighting& sighting = arrival.sighting;
  MessageRecord& record = arrival.record;
  record.cell = ledger_.cells.hear(sighting);
  MessageId first_sighting = 0;
  SubscriberId id = search(arrival, claim, first_sighting);
  copies_.remember(arrival, first_sighting);
  if (first_sighting == 0) {
    id = with_accept(id, arrival);
    learn(id, arrival, claim);
    bind(id, sighting, arrival.direction());
  } else if (sighting.link == Sighting::Link::iu) {
    connections_.bind(sighting.connection, id);
  }

  Subscriber& subscriber = index_.subscriber(id);
  const MessageId redirected = claim ? request_before_redirection(arrival, subscriber) : 0;
  // With another connection in between, it may as well be a message of its own.
  if (redirected == 0 && first_sighting != 0 && sighting.link == Sighting::Link::iu &&
      subscriber.run.has_restarted_since(first_sighting))
    subscriber.run.note_disorder(arrival.id, sighting.time);
  record.subscriber = id;
  record.repeats = redirected != 0 ? redirected : first_sighting;
  record.is_copy = record.repeats != 0;
  record.previous = std::exchange(subscriber.last_message, arrival.id);
  record.trail = ledger_.trail.extend(subscriber.trail, sighting.frame);
}

SubscriberId Directory::search(const Arrival& arrival, const std::optional<Claim>& claim,
                               MessageId& first_sighting) {
  const Sighting& sighting = arrival.sighting;
  const SubscriberId last = last_on_link(sighting, &arrival);
  const MobileIdentity* sent_imsi = identity_of_type(arrival.message, MobileIdentity::imsi);
  InlineString<17> imsi = sent_imsi != nullptr ? sent_imsi->digits : imsi_by_network(sighting, last);
  if (imsi.empty() && last == 0 && sighting.link == Sighting::Link::iu)
    imsi = connections_.take_imsi(sighting.connection);
  if (imsi.empty() && last == 0 && sighting.tlli && !announced_.empty()) {
    if (auto* announced = announced_.find(local_tlli(*sighting.tlli))) imsi = std::exchange(*announced, {});
  }
  const bool is_other_sim =
      last != 0 && !imsi.empty() && !index_.name(last).imsi.empty() && !(index_.name(last).imsi == imsi);

  copies_.distrust_tllis(index_.recycles_ptmsis());
  if (last != 0 && !is_other_sim) first_sighting = copies_.first_sighting(arrival, index_.subscriber(last));
  SubscriberId id = last;
  if (first_sighting == 0) {
    if (sighting.link != Sighting::Link::phone_log) {
      id = by_link(arrival, last);
    } else if (last != 0) {
      const Subscriber& before = index_.subscriber(last);
      arrival.link.has_several_phones |= claim && shows_second_phone(arrival, before, is_other_sim);
      if (!goes_on_in_log(arrival, claim, before) || (claim && arrival.link.has_several_phones)) id = 0;
    }
    if (claim) id = by_claim(arrival, *claim, id);
    // A request starts afresh: what came before it stays with whom it was.
    if (claim && id != 0 && !imsi.empty())
      index_.subscriber(id).unconfirmed_since = index_.subscriber(id).hearsay_since = 0;
  }
  if (!imsi.empty())
    id = sent_imsi != nullptr ? with_own_imsi(id, imsi, sighting.time) : with_imsi(id, imsi, sighting.time);
  if (id == 0) id = index_.create();
  if (first_sighting == 0 && id != last)
    first_sighting = copies_.first_sighting(arrival, index_.subscriber(id));

  Subscriber& found = index_.subscriber(id);
  if (first_sighting == 0 && imsi.empty() && claim && found.unconfirmed_since == 0 &&
      !found.held.has_signature_of(*claim))
    found.unconfirmed_since = arrival.id;
  return id;
}

InlineString<17> Directory::imsi_by_network(const Sighting& sighting, SubscriberId last) const {
  if (last == 0 || index_.subscriber(last).mistaken_for == 0) return sighting.imsi;
  const Subscriber& own = index_.subscriber(last);
  const bool is_mistake = index_.name(index_.survivor(own.mistaken_for)).imsi == sighting.imsi &&
                          sighting.time - own.contact.last_seen < window::pause;
  return is_mistake ? InlineString<17>() : sighting.imsi;
}

void Directory::learn(SubscriberId id, const Arrival& arrival, const std::optional<Claim>& claim) {
  const Message& message = arrival.message;
  for (const auto type : {MobileIdentity::imei, MobileIdentity::imeisv}) {
    const MobileIdentity* equipment = identity_of_type(message, type);
    if (equipment == nullptr) continue;
    // The check digit is not sent, and an IMEISV has the software version in its place.
    index_.name(id).imei = equipment->digits.view().substr(0, 14);
    last_with_imei_[std::hash<std::string_view>()(index_.name(id).imei.view())] = id;
    if (claim) index_.add_imei(id, equipment->digits);
  }
  Subscriber& subscriber = index_.subscriber(id);
  subscriber.echo = message.ac_reference    ? message.ac_reference->number
                    : message.identity_type ? message.identity_type->type
                                            : Code();
  // A network that has to ask does not know the P-TMSI.
  if (arrival.record.type == MessageType::identity_request) subscriber.presumed = 0;
}

SubscriberId Directory::identify(const Sighting& sighting) {
  SubscriberId id = last_on_link(sighting);
  if (id != 0 && !is_still_on_link(index_.subscriber(id), sighting, sighting.direction)) id = 0;
  // A Common ID follows a message at once. Later, it is that of a connection whose start was missed.
  if (id != 0 && sighting.link == Sighting::Link::iu && !sighting.imsi.empty() &&
      sighting.time - index_.subscriber(id).contact.last_seen > t3310.period) {
    connections_.bind(sighting.connection, index_.name(id).imsi == sighting.imsi ? id : 0);
    return 0;
  }
  // A connection without GMM may be one of the CS domain, which makes no subscriber.
  if (!imsi_by_network(sighting, id).empty() &&
      (id != 0 || (sighting.link == Sighting::Link::gb && index_.by_imsi(sighting.imsi) != 0)))
    id = with_imsi(id, sighting.imsi, sighting.time);
  if (id != 0) bind(id, sighting, sighting.direction);
  return id;
}

SubscriberId Directory::find_or_make(const Sighting& sighting) {
  if (const SubscriberId known = find(sighting)) return known;
  const InlineString<17> imsi =
      sighting.link == Sighting::Link::iu ? connections_.take_imsi(sighting.connection) : sighting.imsi;
  const SubscriberId id = imsi.empty() ? index_.create() : with_imsi(0, imsi, sighting.time);
  bind(id, sighting, sighting.direction);
  return id;
}

SubscriberId Directory::find_by_old_identity(std::uint32_t identity, Area area) const {
  if (const SubscriberId asking = index_.by_request(identity, area)) return asking;
  // Else the capture is of the old SGSN.
  const SubscriberId holder = index_.by_ptmsi(identity, area, 0);
  return holder != 0 && index_.subscriber(holder).held.are({area, identity}) ? holder : 0;
}

SubscriberId Directory::find_by_imei(const InlineString<17>& imei, Time time) {
  const SubscriberId* last = last_with_imei_.find(std::hash<std::string_view>()(imei.view()));
  const SubscriberId id = last != nullptr ? index_.survivor(*last) : 0;
  return id != 0 && index_.name(id).imei == imei &&
                 time - index_.subscriber(id).contact.last_seen < window::procedure
             ? id
             : 0;
}

SubscriberId Directory::find(const Sighting& sighting) {
  const SubscriberId named = sighting.imsi.empty() ? 0 : index_.by_imsi(sighting.imsi);
  if (named != 0) return named;
  const SubscriberId id = last_on_link(sighting);
  const bool fits = id != 0 && is_still_on_link(index_.subscriber(id), sighting, sighting.direction) &&
                    (sighting.imsi.empty() || index_.name(id).imsi.empty());
  return fits ? id : 0;
}

}  // namespace gmm
