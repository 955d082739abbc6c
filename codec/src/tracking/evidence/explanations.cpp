#include "tracking/evidence/explanations.h"

#include <algorithm>

#include "tracking/evidence/outcomes.h"
#include "tracking/ledger/windows.h"

namespace gmm {
namespace {

// One IMSI with a flood of messages must not make each of its procedures slow.
constexpr std::ptrdiff_t most_core_messages = 64;

bool is_needed_by(const ProcedureRecord& procedure, const MessageRecord& message) {
  const Matter matter = message.related.matter;
  if (procedure.kind == ProcedureKind::pdp_activation)
    return matter == Matter::create_context &&
           (!message.nsapi || !procedure.nsapi || message.nsapi == procedure.nsapi);
  if (procedure.kind == ProcedureKind::pdp_deactivation)
    return matter == Matter::delete_context && procedure.variant == Variant::by_ms;
  const bool is_of_ms = procedure.kind <= ProcedureKind::routing_area_update ||
                        procedure.kind == ProcedureKind::service_request;
  return is_of_ms && !message.is_of_circuit_domain &&
         (matter == Matter::authentication_info || matter == Matter::update_location ||
          matter == Matter::context_transfer);
}

/// What the SGSN last asked for the procedure, or was last told, before that ended.
MessageId last_word_within(const Ledger& ledger, std::string_view imsi, const ProcedureRecord& procedure) {
  const std::span<const MessageId> all = ledger.core.messages_of(imsi);
  const MessageId answer = ledger.message(procedure.request).answered_by;
  const auto first = std::ranges::upper_bound(all, procedure.request);
  MessageId last = 0;
  for (auto id = first; id != all.end() && id - first < most_core_messages; ++id) {
    const MessageRecord& message = ledger.message(*id);
    if (answer != 0 ? *id > answer : message.time > procedure.deadline) break;
    if (is_needed_by(procedure, message) && message.repeats == 0) last = *id;
  }
  return last;
}

/// The cancellation or refusal since which the SGSN has not registered the subscriber, or 0.
MessageId loss_of_registration(const Ledger& ledger, std::string_view imsi, MessageId before) {
  const std::span<const MessageId> all = ledger.core.messages_of(imsi);
  const auto last = std::ranges::lower_bound(all, before);
  for (auto id = last; id != all.begin() && last - id < most_core_messages;) {
    const MessageRecord& message = ledger.message(*--id);
    const auto [matter, phase, list, cause] = message.related;
    if (message.is_of_circuit_domain || message.repeats != 0) continue;
    if (matter == Matter::cancel_location && phase == Phase::request) return *id;
    if (matter == Matter::update_location) return phase == Phase::refusal ? *id : 0;
  }
  return 0;
}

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
  Text start;
  start << (party == Party::other_sgsn ? "The old SGSN or MME"
            : party == Party::hlr      ? "The HLR"
                                       : "The GGSN");
  if (related.phase == Phase::answer) return {};
  start << (related.phase == Phase::refusal ? " refused " : " did not answer ")
        << name_of(Related{related.matter}).view();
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
    default: break;
  }
  return matter == Matter::llc_discarded  ? "The BSS discarded frames for the MS"
         : matter == Matter::radio_status ? "The BSS reported a radio failure"
                                          : "The radio network asked to release the connection";
}

}  // namespace

MessageId refusal_of_hlr(const Ledger& ledger, std::string_view imsi, const ProcedureRecord& procedure) {
  const MessageId id = last_word_within(ledger, imsi, procedure);
  const Related related = id != 0 ? ledger.message(id).related : Related();
  return party_of(related.matter) == Party::hlr && related.phase == Phase::refusal ? id : 0;
}

std::optional<Explanation> explain_failure(const Ledger& ledger, std::string_view imsi,
                                           const ProcedureRecord& procedure) {
  const Outcome outcome = outcome_of(ledger, procedure);
  const bool is_rejected = outcome == Outcome::rejected;
  if (!is_failure(outcome)) return {};
  // After a synch failure the SGSN asks the HLR anew, whose refusal then is the reason.
  if (const MessageId refusal = is_rejected ? refusal_of_hlr(ledger, imsi, procedure) : 0)
    return explain_by_core(ledger, refusal);
  // A reject is an answer, so neither the radio nor the cipher has kept one away.
  if (procedure.trouble != Trouble::none && is_rejected == (procedure.trouble >= Trouble::wrong_response)) {
    return explanation(ledger, procedure.troubled_in,
                       sentence_of(procedure.trouble, ledger.message(procedure.troubled_in).related.matter));
  }
  if (!is_rejected && outcome != Outcome::unanswered) return {};
  if (const MessageId word = last_word_within(ledger, imsi, procedure)) return explain_by_core(ledger, word);
  if (!is_for_want_of_subscription(procedure)) return {};
  const MessageId loss = loss_of_registration(ledger, imsi, procedure.request);
  if (loss == 0) return {};
  const bool is_cancelled = ledger.message(loss).related.matter == Matter::cancel_location;
  return explanation(
      ledger, loss,
      is_cancelled ? "The HLR had cancelled the subscriber" : "The HLR had refused the subscriber");
}

}  // namespace gmm
