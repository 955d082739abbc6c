#include "verdict/loops.h"

#include <utility>

#include "tracking/ledger/windows.h"

namespace gmm::check {
namespace {

constexpr std::uint64_t shortest_loop = 5;
/// A phone on the move can make five updates by chance, so those that do not swing must be more.
constexpr std::uint64_t shortest_untypical_loop = 10;

// A periodic update comes as often as the network wants it.
bool can_loop(const Procedure& procedure) {
  using enum ProcedureKind;
  if (procedure.kind == pdp_deactivation) return procedure.loss.has_value();
  return (procedure.kind == attach ||
          (procedure.kind == routing_area_update && procedure.variant != Variant::periodic)) &&
         (procedure.outcome == Outcome::accepted || procedure.outcome == Outcome::incomplete);
}

SubscriberId number_of(const CaptureResult& capture, const Procedure& procedure) {
  return capture.results.subscriber(capture.results.entries[procedure.entry].subscriber).number;
}

std::string likely_reason_of(const Procedure& procedure) {
  if (procedure.loss) return procedure.explained_loss();
  return procedure.kind == ProcedureKind::attach
             ? "a device that keeps restarting does so."
             : "a phone that swings between two areas, or to LTE and back, does so.";
}

}  // namespace

void Loops::add(const CaptureResult& capture, const Procedure& procedure) {
  const Entry& request = capture.results.entries[procedure.entry];
  Run& run = runs_[{number_of(capture, procedure), procedure.kind}];
  // Contexts that are lost together count once.
  if (procedure.loss && !std::exchange(run.is_set_up, false)) return;
  if (run.length != 0 && std::chrono::abs(request.time - run.until) < window::same_event) return;
  if (run.length == 0 || std::chrono::abs(request.time - run.until) > window::restless)
    run = {.from = request.time, .frame = request.frame, .is_known = run.is_known, .is_set_up = false};
  run.until = request.time;
  ++run.length;
  if (procedure.kind == ProcedureKind::routing_area_update) {
    const Area area = procedure.area ? pack(*procedure.area) : 0;
    const bool returns = std::ranges::count(run.areas, area) != 0;
    run.typical = !procedure.changes_area ? 0
                  : returns               ? run.typical + 1
                                          : std::min<std::uint64_t>(run.typical + 1, 2);
    run.areas = {area, run.areas[0]};
  } else {
    ++run.typical;
  }
  if (run.counted == 0 && run.typical < shortest_loop && run.length < shortest_untypical_loop) return;

  auto& [trouble, longest] = found_[procedure.kind];
  trouble.kinds = {procedure.kind};
  trouble.attempts = trouble.failures += run.length - std::exchange(run.counted, run.length);
  trouble.subscribers += std::exchange(run.is_known, true) ? 0 : 1;
  trouble.from = std::min(trouble.from, run.from);
  trouble.until = std::max(trouble.until, run.until);
  if (!capture.part) trouble.members.insert({captures_, request.subscriber});
  if (run.length <= longest) return;
  longest = run.length;
  const auto [file, frame] = capture.place_of(run.frame);
  trouble.reason = likely_reason_of(procedure);
  if (!trouble.reason.ends_with('.')) trouble.reason += '.';
  trouble.reason += " The longest run is " + std::to_string(longest) + ", of " +
                    capture.name_of_subscriber(request.subscriber) + ", from frame " + std::to_string(frame) +
                    " of " + file + '.';
}

void Loops::add(const CaptureResult& capture) {
  for (const Procedure& procedure : capture.results.procedures) {
    if (can_loop(procedure)) add(capture, procedure);
    if (procedure.kind != ProcedureKind::pdp_activation) continue;
    const auto run = runs_.find({number_of(capture, procedure), ProcedureKind::pdp_deactivation});
    if (run != runs_.end()) run->second.is_set_up = true;
  }
  if (capture.is_complete()) {
    runs_.clear();
    ++captures_;
  } else if (runs_.size() > next_sifting_) {
    std::erase_if(
        runs_, [&](const auto& one) { return capture.survey.end - one.second.until > window::same_trouble; });
    next_sifting_ = 2 * runs_.size();
  }
}

std::vector<CommonFailure> Loops::troubles() const {
  std::vector<CommonFailure> all;
  all.reserve(found_.size());
  for (const auto& [kind, found] : found_) all.push_back(found.trouble);
  return all;
}

}  // namespace gmm::check
