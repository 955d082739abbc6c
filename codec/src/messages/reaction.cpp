// What each cause demands, by procedure. The first row that fits counts.
#include "gmm/reaction.h"

namespace gmm {
namespace {

enum Procedure : std::uint8_t {
  plain_attach = 1 << 0,     // 4.7.3.1.4
  combined_attach = 1 << 1,  // 4.7.3.2.4
  plain_update = 1 << 2,     // 4.7.5.1.4
  combined_update = 1 << 3,  // 4.7.5.2.4
  service = 1 << 4,          // 4.7.13.4
  detach = 1 << 5,           // 4.7.4.2.2, "re-attach not required"
  gprs_only_accept = 1 << 6  // 4.7.3.2.3.2, 4.7.5.2.3.2
};
constexpr unsigned attach = plain_attach | combined_attach;
constexpr unsigned update = plain_update | combined_update;
constexpr unsigned any_refusal = attach | update | service | detach;

enum Demand : std::uint8_t {
  delete_gprs = 1 << 0,
  delete_cs = 1 << 1,
  no_gprs = 1 << 2,
  no_cs = 1 << 3,
  imsi_attach = 1 << 4
};
constexpr unsigned delete_both = delete_gprs | delete_cs;

struct CauseRow {
  std::uint8_t cause;
  unsigned procedures;
  GmmState state;
  UpdateStatus status;
  unsigned demands;
  NextStep next_step;
  ForbiddenList list = ForbiddenList::none;
};

constexpr auto registered = GmmState::registered;
constexpr auto deregistered = GmmState::deregistered;
constexpr auto gu1 = UpdateStatus::updated;
constexpr auto gu2 = UpdateStatus::not_updated;
constexpr auto gu3 = UpdateStatus::roaming_not_allowed;
constexpr auto as_before = UpdateStatus::unknown;
using Next = NextStep;
using List = ForbiddenList;

// clang-format off
constexpr CauseRow cause_rows[] = {
    {2,  detach,                      GmmState::unknown, as_before, delete_cs | no_cs,        Next::none},
    {2,  gprs_only_accept,                 registered,   gu1, delete_cs | no_cs,              Next::none},
    {3,  any_refusal,                      deregistered, gu3, delete_both | no_gprs | no_cs,  Next::none},
    {6,  any_refusal,                      deregistered, gu3, delete_both | no_gprs | no_cs,  Next::none},
    {7,  plain_attach | plain_update,      deregistered, gu3, delete_gprs | no_gprs,          Next::none},
    {7,  any_refusal,                      deregistered, gu3, delete_gprs | no_gprs,          Next::continue_with_mm},
    {8,  any_refusal,                      deregistered, gu3, delete_both | no_gprs | no_cs,  Next::none},
    {9,  update | service,                 deregistered, gu2, delete_gprs,                    Next::may_attach},
    {10, update | service,                 deregistered, as_before, 0,                        Next::attach},
    {11, any_refusal,                      deregistered, gu3, delete_both, Next::select_plmn,       List::plmns},
    {12, any_refusal,                      deregistered, gu3, delete_both, Next::select_cell,       List::areas_for_regional_service},
    {13, attach | detach,                  deregistered, gu3, delete_both, Next::select_plmn,       List::areas_for_roaming},
    {13, plain_update | service,           registered,   gu3, 0,           Next::select_plmn,       List::areas_for_roaming},
    {13, combined_update,                  registered,   gu3, imsi_attach, Next::select_plmn,       List::areas_for_roaming},
    {14, plain_attach | plain_update,      deregistered, gu3, delete_gprs, Next::select_plmn,       List::plmns_for_gprs},
    {14, attach | update | detach,         deregistered, gu3, delete_gprs, Next::continue_with_mm,  List::plmns_for_gprs},
    {15, attach | detach,                  deregistered, gu3, delete_both, Next::select_other_area, List::areas_for_roaming},
    {15, plain_update | service,           registered,   gu3, 0,           Next::select_other_area, List::areas_for_roaming},
    {15, combined_update,                  registered,   gu3, imsi_attach, Next::select_other_area, List::areas_for_roaming},
    {16, gprs_only_accept,                 registered,   gu1, imsi_attach, Next::retry_after_t3311},
    {17, gprs_only_accept,                 registered,   gu1, imsi_attach, Next::retry_after_t3311},
    {22, gprs_only_accept,                 registered,   gu1, imsi_attach, Next::retry_after_t3302},
    {22, attach,                           deregistered, gu2, 0,           Next::wait_for_t3346},
    {22, update,                           registered,   gu2, 0,           Next::wait_for_t3346},
    {22, service,                          registered,   as_before, 0,     Next::wait_for_t3346},
    {25, attach | detach,                  deregistered, gu3, 0,           Next::select_cell},
    {25, update | service,                 registered,   gu3, 0,           Next::select_cell},
    {28, gprs_only_accept,                 registered,   gu1, delete_cs,   Next::none},
    {40, service,                          registered,   as_before, 0,     Next::deactivate_contexts},
};
// clang-format on

/// A procedure with its clauses: for the causes of the table, and for the rest.
struct Clauses {
  Procedure procedure;
  const char* listed;
  const char* abnormal;
};

Reaction from_row(const CauseRow& row, const char* clause) {
  return {.clause = clause,
          .state = row.state,
          .update_status = row.status,
          .deletes_gprs_identities = (row.demands & delete_gprs) != 0,
          .deletes_cs_identities = (row.demands & delete_cs) != 0,
          .sim_invalid_for_gprs = (row.demands & no_gprs) != 0,
          .sim_invalid_for_cs = (row.demands & no_cs) != 0,
          .forbidden_list = row.list,
          .next_step = row.next_step,
          .needs_imsi_attach = (row.demands & imsi_attach) != 0};
}

const CauseRow* find_row(Procedure procedure, Code cause) {
  const auto* found = std::find_if(std::begin(cause_rows), std::end(cause_rows), [&](const CauseRow& row) {
    return row.cause == cause && (row.procedures & procedure) != 0;
  });
  return found != std::end(cause_rows) ? found : nullptr;
}

// 4.7.3.1.5 d, 4.7.5.1.5 d, 4.7.13.5 d. A protocol error counts as the fifth attempt.
Reaction after_abnormal_reject(const Clauses& clauses, std::uint8_t cause) {
  Reaction reaction{.clause = clauses.abnormal,
                    .state = (clauses.procedure & attach) != 0 ? deregistered : registered};
  const bool is_protocol_error = (cause >= 95 && cause <= 97) || cause == 99 || cause == 111;
  if (clauses.procedure != service)
    reaction.next_step = is_protocol_error ? Next::retry_after_t3302 : Next::retry_after_t3311;
  return reaction;
}

Reaction after_reject(const Message& reject, const Clauses& clauses, Combined combined, Mode mode) {
  const std::uint8_t cause = cause_as_read(*reject.cause->cause);
  if (cause == 5 && (clauses.procedure & attach) != 0) return {.clause = "4.7.3.1.4a", .state = deregistered};
  const auto* t3346 = reject.usable(reject.t3346);
  const bool applies =
      (cause != 22 || (t3346 != nullptr && t3346->seconds() > 0U)) && (cause != 25 || mode != Mode::gb);
  const CauseRow* row = applies ? find_row(clauses.procedure, cause) : nullptr;
  if (row == nullptr) return after_abnormal_reject(clauses, cause);
  Reaction reaction = from_row(*row, clauses.listed);
  // Here the two kinds of procedure differ in the next step alone.
  if ((cause == 7 || cause == 14) && combined == Combined::unknown && clauses.procedure != service)
    reaction.next_step = Next::none;
  return reaction;
}

// 4.7.3.2.5 and 4.7.5.2.5, case 1: any other cause, or none, is as "network failure".
std::optional<Reaction> after_accept(const Message& accept, const Clauses& clauses, Combined combined) {
  const bool is_gprs_only = accept.attach_result
                                ? accept.attach_result->result == 1
                                : accept.update_result && !accept.update_result->is_combined();
  const auto* cause = accept.usable(accept.cause);
  const bool was_combined = combined == Combined::yes || (combined == Combined::unknown && cause != nullptr);
  if (!is_gprs_only || !was_combined || (accept.cut && cause == nullptr)) return {};
  const CauseRow* row = cause != nullptr ? find_row(gprs_only_accept, cause->cause) : nullptr;
  return row != nullptr ? from_row(*row, clauses.listed)
                        : from_row(*find_row(gprs_only_accept, 17), clauses.abnormal);
}

// The cause only counts with "re-attach not required".
std::optional<Reaction> after_detach(const Message& request) {
  constexpr const char* clause = "4.7.4.2.2";
  const Code type = request.detach_type->type;
  if (request.cut && !(request.cause && request.cause->cause)) return {};
  if (type == DetachType::imsi_after_vlr_failure)
    return Reaction{.clause = clause, .next_step = Next::update_with_imsi_attach, .needs_imsi_attach = true};
  if (type == DetachType::reattach_required)
    return Reaction{.clause = clause, .state = deregistered, .next_step = Next::attach};
  if (!request.cause)
    return from_row({0, detach, deregistered, gu2, delete_gprs, Next::retry_after_t3302}, clause);
  const CauseRow* row = find_row(detach, request.cause->cause);
  return row != nullptr ? from_row(*row, clause) : Reaction{.clause = clause, .state = deregistered};
}

}  // namespace

std::optional<Reaction> reaction_to(const Message& message, Combined combined) {
  return reaction_to(message, combined, Mode::unknown);
}

std::optional<Reaction> reaction_to(const Message& message, Combined combined, Mode mode) {
  if (message.is_discarded) return {};
  const auto rejected = [&](const Clauses& clauses) -> std::optional<Reaction> {
    if (!message.cause || !message.cause->cause) return {};
    return after_reject(message, clauses, combined, mode);
  };
  switch (message.type.value_or(MessageType{})) {
    case MessageType::attach_reject:
      return rejected(combined == Combined::no ? Clauses{plain_attach, "4.7.3.1.4", "4.7.3.1.5"}
                                               : Clauses{combined_attach, "4.7.3.2.4", "4.7.3.2.5"});
    case MessageType::update_reject:
      return rejected(combined == Combined::yes ? Clauses{combined_update, "4.7.5.2.4", "4.7.5.2.5"}
                                                : Clauses{plain_update, "4.7.5.1.4", "4.7.5.1.5"});
    case MessageType::service_reject: return rejected({service, "4.7.13.4", "4.7.13.5"});
    case MessageType::attach_accept:
      return after_accept(message, {gprs_only_accept, "4.7.3.2.3.2", "4.7.3.2.5"}, combined);
    case MessageType::update_accept:
      return after_accept(message, {gprs_only_accept, "4.7.5.2.3.2", "4.7.5.2.5"}, combined);
    case MessageType::detach_request:
      if (message.direction != Direction::downlink || !message.detach_type) return {};
      return after_detach(message);
    // The MS does as after "illegal MS".
    case MessageType::authentication_reject: return from_row(*find_row(detach, 3), "4.7.7.5");
    default: return {};
  }
}

}  // namespace gmm
