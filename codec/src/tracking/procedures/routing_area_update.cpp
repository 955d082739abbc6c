#include "tracking/procedures/routing_area_update.h"

#include "tracking/procedures/addressing.h"
#include "tracking/procedures/step.h"

namespace gmm {
namespace {

Variant update_variant(const Message& request) {
  if (!request.update_type) return Variant::none;
  if (request.update_type->type == UpdateType::periodic) return Variant::periodic;
  return request.update_type->is_combined() ? Variant::combined : Variant::normal;
}

// 4.7.5.2.3. A periodic update of an MS that is attached for both services gets this result too (4.7.5.1.3).
void check_update_result(Step& step, const ProcedureRecord& procedure) {
  const auto& result = step.message.update_result;
  if (!result || !result->is_combined() || procedure.variant != Variant::normal || step.phone.request.flawed)
    return;
  step.judge({.rule = Rule::combined_result_unrequested,
              .bits = step.bits_of(result),
              .own_clause = "4.7.5.2",
              .wanted = step.frame_of(procedure.request)},
             grounds_of_request(step));
}

constexpr AcceptKind update_acceptance{ProcedureKind::routing_area_update,
                                       MessageType::update_request,
                                       MessageType::update_accept,
                                       MessageType::update_complete,
                                       t3350_in_update,
                                       "4.7.5.1.3",
                                       check_update_result};

void on_update_request(Step& step, const Claim& claim) {
  // A wrong old RAI in the right cell is another fault.
  const bool is_in_new_area =
      has_left_old_area(step, claim) && !same_codes(step.contact.area, step.held.current.rai);
  infer_attach_from_use(step, claim);
  const RequestKind kind{ProcedureKind::routing_area_update, update_variant(step.message), t3330,
                         MessageType::update_accept, MessageType::update_reject};
  if (on_request(step, claim, kind) == Request::spent) return;
  if (ProcedureRecord* procedure = step.ledger.procedure_of(step.id))
    procedure->old_area = claim.identity.rai;
  if (kind.variant == Variant::periodic && is_in_new_area)
    step.judge({.rule = Rule::periodic_update_in_new_area, .bits = step.bits_of(step.message.update_type)},
               {step.id});
  step.announce(Turn::update_begins);
  change_state(step, Event::update_request);
}

}  // namespace

void RoutingAreaUpdate::on_message(Step& step) {
  switch (step.record.type) {
    case MessageType::update_request: return on_update_request(step, *step.claim);
    case MessageType::update_accept: return on_accept(step, update_acceptance);
    case MessageType::update_complete: return on_complete(step, update_acceptance);
    case MessageType::update_reject: return on_reject(step);
    default: return;
  }
}

}  // namespace gmm
