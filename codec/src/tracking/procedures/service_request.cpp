#include "tracking/procedures/service_request.h"

#include "tracking/procedures/accept_rules.h"
#include "tracking/procedures/step.h"

namespace gmm {
namespace {

// 4.7.13 b and c
void check_service_type(Step& step) {
  constexpr std::uint8_t data = 1;
  const Phone& phone = step.phone;
  const Message& request = step.message;
  Finding finding{.rule = Rule::service_type_without_reason,
                  .bits = step.bits_of(request.service_type),
                  .blamed = Side::ms};
  const auto* contexts = request.usable(request.pdp_context_status);
  if (request.service_type && request.service_type->type == data && contexts != nullptr &&
      contexts->mask() == 0) {
    finding.element = "data";
    finding.field = "the MS lists no active context";
    step.judge(finding,
               {.since = step.id, .excuse = {Doubt::circumstance, "a context may have ended just then"}});
  }
  // A paging names the IMSI, and has no number that would show its loss.
  const MessageId paging = phone.reception.last_paging, before = phone.request.exchange.first;
  if (!is_paging_response(request) || !step.ledger.trusts_capture ||
      step.sighting.link != Sighting::Link::iu || step.imsi().empty() ||
      phone.beliefs.ms.states != ms_state::registered || paging >= before ||
      (paging != 0 && step.since(step.ledger.message(paging).time) < window::paging))
    return;
  finding.element = "paging response";
  finding.field = "the network has not paged the MS";
  step.judge(finding, {before});
}

void on_service_request(Step& step, const Claim& claim) {
  check_service_type(step);
  infer_attach_from_use(step, claim);
  const RequestKind kind{ProcedureKind::service_request, Variant::none, t3317, MessageType::service_accept,
                         MessageType::service_reject};
  const Request request = on_request(step, claim, kind);
  // Only RANAP is sure to show security mode control.
  if (step.sighting.link != Sighting::Link::iu) step.ledger.procedure_of(step.id)->silence = Silence::hidden;
  if (request == Request::fresh) change_state(step, Event::service_request);
}

void on_service_accept(Step& step) {
  const Answer answer = link_answer(step, step.phone.request.exchange, MessageType::service_request);
  if (answer == Answer::none) keep_as_early_answer(step);
  if (answer == Answer::first) {
    conclude(step, Outcome::accepted);
    check_protocol_error_handling(step, {});
    check_contexts(step, "4.7.13.3");
  }
  step.phone.pdp_contexts.synchronise(step.message, answer == Answer::first, step.record, step.id);
  change_state(step, Event::accepted);
}

}  // namespace

void ServiceRequest::on_message(Step& step) {
  switch (step.record.type) {
    case MessageType::service_request: return on_service_request(step, *step.claim);
    case MessageType::service_accept: return on_service_accept(step);
    case MessageType::service_reject: return on_reject(step);
    default: return;
  }
}

void note_security_command(Ledger& ledger, Phone& phone, bool is_waiting) {
  phone.values.forget({Value::answered_rand});
  ProcedureRecord* procedure = ledger.procedure_of(phone.request.exchange.first);
  if (procedure != nullptr && procedure->kind == ProcedureKind::service_request)
    procedure->silence = is_waiting ? Silence::hidden : Silence::unknown;
}

void accept_service_unsaid(Ledger& ledger, Phone& phone, Time time) {
  ProcedureRecord* procedure = ledger.procedure_of(phone.request.exchange.first);
  if (procedure == nullptr || procedure->kind != ProcedureKind::service_request ||
      procedure->outcome != Outcome::open || procedure->ending != Ending::none ||
      time > procedure->deadline + t3317.period) {
    return;
  }
  conclude(*procedure, Outcome::accepted);
  change_state(phone, Event::accepted, procedure->request);
  // No message marks this, so the request shows it.
  phone.pdp_contexts.synchronise(Message(), true, ledger.message(procedure->request), procedure->request);
}

}  // namespace gmm
