// Traffic in bulk, for benchmarks and for tests of robustness.
#pragma once

#include <random>

#include "support/recording.h"

namespace gmm::test {

struct PhoneMessage {
  Direction direction;
  std::uint32_t tlli;
  OctetString octets;
};

inline constexpr std::size_t messages_per_visit = 12;

/// One stay of a three-band phone, with elements as real ones have them: attach with authentication,
/// identification, information, a routing area update with a new P-TMSI, and a detach.
[[nodiscard]] std::vector<PhoneMessage> visit(std::uint32_t subscriber, std::uint32_t serial);

/// Visits on Gb, ten phones at a time and the subscribers in turn.
[[nodiscard]] Recording gb_traffic(std::size_t messages, std::uint32_t subscribers);

/// Flips, changes, inserts, repeats or removes a few octets. The protocol discriminator stays.
[[nodiscard]] OctetString mutate(OctetString octets, std::mt19937& random);

}  // namespace gmm::test
