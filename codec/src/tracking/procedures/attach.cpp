#include "tracking/procedures/step.h"

namespace gmm {
namespace {

Variant attach_variant(const Message& request) {
  if (!request.attach_type) return Variant::none;
  if (request.attach_type->type == AttachType::emergency) return Variant::emergency;
  return request.attach_type->is_combined() ? Variant::combined : Variant::normal;
}

// 4.7.3.1.3: an attach with the IMSI or the IMEI gets a P-TMSI.
void check_allocation(Step& step) {
  const MsRequest& request = step.phone.request;
  if ((!request.claim.by_imsi && !request.claim.by_imei) || !step.lacks(step.message.allocated_ptmsi)) return;
  // Any other request on a random TLLI had no P-TMSI either, so no loss excuses it.
  const Grounds grounds = step.phone.attach.on_random_tlli
                              ? Grounds{request.exchange.first, Unless::other_link}
                              : grounds_of_request(step);
  step.judge({.rule = Rule::ptmsi_not_allocated,
              .field = request.claim.by_imsi ? "IMSI" : "IMEI",
              .wanted = step.frame_of(request.exchange.first)},
             grounds);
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

}  // namespace

void on_attach_request(Step& step, const Claim& claim) {
  Phone& phone = step.phone;
  const RequestKind kind{ProcedureKind::attach, attach_variant(step.message), t3310,
                         MessageType::attach_accept, MessageType::attach_reject};
  if (on_request(step, claim, kind) == Request::spent) return;
  phone.attach = {.on_random_tlli = step.sighting.tlli && is_random(*step.sighting.tlli),
                  .is_for_emergency = kind.variant == Variant::emergency};
  // 4.7.7.6 c and d, 4.7.8.4 c and d, 4.7.6.4 c. One that began just now may be for this request, out of
  // order.
  const auto give_way = [&](const Exchange& exchange) {
    if (exchange.first != 0 && step.since(step.ledger.message(exchange.first).time) > reordering_window / 2)
      abandon(step, exchange, Ending::collision);
  };
  give_way(phone.authentication.current.exchange);
  for (const Identification::Request& request : phone.identification.requests) give_way(request.exchange);
  give_way(phone.reallocation.exchange);
  // 4.7.4.2.4 d: the MS may have sent its accept before it.
  abandon(step, phone.detach.by_network, Ending::left_behind);
  phone.deregister();
  phone.state = GmmState::registered_initiated;
}

void on_attach_accept(Step& step) { on_accept(step, attach_acceptance); }

void on_attach_complete(Step& step) { on_complete(step, attach_acceptance); }

}  // namespace gmm
