#include "tracking/procedures/paging.h"

#include "tracking/ledger/windows.h"

namespace gmm {

void on_paging(Step& step) {
  Phone& phone = step.phone;
  // Iu does not always show the direction.
  step.record.direction = Direction::downlink;
  const ProcedureRecord* earlier = step.ledger.procedure_of(phone.paged_in);
  if (earlier == nullptr || step.sighting.time > earlier->deadline) {
    begin_related_procedure(step, ProcedureKind::paging, Variant::none, window::paging);
    phone.paged_in = step.id;
  } else if (step.since(step.ledger.message(earlier->last_sent).time) < window::paging_in_each_cell) {
    // The SGSN pages in each BSS of the routing area at once.
    step.record.repeats = earlier->last_sent;
    step.record.is_copy = true;
  } else {
    continue_related_procedure(step, phone.paged_in, window::paging);
  }
  phone.attempts.is_paged = true;
  if (step.sighting.tlli) return;
  // 4.7.9.1.2: paging with the IMSI makes the MS detach by itself, and delete what it has stored.
  phone.values.forget({Value::key_number});
  phone.attempts = {};
  step.facts.grant_is_unsure();
}

void note_contact(Step& step) {
  if (step.direction() != Direction::uplink || party_of(step.record.related.matter) != Party::ms) return;
  MessageRecord& paging = step.ledger.message(std::exchange(step.phone.paged_in, 0));
  ProcedureRecord& procedure = step.ledger.procedure(paging.procedure);
  if (step.sighting.time > procedure.deadline) return;
  paging.answered_by = step.id;
  conclude(procedure, Outcome::accepted);
}

}  // namespace gmm
