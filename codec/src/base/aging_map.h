#pragma once

#include <deque>
#include <utility>

#include "base/key_map.h"
#include "gmm/mix.h"

namespace gmm {

/// Keeps the entries that were used last: at least `Least` of them, and at most twice as many.
template <class Value, std::size_t Least>
class AgingMap {
 public:
  [[nodiscard]] bool empty() const { return young_.values.empty() && old_.values.empty(); }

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
    if (young_.values.size() == Least) old_ = std::exchange(young_, {});
    young_.places.set(mix(key, 0), static_cast<std::uint32_t>(young_.values.size() + 1));
    return young_.values.emplace_back(std::move(value));
  }

  Generation young_, old_;
};

}  // namespace gmm
