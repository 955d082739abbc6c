#include "tracking/evidence/explanations.h"

#include "tracking/evidence/core_evidence.h"
#include "tracking/evidence/outcomes.h"

namespace gmm {
namespace {

struct Failure {
  const Ledger& ledger;
  const ProcedureRecord& procedure;
  CoreEvidence core;
};

/// A set of outcomes.
enum Explains : std::uint8_t { reject = 1 << 0, no_answer = 1 << 1, no_complete = 1 << 2, abort = 1 << 3 };
constexpr unsigned any_silence = no_answer | no_complete | abort;

Explains kind_of(Outcome outcome) {
  return outcome == Outcome::rejected     ? reject
         : outcome == Outcome::unanswered ? no_answer
         : outcome == Outcome::incomplete ? no_complete
                                          : abort;
}

/// Finds the record of the frame that shows the reason, or else 0.
using Search = MessageId (*)(const Failure&);

template <Trouble Kind, Matter Of = Matter::none>
MessageId own(const Failure& failure) {
  const MessageId id = failure.procedure.troubled_in;
  return failure.procedure.trouble == Kind &&
                 (Of == Matter::none || failure.ledger.message(id).related.matter == Of)
             ? id
             : 0;
}

template <MessageId (CoreEvidence::*Find)() const, Matter Of = Matter::none>
MessageId in_core(const Failure& failure) {
  const MessageId id = (failure.core.*Find)();
  return id != 0 && (Of == Matter::none || failure.ledger.message(id).related.matter == Of) ? id : 0;
}

using Fits = bool (*)(const ProcedureRecord&);

template <ProcedureKind Kind, int... Causes>
bool is(const ProcedureRecord& procedure) {
  return procedure.kind == Kind && (sizeof...(Causes) == 0 || ((procedure.cause == Causes) || ...));
}

// 4.7.5.1.4, 4.7.13.4: causes 9 and 10 say that the SGSN has no context.
bool lacks_context(const ProcedureRecord& procedure) {
  return is<ProcedureKind::routing_area_update, 9, 10>(procedure) ||
         is<ProcedureKind::service_request, 9, 10>(procedure);
}

// Annex G.2, 6.1.3.1.3
bool lacks_subscription(const ProcedureRecord& procedure) {
  const bool is_of_gmm =
      cause_list_of(procedure.kind) == CauseList::gmm && procedure.cause >= 2 && procedure.cause <= 15;
  return is_of_gmm || is<ProcedureKind::pdp_activation, 8, 33>(procedure);
}

// An attach asks the HLR anew.
bool rests_on_earlier_registration(const ProcedureRecord& procedure) {
  return procedure.kind != ProcedureKind::attach && lacks_subscription(procedure);
}

// Without the HLR, an SGSN knows of a subscription only by its own lists.
bool may_be_for_want_of_hlr(const ProcedureRecord& procedure) { return !lacks_subscription(procedure); }

/// This evidence explains those failures. The first row that fits counts.
struct Reason {
  unsigned explains;
  Search search;
  /// The cause of the frame follows it. Null for the words of a transaction that has failed.
  const char* sentence;
  Fits fits = nullptr;
};

using Core = CoreEvidence;

// clang-format off
constexpr Reason reasons[] = {
    // After a synch failure the SGSN asks the HLR anew, whose answer then is the reason.
    {reject,               in_core<&Core::refusal_of_hlr>,  nullptr},
    {reject | no_answer,   in_core<&Core::lack_of_vectors>, "The HLR answered, but gave nothing to challenge the MS with"},

    {reject,               own<Trouble::wrong_response>, "The response does not match the vector, so the SIM and the HLR have different keys or algorithms"},
    {reject,               own<Trouble::right_response>, "The response matches the vector, but the SGSN refused it"},
    {reject,               own<Trouble::refused_by_sim>, "The SIM refused the challenge"},
    {reject | any_silence, own<Trouble::refused_by_radio, Matter::rab_assignment>, "The radio network could not set up the bearer"},
    {reject | any_silence, own<Trouble::refused_by_radio>, "The radio network refused security mode control"},
    // A reject is an answer, so none of these has kept one away.
    {any_silence, own<Trouble::status>,         "The receiver answered with GMM status"},
    {any_silence, own<Trouble::faulty_message>, "The message is faulty, so its receiver had to discard it"},
    {any_silence, own<Trouble::old_key>,        "The network ciphered with the key of an earlier challenge, so the MS could not read it"},
    {any_silence, own<Trouble::reset>,          "A reset cut the link between the SGSN and the radio network"},
    {any_silence, own<Trouble::radio, Matter::suspend>,        "The MS was suspended for a call, and could not use GPRS"},
    {any_silence, own<Trouble::radio, Matter::returned_frame>, "A frame could not be delivered, and came back to its sender"},
    {any_silence, own<Trouble::radio, Matter::llc_discarded>,  "The BSS discarded frames for the MS"},
    {any_silence, own<Trouble::radio, Matter::radio_status>,   "The BSS reported a radio failure"},
    {any_silence, own<Trouble::radio>,                         "The radio network asked to release the connection"},

    {reject | no_answer, in_core<&Core::failure>,            nullptr},
    {reject | no_answer, in_core<&Core::refused_connection>, "The link to the HLR is down: it refuses connections", may_be_for_want_of_hlr},
    {reject, in_core<&Core::accept_of_gateway>, "The GGSN accepted the context, but the SGSN rejected it", is<ProcedureKind::pdp_activation>},
    {reject, in_core<&Core::loss_of_registration, Matter::cancel_location>, "The HLR had cancelled the subscriber", rests_on_earlier_registration},
    {reject, in_core<&Core::loss_of_registration, Matter::update_location>, "The HLR had refused the subscriber", rests_on_earlier_registration},
    {reject, in_core<&Core::loss_of_registration, Matter::purge>, "The SGSN had deleted the subscriber, and told the HLR so", lacks_context},
    {reject, in_core<&Core::barring>,          "The HLR has restricted the subscription", lacks_subscription},
    {reject, in_core<&Core::list_without_apn>, "The APN is not among those that the HLR has given", is<ProcedureKind::pdp_activation, 27, 33>},
};

/// What has ended a context or a registration, by the frame that shows it.
constexpr std::pair<Matter, const char*> reasons_of_losses[] = {
    {Matter::delete_context,   "The GGSN deleted the context."},
    {Matter::update_context,   "The GGSN refused to update the context."},
    {Matter::error_indication, "The GGSN sent an Error Indication: it no longer knows the context, as after a restart."},
    {Matter::gateway_restart,  "The GGSN has restarted: its restart counter has changed."},
    {Matter::cancel_location,  "The HLR cancelled the subscriber."},
    {Matter::update_location,  "The HLR refused the subscriber."},
    {Matter::subscriber_data,  "The HLR barred packet services."},
};
// clang-format on

Text words_for_transaction(const MessageRecord& message) {
  const Related& related = message.related;
  const char* const name =
      party_of(related.matter) == Party::other_sgsn ? "old SGSN or MME" : name_of_peer(related.matter);
  const Text asked = name_of(Related{related.matter});
  Text words;
  if (related.phase == Phase::returned) {
    words << asked.view() << " did not reach the " << name << ", and came back";
  } else {
    words << "The " << name << (related.phase == Phase::refusal ? " refused " : " did not answer ")
          << asked.view();
  }
  if (related.phase == Phase::request && message.answered_by != 0) words << " in time";
  return words;
}

}  // namespace

std::optional<Explanation> explain_failure(const Ledger& ledger, std::string_view imsi,
                                           const ProcedureRecord& procedure) {
  const Outcome outcome = outcome_of(ledger, procedure);
  if (!is_failure(outcome)) return {};
  const Failure failure{ledger, procedure, {ledger, imsi, procedure}};
  for (const Reason& reason : reasons) {
    const bool fits =
        (reason.explains & kind_of(outcome)) != 0 && (reason.fits == nullptr || reason.fits(procedure));
    const MessageId id = fits ? reason.search(failure) : 0;
    if (id == 0) continue;
    const MessageRecord& message = ledger.message(id);
    Explanation found{message.frame};
    found.sentence << (reason.sentence != nullptr ? reason.sentence : words_for_transaction(message).view());
    // The cause of a faulty message is no reason.
    if (id != procedure.request) found.sentence << particulars_of(message.related).view();
    found.sentence << '.';
    return found;
  }
  return {};
}

std::optional<Loss> explain_loss(const Ledger& ledger, std::string_view imsi,
                                 const ProcedureRecord& procedure) {
  const MessageRecord& request = ledger.message(procedure.request);
  const CoreEvidence core(ledger, imsi, procedure);
  // The HLR's word comes first, since the SGSN then deletes the contexts itself.
  for (const MessageId id : {core.loss_of_registration(), core.barring(),
                             procedure.kind == ProcedureKind::pdp_deactivation ? core.end_by_gateway() : 0}) {
    if (id == 0 || id > procedure.request) continue;
    const MessageRecord& message = ledger.message(id);
    const auto* reason =
        std::ranges::find(reasons_of_losses, message.related.matter, &std::pair<Matter, const char*>::first);
    if (reason != std::end(reasons_of_losses) && message.frame != 0 &&
        request.time - message.time < window::procedure)
      return Loss{request.related.cause, message.frame, reason->second};
  }
  // An SGSN that has to drop a subscriber may tell it so with the wrong type of detach.
  return procedure.leaves_gprs_attached ? std::nullopt : std::optional(Loss{request.related.cause});
}

}  // namespace gmm
