// What the bands, power classes and multislot classes of a capability mean.
#pragma once

#include "gmm/elements/ms_radio_access_capability.h"
#include "layout/layout.h"

namespace gmm {

enum class Modulation : std::uint8_t { gmsk, psk8 };

/// Empty for a class that the band does not have.
[[nodiscard]] Code power_in_dbm(std::uint8_t technology, Modulation modulation, Code power_class);

/// Like "2 W (33 dBm)", by dBm.
[[nodiscard]] Meanings power_meanings();
/// The same by the band's power class. Empty unless the walk shows values, so that a plain decode has no
/// search.
[[nodiscard]] Meanings power_class_meanings(const Layout& walk, Code technology, Modulation modulation);

struct Timeslots {
  /// `sum` is 0 where the class sets no limit.
  std::uint8_t receive, transmit, sum;
};
/// Empty for a number that is no class.
[[nodiscard]] std::optional<Timeslots> timeslots_of(Code multislot_class);
/// Like "4 Rx, 4 Tx, 5 in sum".
Text& operator<<(Text& text, const Timeslots& slots);
/// With the times to switch. Empty unless the walk shows values.
[[nodiscard]] Meanings multislot_meanings(const Layout& walk);
/// Those of HSCSD and ECSD, which end at 18.
[[nodiscard]] Meanings circuit_multislot_meanings();
/// Of SMS_VALUE and SM_VALUE.
[[nodiscard]] Meanings switching_meanings();

}  // namespace gmm
