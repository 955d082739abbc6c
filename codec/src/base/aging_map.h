#pragma once

#include <algorithm>
#include <deque>
#include <utility>

#include "base/key_map.h"
#include "gmm/mix.h"

namespace gmm {

/// A bound for keep_about(): a phone has a few keys, tunnels and TLLIs, and gets new ones while another is
/// silent.
[[nodiscard]] constexpr std::size_t entries_for(std::size_t subscribers) {
  return std::max<std::size_t>(1 << 14, 16 * subscribers);
}

/// Keeps the entries that were used last: at least `Least` of them, and at most twice as many.
template <class Value, std::size_t Least>
class AgingMap {
 public:
  [[nodiscard]] bool empty() const { return young_.values.empty() && old_.values.empty(); }

  /// Lowers `Least`, for a small network.
  void keep_about(std::size_t entries) { least_ = std::min(entries, Least); }

  /// The result lasts until the next call.
  Value* find(std::uint64_t key) {
    if (Value* found = young_.find(key)) return found;
    // What stays behind is hidden by the young entry, and goes before that does.
    Value* aged = old_.values.empty() ? nullptr : old_.find(key);
    return aged != nullptr ? &add(key, std::move(*aged)) : nullptr;
  }

  Value& operator[](std::uint64_t key) {
    Value* found = find(key);
    return found != nullptr ? *found : add(key, {});
  }

 private:
  struct Generation {
    /// To 1 + a place in `values`.
    KeyMap places;
    std::deque<Value> values;

    Value* find(std::uint64_t key) {
      const std::uint32_t place = places.find(mix(key, 0));
      return place != 0 ? &values[place - 1] : nullptr;
    }
  };

  Value& add(std::uint64_t key, Value value) {
    if (young_.values.size() >= least_) old_ = std::exchange(young_, {});
    young_.places.set(mix(key, 0), static_cast<std::uint32_t>(young_.values.size() + 1));
    return young_.values.emplace_back(std::move(value));
  }

  Generation young_, old_;
  std::size_t least_ = Least;
};

}  // namespace gmm
