#include "tracking/procedures/service_request.h"

#include "tracking/procedures/accept_rules.h"
#include "tracking/procedures/step.h"

namespace gmm {
namespace {

void on_service_request(Step& step, const Claim& claim) {
  infer_attach_from_use(step, claim);
  const RequestKind kind{ProcedureKind::service_request, Variant::none, t3317, MessageType::service_accept,
                         MessageType::service_reject};
  const Request request = on_request(step, claim, kind);
  // Only RANAP is sure to show security mode control.
  if (step.sighting.link != Sighting::Link::iu) step.ledger.procedure_of(step.id)->silence = Silence::hidden;
  if (request == Request::fresh) step.phone.state = GmmState::service_request_initiated;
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
  step.phone.state = GmmState::registered;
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

void note_security_command(Ledger& ledger, const Phone& phone, bool is_waiting) {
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
  phone.state = GmmState::registered;
  // No message marks this, so the request shows it.
  phone.pdp_contexts.synchronise(Message(), true, ledger.message(procedure->request), procedure->request);
}

}  // namespace gmm
