#include "tracking/evidence/delivery.h"

namespace gmm {

void note_misses(Ledger& ledger, MessageId last, Time since, Direction direction, Miss miss) {
  // A capture without time stamps must not send us through all of its messages.
  constexpr int most_messages = 16;
  for (int count = 0; last != 0 && count < most_messages; ++count) {
    MessageRecord& message = ledger.message(last);
    if (message.time <= since) return;
    if (direction == Direction::unknown || message.direction == direction) note_miss(message, miss);
    last = message.previous;
  }
}

Excuse doubt_of_delivery(const MessageRecord& message) {
  switch (message.is_delivered ? Miss::none : message.miss) {
    case Miss::none: break;
    case Miss::crossed: return crossing;
    case Miss::radio: return radio_failure;
    case Miss::discarded:
      return {Doubt::delivery, "the receiver may have had to discard the earlier message"};
    case Miss::other_phone: return several_phones;
  }
  return {};
}

}  // namespace gmm
