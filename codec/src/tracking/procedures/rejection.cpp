#include "elements/value_names.h"
#include "tracking/procedures/step.h"

namespace gmm {
namespace {

using Type = MessageType;

Type request_of(Type reject) {
  if (reject == Type::attach_reject) return Type::attach_request;
  return reject == Type::update_reject ? Type::update_request : Type::service_request;
}

// The way over the air can take seconds, so two transmissions may be captured closer than they were sent.
bool is_too_soon_for_timer(const Step& step) {
  return step.record.has_time &&
         step.since(step.ledger.message(step.phone.request.exchange.last).time) < t3310.period / 2;
}

// Nothing acknowledges a reject, but the MS's next step may have no other cause.
void infer_delivery(Step& step, const Claim& claim) {
  const Phone& phone = step.phone;
  MessageRecord& reject = step.ledger.message(phone.rejection.message);
  const Exchange& request = phone.request.exchange;
  if (phone.rejection.is_past || claim.type != Type::attach_request || reject.answers == 0 ||
      reject.answers != request.first)
    return;
  // A registered MS does not attach. One that is attaching waits for its timer, unless it changes area.
  reject.is_delivered |= reject.type != Type::attach_reject ||
                         (is_too_soon_for_timer(step) && step.contact.area == phone.rejection.area);
}

const char* older_release_for(const Step& step) {
  const Rejection& rejection = step.phone.rejection;
  const Type type = step.ledger.message(rejection.message).type;
  if (rejection.reaction.needs_imsi_attach) return nullptr;
  if (type == Type::detach_request && !rejection.cause)
    return "earlier releases delete nothing after a detach without a cause";
  if (rejection.cause == 8 && type != Type::attach_reject && type != Type::detach_request &&
      step.ledger.message(rejection.message).combined != Combined::yes)
    return "Release 6 lists cause 8 for the combined update only";
  if ((rejection.cause == 14 || rejection.cause == 15) && step.phone.capabilities.revision_level != 1)
    return "an MS from before Release 99 does not know this cause";
  return nullptr;
}

Grounds grounds_of_demand(const Step& step) {
  const MessageId demand = step.phone.rejection.message;
  return {.since = demand, .arrived = demand, .older_release = older_release_for(step)};
}

Finding broken_demand(const Step& step, Finding finding) {
  const Rejection& rejection = step.phone.rejection;
  finding.own_clause = rejection.reaction.clause;
  finding.element = name_of(step.ledger.message(rejection.message).type);
  finding.wanted = step.frame_of(rejection.message);
  if (finding.meanings != nullptr || !rejection.cause) return finding;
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

// 4.7.5.2.4, 4.7.4.2.2. Outside network operation mode I the update is not combined at all, which is no
// fault.
void check_imsi_attach(Step& step) {
  const auto& type = step.message.update_type;
  if (!step.phone.rejection.reaction.needs_imsi_attach || !type || type->type != UpdateType::combined) return;
  step.judge(broken_demand(step, named_by(update_type_meanings(), {.rule = Rule::imsi_attach_not_requested,
                                                                   .bits = step.bits_of(type),
                                                                   .seen = *type->type})),
             grounds_of_demand(step));
}

}  // namespace

void Rejection::note_request(const Claim& claim, bool with_held_identity) {
  is_past = true;
  if (!with_held_identity || claim.mapped) reaction.deletes_gprs_identities = false;
  if (claim.type == Type::attach_request || claim.type == Type::update_request)
    reaction.needs_imsi_attach = false;
}

void on_reject(Step& step) {
  Phone& phone = step.phone;
  const Code cause = step.message.cause ? step.message.cause->cause : Code();
  const Answer answer = link_answer(step, phone.request.exchange, request_of(step.record.type));
  if (answer == Answer::none) keep_as_early_answer(step, {.cause = cause});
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
  phone.rejection = {*reaction, step.contact.area, step.id,
                     step.message.cause ? step.message.cause->cause : Code()};
  if (reaction->state == GmmState::deregistered) phone.deregister();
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

bool may_have_missed(const Step& step, MessageId answer) {
  return has_same_octets(step, step.phone.request.exchange) && !is_too_soon_for_timer(step) &&
         !step.ledger.message(answer).is_delivered && !step.ledger.trusts_capture;
}

void check_demands(Step& step, const Claim& claim) {
  const Phone& phone = step.phone;
  if (claim.mapped) return;
  if (phone.rejection.message != 0) {
    infer_delivery(step, claim);
    check_imsi_attach(step);
  }
  const MessageId last = phone.rejection.message != 0 ? phone.rejection.message : step.record.previous;
  if (last == 0 || may_have_missed(step, last)) return;

  const bool emergency = step.message.attach_type && step.message.attach_type->type == AttachType::emergency;
  if (const char* place = barred_place(phone.rejection, step.contact.area);
      place != nullptr && !emergency && older_release_for(step) == nullptr &&
      claim.type != Type::detach_request)
    step.note(broken_demand(step, {.rule = Rule::retry_while_barred, .field = place}));
  const bool needs_registration = claim.type == Type::update_request || claim.type == Type::service_request;
  if (needs_registration && phone.state == GmmState::deregistered && !step.run.has_gap_since(last)) {
    step.note({.rule = Rule::request_while_deregistered,
               .own_clause = claim.type == Type::update_request ? "4.7.5" : "4.7.13",
               .element = name_of(claim.type)});
  }
  const UpdateStatus status = phone.rejection.reaction.update_status;
  if (claim.type == Type::service_request && phone.state == GmmState::registered &&
      status != UpdateStatus::unknown && !phone.rejection.is_past && !step.run.has_gap_since(last))
    step.note({.rule = Rule::service_request_while_not_updated, .wanted = step.frame_of(last)});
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
                .older_release = "beside the IMSI it has no use, and many phones leave it in"});
  }
}

}  // namespace gmm
