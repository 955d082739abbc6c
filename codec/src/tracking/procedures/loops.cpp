#include "tracking/procedures/loops.h"

#include "tracking/ledger/windows.h"
#include "tracking/procedures/step.h"

namespace gmm {
namespace {

// Fewer happen to any phone now and then, at a border or when an SGSN restarts.
constexpr int attaches_in_a_loop = 3, updates_in_a_loop = 5;

bool follows_soon(const Step& step, MessageId earlier) {
  return earlier != 0 && step.record.has_time && step.since(step.ledger.message(earlier).time) < window::loop;
}

}  // namespace

void Loops::note_accept(Step& step, const ProcedureRecord& procedure) {
  const bool is_quick = follows_soon(step, std::exchange(last_accept_, step.id));
  if (procedure.kind == ProcedureKind::attach) {
    if (std::exchange(attached_in_, step.id) != 0) short_attaches_ = 0;
    quick_updates_ = 0;
    return;
  }
  quick_updates_ = is_quick ? quick_updates_ + 1 : 0;
  if (quick_updates_ >= updates_in_a_loop) step.note({.rule = Rule::update_loop, .seen = quick_updates_});
}

void Loops::note_detach(Step& step) {
  if (attached_in_ == 0) return;
  short_attaches_ = follows_soon(step, std::exchange(attached_in_, 0)) ? short_attaches_ + 1 : 0;
  if (short_attaches_ >= attaches_in_a_loop) step.note({.rule = Rule::attach_loop, .seen = short_attaches_});
}

}  // namespace gmm
