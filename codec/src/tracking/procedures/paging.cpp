#include "tracking/procedures/paging.h"

#include <utility>

#include "tracking/ledger/windows.h"
#include "tracking/procedures/addressing.h"

namespace gmm {

void on_paging(Step& step) {
  Phone& phone = step.phone;
  ProcedureRecord* earlier = step.ledger.procedure_of(phone.paged_in);
  if (step.record.related.phase == Phase::refusal) {
    // TS 48.018 7.2: the MS sleeps in extended DRX. Another BSS may still reach it.
    if (earlier == nullptr || step.sighting.time > earlier->deadline) return;
    step.record.procedure = step.ledger.message(phone.paged_in).procedure;
    return conclude_for_now(step, Outcome::no_answer_due, earlier->deadline);
  }
  // Iu does not always show the direction.
  step.record.direction = Direction::downlink;
  if (earlier == nullptr || step.sighting.time > earlier->deadline) {
    // An MS that is paged may be in any service area.
    begin_related_procedure(step, ProcedureKind::paging, Variant::none, window::paging).sac.reset();
    check_state(step);
    check_new_identity_is_used(step);
    phone.paged_in = step.id;
  } else if (step.since(step.ledger.message(earlier->last_sent).time) < window::paging_in_each_cell) {
    // The SGSN pages in each BSS of the routing area at once.
    step.record.repeats = earlier->last_sent;
    step.record.is_copy = true;
  } else {
    const bool was_put_off = std::exchange(earlier->outcome, Outcome::open) != Outcome::open;
    continue_related_procedure(step, phone.paged_in, window::paging);
    if (was_put_off) earlier->silence = Silence::unknown;
  }
  phone.reception.last_paging = step.id;
  if (step.sighting.tlli) return;
  // 4.7.9.1.2: paging with the IMSI makes the MS detach by itself, and delete what it has stored.
  phone.values.forget({Value::key_number});
  phone.attempts = {};
  step.facts.grant_is_unsure();
}

void note_contact(Step& step) {
  if (step.direction() != Direction::uplink || party_of(step.record.related.matter) != Party::ms) return;
  const MessageId id = std::exchange(step.phone.paged_in, 0);
  MessageRecord& paging = step.ledger.message(id);
  ProcedureRecord& procedure = step.ledger.procedure(paging.procedure);
  if (step.sighting.time > procedure.deadline) return;
  paging.answered_by = step.id;
  if (paging.link == 0 && step.claim != nullptr && step.claim->type == MessageType::attach_request &&
      step.phone.beliefs.ms.states == ms_state::registered &&
      step.since(paging.time) > window::fastest_answer)
    delete_after_imsi_paging(step, id);
  conclude(procedure, Outcome::accepted);
}

}  // namespace gmm
