#include "tracking/procedure_rules.h"

namespace gmm {
namespace {

using Type = MessageType;

// For this long, no other phone is expected to have been given a P-TMSI that was just deleted.
constexpr Time deletion_proof_lifetime = 10min;

const char* clause_of_grant(Type type) {
  if (type == Type::reallocation_command) return "4.7.6";
  return type == Type::attach_accept || type == Type::attach_complete ? "4.7.3.1.3" : "4.7.5.1.3";
}

// The capture may not cover every cell. Once a periodic update is overdue, one may have happened elsewhere.
bool is_fresh(const Step& step, const Registration& registration) {
  return step.since(registration.given_at) < std::chrono::seconds(registration.periodic_seconds) * 3 / 2;
}

void check_given_identity(const Step& step, const Subscriber& subscriber, const Claim& claim) {
  const Registration& held = subscriber.registration;
  const Identity& used = claim.identity;
  if (held.given_in == 0 || !held.up_to_date || claim.mapped || claim.by_imsi || claim.may_be_resent) return;
  const MessageRecord& grant = step.ledger.message(held.given_in);
  const Message& message = step.message;
  const bool doubtful = !is_fresh(step, held) || subscriber.activity.state == GmmState::deregistered;
  const auto report = [&](Rule rule, Span bits, bool unproven) {
    const bool of_ptmsi = rule == Rule::ptmsi_not_as_given;
    step.report({.rule = rule,
                 .bits = bits,
                 .own_clause = clause_of_grant(grant.type),
                 .seen = used.ptmsi.value_or(0),
                 .wanted = of_ptmsi ? held.current.ptmsi.value_or(0) : grant.frame,
                 .unproven = unproven});
  };
  // A log may lack whole procedures, such as those in E-UTRAN.
  const bool in_log = step.sighting.link == Sighting::Link::phone_log;
  const bool other_rai = used.rai != 0 && used.rai != held.current.rai;

  if (used.ptmsi && held.current.ptmsi && !same_ptmsi(used.ptmsi, held.current.ptmsi)) {
    const bool superseded = same_ptmsi(used.ptmsi, held.previous.ptmsi);
    // With another RAI too, the MS has been elsewhere; before its complete, it may have missed the new one.
    if (superseded ? !held.settled : other_rai) return;
    const Span bits = step.bits_of(message.mobile_identity ? message.mobile_identity : message.ptmsi);
    return report(Rule::ptmsi_not_as_given, bits,
                  !is_fresh(step, held) || (!superseded && (doubtful || in_log)));
  }
  if (claim.type != Type::attach_request && claim.type != Type::update_request) return;
  const bool received =
      held.settled || (used.ptmsi && !same_ptmsi(used.ptmsi, held.previous.ptmsi) && held.previous.ptmsi);
  if (other_rai) {
    if (!used.ptmsi || (!received && used.rai == held.previous.rai)) return;
    // An MS keeps its P-TMSI when it moves, so only an unbroken link shows that it has not moved.
    const bool same_connection =
        step.sighting.connection != 0 && step.sighting.connection == subscriber.activity.connection;
    const bool stayed = same_connection || (step.sighting.tlli && is_local(*step.sighting.tlli));
    return report(Rule::rai_not_as_given, step.bits_of(message.old_rai), doubtful || !stayed);
  }
  if (used.signature == held.current.signature || (!received && used.signature == held.previous.signature))
    return;
  // A detach uses the signature up, and a cut message may have lost it.
  if (!used.signature && (claim.type == Type::attach_request || message.cut)) return;
  report(Rule::signature_not_as_given, step.bits_of(message.old_ptmsi_signature),
         doubtful || !used.signature || !used.ptmsi);
}

const char* barred_place(const Sanction& sanction, Area area) {
  if (sanction.reaction.sim_invalid_for_gprs) return "its SIM";
  if (area == 0 || sanction.area == 0) return nullptr;
  switch (sanction.reaction.forbidden_list) {
    case ForbiddenList::none: return nullptr;
    case ForbiddenList::plmns:
    case ForbiddenList::plmns_for_gprs:
      return plmn_of(area) == plmn_of(sanction.area) ? "this PLMN" : nullptr;
    default: return location_area(area) == location_area(sanction.area) ? "this location area" : nullptr;
  }
}

/// Returns whether the MS had to delete its identities, so that none is "given" any more.
bool check_sanction(const Step& step, const Subscriber& subscriber, const Claim& claim, Area area) {
  const Sanction& sanction = subscriber.sanction;
  if (sanction.message == 0) return false;
  const Reaction& demands = sanction.reaction;
  const MessageRecord& order = step.ledger.message(sanction.message);
  const bool doubtful = !sanction.delivered || !demands.confirmed || claim.may_be_resent;
  const auto report = [&](Rule rule, Span bits, const char* field, std::uint32_t seen, bool unproven) {
    step.report({.rule = rule,
                 .bits = bits,
                 .own_clause = demands.clause,
                 .field = field,
                 .seen = seen,
                 .wanted = order.frame,
                 .unproven = unproven});
  };
  const Message& message = step.message;
  const Identity& deleted = subscriber.registration.current;
  const Identity& used = claim.identity;
  const std::uint8_t cause = sanction.cause;

  if (demands.deletes_gprs_identities) {
    if (same_ptmsi(used.ptmsi, deleted.ptmsi)) {
      const bool old = step.since(order.time) > deletion_proof_lifetime;
      report(Rule::deleted_identity_used,
             step.bits_of(message.mobile_identity ? message.mobile_identity : message.ptmsi), "P-TMSI", cause,
             doubtful || old || claim.mapped);
    } else if (claim.by_imsi && (claim.has_key || (used.rai != 0 && used.rai == deleted.rai))) {
      // With the IMSI sent, the network has no use for either, and many phones leave them in.
      report(Rule::deleted_identity_used,
             claim.has_key ? step.bits_of(message.cksn) : step.bits_of(message.old_rai),
             claim.has_key ? "key sequence number" : "RAI", cause, true);
    }
  }
  if (demands.needs_imsi_attach && claim.update_type &&
      claim.update_type != UpdateType::combined_with_imsi_attach) {
    // Outside network operation mode I, the MS makes an update that is not combined at all.
    report(Rule::imsi_attach_not_requested, step.bits_of(message.update_type), "", *claim.update_type,
           doubtful || claim.update_type != UpdateType::combined ||
               step.since(order.time) > deletion_proof_lifetime);
  }
  const bool emergency = message.attach_type && message.attach_type->type == AttachType::emergency;
  if (const char* place = barred_place(sanction, area);
      place != nullptr && !emergency && claim.type != Type::detach_request) {
    report(Rule::retry_while_barred, {}, place, cause, false);
  }
  return demands.deletes_gprs_identities;
}

}  // namespace

void check_claim(const Step& step, const Claim& claim) {
  const Subscriber& subscriber = *step.subscriber;
  if (!check_sanction(step, subscriber, claim, subscriber.activity.area))
    check_given_identity(step, subscriber, claim);
  const bool needs_registration = claim.type == Type::update_request || claim.type == Type::service_request;
  if (needs_registration && subscriber.activity.state == GmmState::deregistered && !claim.mapped &&
      !claim.may_be_resent) {
    step.report({.rule = Rule::request_while_deregistered,
                 .own_clause = claim.type == Type::update_request ? "4.7.5" : "4.7.13",
                 .element = name_of(claim.type)});
  }
}

void check_claim_in_hindsight(const Step& step, const Subscriber& subscriber, const Claim& claim,
                              MessageId made_in) {
  // What the subscriber was given or told after the request cannot have bound it.
  if (subscriber.activity.last_message > made_in || !claim.identity.ptmsi) return;
  if (step.ledger.may_have_missed_accept(subscriber.activity)) return;
  if (!check_sanction(step, subscriber, claim, 0)) check_given_identity(step, subscriber, claim);
}

void check_accept(const Step& step, const ProcedureRecord* procedure, bool timely) {
  check_collision(step);
  if (procedure == nullptr) return;
  const Message& message = step.message;
  const std::uint8_t asked = step.activity().request.asked;
  const std::uint32_t request = step.ledger.frame_of(procedure->request);
  const bool is_attach = message.type == Type::attach_accept;
  if ((asked & Asked::by_imsi) != 0 && !message.allocated_ptmsi && !message.cut) {
    step.report({.rule = Rule::ptmsi_not_allocated, .wanted = request, .unproven = !timely});
  }
  const bool combined = (message.attach_result && message.attach_result->is_combined()) ||
                        (message.update_result && message.update_result->is_combined());
  if (combined && procedure->variant != Variant::combined && procedure->variant != Variant::none) {
    // The periodic update of an MS that is attached for both services also stands for both.
    step.report(
        {.rule = Rule::combined_result_unrequested,
         .bits = is_attach ? step.bits_of(message.attach_result) : step.bits_of(message.update_result),
         .own_clause = is_attach ? "4.7.3.2" : "4.7.5.2",
         .wanted = request,
         .unproven = !timely || procedure->variant == Variant::periodic || (asked & Asked::flawed) != 0});
  }
  if (message.requested_ms_information && message.requested_ms_information->inter_rat == 1 &&
      (asked & Asked::offers_utran_handover) == 0) {
    step.report({.rule = Rule::inter_rat_container_unsupported,
                 .bits = step.bits_of(message.requested_ms_information),
                 .own_clause = clause_of_grant(*message.type),
                 .wanted = request});
  }
  check_replayed_capabilities(step);
}

void check_complete(const Step& step) {
  const Message& message = step.message;
  const Exchange& accept = step.activity().accept;
  const auto report = [&](Rule rule) {
    // Later than T3350, the complete may answer an accept that was missed.
    step.report({.rule = rule,
                 .own_clause = clause_of_grant(*message.type),
                 .wanted = step.ledger.frame_of(accept.first),
                 .unproven = rule != Rule::complete_not_due && step.since(accept.last_sent) > 6s});
  };
  if ((accept.asked & Asked::complete) == 0) report(Rule::complete_not_due);
  if (message.cut) return;
  if ((accept.asked & Asked::npdu_numbers) != 0 && !message.receive_npdu_numbers)
    report(Rule::npdu_numbers_not_returned);
  if ((accept.asked & Asked::inter_rat_container) != 0 && !message.inter_rat_container)
    report(Rule::inter_rat_container_not_returned);
}

void check_collision(const Step& step) {
  const ProcedureRecord* procedure =
      step.record.procedure != 0 ? &step.ledger.procedures[step.record.procedure - 1] : nullptr;
  if (procedure == nullptr && step.record.type == Type::update_complete)
    procedure = step.ledger.procedure_of(step.activity().request);
  if (procedure == nullptr || procedure->outcome != Outcome::aborted ||
      procedure->kind == ProcedureKind::attach)
    return;
  step.report({.rule = Rule::collision_mishandled,
               .element = name_of(step.record.type),
               .wanted = step.ledger.frame_of(procedure->request)});
}

void check_service_answer(const Step& step) {
  const Exchange& request = step.activity().request;
  const std::uint8_t cause = step.record.type == Type::service_reject ? step.record.detail : 0;
  if ((request.asked & Asked::flawed) != 0 && cause != 96 && cause != 99 && cause != 100 && cause != 111) {
    step.report({.rule = Rule::protocol_error_not_rejected, .wanted = step.ledger.frame_of(request.first)});
  }
}

void check_cipher(const Step& step, std::uint8_t algorithm, Span bits, const char* clause) {
  const Offer& offer = step.activity().offer;
  if (offer.ciphers == 0 || (offer.ciphers >> algorithm & 1) != 0) return;
  const bool old = step.since(step.ledger.message(offer.message).time) >
                   std::chrono::seconds(step.subscriber->registration.periodic_seconds);
  // An MS that has detached may come back as another phone, in a request that was missed.
  step.report(
      {.rule = Rule::cipher_not_offered,
       .bits = bits,
       .own_clause = clause,
       .seen = algorithm,
       .wanted = step.ledger.frame_of(offer.message),
       .unproven = old || offer.network_digest == 0 || step.activity().state == GmmState::deregistered});
}

void check_replayed_capabilities(const Step& step) {
  const Activity& activity = step.activity();
  const Offer& offer = activity.offer;
  const bool of_this_procedure =
      step.ledger.is_open(activity.request) && step.since(activity.request.last_sent) < 15s;
  const auto compare = [&](const auto& replayed, std::uint32_t sent, const char* label) {
    const std::uint32_t digest = step.digest_of(replayed);
    if (digest == 0 || sent == 0 || digest == sent) return;
    step.report({.rule = Rule::replayed_capability_differs,
                 .bits = step.bits_of(replayed),
                 .own_clause = replayed->element_type.clause,
                 .element = label,
                 .wanted = step.ledger.frame_of(offer.message),
                 .unproven = !of_this_procedure});
  };
  compare(step.message.replayed_network_capability, offer.network_digest,
          "The replayed MS network capability");
  compare(step.message.replayed_radio_access_capability, offer.radio_digest,
          "The replayed MS radio access capability");
}

void check_authentication_response(const Step& step, bool timely) {
  const Message& message = step.message;
  const Exchange& exchange = step.activity().authentication;
  const MessageRecord& request = step.ledger.message(exchange.first);
  if (message.ac_reference && step.record.detail != request.detail) {
    step.report({.rule = Rule::reference_not_echoed,
                 .bits = step.bits_of(message.ac_reference),
                 .seen = step.record.detail,
                 .wanted = request.detail,
                 .unproven = !timely});
    return;
  }
  const bool wanted_imeisv = (exchange.asked & Asked::imeisv) != 0;
  if (message.imeisv && !wanted_imeisv)
    step.report(
        {.rule = Rule::imeisv_unrequested, .bits = step.bits_of(message.imeisv), .wanted = request.frame});
  if (message.cut) return;
  if (!message.imeisv && wanted_imeisv)
    step.report({.rule = Rule::imeisv_not_returned, .wanted = request.frame, .unproven = !timely});
  if (!message.authentication_response && (exchange.asked & Asked::challenge) != 0)
    step.report({.rule = Rule::challenge_not_answered, .wanted = request.frame});
}

}  // namespace gmm
