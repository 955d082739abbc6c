// Takes each frame through the stages: to its subscriber, to that one's run, and to the procedures.
#include <utility>

#include "tracking/evidence/debts.h"
#include "tracking/tracker_state.h"

namespace gmm {
namespace {

using Type = MessageType;

const Message absent_message(Type{}, Direction::downlink);

// The receiver acts on none of these, so they are no part of any procedure.
bool is_ignored(const Findings& findings) {
  return std::any_of(findings.begin(), findings.end(), [](const Finding& finding) {
    const Effect effect = info_of(finding.rule).effect;
    return effect == Effect::ignored || finding.rule == Rule::wrong_direction ||
           finding.rule == Rule::message_too_long;
  });
}

Time periodic_timer_of(const Phone& phone) {
  return std::chrono::seconds(phone.registration.periodic_seconds);
}

void on_redirection(Step& step) {
  if (pending_request(step) == nullptr) return;
  step.facts.redirected();
  settle(step.ledger, step.phone.debt_in, step.sighting.time);
  // The radio network answers by itself if no operator takes the MS.
  note_miss(step.ledger.message(step.phone.request.exchange.last), Miss::discarded);
  step.record.procedure = step.ledger.message(step.phone.request.exchange.first).procedure;
}

}  // namespace

void Tracker::State::follow_moves(const Arrival* arrival) {
  for (const Move& move : directory.moves()) phones.follow(ledger, move, arrival);
  directory.moves().clear();
}

void Tracker::State::identify(const Arrival& arrival, const std::optional<Claim>& claim) {
  directory.identify(arrival, claim);
  follow_moves(&arrival);
}

SubscriberId Tracker::State::identify(const Sighting& sighting) {
  const SubscriberId id = directory.identify(sighting);
  follow_moves(nullptr);
  return id;
}

SubscriberId Tracker::State::identify_and_keep(const Sighting& sighting) {
  const SubscriberId id = identify(sighting);
  if (id != 0) ledger.trail.extend(subscriber(id).trail, sighting.frame);
  return id;
}

MessageId Tracker::State::add_record(const Sighting& sighting, const Message& message, Bytes octets) {
  ledger.messages.add(MessageRecord{
      .time = sighting.time,
      .frame = sighting.frame,
      .digest = static_cast<std::uint32_t>(digest(octets)),
      .leg = static_cast<std::uint32_t>(mix(sighting.leg, 0)),
      .link = sighting.link == Sighting::Link::iu ? sighting.connection : sighting.tlli.value_or(0),
      .llc_sequence = static_cast<std::uint16_t>(sighting.llc_sequence.value_or(0) & 0x1ff),
      .has_llc_sequence = sighting.llc_sequence.has_value(),
      .has_time = sighting.has_time,
      .is_in_log = sighting.link == Sighting::Link::phone_log,
      .is_inexact = static_cast<bool>(message.inexact),
      .tlli_is_presumed = sighting.tlli_is_presumed,
      .type = message.type.value_or(Type{}),
      .direction = message.direction});
  if (sighting.has_time) ledger.now = std::max(ledger.now, sighting.time);
  return ledger.messages.last();
}

MessageId Tracker::State::add_record(const Sighting& sighting, Direction direction, Bytes octets) {
  const MessageId id = add_record(sighting, absent_message, octets);
  ledger.message(id).direction = direction;
  return id;
}

Step Tracker::State::step_without_message(MessageId id, SubscriberId subscriber, const Sighting& sighting) {
  MessageRecord& record = ledger.message(id);
  record.subscriber = subscriber;
  return phones.step_of({ledger, sighting, links[sighting.leg], absent_message, {}, id, record});
}

Step Tracker::State::step_of_element(SubscriberId id, const Sighting& sighting) {
  Step step = step_without_message(add_record(sighting, Direction::downlink), id, sighting);
  step.record.trail = ledger.trail.extend(subscriber(id).trail, sighting.frame);
  return step;
}

void Tracker::State::fail_radio(SubscriberId id, Trouble trouble, MessageId report) {
  const MessageRecord& record = ledger.message(report);
  Phone& phone = phones.phone(id);
  settle(ledger, phone.debt_in, record.time);
  phone.reception.is_out_of_contact = true;
  phone.reception.radio_failed_before = ledger.next_id();
  note_misses(ledger, subscriber(id).last_message, record.time - window::radio_failure, Direction::unknown,
              Miss::radio);
  phone.awaited.note_trouble(ledger, record.time, trouble, report);
  ledger.trail.extend(subscriber(id).trail, record.frame);
}

// With the connection gone no answer can come, though one logged out of order still finds its request.
void Tracker::State::release(SubscriberId id, const Sighting& sighting) {
  const IuLegs::Release release = subscriber(id).run.hear_release(sighting);
  const bool is_whole = release == IuLegs::Release::whole;
  if (release == IuLegs::Release::on_one_leg) return;
  Phone& phone = phones.phone(id);
  phone.awaited.release(ledger, sighting.time, is_whole,
                        is_whole && directory.connections().shows_both_ways(sighting.connection));
  phone.reception.idle_since = sighting.time;
  if (phone.debt_in != 0 && ledger.message(phone.debt_in).debt == Debt::repeat)
    settle(ledger, phone.debt_in, sighting.time);
}

Heard Tracker::State::heard(SubscriberId id, const Sighting& sighting, Direction direction) {
  return {sighting, links[sighting.leg], direction, ledger.next_id(), periodic_timer_of(phones.phone(id))};
}

void Tracker::State::hear_ms(SubscriberId id, const Sighting& sighting) {
  Phone& phone = phones.phone(id);
  Reception& reception = phone.reception;
  reception.is_out_of_contact = false;
  reception.silence_before = sighting.time - reception.idle_since;
  reception.idle_since = sighting.link == Sighting::Link::gb ? sighting.time : Time::max();
  subscriber(id).contact.last_contact = sighting.time;
  if (phone.debt_in != 0) settle(ledger, std::exchange(phone.debt_in, 0), sighting.time);
}

Continuity Tracker::State::hear(SubscriberId id, const Heard& frame) {
  Run& run = subscriber(id).run;
  Phone& phone = phones.phone(id);
  if (frame.direction == Direction::uplink) hear_ms(id, frame.sighting);
  if (phone.debt_in != 0) settle(ledger, std::exchange(phone.debt_in, 0), frame.sighting.time);
  const Continuity continuity = run.hear(frame);
  phone.awaited.hear(ledger, frame, continuity, run);
  return continuity;
}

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
  const MessageId id = state_->add_record(sighting, message, octets);
  MessageRecord& record = ledger.message(id);
  const bool flawed = std::any_of(decoded.findings.begin(), decoded.findings.end(),
                                  [](auto& finding) { return finding.discards_message(); });
  const Arrival arrival{
      ledger,  sighting, state_->links[sighting.leg],
      message, octets,   id,
      record,  flawed,   sighting.was_ciphered && decoded.findings.has(Rule::ciphered_with_old_key)};
  const bool ignored = is_ignored(decoded.findings);
  const std::optional<Claim> claim = ignored ? std::nullopt : claim_of(message, sighting.tlli);
  state_->identify(arrival, claim);

