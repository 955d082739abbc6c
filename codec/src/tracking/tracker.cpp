// Takes each frame to its subscriber's evidence, and each message to its procedure.
#include <utility>

#include "tracking/tracker_state.h"

namespace gmm {
namespace {

using Type = MessageType;

// Keeps differences and sums of times within 64 bits, whatever a capture file claims.
Sighting with_sane_time(const Ledger& ledger, Sighting sighting) {
  constexpr Time limit{Time::max() / 4 + Time::max() / 5};
  sighting.time = std::clamp(sighting.has_time ? sighting.time : ledger.now, Time{}, limit);
  return sighting;
}

MessageId add_record(Ledger& ledger, const Sighting& sighting, const Message& message, Bytes octets) {
  ledger.messages.push_back(MessageRecord{
      .time = sighting.time,
      .frame = sighting.frame,
      .digest = static_cast<std::uint32_t>(digest(octets)),
      .leg = static_cast<std::uint32_t>(mix(sighting.leg, 0)),
      .link = sighting.link == Sighting::Link::iu ? sighting.connection : sighting.tlli.value_or(0),
      .llc_sequence = static_cast<std::uint16_t>(sighting.llc_sequence.value_or(0) & 0x1ff),
      .has_llc_sequence = sighting.llc_sequence.has_value(),
      .has_time = sighting.has_time,
      .is_inexact = static_cast<bool>(message.inexact),
      .tlli_is_presumed = sighting.tlli_is_presumed,
      .type = message.type.value_or(Type{}),
      .direction = message.direction});
  if (sighting.has_time) ledger.now = std::max(ledger.now, sighting.time);
  return static_cast<MessageId>(ledger.messages.size());
}

// The receiver acts on none of these, so they are no part of any procedure.
bool is_ignored(const Findings& findings) {
  return std::any_of(findings.begin(), findings.end(), [](const Finding& finding) {
    const Effect effect = info_of(finding.rule).effect;
    return effect == Effect::ignored || finding.rule == Rule::wrong_direction ||
           finding.rule == Rule::message_too_long;
  });
}

void dispatch(Step& step, const std::optional<Claim>& claim) {
  switch (step.record.type) {
    case Type::attach_request: return on_attach_request(step, *claim);
    case Type::attach_accept: return on_attach_accept(step);
    case Type::attach_complete: return on_attach_complete(step);
    case Type::update_request: return on_update_request(step, *claim);
    case Type::update_accept: return on_update_accept(step);
    case Type::update_complete: return on_update_complete(step);
    case Type::service_request: return on_service_request(step, *claim);
    case Type::service_accept: return on_service_accept(step);
    case Type::attach_reject:
    case Type::update_reject:
    case Type::service_reject: return on_reject(step);
    case Type::detach_request: return claim ? on_ms_detach(step, *claim) : on_network_detach(step);
    case Type::detach_accept: return on_detach_accept(step);
    case Type::authentication_request: return on_authentication_request(step);
    case Type::authentication_response: return on_authentication_response(step);
    case Type::authentication_failure: return on_authentication_failure(step);
    case Type::authentication_reject: return on_authentication_reject(step);
    case Type::identity_request: return on_identity_request(step);
    case Type::identity_response: return on_identity_response(step);
    case Type::reallocation_command: return on_reallocation_command(step);
    case Type::reallocation_complete: return on_reallocation_complete(step);
    case Type::status: return on_status(step);
    default: return;
  }
}

Continuity hear(Ledger& ledger, Phone& phone, const Heard& frame) {
  const Continuity continuity = phone.evidence.hear(ledger, frame);
  phone.awaited.hear(ledger, frame, continuity, phone.evidence);
  return continuity;
}

// 4.7.2.2: T3312 starts anew at each contact.
Time due_after(const Message& message, const Phone& phone) {
  const bool is_periodic = message.update_type && message.update_type->type == UpdateType::periodic;
  return is_periodic ? std::chrono::seconds(phone.registration.periodic_seconds) * 4 / 5 : Time{};
}

// TS 23.251 7.1.4: the radio network offers the same request to one operator after another.
MessageId request_before_redirection(const Arrival& arrival, Phone& phone) {
  const MessageId request = phone.request.exchange.first;
  if (!phone.request.redirected || arrival.ledger.message(request).digest != arrival.record.digest) return 0;
  phone.request.redirected = false;
  return request;
}

void on_redirection(Step& step) {
  if (pending_request(step) == nullptr) return;
  step.phone.request.redirected = true;
  step.record.procedure = step.ledger.message(step.phone.request.exchange.first).procedure;
}

}  // namespace

Tracker::Tracker() : Tracker(false) {}
Tracker::Tracker(bool trust_capture) : state_(std::make_unique<State>()) {
  state_->ledger.trusts_capture = trust_capture;
}
Tracker::~Tracker() = default;
Tracker::Tracker(Tracker&&) noexcept = default;
Tracker& Tracker::operator=(Tracker&&) noexcept = default;

MessageId Tracker::observe(const Sighting& seen, const Decoded<Message>& decoded, Bytes octets) {
  Ledger& ledger = state_->ledger;
  const Sighting sighting = with_sane_time(ledger, seen);
  const Message& message = decoded.value;
  const MessageId id = add_record(ledger, sighting, message, octets);
  MessageRecord& record = ledger.message(id);
  const bool flawed = std::any_of(decoded.findings.begin(), decoded.findings.end(),
                                  [](auto& finding) { return finding.discards_message(); });
  const Arrival arrival{ledger, sighting, message, octets, id, record, flawed};
  const bool ignored = is_ignored(decoded.findings);
  const std::optional<Claim> claim = ignored ? std::nullopt : claim_of(message, sighting.tlli);

  const Directory::Found found = state_->directory.identify(arrival, claim);
  Phone& phone = state_->phone(found.subscriber);
  const MessageId redirected = claim ? request_before_redirection(arrival, phone) : 0;
  record.subscriber = found.subscriber;
  record.repeats = redirected != 0 ? redirected : found.first_sighting;
  record.is_copy = record.repeats != 0;
  record.previous = std::exchange(phone.last_message, id);
  phone.recent_messages.add(record);
  record.trail = ledger.trail.extend(phone.trail, sighting.frame);
  MessageRecord& original = record.is_copy ? ledger.message(record.repeats) : record;
  record.reported = original.reported;
  original.reported = ledger.finding_sets.with(original.reported, decoded.findings);
  if (record.is_copy) {
    // The radio interface names no cell.
    if (original.cell == 0) original.cell = record.cell;
    ledger.has_several_clocks |= redirected == 0 && sighting.link != Sighting::Link::phone_log &&
                                 arrival.since(original.time) > reordering_window / 2;
    if (sighting.link != Sighting::Link::iu) return id;
    phone.evidence.hear_copy(sighting, record.direction, id);
    // With another connection in between, it may as well be a message of its own.
    if (redirected == 0 && phone.evidence.is_broken_since(record.repeats)) phone.evidence.note_disorder(id);
    return id;
  }

  Step step{arrival, phone};
  if (sighting.redirected) {
    on_redirection(step);
  } else {
    phone.capabilities.extended_coverage |= sighting.extended_coverage;
    step.continuity = hear(ledger, phone,
                           {sighting, record.direction, id, record.type, false, due_after(message, phone),
                            std::chrono::seconds(phone.registration.periodic_seconds)});
    if (step.continuity == Continuity::late) phone.evidence.note_disorder(id);
    const auto held = phone.registration.current;
    step.lacks_security_mode = state_->directory.connections().lacks_security_mode(sighting);
    if (!ignored) {
      check_ciphering(step);
      dispatch(step, claim);
    }
    remember_protocol_error(step, decoded.findings);
    if (held.ptmsi != phone.registration.current.ptmsi || held.rai != phone.registration.current.rai ||
        message.new_rai) {
      const SubscriberId holder = state_->directory.index().add_ptmsi(record.subscriber, !claim);
      if (holder != 0) check_second_holder(step, state_->phone(holder));
    }
  }
  record.state = phone.state;
  record.update_status = phone.update_status;
  return id;
}

MessageId Tracker::observe_handover(const Sighting& seen, const NasContainerForPsHo& container, Span bits) {
  Ledger& ledger = state_->ledger;
  const Sighting sighting = with_sane_time(ledger, seen);
  const SubscriberId subscriber = state_->directory.find(sighting);
  if (subscriber == 0) return 0;
  const Message no_message(Type{}, Direction::downlink);
  const MessageId id = add_record(ledger, sighting, no_message, {});
  Step step{{ledger, sighting, no_message, {}, id, ledger.message(id)}, state_->phone(subscriber)};
  step.record.subscriber = subscriber;
  step.record.trail = ledger.trail.extend(step.phone.trail, sighting.frame);
  check_cipher(step, container.ciphering_algorithm.value_or(0) & 7, bits, "4.7.7c");
  return id;
}

ConnectionId Tracker::observe_signal(const Sighting& seen, const IuSignal& signal) {
  Ledger& ledger = state_->ledger;
  Sighting sighting = with_sane_time(ledger, seen);
  Connections& connections = state_->directory.connections();
  sighting.connection = connections.follow(signal, sighting);
  const IuSignal::Step step = signal.step();
  if (sighting.connection == 0 ||
      (step == IuSignal::Step::data && sighting.imsi.empty() && !signal.is_security_mode()))
    return sighting.connection;

  const SubscriberId id =
      sighting.imsi.empty() ? state_->directory.find(sighting) : state_->directory.identify(sighting);
  if (id == 0) return sighting.connection;
  Phone& phone = state_->phone(id);
  ledger.trail.extend(phone.trail, sighting.frame);
  if (signal.is_security_mode() && signal.ranap_outcome != IuSignal::Outcome::unsuccessful)
    accept_service_by_security_mode(ledger, phone, sighting.time);
  // With the connection gone no answer can come, though one logged out of order still finds its request.
  if (step == IuSignal::Step::release && !phone.request.redirected) {
    const Evidence::Release release = phone.evidence.hear_release(sighting);
    const bool is_whole = release == Evidence::Release::whole;
    if (release != Evidence::Release::on_one_leg)
      phone.awaited.release(ledger, sighting.time, is_whole,
                            is_whole && connections.shows_both_ways(sighting.connection));
  }
  return sighting.connection;
}

void Tracker::observe_ciphered(const Sighting& seen) {
  const Sighting sighting = with_sane_time(state_->ledger, seen);
  Phone* phone = state_->phone_of(sighting);
  if (phone == nullptr) return;
  // A caller need not say which way it went.
  for (const Direction direction : {Direction::downlink, Direction::uplink}) {
    if (sighting.direction == opposite(direction)) continue;
    hear(state_->ledger, *phone, {sighting, direction, state_->ledger.next_id(), Type{}, true});
    if (direction == Direction::downlink) phone->registration.forget_grant();
  }
}

void Tracker::observe_other_signalling(const Sighting& seen) {
  const Sighting sighting = with_sane_time(state_->ledger, seen);
  if (Phone* phone = state_->phone_of(sighting))
    hear(state_->ledger, *phone, {sighting, sighting.direction, state_->ledger.next_id()});
}

void Tracker::observe_llc_reset(const Sighting& seen) {
  const Sighting sighting = with_sane_time(state_->ledger, seen);
  if (Phone* phone = state_->phone_of(sighting)) {
    phone->evidence.reset_llc(sighting.time, state_->ledger.next_id());
    phone->awaited.reset_llc(state_->ledger, sighting.time);
  }
}

void Tracker::observe_security_mode(const Sighting& seen) {
  const Sighting sighting = with_sane_time(state_->ledger, seen);
  if (Phone* phone = state_->phone_of(sighting))
    accept_service_by_security_mode(state_->ledger, *phone, sighting.time);
}

void Tracker::advance(Time time) { state_->ledger.now = std::max(state_->ledger.now, time); }

void Tracker::hide_frames_from(std::uint32_t frame) {
  auto& messages = state_->ledger.messages;
  for (std::size_t last = messages.size(); last != 0 && messages[last - 1].frame >= frame; --last)
    messages[last - 1].frame = 0;
  state_->ledger.trail.hide_frames_from(frame);
}

}  // namespace gmm
