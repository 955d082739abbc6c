// The supervision timers with their default values (11.2.2).
#pragma once

#include "gmm/tracker.h"

namespace gmm {

using namespace std::chrono_literals;

/// A timer may seem this short, since the probe sees its start early or its end late.
/// Dividing first leaves room for the longest period, which stands for "never".
[[nodiscard]] constexpr Time at_least(Time period) { return period / 5 * 4; }

struct Timer {
  const char* name;
  Time period;
  /// Limits the transmissions to five.
  const char* clause;
  /// Says that the network stops it at the answer.
  const char* stop_clause = nullptr;

  [[nodiscard]] constexpr Time at_least() const { return gmm::at_least(period); }
};

inline constexpr int most_transmissions = 5;

inline constexpr Timer t3310{"T3310", 15s, "4.7.3.1.5"};
inline constexpr Timer t3311{"T3311", 15s, ""};
inline constexpr Timer t3317{"T3317", 15s, ""};
inline constexpr Timer t3318{"T3318", 20s, ""};
inline constexpr Timer t3321{"T3321", 15s, "4.7.4.1.4"};
inline constexpr Timer t3330{"T3330", 15s, "4.7.5.1.5"};
inline constexpr Timer t3322{"T3322", 6s, "4.7.4.2.4", "4.7.4.2.3"};
inline constexpr Timer t3350_in_attach{"T3350", 6s, "4.7.3.1.6", "4.7.3.1.3"};
inline constexpr Timer t3350_in_update{"T3350", 6s, "4.7.5.1.6", "4.7.5.1.3"};
inline constexpr Timer t3350_in_reallocation{"T3350", 6s, "4.7.6.4", "4.7.6.3"};
inline constexpr Timer t3360{"T3360", 6s, "4.7.7.6", "4.7.7.3"};
inline constexpr Timer t3370{"T3370", 6s, "4.7.8.4", "4.7.8.3"};

// Of session management (11.2.3)
inline constexpr Timer t3380{"T3380", 30s, ""};
inline constexpr Timer t3390{"T3390", 8s, ""};

inline constexpr Time default_t3314 = 44s;
inline constexpr Time t3316 = 30s;
inline constexpr Time least_t3245 = 12h;
inline constexpr Time default_t3302 = 12min;
/// Where no protected message gives them, the MS draws these two at random, from these values up.
inline constexpr Time least_random_t3346 = 15min;
inline constexpr Time least_t3247 = 30min;

}  // namespace gmm
