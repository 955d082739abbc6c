#include "tracking/procedures/reallocation.h"

#include "tracking/procedures/step.h"

namespace gmm {
namespace {

void on_reallocation_command(Step& step, Reallocation& reallocation) {
  Exchange& exchange = reallocation.exchange;
  if (may_be_sent_again(step, exchange, t3350_in_reallocation) && has_same_octets(step, exchange) &&
      continue_exchange(step, exchange, t3350_in_reallocation))
    return;

  // 4.7.5.1.5 h, 4.7.4.1.4 d
  const ProcedureRecord* own = pending_request(step);
  reallocation.is_ignored = own != nullptr && own->silence == Silence::unknown &&
                            step.sighting.time <= own->deadline &&
                            (own->kind == ProcedureKind::routing_area_update ||
                             (own->kind == ProcedureKind::detach && !step.phone.request.stays_attached));
  abandon(step, exchange, Ending::left_behind);
  ProcedureRecord& procedure = begin_procedure(step, exchange, ProcedureKind::ptmsi_reallocation,
                                               Variant::none, t3350_in_reallocation);
  give_identity(step, true);
  if (adopt_early_answer(step, {MessageType::reallocation_complete})) {
    conclude(step, Outcome::accepted);
  } else if (reallocation.is_ignored) {
    end(procedure, step.sighting.time, Ending::collision);
    note_miss(step.record, Miss::crossed);
    step.facts.grant_is_unsure();
  }
}

void on_reallocation_complete(Step& step, const Reallocation& reallocation) {
  const Answer answer = link_answer(step, reallocation.exchange, MessageType::reallocation_command);
  if (answer == Answer::none) {
    keep_as_early_answer(step);
    step.facts.grant_is_unsure();
  }
  if (answer != Answer::first) return;
  if (reallocation.is_ignored && pending_request(step, ProcedureKind::routing_area_update) != nullptr)
    check_collision(step, step.ledger.procedure_of(step.id), "4.7.5.1.5");
  conclude(step, Outcome::accepted);
}

}  // namespace

void Reallocation::on_message(Step& step) {
  switch (step.record.type) {
    case MessageType::reallocation_command: return on_reallocation_command(step, *this);
    case MessageType::reallocation_complete: return on_reallocation_complete(step, *this);
    default: return;
  }
}

// 4.7.6.4 c to e
void Reallocation::on_turn(Step& step, Turn turn) const {
  if (turn == Turn::attach_begins) give_way_to_attach(step, exchange);
  if (turn == Turn::update_begins || turn == Turn::ms_detach_begins || turn == Turn::power_off)
    abandon(step, exchange, Ending::collision);
}

}  // namespace gmm
