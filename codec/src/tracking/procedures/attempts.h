// The attempt counters, and the waits after a failed attempt (4.7.3.1.5, 4.7.5.1.5). The MS counts failures
// that no capture shows too, so our count is the least that it can have.
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

struct Attempts {
  Area area = 0;
  /// The reject, or the last transmission in vain; 0 while the MS need not wait.
  MessageId failed_in = 0;
  std::uint32_t wait_seconds = 0;
  NextStep wait{};
  /// Failures of this procedure in a row, in `area`.
  std::uint8_t count = 0;
  ProcedureKind kind{};
  Variant variant{};
};

/// For a reject that answers a request.
void count_reject(Step& step, const Reaction& reaction);
// These three are for a new request, while the one before is still the phone's.
void count_silence(Step& step, const Claim& claim);
void check_wait(Step& step, const Claim& claim);
/// Whether the MS may have deleted its identities because its attempts have failed.
[[nodiscard]] bool follows_failed_attach(const Step& step, const Claim& claim);

}  // namespace gmm
