#include "messages/direction.h"

#include "gmm/message_table.h"
#include "messages/header.h"

namespace gmm {
namespace {

Direction direction_by_shape(MessageType type, Bytes body, bool cut_by_capture) {
  if (type == MessageType::detach_accept) {
    return body.empty() && !cut_by_capture ? Direction::uplink : Direction::downlink;
  }
  if (type != MessageType::detach_request) {
    const MessageTable* table = find_table(type, Direction::unknown);
    return table != nullptr ? table->direction : Direction::unknown;
  }
  if (body.size() > 1 && (body[1] == 0x18 || body[1] == 0x19)) return Direction::uplink;
  if (body.size() > 1 && body[1] == 0x25) return Direction::downlink;
  if (!body.empty() && (body[0] & 0x08) != 0) return Direction::uplink;
  return !body.empty() && (body[0] & 0xf0) != 0 ? Direction::downlink : Direction::unknown;
}

}  // namespace

Direction direction_of(Bytes octets, const Context& context) {
  if (context.direction != Direction::unknown) return context.direction;
  if (octets.size() < header_octets) return context.likely_direction;
  const Direction shape =
      direction_by_shape(MessageType{octets[1]}, octets.subspan(header_octets), context.uncaptured != 0);
  return shape != Direction::unknown ? shape : context.likely_direction;
}

}  // namespace gmm
