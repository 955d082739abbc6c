#include "elements/value_names.h"
#include "tracking/procedures/hlr.h"
#include "tracking/procedures/step.h"

namespace gmm {
namespace {

using Type = MessageType;

Type request_of(Type reject) {
  if (reject == Type::attach_reject) return Type::attach_request;
  return reject == Type::update_reject ? Type::update_request : Type::service_request;
}

Excuse older_release_for(const Step& step) {
  const Rejection& rejection = step.phone.rejection;
  const Type type = step.ledger.message(rejection.message).type;
  if (type == Type::detach_request && !rejection.cause)
    return {Doubt::release, "earlier releases delete nothing after a detach without a cause"};
  if (rejection.cause == 8 && type != Type::attach_reject && type != Type::detach_request &&
      step.ledger.message(rejection.message).combined != Combined::yes)
    return {Doubt::release, "Release 6 lists cause 8 for the combined update only"};
  if ((rejection.cause == 14 || rejection.cause == 15) && step.phone.capabilities.revision_level != 1)
    return {Doubt::release, "an MS from before Release 99 does not know this cause"};
  return {};
}

Grounds grounds_of_demand(const Step& step) {
  const Rejection& rejection = step.phone.rejection;
  return {.since = rejection.message,
          .arrived = rejection.message,
          .excuse = older_release_for(step),
          .circumstance = rejection.is_fifth_attempt ? "the MS may have counted fewer attempts" : nullptr};
}

Finding broken_demand(const Step& step, Finding finding) {
  const Rejection& rejection = step.phone.rejection;
  finding.own_clause = rejection.reaction.clause;
  finding.element = rejection.is_fifth_attempt ? "fifth failed attempt"
                                               : name_of(step.ledger.message(rejection.message).type);
  finding.wanted = step.frame_of(rejection.message);
  if (!rejection.cause) return finding;
  finding.seen = *rejection.cause;
  return named_by(cause_meanings(), finding);
}

const char* barred_place(const Rejection& rejection, Area area) {
  if (rejection.reaction.sim_invalid_for_gprs) return "its SIM";
  if (area == 0 || rejection.area == 0) return nullptr;
  switch (rejection.reaction.forbidden_list) {
    case ForbiddenList::none: return nullptr;
    case ForbiddenList::plmns:
    case ForbiddenList::plmns_for_gprs:
      return plmn_of(area) == plmn_of(rejection.area) ? "this PLMN" : nullptr;
    default: return location_area(area) == location_area(rejection.area) ? "this location area" : nullptr;
  }
}

// 4.1.1.6A: an MS that cannot trust a reject tries other location areas, and forgets it when T3247 runs out.
void check_bar(Step& step, const Claim& claim) {
  const Rejection& rejection = step.phone.rejection;
  const char* place = barred_place(rejection, step.contact.area);
  if (place == nullptr || is_emergency(step.message) || claim.type == Type::detach_request) return;
  const MessageRecord& demand = step.ledger.message(rejection.message);
  Grounds grounds = grounds_of_demand(step);
  grounds.circumstance = "the user may have restarted the MS, or chosen the network by hand";
  const bool is_elsewhere =
      rejection.area == 0 || location_area(step.contact.area) != location_area(rejection.area);
  if (!demand.has_time || step.since(demand.time) >= at_least(least_t3247) ||
      (is_elsewhere && demand.type != Type::detach_request))
    grounds.excuse = {Doubt::release,
                      "later releases allow it after T3247, or in another location area (4.1.1.6A)"};
  step.judge(broken_demand(step, {.rule = Rule::retry_while_barred, .field = place}), grounds);
}

// 4.7.5, 4.7.13
void check_attached(Step& step, const Claim& claim) {
  const Phone& phone = step.phone;
  const MessageId since = phone.deregistered_in;
  // An attach that was not seen to end may have succeeded unseen.
  const bool is_attaching = phone.state == GmmState::registered_initiated &&
                            pending_request(step) != nullptr && step.is_sure({since});
  if (since == 0 || (phone.state != GmmState::deregistered && !is_attaching)) return;
  const Type cause = step.ledger.message(since).type;
  const bool is_demanded = step.ledger.message(since).direction == Direction::downlink;
  step.judge({.rule = Rule::request_while_deregistered,
              .own_clause = claim.type == Type::update_request ? "4.7.5" : "4.7.13",
              .element = name_of(claim.type),
              .field = name_of(cause),
              .wanted = step.frame_of(since)},
             {.since = since,
              .arrived = is_demanded ? since : 0,
              .excuse = since == phone.rejection.message && phone.rejection.cause ? older_release_for(step)
                                                                                  : Excuse()});
}

// 4.7.13
void check_updated(Step& step) {
  const Phone& phone = step.phone;
  if (phone.state != GmmState::registered ||
      phone.rejection.reaction.update_status == UpdateStatus::unknown || phone.rejection.is_past ||
      is_paging_response(step.message))
    return;
  Grounds grounds = grounds_of_demand(step);
  grounds.circumstance = "an emergency would allow it";
  if (phone.rejection.reaction.next_step == NextStep::wait_for_t3346 && !phone.capabilities.shows_release_10)
    grounds.excuse = {Doubt::release, "an MS from before Release 10 may stay updated after this cause"};
  step.judge(
      {.rule = Rule::service_request_while_not_updated, .wanted = step.frame_of(phone.rejection.message)},
      grounds);
}

}  // namespace

void Rejection::note_request(const Claim& claim, bool with_held_identity) {
  is_past = true;
  if (!with_held_identity || claim.mapped) reaction.deletes_gprs_identities = false;
}

void on_reject(Step& step) {
  Phone& phone = step.phone;
  const Code cause = step.message.cause ? step.message.cause->cause : Code();
  if (answers_rival(step, request_of(step.record.type))) return conclude(step, Outcome::rejected, cause);
  const Answer answer = link_answer(step, phone.request.exchange, request_of(step.record.type));
  if (answer == Answer::none) {
    keep_as_early_answer(step, {.cause = cause});
    note_miss(step.record, Miss::discarded);
  }
  Combined combined = Combined::unknown;
  if (answer != Answer::none)
    combined = step.ledger.procedure_of(step.id)->variant == Variant::combined ? Combined::yes : Combined::no;
  if (answer == Answer::first) {
    conclude(step, Outcome::rejected, cause);
    check_protocol_error_handling(step, cause.value_or(0));
    check_protection_of_reject(step);
  }
  step.announce(Turn::network_decides);
  impose_demands(step, combined);
  if (answer == Answer::first && phone.rejection.message == step.id)
    count_reject(step, phone.rejection.reaction);
}

void impose_demands(Step& step, Combined combined) {
  step.record.combined = combined;
  const auto reaction =
      reaction_to(step.message, combined, step.sighting.llc_sequence ? Mode::gb : Mode::unknown);
  if (!reaction || step.flawed) return;
  Phone& phone = step.phone;
  // The MS may have obeyed the one before, and then ignores this.
  if (phone.rejection.reaction.deletes_gprs_identities && !reaction->deletes_gprs_identities)
    step.facts.grant_is_unsure();
  phone.rejection = {*reaction, step.contact.area, step.id,
                     step.message.cause ? step.message.cause->cause : Code()};
  store_from_refusal(step, *reaction);
  if (reaction->state == GmmState::deregistered) {
    phone.loops.note_detach(step);
    note_accept_withdrawn(step);
    phone.deregister(step.id);
  }
  // 4.7.4.2.2: this detach stops T3346.
  if (step.record.type == Type::detach_request && reaction->next_step == NextStep::attach)
    phone.attempts = {};
  if (reaction->state != GmmState::unknown) phone.state = reaction->state;
  if (reaction->update_status != UpdateStatus::unknown) {
    phone.update_status = reaction->update_status;
  } else if (step.record.type == Type::update_reject && reaction->state == GmmState::registered) {
    // 4.7.5.1.5: the MS stays updated only within the area that it has stored.
    if (!phone.request.within_stored_area || reaction->next_step == NextStep::retry_after_t3302)
      phone.update_status = step.contact.area != 0 ? UpdateStatus::not_updated : UpdateStatus::unknown;
  }
}

void delete_after_fifth_attempt(Step& step, MessageId failure) {
  step.phone.rejection = {.reaction = {.clause = "4.7.3.1.5", .deletes_gprs_identities = true},
                          .message = failure,
                          .is_fifth_attempt = true};
  step.phone.values.forget({Value::key_number});
}

void check_demands(Step& step, const Claim& claim) {
  if (claim.mapped) return;
  if (step.phone.rejection.message != 0) check_bar(step, claim);
  if (claim.type == Type::update_request || claim.type == Type::service_request) check_attached(step, claim);
  if (claim.type == Type::service_request) check_updated(step);
}

void check_deleted_identity(Step& step, const Claim& claim) {
  const Message& message = step.message;
  const TemporaryIdentity& deleted = step.held.current;
  const auto finding = [&](Span bits, const char* what) {
    return broken_demand(step, {.rule = Rule::deleted_identity_used, .bits = bits, .field = what});
  };
  if (!claim.mapped && same_ptmsi(claim.identity.ptmsi, deleted.ptmsi)) {
    step.judge(
        finding(step.bits_of(message.mobile_identity ? message.mobile_identity : message.ptmsi), "P-TMSI"),
        grounds_of_demand(step));
    return;
  }
  const bool has_key = message.cksn && message.cksn->number != KeySequenceNumber::no_key;
  if (claim.by_imsi && (has_key || (claim.identity.rai != 0 && claim.identity.rai == deleted.rai))) {
    step.judge(has_key ? finding(step.bits_of(message.cksn), "key sequence number")
                       : finding(step.bits_of(message.old_rai), "RAI"),
               {.since = step.phone.rejection.message,
                .excuse = {Doubt::release, "beside the IMSI it has no use, and many phones leave it in"}});
  }
}

}  // namespace gmm
