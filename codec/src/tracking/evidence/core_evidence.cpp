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
  within_ = {within_.begin(),
             std::ranges::find_if(within_, [&](const CoreEntry& entry) { return !is_within(entry.id); })};
  so_far_ = {before_.data(), before_.size() + within_.size()};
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

bool CoreEvidence::is_within(MessageId id) const {
  const MessageId answer = ledger_.message(procedure_.request).answered_by;
  return answer != 0 ? id < answer : ledger_.message(id).time <= procedure_.deadline;
}

MessageId CoreEvidence::answer_to(MessageId request) const {
  if (request == 0 || ledger_.message(request).related.phase != Phase::request) return request;
  const MessageId answer = ledger_.message(request).answered_by;
  return answer != 0 && is_within(answer) ? answer : 0;
}

MessageId CoreEvidence::failure_of(MessageId request) const {
  const MessageId answer = answer_to(request);
  if (answer == 0) return request;
  return ledger_.message(answer).related.phase != Phase::answer ? answer : 0;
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
  const MessageId transfer = std::max(last_request(Matter::context_transfer),
                                      procedure_.was_authenticated ? 0 : procedure_.transfer_in),
                  equipment = last_request(Matter::check_imei),
                  vectors = last_request(Matter::authentication_info),
                  update = last_request(Matter::update_location);
  if (const MessageId failed = failure_of(update)) return failed;
  // An SGSN may ask the HLR beside the EIR, and may do without the EIR's answer.
  if (const MessageId failed = failure_of(equipment);
      failed != 0 && (equipment > update || ledger_.message(failed).related.detail == Detail::black_listed))
    return failed;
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

MessageId CoreEvidence::lack_of_vectors() const {
  const MessageId request = last_request(Matter::authentication_info), answer = answer_to(request);
  return answer != 0 && ledger_.message(answer).related.detail == Detail::no_vectors &&
                 !procedure_.was_authenticated && request > last_request(Matter::update_location)
             ? answer
             : 0;
}

MessageId CoreEvidence::refused_connection() const {
  const std::span<const MessageId> attempts = ledger_.core.events_of(0);
  if (attempts.empty() || procedure_.kind > ProcedureKind::routing_area_update ||
      std::ranges::any_of(within_, [&](const CoreEntry& entry) { return is_asked_of_hlr(entry); }))
    return 0;
  const auto if_refused = [&](MessageId id) {
    return ledger_.message(id).related.phase == Phase::refusal ? id : 0;
  };
  const auto next = std::ranges::upper_bound(attempts, procedure_.request);
  if (next != attempts.end() && is_within(*next)) return if_refused(*next);
  // An SGSN that knows the link to be down may reject at once.
  return next != attempts.begin() &&
                 ledger_.message(procedure_.request).time - ledger_.message(next[-1]).time <
                     window::reconnection
             ? if_refused(next[-1])
             : 0;
}

MessageId CoreEvidence::accept_of_gateway() const {
  const MessageId answer = answer_to(last_request(Matter::create_context));
  return answer != 0 && ledger_.message(answer).related.phase == Phase::answer ? answer : 0;
}

MessageId CoreEvidence::barring() const {
  MessageId found = 0;
  for (const CoreEntry& entry : so_far_) {
    const MessageRecord& message = ledger_.message(entry.id);
    if (message.is_of_circuit_domain || !is_own(entry.sgsn) || message.repeats != 0) continue;
    if (message.related.detail == Detail::packet_services_barred) found = entry.id;
    // Each registration brings all of the subscriber's data anew.
    if (message.related.detail == Detail::packet_services_allowed ||
        (message.related.matter == Matter::update_location && message.related.phase == Phase::request))
      found = 0;
  }
  return found;
}

MessageId CoreEvidence::list_without_apn() const {
  const auto last = std::find_if(so_far_.rbegin(), so_far_.rend(), [&](const CoreEntry& entry) {
    return entry.apns != nullptr && is_own(entry.sgsn);
  });
  if (last == so_far_.rend() || procedure_.apn == 0 || last_request(Matter::create_context) != 0) return 0;
  const std::uint32_t asked = digest_of_apn(ledger_.apns[procedure_.apn]);
  return std::ranges::none_of(*last->apns, [&](std::uint32_t apn) { return apn == 0 || apn == asked; })
             ? last->id
             : 0;
}

MessageId CoreEvidence::end_by_gateway() const {
  const CoreEntry* created = nullptr;
  MessageId end = 0;
  const auto is_recent = [&](MessageId id) {
    return ledger_.message(procedure_.request).time - ledger_.message(id).time < window::procedure;
  };
  for (const CoreEntry& entry : before_) {
    const MessageRecord& message = ledger_.message(entry.id);
    const Related& related = message.related;
    if (message.direction != Direction::uplink || message.repeats != 0 ||
        (message.nsapi && procedure_.nsapi && message.nsapi != procedure_.nsapi))
      continue;
    if (related.matter == Matter::create_context && related.phase == Phase::answer) {
      created = &entry;
      end = 0;
    }
    const bool ends = related.matter == Matter::error_indication ||
                      (related.matter == Matter::delete_context && related.phase == Phase::request) ||
                      (related.matter == Matter::update_context && related.phase == Phase::refusal);
    if (ends && end == 0 && is_recent(entry.id)) end = entry.id;
  }
  if (created == nullptr) return end;
  const std::span<const MessageId> restarts = ledger_.core.events_of(created->gateway);
  const auto restart = std::ranges::upper_bound(restarts, created->id);
  return end == 0 && restart != restarts.end() && *restart < procedure_.request && is_recent(*restart)
             ? *restart
             : end;
}

MessageId CoreEvidence::loss_of_registration() const {
  MessageId loss = 0;
  CoreNode loser;
  for (const CoreEntry& entry : before_) {
    const MessageRecord& message = ledger_.message(entry.id);
    const Matter matter = message.related.matter;
    const Phase phase = message.related.phase;
    if (message.is_of_circuit_domain || message.repeats != 0 || !is_own(entry.sgsn)) continue;
    // An SGSN purges what the HLR has cancelled or refused, which stays the reason.
    const bool is_purge = matter == Matter::purge && phase == Phase::request && loss == 0;
    if (is_purge || (matter == Matter::cancel_location && phase == Phase::request) ||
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
