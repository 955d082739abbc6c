#include "tracking/procedures/hlr.h"

#include "tracking/evidence/explanations.h"
#include "tracking/ledger/windows.h"
#include "tracking/procedures/step.h"

namespace gmm {

void check_hlr_before_accept(Step& step, ProcedureRecord& procedure) {
  // 4.7.3.1.3: an emergency needs no subscription.
  if (step.phone.is_attached_for_emergency) return;
  // Without a new vector the SGSN may still go on with an old one.
  const MessageId refusal = refusal_of_hlr(step.ledger, step.imsi(), procedure);
  if (refusal == 0 || step.ledger.message(refusal).related.matter != Matter::update_location) return;
  procedure.refused_in = refusal;
}

void note_refusal_of_hlr(Ledger& ledger, const Phone& phone, MessageId refusal) {
  const MessageId accept = phone.acceptance.exchange.first;
  ProcedureRecord* procedure = ledger.procedure_of(accept);
  if (procedure == nullptr || phone.state != GmmState::registered || phone.is_attached_for_emergency ||
      ledger.message(refusal).time - ledger.message(accept).time > window::late_refusal)
    return;
  procedure->refused_in = refusal;
}

void note_accept_withdrawn(Step& step) {
  ProcedureRecord* procedure = step.ledger.procedure_of(step.phone.acceptance.exchange.first);
  if (procedure != nullptr && procedure->refused_in != 0 &&
      step.since(step.ledger.message(procedure->refused_in).time) < window::taking_back)
    procedure->refused_in = 0;
}

}  // namespace gmm
