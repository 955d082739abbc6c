#include <utility>

#include "tracking/procedures/accept_rules.h"
#include "tracking/procedures/hlr.h"
#include "tracking/procedures/step.h"

namespace gmm {
namespace {

Acceptance demands_of(const Message& accept) {
  const auto* requested = accept.usable(accept.requested_ms_information);
  const auto* cs_identity = accept.usable(accept.ms_identity);
  Acceptance demands{.has_npdu_numbers = accept.usable(accept.receive_npdu_numbers) != nullptr,
                     .asks_for_container = requested != nullptr && requested->inter_rat == 1};
  demands.needs_complete = accept.usable(accept.allocated_ptmsi) != nullptr ||
                           (cs_identity != nullptr && cs_identity->temporary) || demands.has_npdu_numbers ||
                           demands.asks_for_container;
  return demands;
}

void check_complete(Step& step, const AcceptKind& kind) {
  const Acceptance& accept = step.phone.acceptance;
  const Grounds grounds = Grounds{accept.exchange.first};
  const auto finding = [&](Rule rule) {
    return Finding{.rule = rule, .own_clause = kind.clause, .wanted = step.frame_of(accept.exchange.first)};
  };
  if (!accept.needs_complete && !step.run.has_gap_since(accept.exchange.first) &&
      !step.run.has_disorder_since(accept.exchange.first))
    step.note(finding(Rule::complete_not_due));
  if (accept.has_npdu_numbers && step.lacks(step.message.receive_npdu_numbers))
    step.judge(finding(Rule::npdu_numbers_not_returned), grounds);
  // An MS without PS handover need not know the request, and then skips it (8.6.1).
  if (accept.asks_for_container && step.phone.capabilities.handover_to_utran == 1 &&
      step.lacks(step.message.inter_rat_container))
    step.judge(finding(Rule::inter_rat_container_not_returned), grounds);
}

// An MS that has taken an accept is registered, and ignores the next (8.4). Only a complete would show that.
bool may_follow_taken_accept(const Step& step, const AcceptKind& kind) {
  const Acceptance& earlier = step.phone.acceptance;
  const MessageId request = step.phone.request.exchange.first;
  if (earlier.exchange.first == 0 || earlier.needs_complete || request == 0) return false;
  const MessageRecord& accept = step.ledger.message(earlier.exchange.first);
  return accept.type == kind.accept &&
         (earlier.exchange.first > request ||
          (accept.miss != Miss::none && may_be_on_its_way(accept, step.ledger.message(request).time)));
}

void enter_registered_state(Step& step) {
  Phone& phone = step.phone;
  change_state(step, Event::accepted);
  phone.most_attempts = 0;
  phone.rejection = {};
  phone.attempts = {};
  phone.update_status = UpdateStatus::updated;
}

}  // namespace

void on_accept(Step& step, const AcceptKind& kind) {
  Phone& phone = step.phone;
  Acceptance& acceptance = phone.acceptance;
  if (acceptance.needs_complete && has_same_octets(step, acceptance.exchange) &&
      phone.request.exchange.first < acceptance.exchange.first &&
      continue_exchange(step, acceptance.exchange, kind.timer,
                        std::exchange(acceptance.is_asked_again, false))) {
    return;
  }

  // 4.7.3.1.6 f: T3350 has sent it again while the update was on its way. The MS ignores it.
  if (kind.procedure == ProcedureKind::attach && has_same_octets(step, acceptance.exchange) &&
      pending_request(step, ProcedureKind::routing_area_update) != nullptr &&
      step.since(step.ledger.message(acceptance.exchange.last).time) < 2 * kind.timer.period) {
    step.record.repeats = acceptance.exchange.first;
    step.record.procedure = step.ledger.message(acceptance.exchange.first).procedure;
    return;
  }
  if (answers_rival(step, kind.request)) {
    // The BSS may still pass it on to the new cell.
    give_identity(step, false);
    return step.facts.grant_is_unsure();
  }

  check_second_accept(step, kind);
  if (may_follow_taken_accept(step, kind)) note_miss(step.record, Miss::discarded);
  const Answer answer = link_answer(step, phone.request.exchange, kind.request);
  if (answer == Answer::none) {
    note_miss(step.record, Miss::discarded);
    check_stray_accept(step, kind);
    keep_as_early_answer(step);
  }
  ProcedureRecord* procedure = step.ledger.procedure_of(step.id);
  if (procedure != nullptr)
    step.record.combined = procedure->variant == Variant::combined ? Combined::yes : Combined::no;
  if (answer == Answer::first) {
    check_state(step);
    kind.check(step, *procedure);
    check_grants(step, *procedure, kind);
    procedure->shortfalls = shortfalls_of(step, *procedure);
    check_protocol_error_handling(step, {});
    check_protection_of_accept(step, *procedure);
    check_replayed_capabilities(step);
    check_hlr_before_accept(step, *procedure);
    phone.loops.note_accept(step, *procedure);
    step.ledger.trail.make_anchor(step.ledger.message(phone.request.exchange.first).trail);
    if (const auto* rai = step.message.usable(step.message.new_rai); rai != nullptr && procedure->area == 0)
      procedure->area = pack(*rai);
  }
  if (answer == Answer::none) abandon(step, acceptance.exchange, Ending::left_behind);
  conclude(step, Outcome::accepted);
  step.announce(Turn::network_decides);

  Acceptance demands = demands_of(step.message);
  demands.exchange = acceptance.exchange;
  acceptance = demands;
  acceptance.needs_complete |= step.message.cut;
  begin_exchange(step, acceptance.exchange, kind.timer);
  give_identity(step, answer != Answer::none);
  if (adopt_early_answer(step, {kind.complete}) || !demands.needs_complete) conclude(step, Outcome::accepted);
  store_from_accept(step, answer == Answer::first);
  phone.pdp_contexts.synchronise(step.message, answer != Answer::none, step.record, step.id);
  enter_registered_state(step);
}

void on_complete(Step& step, const AcceptKind& kind) {
  Phone& phone = step.phone;
  const Exchange& accept = phone.acceptance.exchange;
  phone.reception.may_be_detached = false;
  // A request since then has an accept of its own.
  const bool is_current =
      pending_request(step, kind.procedure) == nullptr ||
      (phone.acceptance.needs_complete && step.ledger.procedure_of(accept.first) != nullptr &&
       step.since(step.ledger.message(accept.last).time) < kind.timer.period &&
       step.ledger.message(accept.first).answered_by == 0);
  const Answer answer = is_current ? link_answer(step, accept, kind.accept) : Answer::none;
  if (answer == Answer::first) {
    check_complete(step, kind);
    if (ProcedureRecord* procedure = step.ledger.procedure_of(step.id))
      conclude(*procedure, Outcome::accepted);
  }
  if (answer != Answer::none) return;

  // The accept was ciphered, was missed, or is still to come.
  keep_as_early_answer(step);
  ProcedureRecord* procedure = step.ledger.procedure_of(phone.request.exchange.first);
  if (procedure != nullptr && procedure->kind == kind.procedure && procedure->outcome == Outcome::open) {
    step.record.procedure = step.ledger.message(procedure->request).procedure;
    procedure->accept_is_implied = true;
    end(*procedure, step.sighting.time, Ending::left_behind);
  }
  step.facts.grant_is_unsure();
  store_from_accept(step, false);
  enter_registered_state(step);
}

void join_early_accept(Step& step, ProcedureRecord& procedure) {
  const MessageRecord& accept = step.ledger.message(step.record.answered_by);
  if (accept.answered_by != 0) step.ledger.message(accept.answered_by).procedure = step.record.procedure;
  if (procedure.area == 0) procedure.area = step.held.current.rai;
  step.ledger.trail.make_anchor(accept.trail);
}

}  // namespace gmm
