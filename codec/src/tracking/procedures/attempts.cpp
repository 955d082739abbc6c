#include "tracking/procedures/step.h"

namespace gmm {
namespace {

constexpr int most_attempts = 5;
// Table 11.3a
constexpr std::uint32_t default_t3302 = 12 * 60;
constexpr std::uint32_t least_random_t3346 = 15 * 60;

// 4.7.3, 4.7.5: a new routing area resets the counters.
void count_failure(Attempts& attempts, Area area, MessageId failure, NextStep wait, std::uint32_t t3302) {
  const int count = (attempts.area == area ? attempts.count : 0) + 1;
  const bool is_last = count >= most_attempts || wait == NextStep::retry_after_t3302;
  attempts = {area, failure, is_last ? t3302 : static_cast<std::uint32_t>(t3311.period / 1s),
              is_last ? NextStep::retry_after_t3302 : wait, static_cast<std::uint8_t>(count)};
}

// Without integrity protection the MS uses a value of its own, so only the lesser of the two is sure.
std::uint32_t least_seconds(const GprsTimer* given, std::uint32_t own) {
  return std::min(given != nullptr ? given->seconds().value_or(own) : own, own);
}

void count_silence(Step& step) {
  const Exchange& request = step.phone.request.exchange;
  const ProcedureRecord* procedure = pending_request(step);
  if (procedure == nullptr || procedure->kind > ProcedureKind::routing_area_update ||
      request.transmissions < most_transmissions)
    return;
  Attempts& attempts = step.phone.attempts;
  count_failure(attempts, procedure->area, request.last, NextStep::retry_after_t3311, default_t3302);
  // A sixth transmission has a rule of its own.
  if (attempts.wait == NextStep::retry_after_t3311) attempts.failed_in = 0;
}

bool is_exempt_from_t3346(const Step& step) {
  const Message& request = step.message;
  constexpr std::uint8_t paging_response = 2;
  const Area before = step.phone.attempts.area, now = step.contact.area;
  return (request.service_type && request.service_type->type == paging_response) ||
         (before != 0 && now != 0 && plmn_of(before) != plmn_of(now));
}

}  // namespace

void count_reject(Step& step, const Reaction& reaction) {
  const Message& reject = step.message;
  Attempts& attempts = step.phone.attempts;
  const Area area = step.contact.area;
  if (reaction.next_step == NextStep::wait_for_t3346) {
    attempts = {area, step.id, least_seconds(reject.usable(reject.t3346), least_random_t3346),
                reaction.next_step};
  } else if (reaction.next_step == NextStep::retry_after_t3311 ||
             reaction.next_step == NextStep::retry_after_t3302) {
    count_failure(attempts, area, step.id, reaction.next_step,
                  least_seconds(reject.usable(reject.t3302), default_t3302));
  } else if (reject.type != MessageType::service_reject) {
    attempts = {};
  }
}

void check_wait(Step& step, const Claim& claim) {
  const bool is_emergency =
      step.message.attach_type && step.message.attach_type->type == AttachType::emergency;
  if (claim.type == MessageType::detach_request || is_emergency) return;
  count_silence(step);
  Attempts& attempts = step.phone.attempts;
  const MessageId failure = attempts.failed_in;
  const bool backs_off = attempts.wait == NextStep::wait_for_t3346;
  if (failure == 0 || (!backs_off && claim.type == MessageType::service_request)) return;
  const int count = attempts.count;
  if (!backs_off) attempts.failed_in = 0;
  if (count >= most_attempts) attempts.count = 0;

  const MessageRecord& failed = step.ledger.message(failure);
  const Time waited = step.since(failed.time);
  const Area area = step.contact.area;
  if (!step.record.has_time || !failed.has_time ||
      waited >= std::chrono::seconds(attempts.wait_seconds) * 4 / 5 ||
      (backs_off ? is_exempt_from_t3346(step) : area != attempts.area) ||
      (failed.direction == Direction::downlink && may_have_missed(step, failure)))
    return;
  step.note({.rule = backs_off                                      ? Rule::retry_before_t3346
                     : attempts.wait == NextStep::retry_after_t3302 ? Rule::retry_before_t3302
                                                                    : Rule::retry_before_t3311,
             .own_clause = claim.type == MessageType::attach_request   ? "4.7.3.1.5"
                           : claim.type == MessageType::update_request ? "4.7.5.1.5"
                                                                       : "4.7.13.5",
             .element = name_of(claim.type),
             .field = count >= most_attempts ? "the fifth failed attempt" : "a protocol error",
             .seen = static_cast<std::uint32_t>(std::max(waited, Time{}) / 1s),
             .wanted = failed.frame});
}

}  // namespace gmm
