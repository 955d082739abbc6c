#pragma once

#include "tracking/evidence/heard.h"

namespace gmm {

/// Follows one phone's Iu connection, which a gateway shows on two legs, and what SCTP has lost meanwhile.
class IuLegs {
 public:
  Count follow(const Heard& frame);
  /// A copy shows that its leg has the same connection.
  Count follow_copy(const Sighting& sighting, Direction direction);
  enum class Release : std::uint8_t { on_one_leg, with_gap, whole };
  Release release(const Sighting& sighting);

  [[nodiscard]] bool has(ConnectionId connection) const {
    return legs_[0].connection == connection || legs_[1].connection == connection;
  }

 private:
  struct Leg {
    std::uint32_t leg = 0;
    ConnectionId connection = 0;
    /// The losses of its association when the connection was last heard.
    BothWays<std::uint16_t> lost{};
    bool is_released = false;
  };

  Leg* find(const Sighting& sighting);

  Leg legs_[2];
};

}  // namespace gmm
