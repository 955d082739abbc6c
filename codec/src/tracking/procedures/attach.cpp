#include "tracking/procedures/attach.h"

#include "tracking/procedures/step.h"

namespace gmm {
namespace {

Variant attach_variant(const Message& request) {
  if (!request.attach_type) return Variant::none;
  if (is_emergency(request)) return Variant::emergency;
  return request.attach_type->is_combined() ? Variant::combined : Variant::normal;
}

// 4.7.3.1.3: an attach with the IMSI or the IMEI gets a P-TMSI.
void check_allocation(Step& step) {
  const MsRequest& request = step.phone.request;
  if ((!request.claim.by_imsi && !request.claim.by_imei) || !step.lacks(step.message.allocated_ptmsi)) return;
  step.judge({.rule = Rule::ptmsi_not_allocated,
              .field = request.claim.by_imsi ? "IMSI" : "IMEI",
              .wanted = step.frame_of(request.exchange.first)},
             grounds_of_request(step));
}

// 4.7.3.2.3: only a combined attach can have a combined result.
void check_attach_result(Step& step, const ProcedureRecord& procedure) {
  const auto& result = step.message.attach_result;
  if (!result || !result->is_combined() || procedure.variant == Variant::combined ||
      step.phone.request.flawed || procedure.variant == Variant::none)
    return;
  step.judge({.rule = Rule::combined_result_unrequested,
              .bits = step.bits_of(result),
              .own_clause = "4.7.3.2",
              .wanted = step.frame_of(procedure.request)},
             grounds_of_request(step));
}

void check_attach_accept(Step& step, const ProcedureRecord& procedure) {
  check_allocation(step);
  check_attach_result(step, procedure);
}

constexpr AcceptKind attach_acceptance{ProcedureKind::attach,
                                       MessageType::attach_request,
                                       MessageType::attach_accept,
                                       MessageType::attach_complete,
                                       t3350_in_attach,
                                       "4.7.3.1.3",
                                       check_attach_accept};

void on_attach_request(Step& step, const Claim& claim) {
  Phone& phone = step.phone;
  const RequestKind kind{ProcedureKind::attach, attach_variant(step.message), t3310,
                         MessageType::attach_accept, MessageType::attach_reject};
  if (on_request(step, claim, kind) == Request::spent) return;
  phone.is_attached_for_emergency = kind.variant == Variant::emergency;
  step.announce(Turn::attach_begins);
  change_state(step, Event::attach_request);
}

}  // namespace

void Attach::on_message(Step& step) {
  switch (step.record.type) {
    case MessageType::attach_request: return on_attach_request(step, *step.claim);
    case MessageType::attach_accept: return on_accept(step, attach_acceptance);
    case MessageType::attach_complete: return on_complete(step, attach_acceptance);
    case MessageType::attach_reject: return on_reject(step);
    default: return;
  }
}

}  // namespace gmm
