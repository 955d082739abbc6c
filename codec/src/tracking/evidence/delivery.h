// What the capture itself says against the arrival of a message. It counts on a test bench too.
#pragma once

#include "tracking/ledger/ledger.h"

namespace gmm {

/// The first reason counts, unless the radio network gives one.
inline void note_miss(MessageRecord& message, Miss miss) {
  if (message.miss == Miss::none || miss == Miss::radio) message.miss = miss;
}

/// Does so for the messages of a subscriber from `last` back to the time `since`, that went this way, or any
/// way if that is unknown.
void note_misses(Ledger& ledger, MessageId last, Time since, Direction direction, Miss miss);

/// Whether its receiver may not have had it yet at that time.
[[nodiscard]] inline bool may_be_on_its_way(const MessageRecord& message, Time time) {
  return !message.is_delivered && time - message.time < window::round_trip;
}

/// Empty if the message is delivered, or nothing speaks against that.
[[nodiscard]] Excuse doubt_of_delivery(const MessageRecord& message);

inline constexpr Excuse radio_failure{Doubt::delivery, "the radio link failed or was released at that time"};
inline constexpr Excuse crossing{Doubt::order, "the two messages may have crossed"};
inline constexpr Excuse several_phones{Doubt::identity,
                                       "this log has several phones, and nothing tells them apart"};
inline constexpr Excuse unconfirmed{Doubt::delivery, "nothing shows that the earlier message arrived"};

}  // namespace gmm
