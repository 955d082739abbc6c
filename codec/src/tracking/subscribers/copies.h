// Tells a second sighting of one transmission from a retransmission.
#pragma once

#include <vector>

#include "tracking/procedures/step.h"

namespace gmm {

class Copies {
 public:
  /// The first sighting of the message among those of the phone, or 0.
  [[nodiscard]] MessageId first_sighting(const Arrival& arrival, const Phone& phone) const;
  /// Where a TLLI soon goes to another phone, an old frame with the same octets may be that phone's.
  void distrust_tllis(bool distrusts) { distrusts_tllis_ = distrusts; }
  /// Call it for each message, after the search.
  void remember(const Arrival& arrival, MessageId first_sighting);

 private:
  struct Logged {
    MessageId id = 0;
    std::vector<std::uint8_t> octets{};
  };

  [[nodiscard]] bool has_same_number(const MessageRecord& own, const MessageRecord& other,
                                     bool in_same_run) const;
  [[nodiscard]] bool differs_by_tail(const Arrival& arrival, MessageId other) const;

  /// The last few messages of logs, whose copies may differ in length.
  std::array<Logged, 16> logged_{};
  std::size_t next_ = 0;
  /// By how much a second probe has been seen to lag.
  Time longest_delay_{};
  bool distrusts_tllis_ = false;
};

}  // namespace gmm