  MessageRecord& original = record.is_copy ? ledger.message(record.repeats) : record;
  record.reported = original.reported;
  original.reported = ledger.finding_sets.with(original.reported, decoded.findings);
  Step step = state_->phones.step_of(arrival);
  const Heard frame{sighting,
                    arrival.link,
                    record.direction,
                    id,
                    periodic_timer_of(step.phone),
                    record.type,
                    message.update_type && message.update_type->type == UpdateType::periodic};
  if (record.is_copy) {
    // The radio interface names no cell.
    if (original.cell == 0) original.cell = record.cell;
    step.run.hear_copy(frame);
    return id;
  }

  if (sighting.redirected) {
    on_redirection(step);
  } else {
    step.phone.capabilities.extended_coverage |= sighting.extended_coverage;
    step.number_due = step.run.llc().next_number(record.direction);
    step.continuity = state_->hear(record.subscriber, frame);
    step.lacks_security_mode =
        state_->directory.connections().lacks_security_mode(sighting, ledger.trusts_capture);
    step.claim = claim ? &*claim : nullptr;
    if (!ignored) state_->phones.run(step);
    remember_protocol_error(step, decoded.findings);
    step.run.prove_waiting(ledger, record.direction);
  }
  record.state = step.phone.state();
  record.update_status = step.phone.update_status;
  return id;
}

