#pragma once

#include <cstdint>
#include <unordered_map>

namespace gmm {

/// Keeps the entries that were used last: at least `Least` of them, and at most twice as many.
template <class Value, std::size_t Least>
class AgingMap {
 public:
  [[nodiscard]] bool empty() const { return young_.empty() && old_.empty(); }

  /// The result lasts until the next call.
  Value* find(std::uint64_t key) {
    if (const auto found = young_.find(key); found != young_.end()) return &found->second;
    auto aged = old_.extract(key);
    if (aged.empty()) return nullptr;
    make_room();
    return &young_.insert(std::move(aged)).position->second;
  }

  Value& operator[](std::uint64_t key) {
    if (Value* found = find(key)) return *found;
    make_room();
    return young_[key];
  }

 private:
  void make_room() {
    if (young_.size() < Least) return;
    old_.swap(young_);
    young_.clear();
  }

  std::unordered_map<std::uint64_t, Value> young_, old_;
};

}  // namespace gmm
