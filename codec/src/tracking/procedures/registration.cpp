#include <utility>
#include "tracking/evidence/delivery.h"
#include "tracking/procedures/phones.h"

namespace gmm {
namespace {

using Type = MessageType;

const char* clause_of_grant(Type type) {
  if (type == Type::reallocation_command) return "4.7.6";
  return type == Type::attach_accept ? "4.7.3.1.3" : "4.7.5.1.3";
}

// Using what only the grant has is as good as a complete.
void confirm_grant(Step& step, const TemporaryIdentity& used) {
  const Identities& held = step.held;
  if (step.phone.registration.previous_stated_in == 0) return;
  const bool new_ptmsi =
      same_ptmsi(used.ptmsi, held.current.ptmsi) && !same_ptmsi(used.ptmsi, held.previous.ptmsi);
  const bool new_signature =
      used.signature && used.signature == held.current.signature && used.signature != held.previous.signature;
  if (new_ptmsi || new_signature) step.ledger.message(held.given_in).is_delivered = true;
}

/// The old value is wrong only if the grant has arrived. A third one is wrong either way, if the old is
/// known.
Grounds grounds_of_grant(const Step& step, MessageId known_since, bool is_old_value) {
  const MessageId stated_in = step.phone.registration.previous_stated_in;
  if (is_old_value || stated_in == 0) return {known_since, step.held.given_in};
  // An answer to the grant spares the rule the request.
  return {step.ledger.message(step.held.given_in).is_delivered ? known_since
                                                               : std::min(known_since, stated_in)};
}

// 4.7.3.1.1. In another PLMN, and for an emergency, the MS may be set to attach with its IMSI.
void check_attach_by_imsi(Step& step, const Claim& claim) {
  const Identities& held = step.held;
  if (follows_failed_attach(step, claim) || is_emergency(step.message) ||
      (step.contact.area != 0 && plmn_of(step.contact.area) != plmn_of(held.current.rai)))
    return;
  step.judge({.rule = Rule::ptmsi_not_used,
              .bits = step.bits_of(step.message.mobile_identity),
              .seen = *held.current.ptmsi,
              .wanted = step.frame_of(held.given_in)},
             {.since = held.given_in,
              .arrived = held.given_in,
              .circumstance = "the MS may have lost it with its power, or to a paging with the IMSI"});
}

// 4.7.1.3, 9.4.1.1, 9.4.5.2.2, 9.4.14.1
void check_signature(Step& step, const Claim& claim) {
  const Identities& held = step.held;
  const Registration& known = step.phone.registration;
  const Message& message = step.message;
  const auto used = claim.identity.signature;
  // A service request has no place for it, and up to Release 98 a detach had none for it or the P-TMSI.
  const bool has_place = claim.registers() || (claim.type == Type::detach_request && message.ptmsi);
  if (!used && (!has_place || !step.lacks(message.old_ptmsi_signature))) return;
  Finding finding{.rule = Rule::signature_not_as_given, .bits = step.bits_of(message.old_ptmsi_signature)};
  if (const MessageId detach = known.signature_deleted_in; detach > held.given_in) {
    if (!used || claim.type != Type::attach_request) return;
    finding.own_clause = "4.7.1.3";
    finding.wanted = step.frame_of(detach);
    step.judge(finding, {.since = detach, .arrived = step.ledger.message(detach).answers != 0 ? detach : 0});
  } else if (held.knows_signature && used != held.current.signature) {
    finding.own_clause = clause_of_grant(step.ledger.message(held.given_in).type);
    finding.wanted = step.frame_of(held.given_in);
    step.judge(finding, grounds_of_grant(step, known.signature_since, used == held.previous.signature));
  }
}

// 4.7.3.1.3, 4.7.5.1.3, 4.7.6.2: the MS stores all three, and sends them in its next request.
void check_given_identity(Step& step, const Claim& claim) {
  const Identities& held = step.held;
  const TemporaryIdentity& used = claim.identity;
  if (held.given_in == 0 || claim.mapped || !held.current.ptmsi) return;
  // In A/Gb mode an update leaves its P-TMSI to the TLLI, which a log lacks.
  const bool is_unnamed =
      claim.type == Type::update_request && !step.sighting.tlli && step.lacks(step.message.ptmsi);
  if (!used.ptmsi && !is_unnamed)
    return claim.by_imsi && step.message.attach_type ? check_attach_by_imsi(step, claim) : void();
  confirm_grant(step, used);
  const Message& message = step.message;
  const MessageRecord& grant = step.ledger.message(held.given_in);
  const Registration& known = step.phone.registration;
  const auto judge = [&](Finding finding, MessageId known_since, bool is_old_value) {
    finding.own_clause = clause_of_grant(grant.type);
    step.judge(finding, grounds_of_grant(step, known_since, is_old_value));
  };
  const bool other_rai = used.rai != 0 && used.rai != held.current.rai;

  if (used.ptmsi && !same_ptmsi(used.ptmsi, held.current.ptmsi)) {
    const bool is_old = same_ptmsi(used.ptmsi, held.previous.ptmsi);
    // With another RAI too, the MS has plainly registered elsewhere.
    if (!is_old && other_rai) return;
    // 4.7.1.4.1: LLC may send what was queued under the old TLLI.
    if (is_old && !message.mobile_identity && !message.ptmsi && claim.type == Type::detach_request &&
        step.since(grant.time) < window::reordering)
      return;
    // A third signature points to a grant that the capture lacks.
    const bool has_other_signature = used.signature && used.signature != held.current.signature &&
                                     used.signature != held.previous.signature;
    return judge({.rule = Rule::ptmsi_not_as_given,
                  .bits = step.bits_of(message.mobile_identity ? message.mobile_identity : message.ptmsi),
                  .seen = *used.ptmsi,
                  .wanted = *held.current.ptmsi},
                 known.ptmsi_since, is_old && !has_other_signature);
  }
  if (other_rai)
    return judge(
        {.rule = Rule::rai_not_as_given, .bits = step.bits_of(message.old_rai), .wanted = grant.frame},
        held.given_in, used.rai == held.previous.rai);
  check_signature(step, claim);
}

// 4.7.6.0. The network may drop an MS that is rejected, or that misses its periodic update (4.7.2.2).
void check_second_holder(Step& step, SubscriberId id) {
  const Phone& holder = step.phones.phone(id);
  const Subscriber& seen = step.phones.subscriber(id);
  if (holder.state() != GmmState::registered || holder.rejection.message != 0 ||
      step.since(seen.contact.last_seen) > std::chrono::seconds(holder.registration.periodic_seconds))
    return;
  step.note({.rule = Rule::ptmsi_given_twice,
             .bits = step.bits_of(step.message.allocated_ptmsi),
             .seen = step.held.current.ptmsi.value_or(0),
             .wanted = step.frame_of(seen.last_message)});
}

}  // namespace

void check_request(Step& step, const Claim& claim) {
  check_demands(step, claim);
  check_claim(step, claim);
  check_stored_values(step, claim);
}

void check_claim(Step& step, const Claim& claim) {
  // After a reject that deletes them, the MS has no identities that could be "as given".
  if (step.phone.rejection.reaction.deletes_gprs_identities) return check_deleted_identity(step, claim);
  check_given_identity(step, claim);
}

void adopt_claim(Step& step, const Claim& claim) {
  Registration& known = step.phone.registration;
  // The network itself allows a grant as long as T3350 to arrive.
  const bool crosses_grant = known.last_grant != 0 && !step.ledger.message(known.last_grant).is_delivered &&
                             step.since(step.ledger.message(known.last_grant).time) < t3350_in_update.period;
  known.stated_in = crosses_grant ? 0 : step.id;
  const MessageId grant = step.held.given_in;
  known.is_ptmsi_unsure =
      !claim.identity.ptmsi && (grant == 0 || doubt_of_delivery(step.ledger.message(grant)));
  const bool as_held = step.held.are(claim.own());
  known.cell_had_other_codes &= as_held;
  step.phone.rejection.note_request(claim, as_held);
  step.facts.claimed(claim);
}

void give_identity(Step& step, bool request_was_seen) {
  const Message& message = step.message;
  const Identities& held = step.held;
  Registration& known = step.phone.registration;
  const MessageId request = step.phone.request.exchange.first;
  const bool is_reallocation = message.type == Type::reallocation_command;
  const auto* ptmsi = message.usable(message.allocated_ptmsi);
  const auto* rai = message.usable(message.new_rai);
  const auto* signature = message.usable(message.new_ptmsi_signature);
  if (ptmsi != nullptr && ptmsi->temporary && !is_local(*ptmsi->temporary))
    step.judge({.rule = Rule::allocated_ptmsi_of_vlr,
                .bits = step.bits_of(message.allocated_ptmsi),
                .seen = *ptmsi->temporary},
               {.since = step.id, .circumstance = "a network without a VLR may use all values"});
  // A faulty element is one that some phones take and others skip.
  const bool is_plain = !message.cut && !step.flawed &&
                        (ptmsi != nullptr) == message.allocated_ptmsi.has_value() &&
                        (signature != nullptr) == message.new_ptmsi_signature.has_value();
  Facts::Grant grant{.identity = held.current,
                     .message = is_plain ? step.id : 0,
                     .knows_signature = true,
                     .follows_unconfirmed = held.given_in > request && held.is_unconfirmed(step.ledger)};
  // The MS takes the first of two accepts, and ignores the other.
  if (grant.follows_unconfirmed && step.ledger.message(held.given_in).type == message.type) grant.message = 0;

  // It leaves the P-TMSI as it was, which is not sure after a grant that may have been ignored.
  if (ptmsi == nullptr &&
      (known.is_ptmsi_unsure || (known.last_grant > request && held.is_unconfirmed(step.ledger))))
    grant.message = 0;
  grant.identity.rai = rai != nullptr ? pack(*rai) : 0;
  known.ptmsi_since = ptmsi != nullptr || !request_was_seen ? step.id : request;
  if (ptmsi != nullptr) {
    grant.identity.ptmsi = ptmsi->temporary;
  } else if (!request_was_seen || step.run.has_gap_since(request)) {
    // The MS keeps what it has, which only a local TLLI shows.
    const bool on_own_tlli = step.sighting.tlli && is_local(*step.sighting.tlli);
    if (on_own_tlli || !request_was_seen)
      grant.identity.ptmsi = on_own_tlli ? step.sighting.tlli : std::nullopt;
  }
  // An accept without a signature deletes the old one; a reallocation keeps it (4.7.6.2).
  if (signature != nullptr || !is_reallocation) {
    grant.identity.signature = signature != nullptr ? signature->signature : std::nullopt;
    known.signature_since = step.id;
  } else {
    grant.knows_signature =
        held.knows_signature && held.given_in != 0 && step.is_sure({held.given_in, held.given_in});
  }

  const MessageId stated_in = std::exchange(known.stated_in, 0);
  known.previous_stated_in = request_was_seen && !is_reallocation ? stated_in : 0;
  known.last_grant = step.id;
  known.cell_had_other_codes =
      step.contact.area != 0 && rai != nullptr && !same_codes(step.contact.area, grant.identity.rai);
  if (const auto seconds = message.t3312 ? message.t3312->seconds() : std::nullopt; seconds > 0U)
    known.periodic_seconds = *seconds;
  if (!is_reallocation)
    known.extended_seconds = message.t3312_extended ? message.t3312_extended->seconds().value_or(0) : 0;
  if (is_reallocation) step.phone.protection.accepts_with_same_ptmsi = 0;
  if (const SubscriberId holder = step.facts.given(grant); holder != 0) check_second_holder(step, holder);
}

void infer_attach_from_use(Step& step, const Claim& claim) {
  ProcedureRecord* attach = pending_request(step, ProcedureKind::attach);
  if (attach == nullptr || claim.mapped || attach->silence == Silence::proven) return;
  const TemporaryIdentity &before = step.phone.request.claim.identity, &now = claim.identity;
  const bool is_new = (now.ptmsi && !same_ptmsi(now.ptmsi, before.ptmsi)) ||
                      (now.rai != 0 && now.rai != before.rai) ||
                      (now.signature && now.signature != before.signature);
  if (is_new && step.is_sure({attach->request})) attach->accept_is_implied = true;
}

}  // namespace gmm
