#include "tracking/exchanges.h"

namespace gmm {
namespace {

// The first transmission and four more (4.7.5.1.5 c).
constexpr int most_transmissions = 5;
constexpr Time timer_tolerance = 1500ms;
// No sender waits longer for an answer, even with authentication in between.
constexpr Time longest_wait = 90s;

bool is_accept(MessageType type) {
  return type == MessageType::attach_accept || type == MessageType::update_accept;
}

void note_silence(const Step& step, const Exchange& exchange) {
  const MessageRecord& first = step.ledger.message(exchange.first);
  if (is_accept(first.type)) {
    const char* clause = first.type == MessageType::attach_accept ? "4.7.3.1.3" : "4.7.5.1.3";
    step.report({.rule = Rule::complete_missing, .own_clause = clause, .wanted = first.frame});
  } else {
    step.report({.rule = Rule::answer_missing, .element = name_of(first.type), .wanted = first.frame});
  }
}

}  // namespace

bool continue_exchange(Step& step, Exchange& exchange, const Timer& timer) {
  if (exchange.first == 0) return false;
  const MessageRecord& first = step.ledger.message(exchange.first);
  if (first.type != step.record.type) return false;
  const Time gap = step.since(exchange.last_sent);
  const auto runs = std::max<Time::rep>(1, (gap + timer.period / 2) / timer.period);
  // After the fifth run the sender gives up; what comes later than one more run is a new attempt.
  if (runs > 1 && exchange.timer_runs + runs > most_transmissions) return false;

  exchange.unbroken &= gap <= timer.period + timer_tolerance;
  exchange.timer_runs = static_cast<std::uint8_t>(std::min<Time::rep>(exchange.timer_runs + runs, UINT8_MAX));
  if (exchange.transmissions < UINT8_MAX) ++exchange.transmissions;
  exchange.last_sent = step.sighting.time;
  step.record.repeats = exchange.first;
  step.record.procedure = first.procedure;
  step.record.answers = first.answers;
  if (step.ledger.is_open(exchange))
    step.ledger.procedure_of(exchange)->deadline = step.sighting.time + timer.period;

  // 4.7.13.6 c lets a Service request come again at any time.
  if (first.type == MessageType::service_request || !step.record.has_time) return true;
  const auto milliseconds = [](Time time) {
    return static_cast<std::uint32_t>(std::max(time, Time{}) / 1ms);
  };
  if (gap < timer.period * 4 / 5) {
    step.report({.rule = Rule::retransmission_early,
                 .element = name_of(first.type),
                 .field = timer.name,
                 .seen = milliseconds(gap),
                 .wanted = milliseconds(timer.period)});
  }
  if (exchange.transmissions == most_transmissions && first.answered_by == 0) note_silence(step, exchange);
  if (exchange.transmissions > most_transmissions) {
    // Only for T3330 is the text at hand. A longer gap can be a lower layer failure and T3311.
    const bool is_update = first.type == MessageType::update_request;
    step.report({.rule = Rule::too_many_retransmissions,
                 .own_clause = is_update ? "4.7.5.1.5" : "11.2.2",
                 .element = name_of(first.type),
                 .seen = exchange.transmissions,
                 .wanted = first.frame,
                 .unproven = !is_update || !exchange.unbroken || first.answered_by != 0});
  }
  return true;
}

void abandon(Step& step, Exchange& exchange) {
  if (exchange.first == 0) return;
  const Exchange ended = exchange;
  const MessageRecord& first = step.ledger.message(ended.first);
  const bool already_noted = ended.transmissions >= most_transmissions;
  if (is_accept(first.type)) {
    exchange = {};
    const bool missing = (ended.asked & Asked::complete) != 0 && first.answered_by == 0;
    if (missing && !already_noted && step.subscriber->registration.up_to_date) note_silence(step, ended);
    return;
  }
  const bool was_open = step.ledger.is_open(ended);
  step.ledger.give_up(exchange, step.sighting.time);
  if (was_open && !already_noted && step.ledger.procedure_of(ended)->outcome == Outcome::unanswered)
    note_silence(step, ended);
}

void begin_exchange(Step& step, Exchange& exchange, std::uint8_t asked) {
  abandon(step, exchange);
  exchange = {
      .last_sent = step.sighting.time, .first = step.id, .transmissions = 1, .timer_runs = 1, .asked = asked};
}

ProcedureRecord& begin_procedure(Step& step, Exchange& exchange, ProcedureKind kind, Variant variant,
                                 const Timer& timer, std::uint8_t asked) {
  begin_exchange(step, exchange, asked);
  step.ledger.procedures.push_back({.deadline = step.sighting.time + timer.period,
                                    .area = step.activity().area,
                                    .request = step.id,
                                    .kind = kind,
                                    .variant = variant});
  step.record.procedure = static_cast<ProcedureId>(step.ledger.procedures.size());
  return step.ledger.procedures.back();
}

Answer link_answer(Step& step, Exchange& exchange, MessageType request) {
  MessageRecord* first = exchange.first != 0 ? &step.ledger.message(exchange.first) : nullptr;
  if (first == nullptr || first->type != request || step.since(exchange.last_sent) > longest_wait) {
    step.record.is_orphan = true;
    return Answer::none;
  }
  if (first->answered_by != 0) {
    // A second answer belongs to a retransmission, or else to a request that was missed.
    const MessageRecord& earlier = step.ledger.message(first->answered_by);
    if (exchange.transmissions == 1 || earlier.digest != step.record.digest) {
      step.record.is_orphan = true;
      return Answer::none;
    }
    step.record.repeats = first->answered_by;
  }
  step.record.answers = exchange.first;
  step.record.procedure = first->procedure;
  if (first->answered_by != 0) return Answer::again;
  first->answered_by = step.id;
  return Answer::first;
}

void conclude(Step& step, Outcome outcome, Code cause) {
  if (step.record.procedure == 0) return;
  ProcedureRecord& procedure = step.ledger.procedures[step.record.procedure - 1];
  procedure.outcome = outcome;
  procedure.cause = cause;
  step.record.outcome = outcome;
}

bool is_timely(const Step& step, const Exchange& exchange, const Timer& timer) {
  return step.since(exchange.last_sent) < timer.period * 4 / 5;
}

MessageRecord* adopt_early_answer(Step& step, std::initializer_list<MessageType> types, bool same_detail) {
  MessageId id = step.record.previous;
  for (int steps = 0; id != 0 && steps < 8; ++steps) {
    MessageRecord& other = step.ledger.message(id);
    if (std::chrono::abs(step.since(other.time)) > reordering_window) break;
    const bool may_be_early =
        step.sighting.link == Sighting::Link::phone_log || other.time > step.sighting.time;
    const bool fits = std::find(types.begin(), types.end(), other.type) != types.end() &&
                      (!same_detail || other.detail == step.record.detail);
    if (other.is_orphan && may_be_early && fits) {
      other.is_orphan = false;
      other.answers = step.id;
      other.procedure = step.record.procedure;
      step.record.answered_by = id;
      return &other;
    }
    id = other.previous;
  }
  return nullptr;
}

}  // namespace gmm
