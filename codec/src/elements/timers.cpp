#include "gmm/elements/timers.h"

#include "layout/layout.h"

namespace gmm {
namespace {

constexpr Meaning timer_units[] = {{0, "2 seconds"},
                                   {1, "1 minute"},
                                   {2, "6 minutes"},
                                   {7, "Deactivated"},
                                   {3, 6, GMM_READ_AS("Undefined", "1 minute"), Rule::fallback_value}};
constexpr std::uint32_t timer_steps[] = {2, 60, 360, 60, 60, 60, 60};

constexpr Meaning timer3_units[] = {{0, "10 minutes"},
                                    {1, "1 hour"},
                                    {2, "10 hours"},
                                    {3, "2 seconds"},
                                    {4, "30 seconds"},
                                    {5, "1 minute"},
                                    {6, "320 hours; 1 hour in a request or without integrity protection"},
                                    {7, "Deactivated"}};
constexpr std::uint32_t timer3_steps[] = {600, 3600, 36000, 2, 30, 60, 320 * 3600};

std::optional<std::uint32_t> seconds_of(Code unit, Code value, std::span<const std::uint32_t> steps) {
  if (!unit || !value || *unit >= steps.size()) return {};
  return steps[*unit] * *value;
}

/// `units` are from the finest up.
template <class Timer>
std::optional<Timer> timer_of(std::uint32_t seconds, std::initializer_list<std::uint8_t> units,
                              std::span<const std::uint32_t> steps) {
  for (const std::uint8_t unit : units) {
    if (seconds % steps[unit] == 0 && seconds / steps[unit] < 32)
      return Timer{unit, static_cast<std::uint8_t>(seconds / steps[unit])};
  }
  return {};
}

void summarise(Text& summary, std::uint32_t seconds) {
  if (seconds != 0 && seconds % 3600 == 0) {
    summary << seconds / 3600 << " h";
  } else if (seconds != 0 && seconds % 60 == 0) {
    summary << seconds / 60 << " min";
  } else {
    summary << seconds << " s";
  }
}

template <class Timer>
void timer_octet(Layout& walk, Timer& timer, Meanings units, auto read_seconds) {
  const Span bits{walk.number(timer.unit, 3, {".unit", "Unit", units}).start, 8};
  walk.number(timer.value, 5, {".value", "Timer value"});
  const auto seconds = read_seconds();
  walk.show(derived_field(".seconds", "Seconds"), bits, seconds);
  if (walk.when(timer.deactivated()))
    walk.show(derived_field(".deactivated", "Deactivated", FieldType::number, yes_no), bits, 1);
  if (Text* summary = walk.summary()) {
    if (seconds) summarise(*summary, *seconds);
    if (timer.deactivated()) *summary << "deactivated";
  }
}

}  // namespace

std::optional<GprsTimer> GprsTimer::from_seconds(std::uint32_t seconds) {
  return timer_of<GprsTimer>(seconds, {0, 1, 2}, timer_steps);
}

std::optional<GprsTimer3> GprsTimer3::from_seconds(std::uint32_t seconds) {
  return timer_of<GprsTimer3>(seconds, {3, 4, 5, 0, 1, 2}, timer3_steps);
}

std::optional<std::uint32_t> GprsTimer::seconds() const { return seconds_of(unit, value, timer_steps); }

std::optional<std::uint32_t> GprsTimer3::seconds() const { return seconds_of(unit, value, timer3_steps); }

// 10.5.7.4a, note 1
std::optional<std::uint32_t> GprsTimer3::seconds_in(Direction direction) const {
  return direction == Direction::uplink && unit == 6 ? GprsTimer3{1, value}.seconds() : seconds();
}

void layout(Layout& walk, GprsTimer& value) {
  timer_octet(walk, value, timer_units, [&] { return value.seconds(); });
}

void layout(Layout& walk, GprsTimer3& value) {
  timer_octet(walk, value, timer3_units, [&] { return value.seconds_in(walk.context().direction); });
}

}  // namespace gmm
