// What becomes of a procedure whose answer is not in the capture. It failed only if the capture proves
// that no answer came.
#pragma once

#include "tracking/evidence/delivery.h"
#include "tracking/evidence/run.h"

namespace gmm {

/// The procedures of one subscriber about whose answers later frames can still tell something.
class Awaited {
 public:
  void add(ProcedureId id);
  void hear(Ledger& ledger, const Heard& frame, Continuity continuity, const Run& run);
  /// The new numbers cannot show what was lost before.
  void reset_llc(Ledger& ledger, Time time);
  /// No more can come on the connection.
  void release(Ledger& ledger, Time time, bool downlink_is_whole, bool uplink_is_whole);
  void note_trouble(Ledger& ledger, Time time, Trouble trouble, MessageId frame);
  /// For a frame that refuses what one of them needs.
  void note_refusal(Ledger& ledger, Trouble trouble, MessageId frame,
                    FunctionRef<bool(const ProcedureRecord&)> is_about);
  /// The subscriber's frames go on in another record.
  void lose_sight(Ledger& ledger);
  /// Whether one of them has no final outcome yet.
  [[nodiscard]] bool has_untold(const Ledger& ledger) const;

 private:
  template <class Judge>
  void update(Ledger& ledger, Judge judge);

  InlineVector<ProcedureId, 8> procedures_;
};

/// Nobody waits for its next message any longer.
void end(ProcedureRecord& procedure, Time time, Ending ending);
[[nodiscard]] Outcome outcome_of(const Ledger& ledger, const ProcedureRecord& procedure);
/// Unless a frame changes the procedure before, its outcome is final once this time has passed.
[[nodiscard]] Time final_after(const Ledger& ledger, const ProcedureRecord& procedure, Time now);

/// The finding that its answer or complete is missing, if it is.
[[nodiscard]] std::optional<Finding> silence_of(const Ledger& ledger, const ProcedureRecord& procedure);

}  // namespace gmm
