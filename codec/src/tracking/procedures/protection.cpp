#include <utility>

#include "elements/value_names.h"
#include "tracking/evidence/core_evidence.h"
#include "tracking/evidence/delivery.h"
#include "tracking/procedures/step.h"

namespace gmm {
namespace {

// 4.7.1.2
bool is_never_ciphered(MessageType type) {
  using enum MessageType;
  constexpr MessageType exceptions[] = {
      attach_request,         attach_reject,         authentication_request, authentication_response,
      authentication_failure, authentication_reject, identity_request,       identity_response,
      update_request,         update_reject};
  return std::find(std::begin(exceptions), std::end(exceptions), type) != std::end(exceptions);
}

/// Whether the capture shows no challenge within the MS's request, and no place where one could be missing.
bool was_not_challenged(const Step& step) {
  const Phone& phone = step.phone;
  const MessageId request = phone.request.exchange.first;
  const MessageId challenge = phone.protection.challenged_in;
  const bool is_within =
      challenge > request ||
      (challenge != 0 && step.link.has_several_clocks &&
       step.ledger.message(request).time - step.ledger.message(challenge).time < window::reordering);
  // The network need not authenticate again whom it has just authenticated.
  const MessageId proof = phone.authenticated_by;
  if (proof != 0 && step.ledger.message(request).time - step.ledger.message(proof).time < window::procedure)
    return false;
  // A log may have an answer without its request.
  const bool has_answer =
      std::any_of(phone.early_answers.begin(), phone.early_answers.end(),
                  [&](const EarlyAnswer& answer) { return answer.id > request && answer.reference; });
  return !is_within && !has_answer && (step.ledger.trusts_capture || !step.run.has_gap_since(request));
}

// 4.7.7.6 e: an update does not wait for a challenge that went out before its request came. In a log such a
// challenge follows the request.
bool may_precede_request(const Step& step, const ProcedureRecord& procedure, MessageId challenge) {
  return challenge < procedure.request ||
         (step.sighting.link == Sighting::Link::phone_log &&
          procedure.kind == ProcedureKind::routing_area_update &&
          step.since(step.ledger.message(procedure.request).time) < window::round_trip);
}

void check_authentication(Step& step, const ProcedureRecord& procedure) {
  const Phone& phone = step.phone;
  if (procedure.authentication_failed && !step.run.has_gap_since(phone.protection.authenticated_in)) {
    step.suspect(named_by(cause_meanings(), {.rule = Rule::accept_after_failed_authentication,
                                             .seen = procedure.cause.value_or(0),
                                             .wanted = step.frame_of(phone.protection.authenticated_in)}),
                 may_precede_request(step, procedure, phone.protection.authenticated_in)
                     ? Grounds{.since = step.id, .excuse = crossing}
                     : grounds_of_request(step));
  } else if (const MessageId response = phone.protection.wrong_response; response > procedure.request) {
    step.suspect({.rule = Rule::accept_after_wrong_response, .wanted = step.frame_of(response)}, {response});
  } else if (const MessageId challenge = phone.protection.open_challenge; challenge > procedure.request) {
    // A reset and the response, both lost, leave no gap in N(U). So only trust makes it a violation.
    step.judge({.rule = Rule::accept_without_response,
                .wanted = step.frame_of(challenge),
                .is_breach = step.ledger.trusts_capture},
               {.since = challenge,
                .excuse = may_precede_request(step, procedure, challenge) ? crossing : Excuse()});
  } else if (phone.request.has_no_key() && was_not_challenged(step)) {
    step.note({.rule = Rule::accept_without_authentication, .wanted = step.frame_of(procedure.request)});
  }
}

// 4.1.1.1.1: the accept of a periodic update that changes nothing needs no integrity protection.
bool may_go_unprotected(const Step& step, const ProcedureRecord& procedure) {
  const Message& accept = step.message;
  const TemporaryIdentity& held = step.held.current;
  return procedure.variant == Variant::periodic && !accept.ms_identity && !accept.extended_drx &&
         (!accept.allocated_ptmsi || same_ptmsi(accept.allocated_ptmsi->temporary, held.ptmsi)) &&
         (!accept.new_rai || held.rai == 0 || pack(*accept.new_rai) == held.rai);
}

void check_ptmsi_age(Step& step) {
  constexpr int most_accepts = 3;
  const auto held = step.held.current.ptmsi;
  const auto& given = step.message.allocated_ptmsi;
  std::uint8_t& count = step.phone.protection.accepts_with_same_ptmsi;
  const bool stays = held && (step.lacks(given) || (given && same_ptmsi(given->temporary, held)));
  count = static_cast<std::uint8_t>(stays ? std::min(count + 1, most_accepts) : 0);
  if (count == most_accepts) step.note({.rule = Rule::ptmsi_never_changes, .seen = held.value_or(0)});
}

void report_no_ciphering(Step& step, Span bits) {
  step.note({.rule = Rule::no_ciphering, .bits = bits, .own_clause = "10.5.5.3"});
}

void report_no_integrity(Step& step) {
  note_miss(step.record, Miss::discarded);
  step.suspect({.rule = Rule::accept_before_security_mode, .element = name_of(step.record.type)}, {step.id});
}

// 4.1.1.1.1. The accepts of attach and update depend on their request.
void check_integrity(Step& step) {
  using enum MessageType;
  const MessageType type = step.record.type;
  constexpr std::uint8_t not_authorized_for_csg = 25;
  const bool is_reject = type == attach_reject || type == update_reject || type == service_reject;
  const bool needs_it =
      type == service_accept || type == reallocation_command || type == information ||
      type == detach_request ||
      (is_reject && step.message.cause && step.message.cause->cause == not_authorized_for_csg);
  if (needs_it && step.direction() == Direction::downlink && !step.phone.is_attached_for_emergency)
    report_no_integrity(step);
}

void check_ciphering(Step& step) {
  const Protection& protection = step.phone.protection;
  if (protection.ciphered_since == 0 || protection.handover.request != 0 || !step.sighting.llc_sequence ||
      step.sighting.was_ciphered || is_never_ciphered(step.record.type) ||
      step.continuity == Continuity::late)
    return;
  // Only a response that the capture lacks can have switched it off.
  if (step.run.has_restarted_since(protection.ciphered_since) ||
      step.run.has_gap_since(protection.ciphered_since))
    return;
  note_miss(step.record, Miss::discarded);
  // The network starts when the response has come. Only its accept cannot have left before that.
  const bool is_downlink = step.direction() == Direction::downlink;
  const bool is_accept = is_registration_accept(step.record.type);
  step.suspect({.rule = Rule::clear_after_ciphering,
                .element = name_of(step.record.type),
                .seen = protection.cipher,
                .wanted = step.frame_of(protection.ciphered_since)},
               {.since = protection.ciphered_since,
                .arrived = is_downlink ? protection.ciphered_since : 0,
                .may_cross = !is_accept});
}

}  // namespace

// 4.7.7.4. A request that the capture lacks would allow it, and a ciphered frame ends the run that could show
// so.
void check_ciphering_was_agreed(Step& step) {
  Known& in_clear = step.phone.values[Value::is_in_clear];
  if (!in_clear || step.direction() != Direction::downlink || !step.ledger.trusts_capture ||
      step.sighting.stream != step.phone.beliefs.sgsn)
    return;
  const MessageRecord& since = step.ledger.message(in_clear.set_in);
  // The old context may have had frames in its queue.
  const bool is_of_attach = since.type == MessageType::attach_request && since.link == step.record.link;
  if (!is_of_attach &&
      (step.since(since.time) < window::round_trip || step.phone.state() != GmmState::registered))
    return;
  in_clear = {};
  step.judge({.rule = Rule::ciphering_not_agreed, .wanted = since.frame}, {step.id});
}

void check_protection(Step& step) {
  if (step.sighting.was_ciphered) check_ciphering_was_agreed(step);
  step.lacks_security_mode ? check_integrity(step) : check_ciphering(step);
}

// In Iu mode the algorithm is 0 as a rule, and a bare message does not say which mode it was sent in.
void check_cipher_in_log(Step& step) {
  const Sighting& sighting = step.sighting;
  const auto& chosen = step.message.ciphering_algorithm;
  step.phone.protection.cipher_omitted_in = 0;
  if (sighting.link != Sighting::Link::phone_log || sighting.llc_sequence ||
      sighting.likely_mode == Mode::iu || !chosen || chosen->algorithm != 0)
    return;
  const bool request_shows_gb = pending_request(step) != nullptr && step.phone.request.wishes.shows_gb_mode;
  if (sighting.likely_mode == Mode::gb || request_shows_gb)
    return report_no_ciphering(step, step.bits_of(chosen));
  step.phone.protection.cipher_omitted_in = step.id;
}

void check_protection_of_accept(Step& step, const ProcedureRecord& procedure) {
  Phone& phone = step.phone;
  // 9.4.2.7, 9.4.15.8: only A/Gb mode has this element.
  if (std::exchange(phone.protection.cipher_omitted_in, 0) > procedure.request &&
      step.message.usable(step.message.cell_notification) != nullptr)
    report_no_ciphering(step, step.bits_of(step.message.cell_notification));
  check_ptmsi_age(step);
  // 4.1.1.1.1a, 4.7.7.6: in an emergency the network may do without.
  if (phone.is_attached_for_emergency) return;
  check_authentication(step, procedure);
  if (step.lacks_security_mode && !may_go_unprotected(step, procedure)) report_no_integrity(step);
}

void check_protection_of_reject(Step& step) {
  const Protection& protection = step.phone.protection;
  const MessageId request = step.phone.request.exchange.first;
  const bool took_imsi = protection.imsi_given_in > request,
             took_equipment = protection.equipment_given_in > request;
  if ((!took_imsi && !took_equipment) || !was_not_challenged(step)) return;
  // A network with an HLR behind it is no false one.
  const CoreEvidence core(step.ledger, step.imsi(), *step.ledger.procedure_of(step.id));
  if (core.refusal_of_hlr() != 0 || core.lack_of_vectors() != 0 || core.refused_connection() != 0) return;
  // A network needs the IMSI to decide, but not the IMEI.
  step.note({.rule = took_equipment ? Rule::identities_then_reject : Rule::imsi_then_reject,
             .field = took_imsi ? "IMSI and the IMEI" : "IMEI",
             .wanted = step.frame_of(request)});
}

}  // namespace gmm
