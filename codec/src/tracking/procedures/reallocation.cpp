#include "tracking/procedures/step.h"

namespace gmm {

void on_reallocation_command(Step& step) {
  Phone& phone = step.phone;
  Exchange& exchange = phone.reallocation.exchange;
  if (is_waiting(step, exchange) && has_same_octets(step, exchange) &&
      continue_exchange(step, exchange, t3350_in_reallocation))
    return;

  // 4.7.5.1.5 h, 4.7.4.1.4 d
  const ProcedureRecord* own = pending_request(step);
  phone.reallocation.is_ignored = own != nullptr && own->silence == Silence::unknown &&
                                  step.sighting.time <= own->deadline &&
                                  (own->kind == ProcedureKind::routing_area_update ||
                                   (own->kind == ProcedureKind::detach && !phone.detach.ms_stays_attached));
  abandon(step, exchange, Ending::left_behind);
  ProcedureRecord& procedure = begin_procedure(step, exchange, ProcedureKind::ptmsi_reallocation,
                                               Variant::none, t3350_in_reallocation);
  give_identity(step, true);
  if (adopt_early_answer(step, {MessageType::reallocation_complete})) {
    conclude(step, Outcome::accepted);
  } else if (phone.reallocation.is_ignored) {
    end(procedure, step.sighting.time, Ending::collision);
    phone.registration.forget_grant();
  }
}

void on_reallocation_complete(Step& step) {
  Phone& phone = step.phone;
  const Answer answer = link_answer(step, phone.reallocation.exchange, MessageType::reallocation_command);
  if (answer == Answer::none) {
    keep_as_early_answer(step);
    phone.registration.forget_grant();
  }
  if (answer != Answer::first) return;
  if (phone.reallocation.is_ignored && pending_request(step, ProcedureKind::routing_area_update) != nullptr)
    check_collision(step, step.ledger.procedure_of(step.id), "4.7.5.1.5");
  conclude(step, Outcome::accepted);
}

}  // namespace gmm
