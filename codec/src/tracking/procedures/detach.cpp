#include "tracking/procedures/detach.h"

#include "tracking/procedures/step.h"

namespace gmm {
namespace {

using Type = MessageType;

void on_power_off(Step& step, Detach& detach, const Claim& claim) {
  Phone& phone = step.phone;
  Exchange& exchange = detach.for_power_off;
  // 4.7.4.1.1: the MS tries for five seconds, or in extended coverage for longer.
  if (has_same_octets(step, exchange) &&
      step.since(step.ledger.message(exchange.first).time) < t3321.period &&
      exchange.first > phone.request.exchange.first) {
    step.record.repeats = exchange.first;
    step.record.procedure = step.ledger.message(exchange.first).procedure;
    return;
  }
  check_request(step, claim);
  begin_procedure(step, exchange, ProcedureKind::detach, Variant::power_off, t3321);
  conclude(step, Outcome::no_answer_due);
  // 4.7.3.1.5 g, 4.7.5.1.5 k, 4.7.13.5 f
  abandon(step, phone.request.exchange, Ending::collision);
  abandon(step, phone.acceptance.exchange, Ending::collision);
  step.announce(Turn::power_off);
  step.facts.switched_off(step.id);
  adopt_claim(step, claim);
  change_state(step, Event::detached);
  if (claim.identity.signature) phone.registration.signature_deleted_in = step.id;
  // What a reject has barred is open again after power-on, or to a choice by hand.
  phone.rejection.reaction.sim_invalid_for_gprs = false;
  phone.rejection.reaction.forbidden_list = ForbiddenList::none;
  phone.values.forget({Value::cs_is_barred});
  phone.most_attempts = 0;
  // 4.7.3, 4.1.1.7: power-on resets the counters, but T3346 runs on.
  if (phone.attempts.wait != NextStep::wait_for_t3346) phone.attempts = {};
}

// "IMSI detach", and cause 2, take the MS off the non-GPRS services only (4.7.4.2.3).
bool leaves_gprs_attached(const Message& request) {
  const Code type = request.detach_type ? request.detach_type->type : Code();
  return type == DetachType::imsi_after_vlr_failure ||
         (type != DetachType::reattach_required && request.cause && request.cause->cause == 2);
}

bool is_ignored_during(const ProcedureRecord& own, const Message& request) {
  const bool stays_attached = leaves_gprs_attached(request);
  // 4.7.3.1.5 h, 4.7.5.1.5 g
  if (own.kind == ProcedureKind::attach)
    return stays_attached ||
           (request.detach_type && request.detach_type->type == DetachType::reattach_required);
  return own.kind == ProcedureKind::routing_area_update && stays_attached;
}

// 4.7.4.1.4 a: when T3321 has run out five times, the MS is detached without an answer.
bool may_be_detached_already(const Step& step) {
  const Phone& phone = step.phone;
  return phone.state() == GmmState::deregistered ||
         (phone.state() == GmmState::deregistered_initiated &&
          step.since(step.ledger.message(phone.request.exchange.last).time) >= t3321.at_least());
}

// 4.7.4.1.2: the network answers unless the MS is switching off.
bool answers_power_off(Step& step, const Detach& detach) {
  const Phone& phone = step.phone;
  const Exchange& power_off = detach.for_power_off;
  if (power_off.first < phone.request.exchange.first ||
      link_answer(step, power_off, Type::detach_request) != Answer::first)
    return false;
  step.judge({.rule = Rule::power_off_answered, .wanted = step.frame_of(power_off.first)},
             Grounds{power_off.first});
  return true;
}

void finish_network_detach(Step& step, const Detach& detach) {
  Phone& phone = step.phone;
  const ProcedureRecord* own = pending_request(step);
  if (detach.is_ignored && own != nullptr)
    check_collision(step, step.ledger.procedure_of(step.id),
                    own->kind == ProcedureKind::attach ? "4.7.3.1.5" : "4.7.5.1.5");
  // The MS has taken it after all, so what it demands is not known.
  if (detach.is_ignored) change_state(step, Event::lost_track);
  conclude(step, Outcome::accepted);
  const MessageId request = detach.by_network.first;
  const bool binds =
      phone.rejection.message == request && phone.rejection.reaction.state == GmmState::deregistered;
  // 4.7.5.1.5 g, 4.7.13.5 g: it has crossed a request, which the MS now gives up.
  if (binds && own != nullptr && own->kind != ProcedureKind::attach && own->kind != ProcedureKind::detach) {
    abandon(step, phone.request.exchange, Ending::collision);
    change_state(phone, Event::network_detaches, request);
  }
  change_state(step, Event::network_detach_accepted);
  if (binds && detach.owes_attach &&
      std::max(phone.request.exchange.first, phone.reception.radio_failed_before) < request)
    step.owe(Debt::attach);
}

void on_ms_detach(Step& step, Detach& detach, const Claim& claim) {
  Phone& phone = step.phone;
  const auto& type = step.message.detach_type;
  const bool has_ptmsi = phone.state() == GmmState::registered && step.held.current.ptmsi;
  if (has_ptmsi && step.sighting.direction_certain && step.lacks(step.message.ptmsi))
    step.note({.rule = Rule::detach_without_ptmsi});
  if (type && type->power_off == 1) {
    on_power_off(step, detach, claim);
  } else if (on_request(step, claim,
                        {ProcedureKind::detach, Variant::by_ms, t3321, Type::detach_accept,
                         Type::detach_accept}) == Request::fresh) {
    phone.request.stays_attached = type && type->type == DetachType::imsi;
    detach.direction_guessed = !step.sighting.direction_certain;
    step.announce(Turn::ms_detach_begins);
    if (!phone.request.stays_attached) change_state(step, Event::detach_request);
  }
  step.facts.signature_used_up();
}

void on_network_detach(Step& step, Detach& detach) {
  Phone& phone = step.phone;
  if (may_be_sent_again(step, detach.by_network, t3322) && has_same_octets(step, detach.by_network) &&
      continue_exchange(step, detach.by_network, t3322))
    return;

  abandon(step, detach.by_network, Ending::left_behind);
  ProcedureRecord& procedure =
      begin_procedure(step, detach.by_network, ProcedureKind::detach, Variant::by_network, t3322);
  const bool stays_attached = leaves_gprs_attached(step.message);
  const ProcedureRecord* own = pending_request(step);
  const bool answered = adopt_early_answer(step, {Type::detach_accept}).has_value();
  // A request whose answer is missing or ciphered is over, for the MS.
  const bool crosses_request =
      own != nullptr && own->silence == Silence::unknown && step.sighting.time <= own->deadline;
  detach.direction_guessed = !step.sighting.direction_certain;
  detach.is_ignored = !answered && crosses_request && is_ignored_during(*own, step.message);
  step.record.related.cause = step.message.cause ? step.message.cause->cause : Code();
  const GmmState state = phone.state();
  procedure.leaves_gprs_attached = stays_attached;
  procedure.is_loss = state != GmmState::deregistered && state != GmmState::registered_initiated &&
                      state != GmmState::deregistered_initiated;
  // An MS that is detaching need not come back (4.7.4.1.4 c), and one in a forbidden area cannot.
  detach.owes_attach = step.message.detach_type &&
                       step.message.detach_type->type == DetachType::reattach_required &&
                       phone.state() != GmmState::deregistered_initiated && phone.rejection.message == 0;
  if (answered) conclude(step, Outcome::accepted);
  if (detach.is_ignored) {
    note_miss(step.record, Miss::crossed);
    return end(procedure, step.sighting.time, Ending::collision);
  }

  // 4.7.4.2.2: the MS may answer an IMSI detach with the update alone.
  if (stays_attached) procedure.silence = Silence::hidden;
  if (!stays_attached) {
    // 4.7.3.1.5 h, 4.7.5.1.5 g, 4.7.13.5 g. Two detaches both go on (4.7.4.1.4 c).
    if (own != nullptr && own->kind != ProcedureKind::detach)
      abandon(step, phone.request.exchange, Ending::collision);
    step.announce(Turn::network_decides);
  }
  if (!may_be_detached_already(step)) return impose_demands(step, Combined::unknown);
  // 4.7.4.2.2 says nothing of an MS that is not attached, so the cause need not bind it.
  phone.rejection = {};
  phone.values.forget({Value::key_number, Value::has_tmsi});
  step.facts.grant_is_unsure();
  change_state(step, Event::network_detaches);
}

void on_detach_accept(Step& step, const Detach& detach) {
  Phone& phone = step.phone;
  const bool from_ms = step.direction() == Direction::uplink;
  const Exchange& own = from_ms ? detach.by_network : phone.request.exchange;
  const Exchange& other = from_ms ? phone.request.exchange : detach.by_network;
  if (!is_waiting(step, own) && is_waiting(step, other) && detach.direction_guessed &&
      link_answer(step, other, Type::detach_request) == Answer::first) {
    // The direction was guessed wrongly, so nothing that followed from it holds.
    conclude(step, Outcome::accepted);
    step.ledger.procedure_of(step.id)->is_loss = false;
    phone.rejection = {};
    return change_state(step, Event::lost_track);
  }
  const Answer answer = link_answer(step, own, Type::detach_request);
  if (answer == Answer::none && (from_ms || !answers_power_off(step, detach))) keep_as_early_answer(step);
  if (answer != Answer::first) return;
  if (from_ms) return finish_network_detach(step, detach);
  conclude(step, Outcome::accepted);
  if (phone.request.stays_attached) return;
  change_state(step, Event::detached);
  // 4.7.4.1.4 c: a detach by the network that crosses it may have ended it before this.
  const bool is_crossed =
      is_waiting(step, detach.by_network) || detach.by_network.first > phone.request.exchange.first;
  if (phone.request.claim.identity.signature && !is_crossed)
    phone.registration.signature_deleted_in = step.id;
  if (phone.attempts.wait != NextStep::wait_for_t3346) phone.attempts = {};
}

}  // namespace

void Detach::on_message(Step& step) {
  switch (step.record.type) {
    case MessageType::detach_request:
      return step.claim != nullptr ? on_ms_detach(step, *this, *step.claim) : on_network_detach(step, *this);
    case MessageType::detach_accept: return on_detach_accept(step, *this);
    default: return;
  }
}

// 4.7.4.2.4 c and d. The MS may have sent its accept before its attach.
void Detach::on_turn(Step& step, Turn turn) const {
  if (turn == Turn::power_off) abandon(step, by_network, Ending::collision);
  if (turn == Turn::attach_begins) abandon(step, by_network, Ending::left_behind);
}

}  // namespace gmm