MessageId Tracker::observe_handover(const Sighting& seen, const NasContainerForPsHo& container, Span bits) {
  Ledger& ledger = state_->ledger;
  const Sighting sighting = with_sane_time(ledger, seen);
  const SubscriberId subscriber = state_->directory.find(sighting);
  if (subscriber == 0) return 0;
  Step step = state_->step_of_element(subscriber, sighting);
  const auto cipher = static_cast<std::uint8_t>(container.ciphering_algorithm.value_or(0) & 7);
  check_cipher(step, cipher, bits, "4.7.7c");
  announce_handover(step, cipher);
  return step.id;
}

ConnectionId Tracker::observe_signal(const Sighting& seen, const IuSignal& signal) {
  Ledger& ledger = state_->ledger;
  Sighting sighting = with_sane_time(ledger, seen);
  Connections& connections = state_->directory.connections();
  if (signal.is_reset()) {
    const MessageId reset = state_->add_record(sighting, Direction::unknown);
    for (const ConnectionId ended : connections.reset(signal, sighting)) {
      const SubscriberId id = state_->directory.index().survivor(connections.subscriber_of(ended));
      sighting.connection = ended;
      if (id == 0 || !state_->subscriber(id).run.is_on(ended)) continue;
      state_->fail_radio(id, Trouble::reset, reset);
      state_->release(id, sighting);
    }
    return 0;
  }
  sighting.connection = connections.follow(signal, sighting);
  const IuSignal::Step step = signal.step();
  if (sighting.connection == 0 ||
      (step == IuSignal::Step::data && sighting.imsi.empty() && !signal.is_security_mode()))
    return sighting.connection;

  const SubscriberId id =
      sighting.imsi.empty() ? state_->directory.find(sighting) : state_->identify(sighting);
  if (id == 0) return sighting.connection;
  if (step == IuSignal::Step::confirm) {
    state_->directory.take_strays(connections.take_early_subscriber(sighting.connection), id, sighting.time);
    state_->follow_moves(nullptr);
  }
  Phone& phone = state_->phones.phone(id);
  Subscriber& subscriber = state_->subscriber(id);
  ledger.trail.extend(subscriber.trail, sighting.frame);

  if (signal.is_security_mode()) {
    const bool is_complete = signal.ranap_outcome == IuSignal::Outcome::successful;
    hold_up_request(ledger, phone, !is_complete);
    if (is_complete) accept_service_unsaid(ledger, phone, sighting.time);
    note_security_command(ledger, phone, signal.ranap_outcome == IuSignal::Outcome::initiating);
  }
  if (step == IuSignal::Step::release && !subscriber.request.is_redirected) state_->release(id, sighting);
  return sighting.connection;
}

void Tracker::observe_cell_reset(const Sighting& seen) {
  // A storm of resets must not send us through all records each time.
  constexpr MessageId most_records = 4096;
  Ledger& ledger = state_->ledger;
  const Sighting sighting = with_sane_time(ledger, seen);
  const CellId cell = ledger.cells.hear(sighting);
  const MessageId reset = state_->add_record(sighting, Direction::unknown);
  const MessageRecord& own = ledger.message(reset);
  for (MessageId id = reset - 1; id != 0 && reset - id < most_records; --id) {
    const MessageRecord& record = ledger.message(id);
    if (own.time - record.time > window::radio_failure) break;
    const bool is_there = sighting.bvci != 0 && cell != 0
                              ? record.cell == cell
                              : record.leg == own.leg && (sighting.bvci == 0 || record.cell == 0);
    const SubscriberId subscriber = state_->directory.index().survivor(record.subscriber);
    if (is_there && subscriber != 0 && record.has_llc_sequence &&
        state_->phones.phone(subscriber).reception.radio_failed_before <= reset &&
        state_->subscriber(subscriber).last_message <= id)
      state_->fail_radio(subscriber, Trouble::reset, reset);
  }
}

