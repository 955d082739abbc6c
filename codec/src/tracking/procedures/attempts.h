// The attempt counters, and the waits after a failed attempt (4.7.3.1.5, 4.7.5.1.5). Each wait has exceptions
// that no capture shows, so these rules give notes.
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

struct Attempts {
  Area area = 0;
  /// The reject, or the last transmission in vain; 0 while the MS need not wait.
  MessageId failed_in = 0;
  std::uint32_t wait_seconds = 0;
  NextStep wait{};
  /// Failures in a row, in `area`.
  std::uint8_t count = 0;
};

/// For a reject that answers a request.
void count_reject(Step& step, const Reaction& reaction);
/// For a new request, while the one before is still the phone's.
void check_wait(Step& step, const Claim& claim);

}  // namespace gmm
