#include "tracking/evidence/explanations.h"

#include <algorithm>

#include "tracking/evidence/core_evidence.h"
#include "tracking/evidence/outcomes.h"

namespace gmm {
namespace {

bool is_for_want_of_subscription(const ProcedureRecord& procedure) {
  // 6.1.3.1.3: requested service option not subscribed
  if (procedure.kind == ProcedureKind::pdp_activation) return procedure.cause == 33;
  // 4.7.5.1.4, 4.7.13.4: these two causes say that the SGSN has no context.
  return procedure.kind != ProcedureKind::attach && cause_list_of(procedure.kind) == CauseList::gmm &&
         (procedure.cause == 9 || procedure.cause == 10);
}

Explanation explanation(const Ledger& ledger, MessageId id, std::string_view start) {
  const MessageRecord& message = ledger.message(id);
  Explanation found{message.frame};
  found.sentence << start;
  if (const Code cause = message.related.cause)
    found.sentence << ": " << name_of_cause(message.related.cause_list, *cause).view();
  found.sentence << '.';
  return found;
}

std::optional<Explanation> explain_by_core(const Ledger& ledger, MessageId id) {
  const Related related = ledger.message(id).related;
  const Party party = party_of(related.matter);
  const char* const name = party == Party::other_sgsn ? "old SGSN or MME" : name_of(party);
  const Text asked = name_of(Related{related.matter});
  Text start;
  if (related.phase == Phase::returned) {
    start << asked.view() << " did not reach the " << name << ", and came back";
  } else {
    start << "The " << name << (related.phase == Phase::refusal ? " refused " : " did not answer ")
          << asked.view();
  }
  if (related.phase == Phase::request && ledger.message(id).answered_by != 0) start << " in time";
  return explanation(ledger, id, start.view());
}

const char* sentence_of(Trouble trouble, Matter matter) {
  switch (trouble) {
    case Trouble::old_key:
      return "The network ciphered with the key of an earlier challenge, so the MS could not read it";
    case Trouble::wrong_response:
      return "The response does not match the vector, so the SIM and the HLR have different keys or "
             "algorithms";
    case Trouble::refused_by_sim: return "The SIM refused the challenge";
    case Trouble::reset: return "A reset cut the link between the SGSN and the radio network";
    default: break;
  }
  if (matter == Matter::suspend) return "The MS was suspended for a call, and could not use GPRS";
  if (matter == Matter::returned_frame) return "A frame could not be delivered, and came back to its sender";
  return matter == Matter::llc_discarded  ? "The BSS discarded frames for the MS"
         : matter == Matter::radio_status ? "The BSS reported a radio failure"
                                          : "The radio network asked to release the connection";
}

}  // namespace

std::optional<Explanation> explain_failure(const Ledger& ledger, std::string_view imsi,
                                           const ProcedureRecord& procedure) {
  const Outcome outcome = outcome_of(ledger, procedure);
  const bool is_rejected = outcome == Outcome::rejected;
  if (!is_failure(outcome)) return {};
  const CoreEvidence core(ledger, imsi, procedure);
  // After a synch failure the SGSN asks the HLR anew, whose refusal then is the reason.
  if (const MessageId refusal = is_rejected ? core.refusal_of_hlr() : 0)
    return explain_by_core(ledger, refusal);
  // A reject is an answer, so neither the radio nor the cipher has kept one away.
  if (procedure.trouble != Trouble::none && is_rejected == (procedure.trouble >= Trouble::wrong_response)) {
    return explanation(ledger, procedure.troubled_in,
                       sentence_of(procedure.trouble, ledger.message(procedure.troubled_in).related.matter));
  }
  if (!is_rejected && outcome != Outcome::unanswered) return {};
  if (const MessageId word = core.failure()) return explain_by_core(ledger, word);
  if (!is_for_want_of_subscription(procedure)) return {};
  const MessageId loss = core.loss_of_registration();
  if (loss == 0) return {};
  const bool is_cancelled = ledger.message(loss).related.matter == Matter::cancel_location;
  return explanation(
      ledger, loss,
      is_cancelled ? "The HLR had cancelled the subscriber" : "The HLR had refused the subscriber");
}

}  // namespace gmm
