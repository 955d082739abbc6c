// Whether a message reaches its receiver, and whether that may act on it. See evidence/delivery.h.
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

struct Reception {
  /// The network has started its N(U) again, so the MS has had those below this one (TS 44.064 8.4.2).
  std::uint16_t used_numbers = 0;
  /// The MS may then ignore all that follows, even an accept. Its next request or complete shows otherwise.
  bool may_be_detached = false;
  /// The radio network has reported a failure, and the MS has not been heard since.
  bool is_out_of_contact = false;
  /// The message after the last such report.
  MessageId radio_failed_before = 0;
  /// The message after the last reset of LLC, even if that may be a copy of the one before.
  MessageId reset_before = 0;
  MessageId last_paging = 0;
  /// The last uplink frame on Gb, or the last release on Iu. T3312 and the READY timer count from there.
  Time idle_since = Time::max();
  /// How long the MS had been idle before its last frame. Negative where that is not known.
  Time silence_before = Time::min();
};

/// For any message, before its procedure sees it.
void follow_reception(Step& step);

}  // namespace gmm
