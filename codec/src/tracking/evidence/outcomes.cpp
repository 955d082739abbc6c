#include "tracking/evidence/outcomes.h"

namespace gmm {
namespace {

bool is_over_at(const ProcedureRecord& procedure, Time time) {
  return procedure.ending != Ending::none || time > procedure.deadline;
}

void doubt(ProcedureRecord& procedure) {
  if (procedure.silence == Silence::unknown) procedure.silence = Silence::doubted;
}

void prove(ProcedureRecord& procedure) {
  if (procedure.silence == Silence::unknown) procedure.silence = Silence::proven;
}

}  // namespace

void Awaited::add(ProcedureId id) {
  if (std::find(procedures_.begin(), procedures_.end(), id) != procedures_.end()) return;
  if (procedures_.full()) {
    std::copy(procedures_.begin() + 1, procedures_.end(), procedures_.begin());
    procedures_.resize(procedures_.size() - 1);
  }
  procedures_.push_back(id);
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
    is_whole ? prove(procedure) : doubt(procedure);
    end(procedure, time, Ending::timed_out);
    return true;
  });
}

void Awaited::lose_sight(Ledger& ledger) {
  update(ledger, [](ProcedureRecord& procedure) {
    doubt(procedure);
    return true;
  });
}

void end(ProcedureRecord& procedure, Time time, Ending ending) {
  if (procedure.ending == Ending::none)
    procedure.ending = time > procedure.deadline ? Ending::timed_out : ending;
}

Outcome outcome_of(const Ledger& ledger, const ProcedureRecord& procedure) {
  if (procedure.awaited == Direction::unknown) return procedure.outcome;
  const bool timed_out = ledger.message(procedure.request).has_time && ledger.now > procedure.deadline;
  const bool is_over = procedure.ending != Ending::none || timed_out;
  Silence silence = procedure.silence;
  if (ledger.trusts_capture && silence != Silence::hidden) silence = Silence::proven;

  if (procedure.outcome != Outcome::open)
    return is_over && silence == Silence::proven ? Outcome::incomplete : procedure.outcome;
  if (silence == Silence::hidden || silence == Silence::doubted) return Outcome::unseen;
  if (!is_over) return Outcome::open;
  if (procedure.authentication_failed) return Outcome::rejected;
  if (procedure.ending == Ending::collision) return Outcome::aborted;
  if (silence != Silence::proven) return Outcome::unseen;
  return procedure.ending == Ending::left_behind ? Outcome::aborted : Outcome::unanswered;
}

}  // namespace gmm
