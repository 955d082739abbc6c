// GPRS timer, GPRS timer 2 and GPRS timer 3 (10.5.7.3 to 10.5.7.4a).
#pragma once

#include "gmm/element.h"

namespace gmm {

/// Also serves as GPRS timer 2, which is the same octet in another frame.
struct GprsTimer {
  static constexpr ElementType element_type{"GPRS timer", "10.5.7.3", 1, 1};
  Code unit{}, value{};

  /// Empty if no unit gives exactly so many.
  [[nodiscard]] static std::optional<GprsTimer> from_seconds(std::uint32_t seconds);

  [[nodiscard]] bool deactivated() const { return unit == 7; }
  /// Empty if deactivated.
  [[nodiscard]] std::optional<std::uint32_t> seconds() const;
};

struct GprsTimer3 {
  static constexpr ElementType element_type{"GPRS timer 3", "10.5.7.4a", 1, 1};
  Code unit{}, value{};

  /// Likewise. It never takes unit 6, which means different things to different receivers.
  [[nodiscard]] static std::optional<GprsTimer3> from_seconds(std::uint32_t seconds);

  [[nodiscard]] bool deactivated() const { return unit == 7; }
  /// Empty if deactivated. Unit 6 counts as 320 hours, as in an integrity-protected message.
  [[nodiscard]] std::optional<std::uint32_t> seconds() const;
  /// As its receiver reads it: to the network, unit 6 is one hour.
  [[nodiscard]] std::optional<std::uint32_t> seconds_in(Direction direction) const;
};

void layout(Layout& walk, GprsTimer& value);
void layout(Layout& walk, GprsTimer3& value);

}  // namespace gmm
