#include "tracking/evidence/outcomes.h"

#include "tracking/evidence/delivery.h"
#include "tracking/ledger/windows.h"

namespace gmm {
namespace {

bool is_over_at(const ProcedureRecord& procedure, Time time) {
  return procedure.ending != Ending::none || time > procedure.deadline;
}

bool has_timed_out(const Ledger& ledger, const ProcedureRecord& procedure) {
  if (procedure.ending != Ending::none) return procedure.ending == Ending::timed_out;
  return ledger.message(procedure.request).has_time && ledger.now > procedure.deadline;
}

// 4.7.7.6 a, 4.7.8.4 a: the network aborts its question, and with that what the question holds up.
bool has_lost_contact(const Ledger& ledger, const ProcedureRecord& procedure) {
  constexpr std::uint8_t last_failure = 1;
  const bool is_question =
      procedure.kind == ProcedureKind::authentication || procedure.kind == ProcedureKind::identification;
  if (procedure.trouble != Trouble::radio || (!is_question && !procedure.is_held_up)) return false;
  const Related& report = ledger.message(procedure.troubled_in).related;
  return report.matter == Matter::radio_status && report.cause && report.cause <= last_failure;
}

void doubt(ProcedureRecord& procedure) {
  if (procedure.silence == Silence::unknown) procedure.silence = Silence::doubted;
}

void prove(ProcedureRecord& procedure) {
  if (procedure.silence == Silence::unknown) procedure.silence = Silence::proven;
}

const char* clause_of_answer(const ProcedureRecord& procedure) {
  switch (procedure.kind) {
    case ProcedureKind::attach: return "4.7.3.1.3";
    case ProcedureKind::routing_area_update: return "4.7.5.1.3";
    case ProcedureKind::detach: return procedure.variant == Variant::by_network ? "4.7.4.2.2" : "4.7.4.1.2";
    case ProcedureKind::service_request: return "4.7.13.3";
    case ProcedureKind::authentication: return "4.7.7.2";
    case ProcedureKind::identification: return "4.7.8.2";
    default: return "4.7.6.2";
  }
}

}  // namespace

void Awaited::add(ProcedureId id) {
  if (std::ranges::count(procedures_, id) == 0) procedures_.push_back_latest(id);
}

/// `judge` returns whether the procedure is settled.
template <class Judge>
void Awaited::update(Ledger& ledger, Judge judge) {
  const auto* kept = std::remove_if(procedures_.begin(), procedures_.end(), [&](ProcedureId id) {
    ProcedureRecord& procedure = ledger.procedure(id);
    return procedure.awaited == Direction::unknown || judge(procedure);
  });
  procedures_.resize(static_cast<std::size_t>(kept - procedures_.begin()));
}

void Awaited::hear(Ledger& ledger, const Heard& frame, Continuity continuity, const Run& run) {
  if (continuity == Continuity::late) return;
  update(ledger, [&](ProcedureRecord& procedure) {
    const bool is_over = is_over_at(procedure, frame.sighting.time);
    if (continuity == Continuity::restart) {
      doubt(procedure);
      return is_over;
    }
    if (run.has_gap_since(procedure.last_sent, procedure.awaited) || frame.sighting.is_damaged)
      doubt(procedure);
    if (procedure.awaited != frame.direction) return false;
    if (frame.is_ciphered && (!is_over || procedure.silence != Silence::proven))
      procedure.silence = Silence::hidden;
    if (continuity == Continuity::runs_on && is_over) prove(procedure);
    return is_over;
  });
}

void Awaited::reset_llc(Ledger& ledger, Time time) {
  update(ledger, [&](ProcedureRecord& procedure) {
    if (is_over_at(procedure, time)) doubt(procedure);
    return is_over_at(procedure, time);
  });
}

void Awaited::release(Ledger& ledger, Time time, bool downlink_is_whole, bool uplink_is_whole) {
  update(ledger, [&](ProcedureRecord& procedure) {
    const bool is_whole = procedure.awaited == Direction::uplink ? uplink_is_whole : downlink_is_whole;
    // The MS may have had no time to answer.
    if (procedure.awaited == Direction::uplink && time < procedure.deadline && !procedure.is_at_limit)
      note_miss(ledger.message(procedure.last_sent), Miss::radio);
    // 4.7.3.1.5 b.1, 4.7.5.1.5 b.1: a request on an old connection may cross its release.
    MessageRecord& last = ledger.message(procedure.last_sent);
    const bool is_crossed = procedure.awaited == Direction::downlink &&
                            procedure.last_sent == procedure.request &&
                            time - last.time < window::round_trip && last.previous != 0 && !last.related &&
                            ledger.message(last.previous).link == last.link;
    if (is_crossed) note_miss(last, Miss::crossed);
    is_whole ? prove(procedure) : doubt(procedure);
    end(procedure, time, is_crossed ? Ending::collision : Ending::timed_out);
    return true;
  });
}

void Awaited::note_trouble(Ledger& ledger, Time time, Trouble trouble, MessageId frame) {
  update(ledger, [&](ProcedureRecord& procedure) {
    // An SGSN that has let the MS's timer run out was silent before the trouble began.
    const bool was_overdue = procedure.awaited == Direction::downlink && !procedure.is_held_up &&
                             (procedure.last_sent != procedure.request || time > procedure.deadline);
    if (procedure.ending == Ending::none && time < procedure.deadline + window::round_trip && !was_overdue)
      procedure.note_trouble(trouble, frame);
    return false;
  });
}

void Awaited::note_refusal(Ledger& ledger, Trouble trouble, MessageId frame,
                           FunctionRef<bool(const ProcedureRecord&)> is_about) {
  update(ledger, [&](ProcedureRecord& procedure) {
    if (procedure.ending == Ending::none && is_about(procedure)) procedure.note_trouble(trouble, frame);
    return false;
  });
}

void Awaited::lose_sight(Ledger& ledger) {
  update(ledger, [](ProcedureRecord& procedure) {
    doubt(procedure);
    return true;
  });
}

bool Awaited::has_untold(const Ledger& ledger) const {
  return std::ranges::any_of(procedures_, [&](ProcedureId id) {
    const ProcedureRecord* procedure = ledger.procedures.find(id);
    return procedure != nullptr && !procedure->is_told;
  });
}

void end(ProcedureRecord& procedure, Time time, Ending ending) {
  if (procedure.ending == Ending::none)
    procedure.ending = time > procedure.deadline ? Ending::timed_out : ending;
}

Outcome outcome_of(const Ledger& ledger, const ProcedureRecord& procedure) {
  if (procedure.awaited == Direction::unknown) return procedure.outcome;
  const bool is_over = procedure.ending != Ending::none || has_timed_out(ledger, procedure);
  Silence silence = procedure.silence;
  if (silence == Silence::unknown && has_lost_contact(ledger, procedure)) silence = Silence::proven;
  if (ledger.trusts_capture && silence != Silence::hidden) silence = Silence::proven;

  if (procedure.outcome != Outcome::open) {
    // The fifth transmission has had the time to be answered, though nobody is blamed before its timer runs
    // out.
    const bool is_late =
        procedure.is_at_limit && ledger.now - ledger.message(procedure.last_sent).time > window::round_trip;
    if ((is_over || is_late) && silence == Silence::proven) return Outcome::incomplete;
    // An accept that is sent again has not been completed in time.
    if (ledger.message(procedure.last_sent).repeats == 0) return procedure.outcome;
    return is_over ? Outcome::unseen : Outcome::open;
  }
  if (procedure.accept_is_implied && (silence != Silence::proven || procedure.silence == Silence::doubted))
    return Outcome::accepted;
  if (silence == Silence::hidden || silence == Silence::doubted) return Outcome::unseen;
  if (!is_over) return Outcome::open;
  if (procedure.authentication_failed) return Outcome::rejected;
  if (procedure.ending == Ending::collision) return Outcome::aborted;
  if (silence != Silence::proven) return Outcome::unseen;
  return procedure.ending == Ending::left_behind ? Outcome::aborted : Outcome::unanswered;
}

Time final_after(const Ledger& ledger, const ProcedureRecord& procedure, Time now) {
  if (procedure.awaited == Direction::unknown)
    return procedure.is_provisional ? procedure.deadline : Time::min();
  const bool awaits_proof =
      procedure.silence == Silence::unknown && !ledger.trusts_capture && !procedure.accept_is_implied;
  if (procedure.ending != Ending::none && !awaits_proof) {
    // An answer may cross what has ended the wait, or be captured after it.
    const bool is_overdue = procedure.ending == Ending::timed_out && now > procedure.deadline;
    return is_overdue ? Time::min() : now + window::round_trip;
  }
  if (procedure.is_at_limit) return procedure.deadline + window::timer_tolerance;
  // Any frame of the network may be a step towards a late answer.
  if (procedure.silence == Silence::proven && procedure.awaited == Direction::uplink)
    return procedure.deadline + window::round_trip;
  return procedure.deadline + window::latest_answer;
}

std::optional<Finding> silence_of(const Ledger& ledger, const ProcedureRecord& procedure) {
  // We do not judge session management, and a paged MS may be out of coverage.
  if (procedure.awaited == Direction::unknown || procedure.is_held_up || procedure.authentication_failed ||
      procedure.kind >= ProcedureKind::pdp_activation)
    return {};
  const Outcome outcome = outcome_of(ledger, procedure);
  if (procedure.is_at_limit ? !has_timed_out(ledger, procedure)
                            : outcome != Outcome::unanswered && outcome != Outcome::incomplete)
    return {};
  const MessageRecord& last = ledger.message(procedure.last_sent);
  const Finding finding{
      .rule = is_registration_accept(last.type) ? Rule::complete_missing : Rule::answer_missing,
      .bits = {8, 8},
      .own_clause = clause_of_answer(procedure),
      .element = name_of(last.type),
      .wanted = last.repeats != 0 ? ledger.frame_of(last.repeats) : last.frame,
      .blamed = sender_of(procedure.awaited)};
  if (procedure.silence == Silence::hidden)
    return finding.unless({Doubt::loss, "it may be in a ciphered frame"});
  // Though the message arrived, its answer may not have.
  if (last.miss == Miss::radio) return finding.unless(radio_failure);
  // Not all five can have crossed a request.
  const bool is_crossed_once = procedure.is_at_limit && last.miss == Miss::crossed;
  return finding.unless(doubt_of_delivery(is_crossed_once ? ledger.message(last.repeats) : last))
      .unless(ledger.trusts_capture ? Excuse() : unconfirmed);
}

}  // namespace gmm
