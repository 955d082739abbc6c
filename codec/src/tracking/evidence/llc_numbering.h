#pragma once

#include "tracking/evidence/heard.h"

namespace gmm {

/// The frames that N(U) may skip within one procedure.
inline constexpr unsigned most_skipped = 4;

/// Follows N(U) of one phone (TS 44.064 6.3.5.5).
class LlcNumbering {
 public:
  /// `since` is where the numbers last began again.
  Count follow(const Heard& frame, MessageId since);
  /// Returns false for a second probe's copy of the last reset.
  bool reset(Time time);
  void take_uplink_from(const LlcNumbering& other) { sides_.up = other.sides_.up; }

  [[nodiscard]] unsigned next_number(Direction direction) const { return sides_[direction].next_number; }
  [[nodiscard]] unsigned frames_skipped(const Sighting& sighting, Direction direction) const;
  /// N(U) 0 shows nothing, since every phone starts with it.
  [[nodiscard]] bool runs_on(const Sighting& sighting, Direction direction) const;
  /// Whether N(U) leaves room for the frame to be this phone's, whose last request was `request`. After a
  /// gap, a second probe may still bring the frame that the first has lost.
  [[nodiscard]] bool leaves_room_for(const Sighting& sighting, Direction direction, MessageId request,
                                     bool had_gap) const;

 private:
  struct Side {
    Time last_heard{};
    MessageId last_frame = 0;
    std::uint16_t next_number = 0;
  };

  BothWays<Side> sides_;
  Time last_reset_ = Time::min() / 2;
};

}  // namespace gmm
