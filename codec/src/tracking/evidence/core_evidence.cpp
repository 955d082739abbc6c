#include "tracking/evidence/core_evidence.h"

#include <algorithm>

namespace gmm {

CoreEvidence::CoreEvidence(const Ledger& ledger, std::string_view imsi, const ProcedureRecord& procedure)
    : ledger_(ledger), procedure_(procedure) {
  // One IMSI with a flood of messages must not make each of its procedures slow.
  constexpr std::size_t most = 64;
  const std::span<const CoreEntry> all = ledger.core.messages_of(imsi);
  const auto start = static_cast<std::size_t>(
      std::ranges::upper_bound(all, procedure.request, {}, &CoreEntry::id) - all.begin());
  before_ = all.first(start).last(std::min(start, most));
  within_ = all.subspan(start, std::min(all.size() - start, most));
  const MessageId answer = ledger.message(procedure.request).answered_by;
  within_ = {within_.begin(), std::ranges::find_if(within_, [&](const CoreEntry& entry) {
               return answer != 0 ? entry.id > answer : ledger.message(entry.id).time > procedure.deadline;
             })};

  // Nothing names the SGSN alike on both sides. It is the one that asks the HLR during the phone's
  // procedures.
  for (const CoreEntry& entry : before_) {
    if (entry.is_within_procedure && is_asked_of_hlr(entry)) sgsn_ = entry.sgsn;
  }
  const auto asks = [&](const CoreEntry& entry) { return is_asked_of_hlr(entry); };
  const auto first = std::ranges::find_if(within_, asks);
  if (first != within_.end() && (!sgsn_ || std::ranges::none_of(within_, [&](auto& entry) {
        return asks(entry) && is_own(entry.sgsn);
      })))
    sgsn_ = first->sgsn;
}

bool CoreEvidence::is_asked_of_hlr(const CoreEntry& entry) const {
  const MessageRecord& message = ledger_.message(entry.id);
  return party_of(message.related.matter) == Party::hlr && message.related.phase == Phase::request &&
         message.direction == Direction::downlink && !message.is_of_circuit_domain;
}

MessageId CoreEvidence::last_request(Matter matter) const {
  MessageId last = 0;
  for (const CoreEntry& entry : within_) {
    const MessageRecord& message = ledger_.message(entry.id);
    const Phase phase = message.related.phase;
    if (message.related.matter != matter || message.repeats != 0 || message.is_of_circuit_domain ||
        (party_of(matter) == Party::hlr && !is_own(entry.sgsn)) ||
        (message.nsapi && procedure_.nsapi && message.nsapi != procedure_.nsapi))
      continue;
    // Where the capture lacks the request, its answer stands for it.
    if (phase == Phase::request ? message.direction == Direction::downlink
                                : message.answers == 0 && message.direction == Direction::uplink)
      last = entry.id;
  }
  return last;
}

MessageId CoreEvidence::failure_of(MessageId request) const {
  if (request == 0) return 0;
  const MessageId answer = ledger_.message(request).answered_by;
  const MessageId last_word = answer != 0 && answer <= within_.back().id ? answer : request;
  return ledger_.message(last_word).related.phase != Phase::answer ? last_word : 0;
}

MessageId CoreEvidence::failure() const {
  switch (procedure_.kind) {
    case ProcedureKind::pdp_activation: return failure_of(last_request(Matter::create_context));
    case ProcedureKind::pdp_deactivation:
      return procedure_.variant == Variant::by_ms ? failure_of(last_request(Matter::delete_context)) : 0;
    case ProcedureKind::attach:
    case ProcedureKind::routing_area_update:
    case ProcedureKind::service_request: break;
    default: return 0;
  }
  const MessageId transfer = last_request(Matter::context_transfer),
                  vectors = last_request(Matter::authentication_info),
                  update = last_request(Matter::update_location);
  if (const MessageId failed = failure_of(update)) return failed;
  // An SGSN that has gone on to the next step could do without. It may also ask for vectors in advance.
  if (const MessageId failed = vectors > update && !procedure_.was_authenticated ? failure_of(vectors) : 0)
    return failed;
  return transfer > std::max(vectors, update) ? failure_of(transfer) : 0;
}

MessageId CoreEvidence::refusal_of_hlr() const {
  const MessageId id = failure();
  const Related related = id != 0 ? ledger_.message(id).related : Related();
  return party_of(related.matter) == Party::hlr && related.phase == Phase::refusal ? id : 0;
}

MessageId CoreEvidence::loss_of_registration() const {
  MessageId loss = 0;
  CoreNode loser;
  for (const CoreEntry& entry : before_) {
    const MessageRecord& message = ledger_.message(entry.id);
    const auto [matter, phase, list, cause] = message.related;
    if (message.is_of_circuit_domain || message.repeats != 0 || !is_own(entry.sgsn)) continue;
    if ((matter == Matter::cancel_location && phase == Phase::request) ||
        (matter == Matter::update_location && phase == Phase::refusal)) {
      loss = entry.id;
      loser = entry.sgsn;
    } else if (matter == Matter::update_location && loser.may_be(entry.sgsn)) {
      loss = 0;
    }
  }
  return loss;
}

}  // namespace gmm
