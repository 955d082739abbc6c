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
  finding.element =
      rejection.is_fifth_attempt ? "fifth failed attempt" : name_of(step.ledger.message(rejection.message));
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

Event event_of(const Step& step, const Reaction& reaction) {
  constexpr std::uint8_t identity_unknown = 9;
  const Type type = step.record.type;
  if (reaction.state == GmmState::deregistered) {
    if (type == Type::detach_request) return Event::network_detaches;
    return type == Type::authentication_reject || step.phone.rejection.cause == identity_unknown
               ? Event::not_recognised
               : Event::rejected;
  }
  if (reaction.update_status == UpdateStatus::roaming_not_allowed) return Event::area_refused;
  if (type == Type::service_reject) return Event::service_refused;
  return reaction.update_status == UpdateStatus::not_updated || step.phone.request.is_from_new_area
             ? Event::update_failed
             : Event::update_failed_at_home;
}

// The MS is registered by then, and ignores the reject (8.4).
bool is_proven_to_follow_accept(Step& step) {
  const MsRequest& request = step.phone.request;
  const Exchange& exchange = request.exchange;
  const MessageId accept = step.phone.acceptance.exchange.first;
  if (accept == 0 || exchange.first == 0 || step.sighting.stream != step.phone.beliefs.sgsn ||
      exchange.last != exchange.first || request.rival.first != 0 ||
      request.claim.type != request_of(step.record.type) ||
      step.ledger.message(exchange.first).answered_by != accept ||
      step.since(step.ledger.message(accept).time) > window::pause)
    return false;
  return step.judge({.rule = Rule::reject_after_accept,
                     .own_clause = step.record.type == Type::attach_reject ? "4.7.3.1.3" : "4.7.5.1.3",
                     .element = name_of(step.record.type),
                     .wanted = step.frame_of(accept)},
                    {.since = exchange.first,
                     .circumstance = "the SGSN may be answering a request that the capture lacks"});
}

}  // namespace

Excuse excuse_for_ignoring_reject(const Step& step, bool stays_registered) {
  const Phone& phone = step.phone;
  if (stays_registered && phone.rejection.reaction.next_step == NextStep::wait_for_t3346 &&
      !phone.capabilities.shows_release_10)
    return {Doubt::release, "an MS from before Release 10 may stay updated after this cause"};
  return phone.rejection.cause ? older_release_for(step) : Excuse();
}

void Rejection::note_request(const Claim& claim, bool with_held_identity) {
  is_past = true;
  if (!with_held_identity || claim.mapped) reaction.deletes_gprs_identities = false;
}

void on_reject(Step& step) {
  Phone& phone = step.phone;
  const Code cause = step.message.cause ? step.message.cause->cause : Code();
  if (answers_rival(step, request_of(step.record.type))) return conclude(step, Outcome::rejected, cause);
  const Answer answer = link_answer(step, phone.request.exchange, request_of(step.record.type));
  if (answer == Answer::none && is_proven_to_follow_accept(step)) return note_accept_withdrawn(step);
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
  }
  // 4.7.4.2.2: this detach stops T3346.
  if (step.record.type == Type::detach_request && reaction->next_step == NextStep::attach)
    phone.attempts = {};
  if (reaction->state != GmmState::unknown) change_state(step, event_of(step, *reaction));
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

// 4.7.9.1.2. A registered MS has no other reason to attach, so it has heard the paging.
void delete_after_imsi_paging(Step& step, MessageId paging) {
  step.phone.rejection = {.reaction = {.clause = "4.7.9.1.2", .deletes_gprs_identities = true},
                          .message = paging};
}

void check_demands(Step& step, const Claim& claim) {
  if (!claim.mapped && step.phone.rejection.message != 0) check_bar(step, claim);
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
