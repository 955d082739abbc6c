#include "gmm/tracker.h"

#include <utility>

#include "tracking/directory.h"
#include "tracking/procedure_rules.h"
#include "tracking/procedures.h"

namespace gmm {
namespace {

// Keeps differences and sums of times within 64 bits, whatever a capture file claims.
Sighting with_sane_time(Sighting sighting) {
  constexpr Time limit{Time::max() / 4 + Time::max() / 5};
  sighting.time = std::clamp(sighting.time, Time{}, limit);
  return sighting;
}

MessageId add_record(Ledger& ledger, const Sighting& sighting, MessageType type, Bytes octets) {
  ledger.messages.push_back({.time = sighting.time,
                             .frame = sighting.frame,
                             .digest = static_cast<std::uint32_t>(digest(octets)),
                             .leg = static_cast<std::uint32_t>(mix(sighting.leg, 0)),
                             .llc_sequence = sighting.llc_sequence.value_or(0),
                             .type = type,
                             .has_time = sighting.has_time});
  ledger.now = std::max(ledger.now, sighting.time);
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
  if (claim) return on_request(step, *claim);
  switch (step.record.type) {
    case MessageType::attach_accept:
    case MessageType::update_accept: return on_accept(step);
    case MessageType::attach_complete:
    case MessageType::update_complete: return on_complete(step);
    case MessageType::attach_reject:
    case MessageType::update_reject:
    case MessageType::service_reject: return on_reject(step);
    case MessageType::service_accept: return on_service_accept(step);
    case MessageType::detach_request: return on_network_detach(step);
    case MessageType::detach_accept: return on_detach_accept(step);
    case MessageType::authentication_request: return on_authentication_request(step);
    case MessageType::authentication_response:
    case MessageType::authentication_failure: return on_authentication_answer(step);
    case MessageType::authentication_reject: return on_authentication_reject(step);
    case MessageType::identity_request: return on_identity_request(step);
    case MessageType::identity_response: return on_identity_response(step);
    case MessageType::reallocation_command: return on_reallocation_command(step);
    case MessageType::reallocation_complete: return on_reallocation_complete(step);
    default: return;
  }
}

// With the connection gone no answer can come, though one logged out of order still finds its request.
void on_release(Ledger& ledger, Activity& activity, ConnectionId connection) {
  if (activity.connection != connection) return;
  for (const Exchange* exchange : {&activity.request, &activity.authentication, &activity.identification,
                                   &activity.reallocation, &activity.network_detach}) {
    if (ledger.is_open(*exchange))
      ledger.procedure_of(*exchange)->outcome = outcome_of_silence(*ledger.procedure_of(*exchange));
  }
}

}  // namespace

struct Tracker::State {
  Ledger ledger;
  Directory directory{ledger};

