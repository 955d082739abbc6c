#include "tracking/procedures/sessions.h"

#include <utility>

#include "tracking/ledger/windows.h"
#include "tracking/procedures/addressing.h"
#include "tracking/procedures/service_request.h"
#include "tracking/procedures/step.h"

namespace gmm {
namespace {

// A phone has at most eleven contexts.
constexpr std::size_t most_sessions = 16, most_recent_sessions = 8;

ProcedureRecord* waiting_since(const Step& step, MessageId request) {
  ProcedureRecord* procedure = step.ledger.procedure_of(request);
  return procedure != nullptr && procedure->awaited != Direction::unknown &&
                 step.sighting.time < procedure->deadline + window::latest_answer
             ? procedure
             : nullptr;
}

void conclude_by(Step& step, const Related& answer) {
  // A deactivation has its cause in the request.
  const ProcedureRecord* procedure = step.ledger.procedure_of(step.id);
  conclude(step, answer.phase == Phase::answer ? Outcome::accepted : Outcome::rejected,
           answer.cause || procedure == nullptr ? answer.cause : procedure->cause);
}

bool answer_request(Step& step, MessageId request) {
  if (waiting_since(step, request) == nullptr) return false;
  step.ledger.message(request).answered_by = step.id;
  step.record.answers = request;
  step.record.procedure = step.ledger.message(request).procedure;
  conclude_by(step, step.record.related);
  return true;
}

}  // namespace

Sessions::Session& Sessions::session_of(const Step& step, const SessionMessage& message) {
  // Nearly always the MS chooses the transaction, which tells the direction where a log does not.
  if (step.record.direction == Direction::unknown)
    step.record.direction = message.is_from_originator ? Direction::uplink : Direction::downlink;
  return session_of(message.transaction,
                    message.is_from_originator == (step.direction() == Direction::uplink));
}

Sessions::Session& Sessions::session_of(std::uint8_t transaction, bool is_chosen_by_ms) {
  const auto found = std::ranges::find_if(sessions_, [&](const Session& session) {
    return session.transaction == transaction && session.is_chosen_by_ms == is_chosen_by_ms;
  });
  if (found != sessions_.end()) return *found;
  if (sessions_.size() == most_sessions) sessions_.erase(sessions_.begin());
  return sessions_.emplace_back(Session{transaction, is_chosen_by_ms});
}

void Sessions::merge(const Sessions& other) {
  for (const Session& theirs : other.sessions_) {
    Session& own = session_of(theirs.transaction, theirs.is_chosen_by_ms);
    if (theirs.last_request() <= own.last_request()) continue;
    // A deactivation does not name its context.
    const Session before = std::exchange(own, theirs);
    if (theirs.activation != 0) continue;
    own.primary = before.primary;
    own.nsapi = before.nsapi;
    own.apn = before.apn;
  }
  for (const MessageId message : other.recent_) remember(message);
}

void Sessions::forget_contexts() { std::ranges::for_each(sessions_, &Session::forget_context); }

void Sessions::remember(MessageId message) {
  if (recent_.size() == most_recent_sessions) recent_.erase(recent_.begin());
  recent_.push_back(message);
}

bool Sessions::is_copy(Step& step) {
  MessageRecord& own = step.record;
  const auto twin = std::ranges::find_if(recent_, [&](MessageId id) {
    const MessageRecord& other = step.ledger.message(id);
    const Time apart = std::chrono::abs(step.since(other.time));
    if (other.digest != own.digest) return false;
    if (own.has_llc_sequence && other.has_llc_sequence)
      return own.llc_sequence == other.llc_sequence && own.link == other.link && apart < window::probe_lag;
    return own.has_time &&
           apart < (own.leg != other.leg ? window::copy_on_another_leg : window::copy_on_same_leg);
  });
  own.is_copy = twin != recent_.end();
  if (own.is_copy) {
    own.repeats = *twin;
    return true;
  }
  remember(step.id);
  return false;
}

bool Sessions::on_request(Step& step, Session& session, MessageId& request, const SessionMessage& message) {
  const bool activates = message.related.matter == Matter::pdp_activation;
  const Time period = activates ? t3380.period : t3390.period;
  if (ProcedureRecord* earlier = waiting_since(step, request)) {
    if (step.ledger.message(request).digest == step.record.digest &&
        step.sighting.time < earlier->deadline + period / 2) {
      continue_related_procedure(step, request, period);
      return false;
    }
    end(*earlier, step.sighting.time, Ending::collision);
  }
  const Variant variant = activates                               ? Variant::none
                          : step.direction() == Direction::uplink ? Variant::by_ms
                                                                  : Variant::by_network;
  ProcedureRecord& procedure = begin_related_procedure(
      step, activates ? ProcedureKind::pdp_activation : ProcedureKind::pdp_deactivation, variant, period);
  procedure.cause = message.related.cause;
  procedure.nsapi = session.nsapi;
  procedure.apn = session.apn;
  request = step.id;
  if (session.early_answer == 0 || !step.record.has_time) return false;
  MessageRecord& answer = step.ledger.message(session.early_answer);
  if (answer.related.matter != message.related.matter || answer.direction == step.direction() ||
      step.since(answer.time) > window::clock_skew)
    return false;
  step.record.answered_by = std::exchange(session.early_answer, 0);
  answer.answers = step.id;
  answer.procedure = step.record.procedure;
  conclude_by(step, answer.related);
  return true;
}

void Sessions::on_activation(Step& step, Session& session, const SessionMessage& message) {
  PdpContexts& contexts = step.phone.pdp_contexts;
  if (message.related.phase != Phase::request) {
    if (!answer_request(step, session.activation)) return void(session.early_answer = step.id);
    if (!session.nsapi) return;
    return message.related.phase == Phase::answer ? contexts.activate(*session.nsapi)
                                                  : contexts.end(1U << *session.nsapi, step.id);
  }
  const auto primary = std::ranges::find_if(sessions_, [&](const Session& other) {
    return other.transaction == message.linked_transaction &&
           other.is_chosen_by_ms == message.linked_is_of_sender;
  });
  session.apn = primary != sessions_.end() ? primary->apn : step.ledger.apns.add(message.apn.view());
  // An NSAPI belongs to one transaction at a time.
  for (Session& other : sessions_) {
    if (other.nsapi == message.nsapi) other.nsapi.reset();
  }
  session.nsapi = message.nsapi;
  session.has_ended = false;
  on_request(step, session, session.activation, message);
  session.primary = primary != sessions_.end() ? primary->primary : session.activation;
  if (session.nsapi) contexts.begin(*session.nsapi);
}

void Sessions::end_context(Step& step, Session& session, MessageId ended_in) {
  const bool is_unknown = !std::exchange(session.has_ended, true) && !session.nsapi;
  const MessageId torn_down = session.tears_down ? session.primary : 0;
  unsigned ended = 0, others = 0;
  for (Session& other : sessions_) {
    const bool ends = &other == &session || (torn_down != 0 && other.primary == torn_down);
    if (other.nsapi) (ends ? ended : others) |= 1U << *other.nsapi;
    if (ends) other.forget_context();
  }
  step.phone.pdp_contexts.end(ended, ended_in);
  if (is_unknown) step.phone.pdp_contexts.end_one_but(others);
}

// 6.1.3.6: these two causes abort the receiver's procedure. The first ends its context too.
void Sessions::on_status(Step& step, Session& session) {
  constexpr std::uint8_t unknown_transaction = 81, unknown_type = 97;
  const Code cause = step.record.related.cause;
  if (cause != unknown_transaction && cause != unknown_type) return;
  const bool is_to_ms = step.direction() == Direction::downlink;
  if (is_to_ms) answer_request(step, session.activation);
  answer_request(step, is_to_ms ? session.deactivation_by_ms : session.deactivation_by_network);
  session.tears_down = false;
  if (cause == unknown_transaction) end_context(step, session, is_to_ms ? step.id : 0);
}

void Sessions::on_deactivation(Step& step, Session& session, const SessionMessage& message) {
  const bool is_of_ms = (step.direction() == Direction::uplink) == (message.related.phase == Phase::request);
  if (step.direction() == Direction::downlink && session.nsapi &&
      waiting_since(step, session.deactivation_by_ms) == nullptr &&
      waiting_since(step, session.deactivation_by_network) == nullptr)
    step.phone.pdp_contexts.check_silent_drop(step, *session.nsapi);
  MessageId& request = is_of_ms ? session.deactivation_by_ms : session.deactivation_by_network;
  if (message.related.phase == Phase::request) {
    session.tears_down = message.tears_down;
    // 6.1.3.4.3: it ends an activation that still waits.
    if (ProcedureRecord* activation = waiting_since(step, session.activation))
      end(*activation, step.sighting.time, Ending::collision);
    const bool is_loss =
        !is_of_ms && !session.has_ended && waiting_since(step, session.deactivation_by_ms) == nullptr;
    const bool is_answered = on_request(step, session, request, message);
    if (request == step.id) step.ledger.procedure_of(step.id)->is_loss = is_loss;
    if (is_answered) end_context(step, session, 0);
  } else if (answer_request(step, request)) {
    end_context(step, session, step.id);
  } else {
    session.early_answer = step.id;
  }
}

void Sessions::on_message(Step& step, const SessionMessage& message) {
  Session& session = session_of(step, message);
  if (is_copy(step)) return;
  check_new_identity_is_used(step);
  if (step.direction() == Direction::uplink) check_state(step);
  if (step.direction() == Direction::downlink)
    accept_service_unsaid(step.ledger, step.phone, step.sighting.time);
  if (message.related.matter == Matter::pdp_activation) on_activation(step, session, message);
  if (message.related.matter == Matter::pdp_deactivation) on_deactivation(step, session, message);
  if (message.related.matter == Matter::session_status) on_status(step, session);
  if (step.direction() == Direction::downlink && step.record.repeats == 0) check_state(step);
}

}  // namespace gmm
