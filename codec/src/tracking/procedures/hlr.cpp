#include "tracking/procedures/hlr.h"

#include "tracking/evidence/core_evidence.h"
#include "tracking/ledger/windows.h"
#include "tracking/procedures/step.h"

namespace gmm {

void check_hlr_before_accept(Step& step, ProcedureRecord& procedure) {
  // 4.7.3.1.3: an emergency needs no subscription.
  if (step.phone.is_attached_for_emergency) return;
  // Without a new vector the SGSN may still go on with an old one.
  const MessageId refusal = CoreEvidence(step.ledger, step.imsi(), procedure).refusal_of_hlr();
  if (refusal == 0 || step.ledger.message(refusal).related.matter != Matter::update_location) return;
  procedure.refused_in = refusal;
}

bool is_registering(const Ledger& ledger, const Phone& phone, Time time) {
  if (phone.request.exchange.first == 0) return false;
  const MessageId answer = ledger.message(phone.request.exchange.first).answered_by;
  return answer != 0 ? time - ledger.message(answer).time < window::queue
                     : time - ledger.message(phone.request.exchange.last).time < t3310.period;
}

void note_word_of_hlr(Ledger& ledger, const Phone& phone, std::string_view imsi, const CoreEntry& word) {
  const MessageId accept = phone.acceptance.exchange.first;
  ProcedureRecord* procedure = ledger.procedure_of(accept);
  const MessageRecord& record = ledger.message(word.id);
  if (procedure == nullptr || phone.state() != GmmState::registered || phone.is_attached_for_emergency ||
      record.time - ledger.message(accept).time > window::late_refusal || record.repeats != 0 ||
      !CoreEvidence(ledger, imsi, *procedure).is_own(word.sgsn))
    return;
  if (record.related.phase == Phase::refusal) procedure->refused_in = word.id;
  if (record.related.phase == Phase::answer) procedure->refused_in = 0;
}

Finding accept_despite_hlr(const Ledger& ledger, const ProcedureRecord& procedure) {
  return {.rule = Rule::accept_despite_hlr,
          .bits = {8, 8},
          .own_clause = procedure.kind == ProcedureKind::attach ? "4.7.3.1.4" : "4.7.5.1.4",
          .wanted = ledger.frame_of(procedure.refused_in),
          .blamed = Side::network};
}

void note_accept_withdrawn(Step& step) {
  ProcedureRecord* procedure = step.ledger.procedure_of(step.phone.acceptance.exchange.first);
  if (procedure != nullptr && procedure->refused_in != 0 &&
      step.since(step.ledger.message(procedure->refused_in).time) < window::taking_back)
    procedure->refused_in = 0;
}

}  // namespace gmm