  SubscriberId note_frame(const Sighting& sighting) {
    const SubscriberId id = directory.find(with_sane_time(sighting));
    if (id != 0) ledger.trail.extend(ledger.subscriber(id).trail, sighting.frame);
    return id;
  }
};

Tracker::Tracker() : state_(std::make_unique<State>()) {}
Tracker::~Tracker() = default;
Tracker::Tracker(Tracker&&) noexcept = default;
Tracker& Tracker::operator=(Tracker&&) noexcept = default;

MessageId Tracker::observe(const Sighting& seen, const Decoded<Message>& decoded, Bytes octets) {
  Ledger& ledger = state_->ledger;
  const Sighting sighting = with_sane_time(seen);
  const MessageId id = add_record(ledger, sighting, decoded.value.type.value_or(MessageType{}), octets);
  MessageRecord& record = ledger.message(id);
  Step step{ledger, sighting, decoded.value, octets, id, record};
  step.flawed = std::any_of(decoded.findings.begin(), decoded.findings.end(),
                            [](auto& finding) { return finding.discards_message(); });
  const bool ignored = is_ignored(decoded.findings);
  const std::optional<Claim> claim = ignored ? std::nullopt : claim_of(step);

  record.subscriber = state_->directory.identify(step, claim);
  step.subscriber = &ledger.subscriber(record.subscriber);
  record.repeats = find_first_sighting(step, *step.subscriber);
  record.previous = std::exchange(step.activity().last_message, id);
  record.trail = ledger.trail.extend(step.subscriber->trail, sighting.frame);
  record.is_inexact = static_cast<bool>(decoded.value.inexact);
  if (sighting.link == Sighting::Link::phone_log) {
    if (ledger.logged.size() == 16) ledger.logged.pop_front();
    ledger.logged.push_back({id, {octets.begin(), octets.end()}});
  }
  Activity& activity = step.activity();
  if (claim && std::exchange(activity.redirected, false) &&
      ledger.message(activity.request.first).digest == record.digest) {
    record.repeats = activity.request.first;
    activity.connection = sighting.connection;
  }
  MessageRecord& original = record.repeats != 0 ? ledger.message(record.repeats) : record;
  record.reported = original.reported;
  original.reported = ledger.finding_sets.with(original.reported, decoded.findings);
  if (record.repeats != 0) {
    record.is_duplicate = true;
    return id;
  }
  if (sighting.redirected) {
    activity.redirected = ledger.is_open(activity.request);
    activity.connection = 0;
    if (activity.redirected) record.procedure = ledger.message(activity.request.first).procedure;
    return id;
  }
  if (!ignored) dispatch(step, claim);
  if (claim || step.subscriber->registration.given_in == id)
    state_->directory.index_identity(record.subscriber);
  record.state = step.activity().state;
  record.update_status = step.activity().update_status;
  return id;
}

MessageId Tracker::observe_handover(const Sighting& seen, const NasContainerForPsHo& container, Span bits) {
  Ledger& ledger = state_->ledger;
  const Sighting sighting = with_sane_time(seen);
  const SubscriberId subscriber = state_->directory.find(sighting);
  if (subscriber == 0) return 0;
  const MessageId id = add_record(ledger, sighting, MessageType{}, {});
  const Message no_message;
  const Step step{ledger, sighting,           no_message, {},
                  id,     ledger.message(id), false,      &ledger.subscriber(subscriber)};
  step.record.subscriber = subscriber;
  step.record.trail = ledger.trail.extend(step.subscriber->trail, sighting.frame);
  check_cipher(step, container.ciphering_algorithm.value_or(0) & 7, bits, "4.7.7c");
  return id;
}

ConnectionId Tracker::observe_signal(const Sighting& seen, const IuSignal& signal) {
  Sighting sighting = with_sane_time(seen);
  sighting.connection = state_->directory.connections().follow(signal, sighting);
  if (sighting.connection == 0) return 0;
  if (!sighting.imsi.empty()) state_->directory.name_connection(sighting);
  if (signal.step() != IuSignal::Step::data || !sighting.imsi.empty()) state_->note_frame(sighting);
  if (signal.is_security_mode()) observe_security_mode(sighting);
  if (signal.step() == IuSignal::Step::release) {
    const SubscriberId id = state_->directory.find(sighting);
    if (id != 0) on_release(state_->ledger, state_->ledger.subscriber(id).activity, sighting.connection);
  }
  return sighting.connection;
}

void Tracker::observe_ciphered(const Sighting& sighting) {
  const SubscriberId id = state_->note_frame(sighting);
  if (id != 0) lose_sight(state_->ledger, state_->ledger.subscriber(id));
}

void Tracker::observe_other_signalling(const Sighting& sighting) { state_->note_frame(sighting); }

void Tracker::observe_llc_reset(const Sighting& sighting) { state_->note_frame(sighting); }

void Tracker::hide_frames_from(std::uint32_t frame) {
  auto& messages = state_->ledger.messages;
  for (auto record = messages.rbegin(); record != messages.rend() && record->frame >= frame; ++record)
    record->frame = 0;
  state_->ledger.trail.hide_frames_from(frame);
}

bool Tracker::was_reported(MessageId id, const Finding& finding) const {
  const Ledger& ledger = state_->ledger;
  const MessageRecord& record = ledger.message(id);
  return record.is_duplicate && ledger.frame_of(record.repeats) != 0 &&
         ledger.finding_sets.has(record.reported, finding);
}

InlineVector<std::uint32_t, 64> Tracker::frames_needed_by(MessageId id) const {
  return state_->ledger.trail.frames_before(state_->ledger.message(id).trail);
}

void Tracker::observe_security_mode(const Sighting& sighting) {
  Ledger& ledger = state_->ledger;
  const SubscriberId id = state_->note_frame(sighting);
  if (id == 0) return;
  Activity& activity = ledger.subscriber(id).activity;
  ProcedureRecord* procedure =
      ledger.is_open(activity.request) ? ledger.procedure_of(activity.request) : nullptr;
  if (procedure == nullptr || procedure->kind != ProcedureKind::service_request ||
      sighting.time > procedure->deadline)
    return;
  procedure->outcome = Outcome::accepted;
  activity.state = GmmState::registered;
  if ((activity.request.asked & Asked::has_pdp_status) != 0) {
    // No message marks this, so the request shows it.
    ledger.message(activity.request.first).deactivated_nsapis =
        activity.active_nsapis & ~activity.requested_nsapis;
    activity.active_nsapis = activity.requested_nsapis;
  }
}

void Tracker::advance(Time time) { state_->ledger.now = std::max(state_->ledger.now, time); }

SubscriberId Tracker::subscriber_of(MessageId id) const {
  return state_->ledger.survivor(state_->ledger.message(id).subscriber);
}

ProcedureId Tracker::procedure_count() const {
  return static_cast<ProcedureId>(state_->ledger.procedures.size());
}

MessageReport Tracker::message(MessageId id) const {
  const Ledger& ledger = state_->ledger;
  const MessageRecord& own = ledger.message(id);
  const MessageRecord& record = own.is_duplicate ? ledger.message(own.repeats) : own;
  const Subscriber& subscriber = ledger.subscribers[subscriber_of(id) - 1];
  MessageReport report;
  report.subscriber = subscriber_of(id);
  report.imsi = subscriber.imsi;
  report.imei = subscriber.imei;
  report.procedure = record.procedure;
  report.state = record.state;
  report.update_status = record.update_status;
  report.combined = record.combined;
  for (std::uint32_t i = 0; i < own.finding_count; ++i)
    report.findings.push_back(ledger.findings[own.first_finding + i]);
  if (own.is_duplicate) {
    report.duplicate_of = record.frame;
    return report;
  }
  report.starts_procedure = own.procedure != 0 && ledger.procedures[own.procedure - 1].request == id;
  report.outcome = own.outcome;
  report.response_to = ledger.frame_of(own.answers);
  report.response_in =
      ledger.frame_of(own.repeats != 0 ? ledger.message(own.repeats).answered_by : own.answered_by);
  report.retransmission_of = ledger.frame_of(own.repeats);
  report.deactivated_nsapis = own.deactivated_nsapis;
  if (own.answers != 0 && ledger.message(own.answers).answered_by == id && own.has_time &&
      ledger.message(own.answers).has_time) {
    report.response_time = std::max(Time{}, own.time - ledger.message(own.answers).time);
  }
  return report;
}

ProcedureReport Tracker::procedure(ProcedureId id) const {
  const Ledger& ledger = state_->ledger;
  const ProcedureRecord& record = ledger.procedures[id - 1];
  const bool timed_out = record.outcome == Outcome::open && ledger.now > record.deadline &&
                         ledger.message(record.request).has_time;
  ProcedureReport report{record.kind, record.variant, timed_out ? outcome_of_silence(record) : record.outcome,
                         record.cause};
  if (record.area != 0) report.area = unpack(record.area);
  const MessageRecord& request = ledger.message(record.request);
  if (request.answered_by != 0 && ledger.message(request.answered_by).time >= request.time &&
      request.has_time && ledger.message(request.answered_by).has_time) {
    report.response_time = ledger.message(request.answered_by).time - request.time;
  }
  return report;
}

}  // namespace gmm
