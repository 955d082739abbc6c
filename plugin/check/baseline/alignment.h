#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace gmm::check {

struct Match {
  std::size_t old_place, new_place;
};

/// The places of a longest common subsequence, in rising order. Past 2,000 edits, only the common ends.
[[nodiscard]] std::vector<Match> align(std::span<const std::uint32_t> before,
                                       std::span<const std::uint32_t> after);

}  // namespace gmm::check