void Tracker::observe_ciphered(const Sighting& seen) {
  const Sighting sighting = with_sane_time(state_->ledger, seen);
  const SubscriberId id = state_->identify_and_keep(sighting);
  if (id == 0) return;
  // A caller need not say which way it went.
  for (const Direction direction : {Direction::downlink, Direction::uplink}) {
    if (sighting.direction == opposite(direction)) continue;
    Heard frame = state_->heard(id, sighting, direction);
    frame.is_ciphered = true;
    state_->hear(id, frame);
    if (direction == Direction::downlink) Facts(state_->directory.index(), id).grant_is_unsure();
  }
}

void Tracker::observe_other_signalling(const Sighting& seen) {
  const Sighting sighting = with_sane_time(state_->ledger, seen);
  if (const SubscriberId id = state_->identify_and_keep(sighting)) {
    state_->hear(id, state_->heard(id, sighting, sighting.direction));
    state_->subscriber(id).run.prove_waiting(state_->ledger, sighting.direction);
  }
}

void Tracker::observe_llc_reset(const Sighting& seen) {
  const Sighting sighting = with_sane_time(state_->ledger, seen);
  if (const SubscriberId id = state_->identify_and_keep(sighting)) {
    state_->subscriber(id).run.hear_reset(state_->heard(id, sighting, sighting.direction));
    Phone& phone = state_->phones.phone(id);
    settle(state_->ledger, phone.debt_in, sighting.time);
    phone.awaited.reset_llc(state_->ledger, sighting.time);
    phone.reception.reset_before = state_->ledger.next_id();
  }
}

void Tracker::observe_security_mode(const Sighting& seen) {
  const Sighting sighting = with_sane_time(state_->ledger, seen);
  if (const SubscriberId id = state_->identify_and_keep(sighting))
    accept_service_unsaid(state_->ledger, state_->phones.phone(id), sighting.time);
}

MessageId Tracker::observe_drx(const Sighting& seen, const DrxParameter& drx) {
  const Sighting sighting = with_sane_time(state_->ledger, seen);
  const SubscriberId id = state_->directory.find(sighting);
  // An SGSN that the MS has left still has the old one.
  if (id == 0 || state_->subscriber(id).contact.network != sighting.stream ||
      !has_stale_drx(state_->ledger, state_->phones.phone(id), sighting.time, drx))
    return 0;
  // An SGSN that rejects the MS may have no context for it.
  const MessageId last = state_->subscriber(id).last_message;
  constexpr MessageType without_context[] = {MessageType::attach_request, MessageType::update_request,
                                             MessageType::attach_reject, MessageType::update_reject};
  if (last != 0 && std::ranges::count(without_context, state_->ledger.message(last).type) != 0) return 0;
  Step step = state_->step_of_element(id, sighting);
  report_stale_drx(step);
  return step.id;
}

void Tracker::advance(Time time) {
  state_->ledger.now = std::max(state_->ledger.now, sane_time(time));
  state_->clock = sane_time(time);
  if (state_->forgetting) state_->forget_old();
}

void Tracker::hide_frames_from(std::uint32_t frame) {
  Ledger& ledger = state_->ledger;
  for (MessageId id = ledger.messages.last(); ledger.frame_of(id) >= frame && id != 0; --id)
    ledger.message(id).frame = 0;
  state_->ledger.trail.hide_frames_from(frame);
}

}  // namespace gmm
