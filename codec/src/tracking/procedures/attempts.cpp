#include "tracking/procedures/step.h"

namespace gmm {
namespace {

using Type = MessageType;

constexpr int most_attempts = 5;

std::uint32_t in_seconds(Time time) { return static_cast<std::uint32_t>(std::max(time, Time{}) / 1s); }

std::uint32_t t3302_of(const Phone& phone) {
  const Known& given = phone.values[Value::t3302];
  return given ? given.value : in_seconds(default_t3302);
}

// 4.7.3, 4.7.5: a new routing area resets the counters. `delay` is the time from `failure` to the wait.
void count_failure(Step& step, const ProcedureRecord& procedure, MessageId failure, NextStep wait,
                   Time delay) {
  Phone& phone = step.phone;
  Attempts& attempts = phone.attempts;
  const int count =
      (attempts.area == procedure.area && attempts.kind == procedure.kind ? attempts.count : 0) + 1;
  const bool is_last = count >= most_attempts;
  const std::uint32_t seconds =
      is_last ? t3302_of(phone) : std::min(t3302_of(phone), in_seconds(t3311.period));
  attempts = {procedure.area,
              failure,
              seconds + in_seconds(delay),
              is_last ? NextStep::retry_after_t3302 : wait,
              static_cast<std::uint8_t>(count),
              procedure.kind,
              procedure.variant};
  if (is_last && procedure.kind == ProcedureKind::attach) delete_after_fifth_attempt(step, failure);
}

// 4.7.3.1.5 j, 4.7.5.1.5 j, 4.7.13.5
bool is_exempt_from_t3346(const Step& step, const Claim& claim) {
  const Message& request = step.message;
  const Phone& phone = step.phone;
  const Area before = phone.attempts.area, now = step.contact.area;
  const bool is_connected =
      step.sighting.link == Sighting::Link::iu && !step.run.has_restarted_since(phone.attempts.failed_in);
  const bool overrides_low_priority =
      phone.request.wishes.low_priority &&
      !(request.device_properties && request.device_properties->low_priority == 1);
  return phone.reception.last_paging > phone.attempts.failed_in || is_paging_response(request) ||
         overrides_low_priority || (is_connected && claim.type != Type::attach_request) ||
         (before != 0 && now != 0 && plmn_of(before) != plmn_of(now));
}

void report_wait(Step& step, Rule rule, Grounds grounds) {
  const Attempts& attempts = step.phone.attempts;
  const Type type = step.record.type;
  const Finding finding{
      .rule = rule,
      .own_clause = type == Type::attach_request   ? "4.7.3.1.5"
                    : type == Type::update_request ? "4.7.5.1.5"
                                                   : "4.7.13.5",
      .element = name_of(type),
      .field = attempts.count >= most_attempts ? "the fifth failed attempt" : "a protocol error",
      .seen = in_seconds(step.since(step.ledger.message(attempts.failed_in).time)),
      .wanted = step.frame_of(attempts.failed_in)};
  grounds.since = grounds.arrived = attempts.failed_in;
  step.judge(finding, grounds);
}

void check_back_off(Step& step, const Claim& claim, Time waited) {
  const Attempts& attempts = step.phone.attempts;
  if (waited >= at_least(std::chrono::seconds(attempts.wait_seconds)) || is_exempt_from_t3346(step, claim))
    return;
  Grounds grounds{.circumstance = "an emergency, paging, or access classes 11 to 15 would allow it"};
  // An older MS takes the cause as any other failure.
  const bool breaks_t3311_too = claim.registers() && claim.type == step.phone.request.claim.type &&
                                attempts.kind != ProcedureKind::service_request &&
                                waited < t3311.at_least() && attempts.area != 0 &&
                                attempts.area == step.contact.area;
  if (!step.phone.capabilities.shows_release_10 && !breaks_t3311_too)
    grounds.excuse = {Doubt::release, "an MS from before Release 10 has no T3346"};
  report_wait(step, Rule::retry_before_t3346, grounds);
}

void check_retry(Step& step, Time waited) {
  const Attempts& attempts = step.phone.attempts;
  const ProcedureRecord& retry = *step.ledger.procedure_of(step.id);
  if (retry.variant != attempts.variant || step.contact.area != attempts.area) return;
  // 4.2.4.2.2, 4.2.5.1.4: after these causes a new cell calls for the retry. Only Gb names the cell.
  const Rejection& rejection = step.phone.rejection;
  if (rejection.message == attempts.failed_in && rejection.cause >= 48 && rejection.cause <= 63 &&
      (step.record.cell == 0 ||
       step.record.cell != step.ledger.message(step.phone.request.exchange.last).cell))
    return;
  Grounds grounds{.circumstance = "the user or an upper layer may have prompted the MS"};
  if (attempts.area == 0)
    grounds.excuse = {Doubt::elsewhere,
                      "this carrier does not show whether the MS has entered another routing area"};
  if (waited < at_least(std::chrono::seconds(attempts.wait_seconds)))
    return report_wait(
        step, attempts.count >= most_attempts ? Rule::retry_before_t3302 : Rule::retry_before_t3311, grounds);
  if (attempts.wait != NextStep::retry_after_t3302 ||
      waited >= at_least(std::chrono::seconds(t3302_of(step.phone))))
    return;
  report_wait(step, Rule::retry_before_t3302,
              {.excuse = {Doubt::release, "after this cause the MS should wait for T3302, but need not"}});
}

}  // namespace

void count_reject(Step& step, const Reaction& reaction) {
  const Message& reject = step.message;
  const ProcedureRecord& procedure = *step.ledger.procedure_of(step.id);
  Attempts& attempts = step.phone.attempts;
  if (procedure.variant == Variant::emergency) return;
  if (reaction.next_step == NextStep::wait_for_t3346) {
    // Without integrity protection the MS draws a value of its own, so only the lesser of the two is sure.
    const std::uint32_t seconds = std::min(*reject.t3346->seconds(), in_seconds(least_random_t3346));
    attempts = {step.contact.area, step.id, seconds, reaction.next_step, 0, procedure.kind};
  } else if (reaction.next_step == NextStep::retry_after_t3311 ||
             reaction.next_step == NextStep::retry_after_t3302) {
    count_failure(step, procedure, step.id, reaction.next_step, {});
    if (reaction.next_step == NextStep::retry_after_t3311 && step.phone.most_attempts < most_attempts)
      step.owe(Debt::retry);
  } else if (reject.type != Type::service_reject) {
    attempts = {};
  }
  if (reaction.next_step == NextStep::attach && attempts.wait != NextStep::wait_for_t3346)
    step.owe(Debt::attach);
}

void count_silence(Step& step, const Claim& claim) {
  const ProcedureRecord* procedure = pending_request(step);
  if (procedure == nullptr || procedure->kind > ProcedureKind::routing_area_update ||
      !procedure->is_at_limit || procedure->variant == Variant::emergency || !claim.registers())
    return;
  count_failure(step, *procedure, procedure->last_sent, NextStep::retry_after_t3311, t3310.period);
}

void check_wait(Step& step, const Claim& claim) {
  Attempts& attempts = step.phone.attempts;
  if (attempts.failed_in == 0 || claim.type == Type::detach_request || is_emergency(step.message)) return;
  const MessageRecord& failure = step.ledger.message(attempts.failed_in);
  const bool is_timed = step.record.has_time && failure.has_time;
  const Time waited = step.since(failure.time);
  if (attempts.wait == NextStep::wait_for_t3346)
    return is_timed ? check_back_off(step, claim, waited) : void();
  if (step.ledger.procedure_of(step.id)->kind != attempts.kind) return;
  if (is_timed) check_retry(step, waited);
  attempts.failed_in = 0;
  // The MS has not counted what it has not got. When T3302 runs out it counts anew, and it may have been
  // running.
  if (doubt_of_delivery(failure) && attempts.count != 0) --attempts.count;
  if (attempts.count >= most_attempts || !is_timed ||
      waited >= at_least(std::chrono::seconds(t3302_of(step.phone))))
    attempts.count = 0;
}

bool follows_failed_attach(const Step& step, const Claim& claim) {
  const MessageId before = step.phone.request.exchange.first;
  // A count of LLC that starts above 0 shows a try that the air has lost.
  const bool follows_lost_try = step.sighting.llc_sequence > 0 && step.continuity != Continuity::runs_on;
  return claim.type == Type::attach_request &&
         (follows_lost_try || (step.phone.request.claim.type == Type::attach_request &&
                               before > step.phone.registration.last_grant));
}

}  // namespace gmm
