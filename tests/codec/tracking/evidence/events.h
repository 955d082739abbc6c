// What the tests of doubts, outcomes and copies share.
#pragma once

#include "support/player.h"

namespace gmm::test::evidence {

using Link = Sighting::Link;
using Type = MessageType;
inline constexpr std::uint32_t tlli = random_tlli;
inline constexpr std::uint32_t one = first_ptmsi;
inline constexpr std::uint32_t two = second_ptmsi;

inline Event request() { return up(tlli, attach_request(imsi())); }

inline Event status_of_ms() {
  return up(one, bare(Type::status, [](Message& status) { status.cause = GmmCause{111}; }));
}

// The copy shows that the capture has more than one clock.
inline Events attached_through_two_probes() {
  return attached() + Events{attached().back().copied().after(2500ms)};
}

}  // namespace gmm::test::evidence
