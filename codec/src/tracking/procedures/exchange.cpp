#include "tracking/procedures/exchange.h"

#include <utility>

#include "tracking/procedures/step.h"

namespace gmm {
namespace {

// 4.7.2.12: in extended coverage the timers run three times as long.
Time stretched(const Step& step, Time period) {
  return step.phone.capabilities.extended_coverage ? 3 * period : period;
}

std::uint32_t milliseconds(Time time) { return static_cast<std::uint32_t>(std::max(time, Time{}) / 1ms); }

// What a slower probe alone has captured comes after its answer.
bool may_follow_its_answer(const Step& step) {
  const auto& answers = step.phone.early_answers;
  return step.link.has_several_clocks &&
         std::any_of(answers.begin(), answers.end(), [&](const EarlyAnswer& early) {
           const MessageRecord& answer = step.ledger.message(early.id);
           return answer.answers == 0 && answer.direction != step.direction() &&
                  step.since(answer.time) < window::probe_lag;
         });
}

void await_answer(Step& step, const Timer& timer) {
  ProcedureRecord* procedure = step.ledger.procedure_of(step.id);
  if (procedure == nullptr) return;
  procedure->deadline = step.sighting.time + stretched(step, timer.period);
  procedure->last_sent = step.id;
  // Whatever may have been sent before, it did not satisfy the sender.
  procedure->silence = may_follow_its_answer(step) ? Silence::doubted : Silence::unknown;
  procedure->ending = Ending::none;
  procedure->silence_is_reported = procedure->is_at_limit = false;
  procedure->awaited = opposite(step.direction());
  // Only a detach request can lack a direction, and then it counts as the MS's.
  if (procedure->awaited == Direction::unknown) procedure->awaited = Direction::downlink;
  if (const Belief& ms = step.phone.beliefs.ms;
      ms.states == ms_state::suspended && procedure->awaited == Direction::uplink)
    procedure->note_trouble(Trouble::radio, ms.since);
  if (step.flawed) procedure->note_trouble(Trouble::faulty_message, step.id);
  step.phone.awaited.add(step.record.procedure);
}

/// After the fifth transmission the sender aborts. Returns whether this is surely one more.
bool check_transmission_count(Step& step, const Exchange& exchange, const Timer& timer) {
  const MessageRecord& first = step.ledger.message(exchange.first);
  const Time last_sent = step.ledger.message(exchange.last).time;
  const Time usual_gap = std::max(timer.period, (last_sent - first.time) / (exchange.transmissions - 1));
  if (!step.record.has_time || step.since(last_sent) > usual_gap + window::timer_tolerance) return false;
  // An answer that the capture lacks would have ended the attempt, and allowed a new one.
  Grounds grounds{exchange.first};
  if (step.direction() == Direction::uplink) {
    // After a lower layer failure the MS begins anew. On Iu that would end the connection.
    if (step.sighting.link != Sighting::Link::iu) grounds.arrived = exchange.first;
  } else if (step.contact.last_contact > first.time) {
    // The MS has been heard, for which the network may begin anew (4.7.6.4 a).
    return false;
  }
  return step.judge({.rule = Rule::too_many_retransmissions,
                     .own_clause = timer.clause,
                     .element = name_of(first.type),
                     .seen = exchange.transmissions + 1U,
                     .wanted = first.frame},
                    grounds);
}

// A new procedure would hardly begin just then.
bool comes_at_expiry(const Step& step, const Exchange& exchange, const Timer& timer) {
  const Time gap = step.since(step.ledger.message(exchange.last).time);
  return step.record.has_time &&
         (std::chrono::abs(gap - timer.period) <= window::network_jitter ||
          std::chrono::abs(gap - stretched(step, timer.period)) <= window::network_jitter);
}

// Without trust, an answer that the probe has lost looks just like a repeat that is missing. The sender may
// have counted more than the exchange has: where another SGSN came between, or before the capture began.
void owe_repeat(Step& step, const Exchange& exchange, const Timer& timer) {
  constexpr int most_messages = 64;
  if (!step.ledger.trusts_capture ||
      (step.direction() == Direction::downlink && step.ledger.message(exchange.first).previous == 0))
    return;
  int alike = 1, count = 0;
  for (MessageId id = step.record.previous; id != 0; id = step.ledger.message(id).previous) {
    const MessageRecord& earlier = step.ledger.message(id);
    if (step.since(earlier.time) > most_transmissions * timer.period) break;
    if (++count > most_messages) return;
    alike += earlier.digest == step.record.digest && !earlier.is_copy ? 1 : 0;
  }
  if (std::max<int>(alike, exchange.transmissions) < most_transmissions) step.owe(Debt::repeat);
}

void report_early_repeat(Step& step, MessageId before, const Timer& timer) {
  const MessageRecord& last = step.ledger.message(before);
  Grounds grounds{.since = before, .arrived = before};
  if (step.direction() == Direction::downlink) {
    grounds.excuse = {Doubt::circumstance, "the operator may have set another value"};
  } else if (step.record.previous != before || step.record.cell != last.cell || step.record.is_in_log ||
             step.run.has_reset_since(before) || step.continuity != Continuity::runs_on) {
    grounds.excuse = {Doubt::circumstance, "a new cell, a reset or a release may have prompted the MS"};
  }
  // The receiver takes it as any other retransmission.
  step.judge({.rule = Rule::retransmission_early,
              .element = name_of(last.type),
              .field = timer.name,
              .seen = milliseconds(step.since(last.time)),
              .wanted = milliseconds(timer.period),
              .blamed = sender_of(step.direction())},
             grounds);
}

void check_timer_stopped(Step& step, const Exchange& exchange, const Timer& timer) {
  const MessageRecord& first = step.ledger.message(exchange.first);
  step.judge({.rule = Rule::timer_not_stopped,
              .own_clause = timer.stop_clause,
              .element = name_of(first.type),
              .field = timer.name,
              .wanted = step.frame_of(first.answered_by)},
             {.since = exchange.first, .arrived = first.answered_by, .may_cross = true});
}

}  // namespace

bool is_waiting(const Step& step, const Exchange& exchange) {
  if (exchange.first == 0 || step.ledger.message(exchange.first).answered_by != 0) return false;
  const ProcedureRecord* procedure = step.ledger.procedure_of(exchange.first);
  return procedure == nullptr ||
         (procedure->awaited != Direction::unknown && procedure->ending == Ending::none);
}

ProcedureRecord* waiting_procedure(const Step& step, const Exchange& exchange) {
  return is_waiting(step, exchange) ? step.ledger.procedure_of(exchange.first) : nullptr;
}

bool has_same_octets(const Step& step, const Exchange& exchange) {
  return exchange.first != 0 && step.ledger.message(exchange.first).digest == step.record.digest;
}

bool may_be_sent_again(const Step& step, const Exchange& exchange, const Timer& timer) {
  if (exchange.first == 0 || step.ledger.message(exchange.first).answered_by == 0)
    return is_waiting(step, exchange);
  return step.phone.request.exchange.first < exchange.first && comes_at_expiry(step, exchange, timer);
}

bool is_rival(const Step& step, const Exchange& earlier) {
  if (earlier.first == 0) return false;
  const MessageRecord& before = step.ledger.message(earlier.first);
  return before.type == step.record.type && before.answered_by == 0 && !before.is_delivered &&
         step.since(step.ledger.message(earlier.last).time) < window::pause;
}

void begin_exchange(Step& step, Exchange& exchange, const Timer& timer) {
  step.record.has_rival = is_rival(step, exchange);
  exchange = {step.id, step.id, 1};
  await_answer(step, timer);
  owe_repeat(step, exchange, timer);
}

ProcedureRecord& begin_procedure(Step& step, Exchange& exchange, ProcedureKind kind, Variant variant,
                                 const Timer& timer) {
  ProcedureRecord& procedure = step.ledger.procedures.add(ProcedureRecord{.area = step.contact.area,
                                                                          .request = step.id,
                                                                          .sac = step.contact.sac,
                                                                          .kind = kind,
                                                                          .variant = variant});
  step.record.procedure = step.ledger.procedures.last();
  if (step.direction() == Direction::downlink) {
    check_state(step);
    hold_up_request(step.ledger, step.phone, true);
  }
  begin_exchange(step, exchange, timer);
  return procedure;
}

ProcedureRecord& begin_related_procedure(Step& step, ProcedureKind kind, Variant variant, Time period) {
  ProcedureRecord& procedure = step.ledger.procedures.add(ProcedureRecord{.area = step.contact.area,
                                                                          .request = step.id,
                                                                          .sac = step.contact.sac,
                                                                          .kind = kind,
                                                                          .variant = variant});
  step.record.procedure = step.ledger.procedures.last();
  await_answer(step, {"", period, ""});
  return procedure;
}

void continue_related_procedure(Step& step, MessageId first, Time period) {
  step.record.repeats = first;
  step.record.procedure = step.ledger.message(first).procedure;
  await_answer(step, {"", period, ""});
  // The sender has had no answer so far. These procedures have no fixed count that would show more.
  step.ledger.procedure(step.record.procedure).silence = Silence::proven;
}

bool continue_exchange(Step& step, Exchange& exchange, const Timer& timer, bool prompted) {
  if (exchange.first == 0 || step.run.has_restarted_since(exchange.first)) return false;
  // 4.7.3.1.5 b, 4.7.5.1.5 b: after a failure of the lower layers the MS begins anew.
  if (step.direction() == Direction::uplink && step.phone.reception.radio_failed_before > exchange.last)
    return false;
  const MessageRecord& first = step.ledger.message(exchange.first);
  const Time period = stretched(step, timer.period);
  const Time gap = step.since(step.ledger.message(exchange.last).time);
  // 4.7.13.6 c lets a Service request come again at any time.
  const bool is_counted = !prompted && timer.clause[0] != '\0';
  // No timer sends a Service request again, so one long after T3317 has another reason.
  if (timer.clause[0] == '\0' && gap > 2 * period) return false;
  if (is_counted && exchange.transmissions >= most_transmissions) {
    if (!check_transmission_count(step, exchange, timer)) return false;
  } else if (gap > (most_transmissions - std::min<int>(exchange.transmissions, most_transmissions - 1)) *
                           period +
                       period / 2 ||
             (step.direction() == Direction::uplink &&
              step.since(first.time) > most_transmissions * period)) {
    // The sender has given up by now, though not all its transmissions were captured.
    return false;
  }

  if (is_counted && first.answered_by != 0 && timer.stop_clause != nullptr &&
      comes_at_expiry(step, exchange, timer))
    check_timer_stopped(step, exchange, timer);
  note_miss(step.record, step.ledger.message(exchange.last).miss);
  const MessageId before = std::exchange(exchange.last, step.id);
  if (is_counted && exchange.transmissions < UINT8_MAX) ++exchange.transmissions;
  step.record.repeats = exchange.first;
  step.record.procedure = first.procedure;
  step.record.answers = first.answers;
  if (first.answered_by != 0) return true;
  await_answer(step, timer);
  if (!is_counted) return true;

  if (step.record.has_time && gap < timer.at_least()) report_early_repeat(step, before, timer);
  owe_repeat(step, exchange, timer);
  // A sender that goes to its limit has had no answer.
  ProcedureRecord* procedure = step.ledger.procedure_of(step.id);
  if (exchange.transmissions >= most_transmissions && procedure != nullptr) {
    procedure->silence = Silence::proven;
    procedure->is_at_limit = true;
  }
  return true;
}

void abandon(Step& step, const Exchange& exchange, Ending ending) {
  ProcedureRecord* procedure = waiting_procedure(step, exchange);
  if (procedure == nullptr) return;
  end(*procedure, step.sighting.time, ending);
  // This frame has been heard already, so it is the first to show that none was missing before it.
  if (procedure->awaited == step.direction() && step.continuity == Continuity::runs_on &&
      procedure->silence == Silence::unknown)
    procedure->silence = Silence::proven;
  // One pass cannot go back to the message itself.
  if (procedure->is_at_limit || procedure->silence_is_reported) return;
  if (const auto silence = silence_of(step.ledger, *procedure)) {
    step.note(*silence);
    procedure->silence_is_reported = true;
  }
}

void give_way_to_attach(Step& step, const Exchange& exchange) {
  // One that began just now may be for this attach, out of order.
  if (exchange.first != 0 && step.since(step.ledger.message(exchange.first).time) > window::clock_skew)
    abandon(step, exchange, Ending::collision);
}

Answer link_answer(Step& step, const Exchange& exchange, MessageType request) {
  if (exchange.first == 0) return Answer::none;
  MessageRecord& first = step.ledger.message(exchange.first);
  const Time wait = step.since(step.ledger.message(exchange.last).time);
  if (first.type != request || wait > stretched(step, window::latest_answer)) return Answer::none;
  if (first.answered_by != 0) {
    // A second answer belongs to a retransmission, or else to a request that was missed.
    if (exchange.last == exchange.first || step.ledger.message(first.answered_by).type != step.record.type)
      return Answer::none;
    step.record.repeats = first.answered_by;
  }
  step.record.answers = exchange.first;
  step.record.procedure = first.procedure;
  if (first.answered_by != 0) return Answer::again;
  first.answered_by = step.id;
  if (step.direction() == Direction::uplink) hold_up_request(step.ledger, step.phone, false);
  first.is_delivered = !first.has_rival && step.is_sure({exchange.first});
  return Answer::first;
}

void doubt_silence(Step& step, const Exchange& exchange) {
  ProcedureRecord* procedure = waiting_procedure(step, exchange);
  if (procedure != nullptr && procedure->silence != Silence::hidden) procedure->silence = Silence::doubted;
}

void keep_as_early_answer(Step& step, EarlyAnswer answer) {
  answer.id = step.id;
  step.phone.early_answers.push_back_latest(answer);
  // An answer without a request shows frames to be missing or out of order, unless it is simply wrong.
  const bool may_be_wrong =
      step.record.finding_count != 0 && step.run.awaits_proof_of(step.record.first_finding);
  if (!may_be_wrong || step.link.has_several_clocks) step.run.note_disorder(step.id, step.sighting.time);
}

std::optional<EarlyAnswer> adopt_early_answer(Step& step, std::initializer_list<MessageType> types,
                                              const EarlyAnswer& fits) {
  const bool in_log = step.sighting.link == Sighting::Link::phone_log;
  // Behind a gap, its request is more likely the frame that is missing. But an MS does not ask again just
  // after an answer, so where clocks are known to differ, they are the likelier cause.
  const bool blames_gap = step.continuity == Continuity::gap &&
                          !(step.link.has_several_clocks && step.direction() == Direction::uplink);
  if (!in_log && (!step.record.has_time || blames_gap)) return {};
  const auto agree = [](Code one, Code other) { return !one || !other || one == other; };
  const auto& answers = step.phone.early_answers;
  for (std::size_t i = answers.size(); i-- > 0;) {
    const EarlyAnswer& early = answers[i];
    MessageRecord& answer = step.ledger.message(early.id);
    if (answer.answers != 0 ||
        std::chrono::abs(step.since(answer.time)) > (in_log ? window::reordering : window::clock_skew) ||
        std::find(types.begin(), types.end(), answer.type) == types.end() ||
        answer.direction == step.direction() || !agree(early.reference, fits.reference) ||
        !agree(early.identity_type, fits.identity_type)) {
      continue;
    }
    step.link.has_several_clocks |= !in_log;
    step.run.note_disorder(early.id, answer.time);
    answer.answers = step.id;
    answer.procedure = step.record.procedure;
    step.record.answered_by = early.id;
    step.record.is_delivered = true;
    return early;
  }
  return {};
}

void conclude(ProcedureRecord& procedure, Outcome outcome, Code cause) {
  procedure.outcome = outcome;
  procedure.cause = cause;
  procedure.awaited = Direction::unknown;
  procedure.authentication_failed = procedure.is_held_up = procedure.is_provisional = false;
}

void conclude(Step& step, Outcome outcome, Code cause) {
  step.record.debt = Debt::none;
  if (step.record.procedure == 0) return;
  conclude(step.ledger.procedure(step.record.procedure), outcome, cause);
  step.record.outcome = outcome;
}

void conclude_for_now(Step& step, Outcome outcome, Time until) {
  conclude(step, outcome);
  if (ProcedureRecord* procedure = step.ledger.procedure_of(step.id)) {
    procedure->is_provisional = true;
    procedure->deadline = until;
  }
}

void check_collision(Step& step, const ProcedureRecord* procedure, const char* clause) {
  if (procedure == nullptr || procedure->ending != Ending::collision ||
      step.run.has_gap_since(procedure->request))
    return;
  step.note({.rule = Rule::collision_mishandled,
             .own_clause = clause,
             .element = name_of(step.record.type),
             .wanted = step.ledger.frame_of(procedure->request)});
}

}  // namespace gmm
