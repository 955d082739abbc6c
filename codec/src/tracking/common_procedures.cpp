#include "tracking/exchanges.h"
#include "tracking/procedure_rules.h"
#include "tracking/procedures.h"

namespace gmm {
namespace {

using Type = MessageType;

bool is_retransmission(Step& step, Exchange& exchange, const Timer& timer) {
  return exchange.first != 0 && step.ledger.message(exchange.first).digest == step.record.digest &&
         (step.ledger.is_open(exchange) || step.record.type == Type::authentication_request) &&
         continue_exchange(step, exchange, timer);
}

/// Adds a request to those whose answers may still come. With none open, the earlier ones are done.
template <class Mask>
void add_awaited(Step& step, const Exchange& exchange, Mask& awaited) {
  if (!step.ledger.is_open(exchange) && exchange.transmissions <= 1) awaited = 0;
  awaited |= static_cast<Mask>(1U << step.record.detail);
}

}  // namespace

void lose_sight(Ledger& ledger, Subscriber& subscriber) {
  Activity& activity = subscriber.activity;
  subscriber.registration.up_to_date = false;
  subscriber.sanction.delivered = false;
  for (const Exchange* exchange :
       {&activity.request, &activity.network_detach, &activity.identification, &activity.reallocation}) {
    if (ledger.is_open(*exchange)) ledger.procedure_of(*exchange)->may_be_hidden = true;
  }
}

void on_authentication_request(Step& step) {
  const Message& message = step.message;
  Activity& activity = step.activity();
  step.record.detail = message.ac_reference ? message.ac_reference->number.value_or(0) & 0xf : 0;
  if (is_retransmission(step, activity.authentication, t3360)) return;
  add_awaited(step, activity.authentication, activity.references_asked);
  const bool wants_imeisv = message.imeisv_request && message.imeisv_request->value == 1;
  begin_procedure(step, activity.authentication, ProcedureKind::authentication, Variant::none, t3360,
                  (wants_imeisv ? Asked::imeisv : 0) | (message.rand ? Asked::challenge : 0));
  if (adopt_early_answer(step, {Type::authentication_response}, true) != nullptr) {
    conclude(step, Outcome::accepted);
  } else if (const MessageRecord* failure = adopt_early_answer(step, {Type::authentication_failure})) {
    conclude(step, Outcome::rejected, failure->detail);
  }
  const std::uint8_t algorithm =
      message.ciphering_algorithm ? message.ciphering_algorithm->algorithm.value_or(0) : 0;
  // Iu mode does not use the element.
  if (step.sighting.link != Sighting::Link::iu)
    check_cipher(step, algorithm, step.bits_of(message.ciphering_algorithm), "4.7.7");
  check_replayed_capabilities(step);
  if (algorithm != 0 && step.sighting.link == Sighting::Link::gb) lose_sight(step.ledger, *step.subscriber);
}

void on_authentication_answer(Step& step) {
  const Message& message = step.message;
  Activity& activity = step.activity();
  Exchange& exchange = activity.authentication;
  const bool is_failure = message.type == Type::authentication_failure;
  const Code detail = is_failure ? (message.cause ? message.cause->cause : Code())
                                 : (message.ac_reference ? message.ac_reference->number : Code());
  step.record.detail = detail.value_or(0);
  const std::uint8_t asked_reference = exchange.first != 0 ? step.ledger.message(exchange.first).detail : 0;
  const bool other_reference = !is_failure && detail && detail != asked_reference;
  if (other_reference && (activity.references_asked >> (*detail & 0xf) & 1) != 0) return;
  if (link_answer(step, exchange, Type::authentication_request) != Answer::first) return;
  conclude(step, is_failure ? Outcome::rejected : Outcome::accepted, is_failure ? detail : Code());
  if (!is_failure) check_authentication_response(step, is_timely(step, exchange, t3360));
}

void on_authentication_reject(Step& step) {
  Activity& activity = step.activity();
  if (activity.authentication.first != 0 && is_timely(step, activity.authentication, t3310)) {
    step.record.answers = activity.authentication.first;
    step.record.procedure = step.ledger.message(activity.authentication.first).procedure;
    conclude(step, Outcome::rejected);
  }
  if (step.ledger.is_open(activity.request))
    step.ledger.procedure_of(activity.request)->outcome = Outcome::aborted;
  impose(step, Combined::unknown);
}

void on_identity_request(Step& step) {
  Activity& activity = step.activity();
  const std::uint8_t type = step.message.identity_type ? step.message.identity_type->type.value_or(0) : 0;
  // 10.5.5.9: the other codes ask for the IMSI.
  step.record.detail = type >= MobileIdentity::imsi && type <= MobileIdentity::tmsi
                           ? type
                           : std::uint8_t{MobileIdentity::imsi};
  if (is_retransmission(step, activity.identification, t3370)) return;
  add_awaited(step, activity.identification, activity.identities_asked);
  begin_procedure(step, activity.identification, ProcedureKind::identification, Variant::none, t3370,
                  step.message.cut ? 0 : 1);
  if (adopt_early_answer(step, {Type::identity_response}, true) != nullptr) conclude(step, Outcome::accepted);
}

void on_identity_response(Step& step) {
  Activity& activity = step.activity();
  Exchange& exchange = activity.identification;
  const auto& identity = step.message.mobile_identity;
  const std::uint8_t type = step.record.detail = identity ? identity->type.value_or(0) & 7 : 0;
  const std::uint8_t wanted = exchange.first != 0 ? step.ledger.message(exchange.first).detail : 0;
  // An MS without the identity says "no identity".
  const bool other_type = type != wanted && type != MobileIdentity::none;
  if (other_type && (activity.identities_asked >> type & 1) != 0) return;
  if (link_answer(step, exchange, Type::identity_request) != Answer::first) return;
  conclude(step, Outcome::accepted);
  if (other_type && exchange.asked != 0) {
    step.report({.rule = Rule::identity_not_as_requested,
                 .bits = step.bits_of(identity),
                 .seen = type,
                 .wanted = wanted,
                 .unproven = !is_timely(step, exchange, t3370)});
  }
}

void on_reallocation_command(Step& step) {
  Activity& activity = step.activity();
  if (is_retransmission(step, activity.reallocation, t3350)) return;
  const bool updating =
      step.ledger.is_open(activity.request) &&
      step.ledger.procedure_of(activity.request)->kind == ProcedureKind::routing_area_update &&
      is_timely(step, activity.request, t3330);
  ProcedureRecord& procedure =
      begin_procedure(step, activity.reallocation, ProcedureKind::ptmsi_reallocation, Variant::none, t3350);
  give_identity(step);
  // 4.7.5.1.5 h: the MS ignores it during an update. Unless the accept was missed, which the complete will
  // show.
  if (updating) procedure.outcome = Outcome::aborted;
  if (updating) step.subscriber->registration.up_to_date = false;
  if (adopt_early_answer(step, {Type::reallocation_complete}) != nullptr) {
    conclude(step, Outcome::accepted);
    step.subscriber->registration.settled = true;
  }
}

void on_reallocation_complete(Step& step) {
  const Answer answer = link_answer(step, step.activity().reallocation, Type::reallocation_command);
  if (answer == Answer::none) step.subscriber->registration.up_to_date = false;
  if (answer != Answer::first) return;
  check_collision(step);
  conclude(step, Outcome::accepted);
  step.subscriber->registration.settled = true;
}

}  // namespace gmm
