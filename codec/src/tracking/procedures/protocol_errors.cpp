#include "elements/value_names.h"
#include "tracking/procedures/step.h"

namespace gmm {
namespace {

std::uint8_t cause_for(const Finding& finding) {
  const Effect effect = info_of(finding.rule).effect;
  if (effect == Effect::bad_type) return 97;
  return effect == Effect::conditional || finding.place == Place::conditional ? 100 : 96;
}

}  // namespace

void remember_protocol_error(Step& step, const Findings& findings) {
  if (step.direction() != Direction::downlink) return;
  const auto* fault = std::find_if(findings.begin(), findings.end(), [](const Finding& finding) {
    return finding.discards_message() && info_of(finding.rule).effect != Effect::ignored;
  });
  step.phone.protocol_error =
      fault != findings.end() ? ProtocolError{step.id, cause_for(*fault)} : ProtocolError();
}

void check_protocol_error_handling(Step& step, Code cause) {
  const MsRequest& request = step.phone.request;
  if (!request.flawed || cause == 96 || cause == 99 || cause == 100 || cause == 111) return;
  step.note({.rule = Rule::protocol_error_not_rejected,
             .own_clause = request.claim.type == MessageType::attach_request   ? "4.7.3.1.6"
                           : request.claim.type == MessageType::update_request ? "4.7.5.1.6"
                                                                               : "4.7.13.6",
             .element = name_of(request.claim.type),
             .wanted = step.frame_of(request.exchange.first)});
}

// 8.1: the checks of 8.4 come first, and an MS may lack a type or not expect it.
void Status::on_message(Step& step) {
  if (step.record.type != MessageType::status) return;
  step.record.related.cause = step.message.cause ? step.message.cause->cause : Code();
  step.phone.awaited.note_refusal(
      step.ledger, Trouble::status, step.id, [&](const ProcedureRecord& procedure) {
        return procedure.awaited == step.direction() && procedure.last_sent == step.record.previous &&
               step.since(step.ledger.message(procedure.last_sent).time) < window::round_trip;
      });
  const ProtocolError& error = step.phone.protocol_error;
  const std::uint8_t cause =
      step.message.cause ? step.message.cause->cause.value_or(error.cause) : error.cause;
  if (step.direction() != Direction::uplink || error.message == 0 || error.message != step.record.previous ||
      cause == error.cause || cause == 97 || (cause == 98 && error.cause != 97) ||
      step.run.has_gap_since(error.message - 1))
    return;
  const auto [clause, due] = error.cause == 96 ? std::pair("8.5", "96 (Invalid mandatory information)")
                             : error.cause == 97
                                 ? std::pair("8.4", "97 (Message type non-existent or not implemented)")
                                 : std::pair("8.7.2", "100 (Conditional IE error)");
  step.note(named_by(cause_meanings(), {.rule = Rule::status_cause_unexpected,
                                        .bits = step.bits_of(step.message.cause),
                                        .own_clause = clause,
                                        .field = due,
                                        .seen = cause,
                                        .wanted = step.frame_of(error.message)}));
}

}  // namespace gmm
