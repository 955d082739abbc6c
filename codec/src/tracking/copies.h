// Tells a second sighting of one transmission from a retransmission.
#pragma once

#include <vector>

#include "tracking/step.h"

namespace gmm {

class Copies {
 public:
  /// The first sighting of the message among those of the phone, or 0.
  [[nodiscard]] MessageId first_sighting(const Arrival& arrival, const Phone& phone) const;
  /// Call it for each message, after the search.
  void remember(const Arrival& arrival);

 private:
  struct Logged {
    MessageId id = 0;
    std::vector<std::uint8_t> octets{};
  };

  [[nodiscard]] bool differs_by_tail(const Arrival& arrival, MessageId other) const;

  /// The last few messages of logs, whose copies may differ in length.
  std::array<Logged, 16> logged_{};
  std::size_t next_ = 0;
};

}  // namespace gmm
