// Tells a second sighting of one transmission from a retransmission.
#pragma once

#include <vector>

#include "tracking/subscribers/arrival.h"
#include "tracking/subscribers/subscriber.h"

namespace gmm {

class Copies {
 public:
  /// The first sighting of the message among those of the subscriber, or 0.
  [[nodiscard]] MessageId first_sighting(const Arrival& arrival, const Subscriber& subscriber) const;
  /// Where a TLLI soon goes to another phone, an old frame with the same octets may be that phone's.
  void distrust_tllis(bool distrusts) { distrusts_tllis_ = distrusts; }
  /// Call it for each message, after the search.
  void remember(const Arrival& arrival, MessageId first_sighting);

 private:
  struct Logged {
    MessageId id = 0;
    std::vector<std::uint8_t> octets{};
  };

  [[nodiscard]] bool has_same_number(const Arrival& arrival, const Subscriber& subscriber,
                                     MessageId earlier) const;
  [[nodiscard]] bool differs_by_tail(const Arrival& arrival, MessageId other) const;

  /// The last few messages of logs, whose copies may differ in length.
  std::array<Logged, 16> logged_{};
  std::size_t next_ = 0;
  bool distrusts_tllis_ = false;
};

}  // namespace gmm
