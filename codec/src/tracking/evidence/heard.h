#pragma once

#include "tracking/evidence/link_flaws.h"

namespace gmm {

/// A frame of one subscriber's signalling, which need not be a message.
struct Heard {
  const Sighting& sighting;
  LinkFlaws& link;
  Direction direction;
  /// The message's own id, or that of the next one.
  MessageId id;
  /// T3312, as far as it is known.
  Time periodic_timer;
  MessageType type{};
  bool is_periodic_update = false;
  bool is_ciphered = false;
};

/// How a frame follows the one before it in its direction.
enum class Continuity : std::uint8_t {
  runs_on,
  /// The first after a reset, which says nothing about what came before that.
  first,
  gap,
  /// LLC has started again, or this is another connection.
  restart,
  /// Its number has passed: it is a copy, or out of order.
  late,
  unnumbered,
};

/// What the numbers say about a frame.
struct Count {
  Continuity continuity = Continuity::unnumbered;
  /// The frames that are missing before it, in its own direction and in the other; 0 where they cannot be
  /// counted.
  std::optional<std::uint16_t> missing{}, missing_opposite{};
};

/// One value for the uplink, and one for the downlink.
template <class Value>
struct BothWays {
  Value up{}, down{};

  Value& operator[](Direction direction) { return direction == Direction::uplink ? up : down; }
  const Value& operator[](Direction direction) const { return direction == Direction::uplink ? up : down; }
};

}  // namespace gmm
