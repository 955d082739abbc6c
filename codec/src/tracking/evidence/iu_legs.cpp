#include "tracking/evidence/iu_legs.h"
#include <utility>

namespace gmm {

IuLegs::Leg* IuLegs::find(const Sighting& sighting) {
  for (Leg& known : legs_) {
    if (known.connection == sighting.connection && known.leg == static_cast<std::uint32_t>(sighting.leg))
      return &known;
  }
  return nullptr;
}

Count IuLegs::follow(const Heard& frame) {
  const Sighting& sighting = frame.sighting;
  if (sighting.losses) frame.link.loses_frames |= sighting.losses->this_way + sighting.losses->other_way != 0;
  if (find(sighting) != nullptr) return follow_copy(sighting, frame.direction);
  // A gateway's two sides are connections of their own, and one may outlive the other.
  auto& [one, other] = legs_;
  const bool is_under_way = has(sighting.connection) ||
                            (other.connection != 0 && one.is_released != other.is_released &&
                             (one.is_released ? one : other).leg == static_cast<std::uint32_t>(sighting.leg));
  if (!is_under_way) one = other = {};
  follow_copy(sighting, frame.direction);
  return is_under_way ? Count{Continuity::gap, 0, 0} : Count{Continuity::restart};
}

Count IuLegs::follow_copy(const Sighting& sighting, Direction direction) {
  const auto [this_way, other_way] = sighting.losses.value_or(Sighting::Losses());
  Leg* known = find(sighting);
  const bool is_new = known == nullptr;
  if (is_new) {
    const auto leg = static_cast<std::uint32_t>(sighting.leg);
    known = &legs_[legs_[0].connection == 0 || legs_[0].leg == leg ? 0 : 1];
    *known = {leg, sighting.connection};
  }
  if (!sighting.losses) return {};
  const auto newly_lost = [&](Direction way, std::uint16_t now) {
    const auto count = static_cast<std::uint16_t>(now - std::exchange(known->lost[way], now));
    return count != 0 && !is_new ? std::optional(count) : std::nullopt;
  };
  const auto missing = newly_lost(direction, this_way);
  return {missing ? Continuity::gap : Continuity::runs_on, missing,
          newly_lost(opposite(direction), other_way)};
}

IuLegs::Release IuLegs::release(const Sighting& sighting) {
  Leg* known = find(sighting);
  if (known == nullptr)
    return legs_[0].connection == sighting.connection ? Release::with_gap : Release::on_one_leg;
  known->is_released = true;
  const auto is_open = [&](const Leg& leg) {
    return leg.connection != 0 && leg.connection != sighting.connection && !leg.is_released;
  };
  if (std::any_of(std::begin(legs_), std::end(legs_), is_open)) return Release::on_one_leg;
  // A release does not say which way it goes.
  const bool is_whole = sighting.losses && known->lost.up + known->lost.down ==
                                               sighting.losses->this_way + sighting.losses->other_way;
  return is_whole ? Release::whole : Release::with_gap;
}

}  // namespace gmm
