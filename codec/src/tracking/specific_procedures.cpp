#include "tracking/exchanges.h"
#include "tracking/procedure_rules.h"
#include "tracking/procedures.h"

namespace gmm {
namespace {

using Type = MessageType;

struct RequestKind {
  Type request;
  ProcedureKind kind;
  Timer timer;
  GmmState state;
  Type accept, reject;
};

constexpr RequestKind request_kinds[] = {
    {Type::attach_request, ProcedureKind::attach, t3310, GmmState::registered_initiated, Type::attach_accept,
     Type::attach_reject},
    {Type::update_request, ProcedureKind::routing_area_update, t3330, GmmState::update_initiated,
     Type::update_accept, Type::update_reject},
    {Type::service_request, ProcedureKind::service_request, t3317, GmmState::service_request_initiated,
     Type::service_accept, Type::service_reject},
    {Type::detach_request, ProcedureKind::detach, t3321, GmmState::deregistered_initiated,
     Type::detach_accept, Type::detach_accept},
};

/// By the type of the request or of an answer to it.
const RequestKind& kind_of(Type type) {
  return *std::find_if(std::begin(request_kinds), std::end(request_kinds), [&](const RequestKind& kind) {
    return kind.request == type || kind.accept == type || kind.reject == type;
  });
}

Variant variant_of(const Message& message) {
  if (message.detach_type) return message.detach_type->power_off == 1 ? Variant::power_off : Variant::by_ms;
  if (message.attach_type && message.attach_type->type == AttachType::emergency) return Variant::emergency;
  if (message.attach_type) return message.attach_type->is_combined() ? Variant::combined : Variant::normal;
  if (message.update_type && message.update_type->type == UpdateType::periodic) return Variant::periodic;
  if (message.update_type) return message.update_type->is_combined() ? Variant::combined : Variant::normal;
  return Variant::none;
}

bool is_retransmission(Step& step, const RequestKind& kind, const Claim& claim) {
  Activity& activity = step.activity();
  const ProcedureRecord* procedure = step.ledger.procedure_of(activity.request);
  if (procedure == nullptr || procedure->variant != variant_of(step.message)) return false;
  const MessageRecord& first = step.ledger.message(activity.request.first);
  const bool identical = first.digest == step.record.digest;
  // 4.7.13.6 c, 4.7.5.1.5 b and e: another content, connection or area makes another procedure.
  if (kind.request == Type::service_request && !identical) return false;
  if (activity.connection != step.sighting.connection && first.leg == step.record.leg) return false;
  if (procedure->area != activity.area && step.sighting.area) return false;
  if (claim.by_imsi != activity.claim.by_imsi || claim.identity.rai != activity.claim.identity.rai)
    return false;
  const bool accept_was_lost = identical && (activity.accept.asked & Asked::complete) != 0 &&
                               step.ledger.message(activity.accept.first).answered_by == 0;
  const bool waiting = procedure->outcome == Outcome::open || accept_was_lost ||
                       (identical && procedure->variant == Variant::power_off);
  if (procedure->variant == Variant::power_off && step.since(activity.request.last_sent) > kind.timer.period)
    return false;
  return waiting && continue_exchange(step, activity.request, kind.timer);
}

// If the answer was lost on the air, the MS sends the same request whenever its timer runs out.
bool may_be_resent(const Step& step, const Timer& timer) {
  const Exchange& last = step.activity().request;
  if (last.first == 0 || step.ledger.message(last.first).digest != step.record.digest) return false;
  const Time gap = step.since(last.last_sent) + 1s;
  return gap >= timer.period && gap < 5 * timer.period && gap % timer.period < 3s;
}

void remember_offer(Step& step) {
  const Message& message = step.message;
  Offer& offer = step.activity().offer;
  if (message.type != Type::attach_request && message.type != Type::update_request) return;
  const std::uint8_t known_ciphers =
      message.type == Type::update_request && !message.ms_network_capability ? offer.ciphers : 0;
  offer = {step.id, step.digest_of(message.ms_network_capability),
           step.digest_of(message.ms_radio_access_capability), known_ciphers};
  if (const auto* capability = message.usable(message.ms_network_capability)) {
    offer.ciphers = 1;
    for (unsigned algorithm = 1; algorithm <= 7; ++algorithm)
      offer.ciphers |= (capability->offers_gea(algorithm) ? 1 : 0) << algorithm;
  }
}

void adopt_claim(Step& step, const Claim& claim) {
  Registration& registration = step.subscriber->registration;
  Identity& held = registration.current;
  const bool as_held = same_ptmsi(held.ptmsi, claim.identity.ptmsi) &&
                       (claim.identity.rai == 0 || claim.identity.rai == held.rai);
  if (as_held) {
    registration.settled |= !same_ptmsi(registration.previous.ptmsi, held.ptmsi);
  } else if (claim.identity.ptmsi || claim.by_imsi) {
    registration = {.current = claim.identity};
    if (held.rai == 0) held.rai = step.activity().area;
  } else if (claim.identity.rai != 0 && claim.identity.rai != held.rai) {
    registration = {};
  }
  Reaction& demands = step.subscriber->sanction.reaction;
  if (!as_held) demands.deletes_gprs_identities = false;
  if (claim.type == Type::attach_request || claim.type == Type::update_request)
    demands.needs_imsi_attach = false;
}

std::uint8_t asked_by_request(const Step& step, const Claim& claim) {
  const auto& capability = step.message.ms_network_capability;
  const bool guessed = claim.type == Type::detach_request && !step.sighting.direction_certain;
  return (claim.by_imsi ? Asked::by_imsi : 0) | (step.flawed ? Asked::flawed : 0) |
         (guessed ? Asked::guessed_direction : 0) |
         (!capability || capability->ps_handover_to_utran == 1 ? Asked::offers_utran_handover : 0) |
         (step.message.usable(step.message.pdp_context_status) != nullptr ? Asked::has_pdp_status : 0);
}

void deregister(Activity& activity) {
  activity.state = GmmState::deregistered;
  activity.active_nsapis = 0;
}

// 4.7.5.1.3: each side drops the contexts that the other calls inactive.
void synchronise_contexts(Step& step, bool answers_request) {
  Activity& activity = step.activity();
  const bool ms_told = answers_request && (activity.request.asked & Asked::has_pdp_status) != 0;
  const auto* network = step.message.usable(step.message.pdp_context_status);
  if (!ms_told && network == nullptr) return;
  const unsigned held = activity.active_nsapis | (ms_told ? activity.requested_nsapis : 0);
  activity.active_nsapis =
      (ms_told ? activity.requested_nsapis : 0xffff) & (network != nullptr ? network->mask() : 0xffff);
  step.record.deactivated_nsapis = static_cast<std::uint16_t>(held & ~unsigned{activity.active_nsapis});
}

std::uint8_t asked_by_accept(const Message& message) {
  const auto* requested = message.usable(message.requested_ms_information);
  const auto* cs_identity = message.usable(message.ms_identity);
  const int asked = (message.usable(message.receive_npdu_numbers) != nullptr ? Asked::npdu_numbers : 0) |
                    (requested != nullptr && requested->inter_rat == 1 ? Asked::inter_rat_container : 0);
  const bool new_identity = message.usable(message.allocated_ptmsi) != nullptr ||
                            (cs_identity != nullptr && cs_identity->temporary);
  return static_cast<std::uint8_t>(asked | (asked != 0 || new_identity ? Asked::complete : 0));
}

void abandon_common_procedures(Step& step) {
  Activity& activity = step.activity();
  for (Exchange* exchange : {&activity.accept, &activity.authentication, &activity.identification})
    abandon(step, *exchange);
}

}  // namespace

void on_request(Step& step, Claim claim) {
  Activity& activity = step.activity();
  const RequestKind& kind = kind_of(claim.type);
  activity.switched_off = variant_of(step.message) == Variant::power_off;
  if (is_retransmission(step, kind, claim)) return remember_offer(step);

  if (step.ledger.may_have_missed_accept(activity)) step.subscriber->registration.up_to_date = false;
  claim.may_be_resent = may_be_resent(step, kind.timer);
  check_claim(step, claim);

  const Variant variant = variant_of(step.message);
  ProcedureRecord& procedure =
      begin_procedure(step, activity.request, kind.kind, variant, kind.timer, asked_by_request(step, claim));
  procedure.may_be_hidden = claim.type == Type::service_request && step.sighting.link != Sighting::Link::iu;
  const MessageRecord* early = adopt_early_answer(step, {kind.accept, kind.reject});
  if (early != nullptr) {
    const bool accepted = early->type == kind.accept;
    return conclude(step, accepted ? Outcome::accepted : Outcome::rejected,
                    accepted ? Code() : early->detail);
  }

  abandon_common_procedures(step);
  if (claim.type != Type::service_request) abandon(step, activity.reallocation);
  if (claim.type == Type::attach_request) abandon(step, activity.network_detach);
  adopt_claim(step, claim);
  remember_offer(step);
  activity.claim = claim;
  activity.connection = step.sighting.connection;
  if (step.message.pdp_context_status) activity.requested_nsapis = step.message.pdp_context_status->mask();
  step.record.detail = step.message.detach_type ? step.message.detach_type->type.value_or(0) : 0;
  // An IMSI detach leaves the MS attached for GPRS.
  if (claim.type != Type::detach_request || step.record.detail != DetachType::imsi)
    activity.state = kind.state;
  if (claim.type == Type::attach_request) activity.active_nsapis = 0;
  if (variant == Variant::power_off) {
    conclude(step, Outcome::no_answer_due);
    deregister(activity);
  }
}

void give_identity(Step& step) {
  const Message& message = step.message;
  Registration& registration = step.subscriber->registration;
  const auto* ptmsi = message.usable(message.allocated_ptmsi);
  const auto* rai = message.usable(message.new_rai);
  const auto* signature = message.usable(message.new_ptmsi_signature);
  // An MS that has not confirmed the last identity may still hold the one before.
  if (registration.settled || registration.given_in == 0 || !registration.previous.ptmsi)
    registration.previous = registration.current;
  if (ptmsi != nullptr) registration.current.ptmsi = ptmsi->temporary;
  registration.current.rai = rai != nullptr ? pack(*rai) : 0;
  registration.current.signature = signature != nullptr ? signature->signature : std::nullopt;
  registration.given_in = step.id;
  registration.given_at = step.sighting.time;
  registration.settled = false;
  // A faulty element is one that some phones take and others skip.
  registration.up_to_date = !message.cut && !step.flawed &&
                            (ptmsi != nullptr) == message.allocated_ptmsi.has_value() &&
                            (signature != nullptr) == message.new_ptmsi_signature.has_value();
  if (message.t3312) registration.periodic_seconds = message.t3312->seconds().value_or(0);
  if (registration.periodic_seconds == 0) registration.periodic_seconds = Registration().periodic_seconds;
}

void on_accept(Step& step) {
  Activity& activity = step.activity();
  const Type type = step.record.type;
  const RequestKind& kind = kind_of(type);
  const MessageRecord* sent =
      activity.accept.first != 0 ? &step.ledger.message(activity.accept.first) : nullptr;
  const bool repeats =
      sent != nullptr && sent->digest == step.record.digest && (activity.accept.asked & Asked::complete) != 0;
  if (repeats && continue_exchange(step, activity.accept, t3350)) return;

  const bool answers = link_answer(step, activity.request, kind.request) == Answer::first;
  check_accept(step, answers ? step.ledger.procedure_of(activity.request) : nullptr,
               is_timely(step, activity.request, kind.timer));
  if (answers) {
    conclude(step, Outcome::accepted);
    step.ledger.trail.make_anchor(step.ledger.message(activity.request.first).trail);
    ProcedureRecord& procedure = *step.ledger.procedure_of(activity.request);
    if (const auto* rai = step.message.usable(step.message.new_rai); rai != nullptr && procedure.area == 0)
      procedure.area = pack(*rai);
  }
  // Without the request, a P-TMSI that the accept leaves alone is not known.
  if (!answers && !step.message.allocated_ptmsi) step.subscriber->registration.current.ptmsi.reset();
  activity.accept = {};
  begin_exchange(step, activity.accept,
                 step.message.cut ? std::uint8_t{Asked::complete} : asked_by_accept(step.message));
  give_identity(step);
  const Type complete = type == Type::attach_accept ? Type::attach_complete : Type::update_complete;
  if (adopt_early_answer(step, {complete}) != nullptr) step.subscriber->registration.settled = true;
  synchronise_contexts(step, answers);
  step.subscriber->sanction = {};
  activity.state = GmmState::registered;
  activity.update_status = UpdateStatus::updated;
}

void on_complete(Step& step) {
  Activity& activity = step.activity();
  const RequestKind& kind =
      kind_of(step.record.type == Type::attach_complete ? Type::attach_accept : Type::update_accept);
  const Answer answer = link_answer(step, activity.accept, kind.accept);
  if (answer == Answer::first) {
    check_complete(step);
    step.subscriber->registration.settled = true;
  }
  if (answer != Answer::none) return;

  check_collision(step);
  // The accept was ciphered, missed, or is still to come in a log.
  step.subscriber->registration.up_to_date = false;
  step.subscriber->sanction = {};
  if (step.ledger.is_open(activity.request) &&
      step.ledger.procedure_of(activity.request)->kind == kind.kind) {
    step.record.procedure = step.ledger.message(activity.request.first).procedure;
    step.ledger.procedure_of(activity.request)->outcome = Outcome::accepted;
  }
  activity.state = GmmState::registered;
  activity.update_status = UpdateStatus::updated;
}

void impose(Step& step, Combined combined) {
  step.record.combined = combined;
  const auto reaction = reaction_to(step.message, combined);
  if (!reaction || step.flawed) return;
  Activity& activity = step.activity();
  const bool is_detach = step.record.type == Type::detach_request;
  step.subscriber->sanction = {*reaction, activity.area, step.id,
                               step.message.cause ? step.message.cause->cause.value_or(0) : std::uint8_t{},
                               !is_detach && step.record.answers != 0};
  if (reaction->state == GmmState::deregistered) deregister(activity);
  if (reaction->state != GmmState::unknown) activity.state = reaction->state;
  if (reaction->update_status != UpdateStatus::unknown) {
    activity.update_status = reaction->update_status;
  } else if (step.record.type == Type::update_reject && reaction->state == GmmState::registered) {
    // 4.7.5.1.5: the MS stays updated only within the area that it has stored.
    const bool stays =
        activity.area == activity.claim.identity.rai && reaction->next_step != NextStep::retry_after_t3302;
    if (!stays)
      activity.update_status = activity.area != 0 ? UpdateStatus::not_updated : UpdateStatus::unknown;
  }
}

void on_reject(Step& step) {
  Activity& activity = step.activity();
  const Code cause = step.message.cause ? step.message.cause->cause : Code();
  step.record.detail = cause.value_or(0);
  const Answer answer = link_answer(step, activity.request, kind_of(step.record.type).request);
  Combined combined = Combined::unknown;
  if (answer != Answer::none)
    combined = step.ledger.procedure_of(activity.request)->variant == Variant::combined ? Combined::yes
                                                                                        : Combined::no;
  if (answer == Answer::first) {
    conclude(step, Outcome::rejected, cause);
    if (step.record.type == Type::service_reject) check_service_answer(step);
  }
  abandon_common_procedures(step);
  impose(step, combined);
}

void on_service_accept(Step& step) {
  const bool answers = link_answer(step, step.activity().request, Type::service_request) == Answer::first;
  if (answers) {
    conclude(step, Outcome::accepted);
    check_service_answer(step);
  }
  synchronise_contexts(step, answers);
  step.activity().state = GmmState::registered;
}

void on_network_detach(Step& step) {
  Activity& activity = step.activity();
  Exchange& exchange = activity.network_detach;
  const bool waiting =
      step.ledger.is_open(exchange) && step.ledger.message(exchange.first).digest == step.record.digest;
  if (waiting && continue_exchange(step, exchange, t3322)) return;

  step.record.detail = step.message.detach_type ? step.message.detach_type->type.value_or(0) : 0;
  const bool imsi_only = step.record.detail == DetachType::imsi_after_vlr_failure;
  const ProcedureRecord* own =
      step.ledger.is_open(activity.request) ? step.ledger.procedure_of(activity.request) : nullptr;
  const bool updating = own != nullptr && own->kind == ProcedureKind::routing_area_update;
  ProcedureRecord& procedure =
      begin_procedure(step, exchange, ProcedureKind::detach, Variant::by_network, t3322,
                      step.sighting.direction_certain ? 0 : Asked::guessed_direction);
  // 4.7.4.2.2: the MS may answer an IMSI detach with the update alone.
  procedure.may_be_hidden = imsi_only;
  if (adopt_early_answer(step, {Type::detach_accept}) != nullptr) conclude(step, Outcome::accepted);
  // 4.7.5.1.5 g: an IMSI detach gives way to an update; any other detach ends it.
  if (imsi_only && updating) {
    procedure.outcome = Outcome::aborted;
    return;
  }
  if (!imsi_only && own != nullptr && own->kind != ProcedureKind::detach)
    step.ledger.procedure_of(activity.request)->outcome = Outcome::aborted;
  if (!imsi_only) abandon_common_procedures(step);
  impose(step, Combined::unknown);
}

void on_detach_accept(Step& step) {
  Activity& activity = step.activity();
  const bool from_ms = step.message.direction == Direction::uplink;
  Exchange* exchange = from_ms ? &activity.network_detach : &activity.request;
  Exchange* other = from_ms ? &activity.request : &activity.network_detach;
  if (!step.ledger.is_open(*exchange) && step.ledger.is_open(*other) &&
      (other->asked & Asked::guessed_direction) != 0)
    exchange = other;
  if (link_answer(step, *exchange, Type::detach_request) != Answer::first) return;

  const MessageRecord& request = step.ledger.message(exchange->first);
  const ProcedureRecord& procedure = *step.ledger.procedure_of(*exchange);
  if (procedure.variant == Variant::power_off) {
    step.report({.rule = Rule::power_off_answered,
                 .wanted = request.frame,
                 .unproven = !is_timely(step, *exchange, t3321)});
    return;
  }
  check_collision(step);
  conclude(step, Outcome::accepted);
  if (exchange == other) {
    // The direction was guessed wrongly, so nothing that followed from it holds.
    step.subscriber->sanction = {};
    activity.state = GmmState::unknown;
  } else if (from_ms) {
    step.subscriber->sanction.delivered |= step.subscriber->sanction.message == exchange->first;
  } else if (request.detail != DetachType::imsi) {
    deregister(activity);
  }
}

}  // namespace gmm
