#include "gmm/iu.h"

namespace gmm {

IuSignal::Step IuSignal::step() const {
  if (!type) return Step::none;
  if (*type == 1) return Step::request;
  // TS 25.468 9.3.6: Connect, DirectTransfer, Disconnect
  if (transport == Transport::rua) return *type == 2 ? Step::data : *type == 3 ? Step::release : Step::none;
  // Q.713 table 1 and RFC 3868 3.1.3 agree on 1 to 5: request, confirm, refused, released, release complete.
  if (*type == 2) return Step::confirm;
  if (*type >= 3 && *type <= 5) return Step::release;
  return destination_reference ? Step::data : Step::none;
}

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
