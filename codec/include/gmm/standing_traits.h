// A phone repeats some findings in every request. Those who count findings count these once.
#pragma once

#include <unordered_set>

#include "gmm/finding.h"

namespace gmm {

class StandingTraits {
 public:
  /// Subscriber 0 stands for any number of phones, so each of its violations counts.
  [[nodiscard]] static bool counts_once(std::uint32_t subscriber, Rule rule, Kind kind) {
    return is_standing_trait(rule) && (subscriber != 0 || kind != Kind::violation);
  }

  /// False for a standing trait that this subscriber has shown before.
  bool counts(std::uint32_t subscriber, Rule rule, Kind kind) {
    return !counts_once(subscriber, rule, kind) || shown_.insert(key_of(subscriber, rule, kind)).second;
  }
  [[nodiscard]] bool has_shown(std::uint32_t subscriber, Rule rule, Kind kind) const {
    return is_standing_trait(rule) && !shown_.empty() && shown_.contains(key_of(subscriber, rule, kind));
  }

  template <class IsKept>
  void keep_only(IsKept is_kept) {
    std::erase_if(shown_, [&](std::uint64_t key) {
      return key >> 32 != 0 && !is_kept(static_cast<std::uint32_t>(key >> 32));
    });
  }

 private:
  static std::uint64_t key_of(std::uint32_t subscriber, Rule rule, Kind kind) {
    return std::uint64_t{subscriber} << 32 | static_cast<unsigned>(rule) << 8 | static_cast<unsigned>(kind);
  }

  std::unordered_set<std::uint64_t> shown_;
};

}  // namespace gmm
