#include "tracking/procedures/accept_rules.h"

#include <bit>

#include "tracking/procedures/step.h"

namespace gmm {
namespace {

void check_unrequested(Step& step, const AcceptKind& kind) {
  const Message& accept = step.message;
  const MsRequest::Wishes& wishes = step.phone.request.wishes;
  const std::uint32_t asked_in = step.frame_of(step.phone.request.exchange.first);
  const auto judge = [&](Rule rule, const auto& member, const char* clause) {
    step.judge({.rule = rule, .bits = step.bits_of(member), .own_clause = clause, .wanted = asked_in},
               grounds_of_request(step));
  };
  if (accept.usable(accept.t3324) != nullptr && !wishes.power_saving)
    judge(Rule::power_saving_unrequested, accept.t3324, kind.clause);
  if (accept.usable(accept.extended_drx) != nullptr && !wishes.extended_drx)
    judge(Rule::extended_drx_unrequested, accept.extended_drx, kind.clause);
  if (const auto* cause = accept.usable(accept.cause);
      cause != nullptr && cause->cause == 28 && !wishes.sms_only)
    judge(Rule::sms_only_cause_unrequested, accept.cause,
          kind.procedure == ProcedureKind::attach ? "4.7.3.2.3.2" : "4.7.5.2.3.2");
  if (accept.usable(accept.t3312_extended) != nullptr && !wishes.extended_t3312) {
    Grounds grounds = grounds_of_request(step);
    grounds.circumstance = "the SGSN may know of the support from an earlier request";
    // The MS skips the element, and takes the rest.
    step.judge({.rule = Rule::t3312_extended_unsupported,
                .bits = step.bits_of(accept.t3312_extended),
                .wanted = asked_in,
                .blamed = Side::network},
               grounds);
  }
  const auto& requested = accept.requested_ms_information;
  if (requested && requested->inter_rat == 1 && step.phone.capabilities.handover_to_utran == 0)
    judge(Rule::inter_rat_container_unsupported, requested, kind.clause);
}

bool is_gprs_only(const Message& accept) {
  return accept.attach_result ? accept.attach_result->result == 1
                              : accept.update_result && !accept.update_result->is_combined();
}

void check_non_gprs_part(Step& step, const ProcedureRecord& procedure) {
  const Message& accept = step.message;
  const bool is_attach = procedure.kind == ProcedureKind::attach;

  const std::uint32_t asked_in = step.frame_of(procedure.request);
  if (procedure.variant == Variant::combined && is_gprs_only(accept) && step.lacks(accept.cause) &&
      !step.flawed) {
    Grounds grounds = grounds_of_request(step);
    if (step.phone.request.wishes.is_imsi_attached_already)
      grounds.excuse = {Doubt::release, "in the releases that had this attach type, it asked for GPRS alone"};
    step.judge({.rule = Rule::gprs_only_without_cause,
                .bits = is_attach ? step.bits_of(accept.attach_result) : step.bits_of(accept.update_result),
                .own_clause = is_attach ? "9.4.2.5" : "9.4.15.6",
                .wanted = asked_in},
               grounds);
  }
  // 4.7.5.1.3: a periodic update may give a TMSI.
  const bool is_plain = procedure.variant == Variant::normal || procedure.variant == Variant::emergency;
  if (is_plain && accept.usable(accept.ms_identity) != nullptr) {
    step.note({.rule = Rule::tmsi_outside_combined,
               .bits = step.bits_of(accept.ms_identity),
               .own_clause = is_attach ? "9.4.2.4" : "9.4.15.3",
               .wanted = asked_in});
  }
}

// The MS stores the RAI, and updates at once if it is not the cell's.
void check_given_area(Step& step, const ProcedureRecord& procedure, const AcceptKind& kind) {
  const Message& accept = step.message;
  const auto* rai = accept.usable(accept.new_rai);
  if (rai == nullptr || rai->is_deleted() || !step.phone.request.names_cell ||
      same_codes(pack(*rai), procedure.area))
    return;
  // An SGSN does it on purpose to hand the MS to another.
  if (const auto t3312 = accept.t3312 ? accept.t3312->seconds() : std::nullopt;
      t3312 > 0U && std::chrono::seconds(*t3312) < window::offload_t3312)
    return;
  Grounds grounds = grounds_of_request(step);
  grounds.circumstance = "a gateway may give its cells other codes than the MS sees";
  step.judge({.rule = Rule::rai_not_of_cell,
              .bits = step.bits_of(accept.new_rai),
              .own_clause = kind.clause,
              .wanted = step.frame_of(procedure.request)},
             grounds);
}

// An accept may be late, or be sent again, long after the MS has gone on to something else.
bool may_belong_to_earlier_request(const Step& step, const AcceptKind& kind) {
  constexpr int most_messages = 32;
  MessageId id = step.record.previous;
  for (int count = 0; id != 0 && count < most_messages; ++count) {
    const MessageRecord& earlier = step.ledger.message(id);
    if (step.since(earlier.time) > most_transmissions * 3 * t3330.period) return false;
    if (earlier.type == kind.accept && earlier.digest == step.record.digest) return true;
    if (earlier.type == kind.request && (earlier.answered_by == 0 || earlier.repeats != 0)) return true;
    id = earlier.previous;
  }
  return id != 0;
}

}  // namespace

std::uint8_t shortfalls_of(const Step& step, const ProcedureRecord& procedure) {
  constexpr std::uint8_t sms_via_gprs = 28;
  const Message& accept = step.message;
  const MsRequest& request = step.phone.request;
  if (!request.wishes.is_whole || accept.cut || step.flawed) return 0;
  const auto seconds = [](const auto& timer) {
    return timer ? timer->seconds() : std::optional<std::uint32_t>(0);
  };
  const auto t3312 = accept.t3312_extended ? seconds(accept.t3312_extended) : seconds(accept.t3312);
  const bool lacks[shortfall_kinds] = {
      procedure.variant == Variant::combined && is_gprs_only(accept) &&
          !request.wishes.is_imsi_attached_already && !(accept.cause && accept.cause->cause == sms_via_gprs),
      request.wishes.power_saving && !(accept.t3324 && accept.t3324->seconds()),
      request.wishes.extended_drx && !accept.extended_drx, t3312 > 0U && t3312 < request.wanted_t3312};
  unsigned set = 0;
  for (std::size_t kind = 0; kind < shortfall_kinds; ++kind) set |= lacks[kind] ? 1U << kind : 0;
  return static_cast<std::uint8_t>(set);
}

void check_grants(Step& step, const ProcedureRecord& procedure, const AcceptKind& kind) {
  check_unrequested(step, kind);
  check_non_gprs_part(step, procedure);
  check_given_area(step, procedure, kind);
  check_contexts(step, kind.clause);
}

void check_contexts(Step& step, const char* clause) {
  const auto* kept = step.message.usable(step.message.pdp_context_status);
  const auto listed = step.phone.pdp_contexts.requested();
  // NSAPI 0 to 4 have a rule of their own.
  const unsigned surplus = kept != nullptr && listed ? kept->mask() & ~unsigned{*listed} & usable_nsapis : 0;
  if (surplus == 0) return;
  step.judge({.rule = Rule::context_not_dropped,
              .bits = step.bits_of(step.message.pdp_context_status),
              .own_clause = clause,
              .seen = static_cast<std::uint32_t>(std::countr_zero(surplus)),
              .wanted = step.frame_of(step.phone.request.exchange.first)},
             grounds_of_request(step));
}

// 4.7.3.1.6 c and d.1, 4.7.5.1.6 c and d.1: until the complete, the timer and the same request bring the same
// accept.
void check_second_accept(Step& step, const AcceptKind& kind) {
  const Phone& phone = step.phone;
  const Exchange& accept = phone.acceptance.exchange;
  const MsRequest& request = phone.request;
  if (!phone.acceptance.needs_complete || accept.first < request.exchange.first || !is_waiting(step, accept))
    return;
  const MessageRecord& first = step.ledger.message(accept.first);
  const Message& message = step.message;
  const auto* ptmsi = message.usable(message.allocated_ptmsi);
  const auto* signature = message.usable(message.new_ptmsi_signature);
  const bool differs = (ptmsi != nullptr && !same_ptmsi(ptmsi->temporary, step.held.current.ptmsi)) ||
                       (signature != nullptr && signature->signature != step.held.current.signature);
  // After five transmissions, or a failure of the lower layers, the network has given the procedure up.
  const bool is_given_up = step.since(first.time) >= most_transmissions * kind.timer.period ||
                           phone.reception.radio_failed_before > accept.first;
  if (!differs || is_given_up || first.type != kind.accept || first.answers != request.exchange.first ||
      first.leg != step.record.leg || request.has_changed || request.rival.first != 0)
    return;
  step.judge({.rule = Rule::accept_not_resent,
              .bits = step.bits_of(message.allocated_ptmsi),
              .own_clause = kind.timer.clause,
              .wanted = first.frame},
             {request.exchange.first});
}

void check_stray_accept(Step& step, const AcceptKind& kind) {
  const Exchange& exchange = step.phone.request.exchange;
  if (exchange.first == 0 || may_belong_to_earlier_request(step, kind)) return;
  const MessageRecord& request = step.ledger.message(exchange.first);
  const Grounds grounds = grounds_of_request(step);
  const bool is_registration =
      request.type == MessageType::attach_request || request.type == MessageType::update_request;
  if (request.type != kind.request && is_registration && is_waiting(step, exchange)) {
    step.judge({.rule = Rule::accept_of_other_procedure,
                .own_clause = request.type == MessageType::attach_request ? "4.7.3.1.3" : "4.7.5.1.3",
                .element = name_of(kind.accept),
                .field = name_of(request.type),
                .wanted = request.frame},
               grounds);
  } else if (request.type == kind.request && request.answered_by != 0 &&
             request.answered_by == step.phone.rejection.message) {
    step.judge({.rule = Rule::accept_after_reject,
                .own_clause = kind.procedure == ProcedureKind::attach ? "4.7.3.1.4" : "4.7.5.1.4",
                .element = name_of(kind.accept),
                .wanted = step.frame_of(request.answered_by)},
               grounds);
  }
}

}  // namespace gmm
