#include "gmm/iu.h"

namespace gmm {

Context IuRoles::observe(const IuSignal& signal) {
  Context context{.mode = Mode::iu};
  if (signal.has_sapi != signal.has_location)
    context.likely_direction = signal.has_sapi ? Direction::downlink : Direction::uplink;
  if (signal.is_initial_message()) context.direction = Direction::uplink;
  if (signal.from == signal.to) return context;

  Direction& forward = directions_[mix(signal.from, signal.to)];
  const auto reverse = directions_.find(mix(signal.to, signal.from));
  if (signal.is_initial_message()) forward = Direction::uplink;
  // Captures made from text give all frames one pair of addresses, so roles need traffic both ways.
  if (reverse == directions_.end() || signal.is_initial_message() || forward == reverse->second)
    return context;
  context.direction = forward == Direction::uplink ? Direction::uplink : Direction::downlink;
  return context;
}

}  // namespace gmm
