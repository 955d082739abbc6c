#pragma once

#include <bitset>
#include <unordered_map>
#include <vector>

#include "gmm/finding.h"

namespace gmm {

/// Remembers which findings a message had. A capture has few different sets, so each is stored once.
class FindingSets {
 public:
  /// 0 is the empty set.
  using Id = std::uint32_t;

  [[nodiscard]] Id with(Id id, const Findings& findings) {
    if (findings.empty()) return id;
    Set set = sets_[id];
    for (const Finding& finding : findings) set.set(bit_of(finding));
    const auto [place, is_new] = ids_.try_emplace(set, static_cast<Id>(sets_.size()));
    if (is_new) sets_.push_back(set);
    return place->second;
  }
  [[nodiscard]] bool has(Id id, const Finding& finding) const { return sets_[id].test(bit_of(finding)); }

 private:
  using Set = std::bitset<2 * (UINT8_MAX + 1)>;

  /// One sighting may prove what another left in doubt.
  static std::size_t bit_of(const Finding& finding) {
    return 2 * static_cast<std::size_t>(finding.rule) + (finding.unproven ? 1 : 0);
  }

  std::vector<Set> sets_{Set()};
  std::unordered_map<Set, Id> ids_;
};

}  // namespace gmm
