#include "tracking/procedures/step.h"

namespace gmm {
namespace {

using Type = MessageType;

const char* clause_of_grant(Type type) {
  if (type == Type::reallocation_command) return "4.7.6";
  return type == Type::attach_accept ? "4.7.3.1.3" : "4.7.5.1.3";
}

// Using what only the grant has is as good as a complete.
void confirm_grant(Step& step, const TemporaryIdentity& used) {
  const Registration& held = step.phone.registration;
  if (held.follows_unconfirmed) return;
  const bool new_ptmsi =
      same_ptmsi(used.ptmsi, held.current.ptmsi) && !same_ptmsi(used.ptmsi, held.previous.ptmsi);
  const bool new_signature =
      used.signature && used.signature == held.current.signature && used.signature != held.previous.signature;
  if (new_ptmsi || new_signature) step.ledger.message(held.given_in).is_delivered = true;
}

/// For a value that is not the one given. The old value is excused if the grant was lost. Any other can
/// only come from a grant that the capture lacks.
Grounds grounds_of_grant(const Step& step, bool is_old_value) {
  const Phone& phone = step.phone;
  const MessageId grant = phone.registration.given_in;
  const Exchange& request = phone.request.exchange;
  const Type requested = request.first != 0 ? step.ledger.message(request.first).type : Type{};
  const bool awaits_accept =
      (requested == Type::attach_request || requested == Type::update_request) &&
      (step.ledger.message(request.first).answered_by == 0 || request.last != request.first);
  // On Iu, a complete that is lost on the air leaves no gap, so only the next downlink chunk shows a lost
  // grant.
  const auto& losses = step.sighting.losses;
  const bool may_hide_grant = !is_old_value && step.sighting.link == Sighting::Link::iu && losses &&
                              losses->this_way + losses->other_way != 0;
  // After a power cut the SIM may hold an older identity, so a new start excuses the old value too.
  return {grant, any_lost | Unless::elsewhere | Unless::restart_unseen |
                     only_if(is_old_value || !phone.registration.knows_previous, Unless::undelivered) |
                     only_if(awaits_accept || may_hide_grant, Unless::newer_lost)};
}

// 4.7.3.1.3, 4.7.5.1.3, 4.7.6.2: the MS stores all three, and sends them in its next request.
void check_given_identity(Step& step, const Claim& claim) {
  const Registration& held = step.phone.registration;
  const TemporaryIdentity& used = claim.identity;
  if (held.given_in == 0 || claim.mapped || !used.ptmsi || !held.current.ptmsi) return;
  confirm_grant(step, used);
  const Message& message = step.message;
  const MessageRecord& grant = step.ledger.message(held.given_in);
  const auto judge = [&](Finding finding, bool is_old_value) {
    finding.own_clause = clause_of_grant(grant.type);
    step.judge(finding, grounds_of_grant(step, is_old_value));
  };
  const bool other_rai = used.rai != 0 && used.rai != held.current.rai;

  if (!same_ptmsi(used.ptmsi, held.current.ptmsi)) {
    const bool is_old = same_ptmsi(used.ptmsi, held.previous.ptmsi);
    // With another RAI too, the MS has plainly registered elsewhere.
    if (!is_old && other_rai) return;
    // 4.7.1.4.1: LLC may send what was queued under the old TLLI.
    if (is_old && !message.mobile_identity && !message.ptmsi && claim.type == Type::detach_request &&
        step.since(grant.time) < reordering_window)
      return;
    // A third signature points to a grant that the capture lacks.
    const bool has_other_signature = used.signature && used.signature != held.current.signature &&
                                     used.signature != held.previous.signature;
    return judge({.rule = Rule::ptmsi_not_as_given,
                  .bits = step.bits_of(message.mobile_identity ? message.mobile_identity : message.ptmsi),
                  .seen = *used.ptmsi,
                  .wanted = *held.current.ptmsi},
                 is_old && !has_other_signature);
  }
  if (claim.type != Type::attach_request && claim.type != Type::update_request) return;
  if (other_rai)
    return judge(
        {.rule = Rule::rai_not_as_given, .bits = step.bits_of(message.old_rai), .wanted = grant.frame},
        used.rai == held.previous.rai);
  if (!held.knows_signature || used.signature == held.current.signature) return;
  if (!used.signature && (claim.type == Type::attach_request || !step.lacks(message.old_ptmsi_signature)))
    return;
  judge({.rule = Rule::signature_not_as_given,
         .bits = step.bits_of(message.old_ptmsi_signature),
         .wanted = grant.frame},
        used.signature == held.previous.signature);
}

}  // namespace

void check_request(Step& step, const Claim& claim) {
  check_demands(step, claim);
  check_claim(step, claim);
}

void check_claim(Step& step, const Claim& claim) {
  // After a reject that deletes them, the MS has no identities that could be "as given".
  if (step.phone.rejection.reaction.deletes_gprs_identities) return check_deleted_identity(step, claim);
  check_given_identity(step, claim);
}

void adopt_claim(Step& step, const Claim& claim) {
  Registration& held = step.phone.registration;
  // The network itself allows a grant as long as T3350 to arrive.
  const MessageId grant =
      std::max({held.given_in, step.phone.acceptance.exchange.first, step.phone.reallocation.exchange.first});
  const bool crosses_grant = grant != 0 && !step.ledger.message(grant).is_delivered &&
                             step.since(step.ledger.message(grant).time) < t3350_in_update.period;
  // 4.7.5.1.3: a mapped identity replaces nothing, and the native one may come beside it.
  const TemporaryIdentity& own = claim.mapped ? claim.native : claim.identity;
  const bool as_held =
      same_ptmsi(held.current.ptmsi, own.ptmsi) && (own.rai == 0 || own.rai == held.current.rai);
  const bool states_signature =
      !claim.mapped && claim.type != Type::service_request && claim.type != Type::detach_request;
  if (as_held && states_signature && own.signature != held.current.signature) {
    held.current.signature = own.signature;
    held.forget_grant();
  } else if (!as_held &&
             (own.ptmsi || claim.by_imsi || claim.by_imei || (own.rai != 0 && own.rai != held.current.rai))) {
    held = {.current = own, .periodic_seconds = held.periodic_seconds, .knows_signature = states_signature};
    if (held.current.rai == 0) held.current.rai = step.phone.contact.area;
  }
  held.request_crossed_grant = crosses_grant;
  // In E-UTRAN the MS has met rules and messages that no capture of GMM shows.
  if (claim.mapped) held.forget_grant();
  step.phone.rejection.note_request(claim, as_held);
}

void give_identity(Step& step, bool request_was_seen) {
  const Message& message = step.message;
  Registration& held = step.phone.registration;
  const bool is_reallocation = message.type == Type::reallocation_command;
  const auto* ptmsi = message.usable(message.allocated_ptmsi);
  const auto* rai = message.usable(message.new_rai);
  const auto* signature = message.usable(message.new_ptmsi_signature);
  // An MS that has not confirmed the last identity may still hold the one before.
  const bool last_was_unconfirmed =
      held.given_in > step.phone.request.exchange.first && held.is_unconfirmed(step.ledger);
  if (!last_was_unconfirmed) held.previous = held.current;
  held.follows_unconfirmed = last_was_unconfirmed || (held.request_crossed_grant && !is_reallocation);
  const MessageId request = step.phone.request.exchange.first;
  held.knows_previous =
      !is_reallocation && !held.follows_unconfirmed && request_was_seen && step.is_sure({request, any_lost});
  bool knows_ptmsi = true;
  if (ptmsi != nullptr) {
    held.is_contested &= same_ptmsi(held.current.ptmsi, ptmsi->temporary);
    held.current.ptmsi = ptmsi->temporary;
  } else if (!request_was_seen || step.phone.evidence.has_gap_since(step.phone.request.exchange.first)) {
    // The MS keeps what it has, which only a local TLLI shows. Its use then proves no delivery.
    const bool on_own_tlli = step.sighting.tlli && is_local(*step.sighting.tlli);
    if (on_own_tlli) held.current.ptmsi = held.previous.ptmsi = step.sighting.tlli;
    if (!on_own_tlli && !request_was_seen) held.current.ptmsi.reset();
    // A missing accept may have replaced the one in the request.
    knows_ptmsi = on_own_tlli || !request_was_seen || step.ledger.trusts_capture ||
                  !step.phone.evidence.has_gap_since(request, Direction::downlink);
  }
  held.current.rai = rai != nullptr ? pack(*rai) : 0;
  const Area cell = step.phone.contact.area;
  held.cell_had_other_codes = cell != 0 && rai != nullptr && !same_codes(cell, held.current.rai);
  if (is_reallocation) step.phone.protection.accepts_with_same_ptmsi = 0;
  // An accept without a signature deletes the old one; a reallocation keeps it (4.7.6.2).
  if (signature != nullptr || !is_reallocation)
    held.current.signature = signature != nullptr ? signature->signature : std::nullopt;
  held.knows_signature =
      signature != nullptr || !is_reallocation ||
      (held.knows_signature && held.given_in != 0 &&
       step.is_sure({held.given_in, any_lost | Unless::restart_unseen | Unless::undelivered}));
  // A faulty element is one that some phones take and others skip.
  const bool is_plain = !message.cut && !step.flawed &&
                        (ptmsi != nullptr) == message.allocated_ptmsi.has_value() &&
                        (signature != nullptr) == message.new_ptmsi_signature.has_value();
  // A complete does not say which of two such messages it confirms.
  const bool is_ambiguous = last_was_unconfirmed && step.ledger.message(held.given_in).type == message.type;
  held.given_in = is_plain && knows_ptmsi && !is_ambiguous ? step.id : 0;
  if (const auto seconds = message.t3312 ? message.t3312->seconds() : std::nullopt; seconds > 0U)
    held.periodic_seconds = *seconds;
}

// 4.7.6.0. The network may drop an MS that is rejected, or that misses its periodic update (4.7.2.2).
void check_second_holder(Step& step, const Phone& holder) {
  if (holder.state != GmmState::registered || holder.rejection.message != 0 ||
      step.since(holder.contact.last_seen) > std::chrono::seconds(holder.registration.periodic_seconds))
    return;
  step.note({.rule = Rule::ptmsi_given_twice,
             .bits = step.bits_of(step.message.allocated_ptmsi),
             .seen = step.phone.registration.current.ptmsi.value_or(0),
             .wanted = step.frame_of(holder.last_message)});
}

void infer_attach_from_use(Step& step, const Claim& claim) {
  ProcedureRecord* attach = pending_request(step, ProcedureKind::attach);
  if (attach != nullptr && !claim.mapped && attach->silence != Silence::proven &&
      step.is_sure({attach->request, Unless::elsewhere}))
    conclude(*attach, Outcome::accepted);
}

}  // namespace gmm
