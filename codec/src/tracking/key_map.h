#pragma once

#include <cstdint>
#include <vector>

namespace gmm {

/// Maps well-mixed keys to numbers other than 0, in 12 octets a slot. Nothing is ever removed.
class KeyMap {
 public:
  [[nodiscard]] std::uint32_t find(std::uint64_t key) const { return slots_[index_of(key)].value; }

  /// Returns the value that it had.
  std::uint32_t set(std::uint64_t key, std::uint32_t value) {
    Slot& slot = slots_[index_of(key)];
    const std::uint32_t former = slot.value;
    used_ += former == 0 ? 1 : 0;
    slot = {static_cast<std::uint32_t>(key >> 32), static_cast<std::uint32_t>(key), value};
    if (4 * used_ > 3 * slots_.size()) grow();
    return former;
  }

 private:
  struct Slot {
    std::uint32_t high, low, value;

    [[nodiscard]] std::uint64_t key() const { return std::uint64_t{high} << 32 | low; }
  };

  [[nodiscard]] std::size_t index_of(std::uint64_t key) const {
    const std::size_t mask = slots_.size() - 1;
    std::size_t index = key & mask;
    while (slots_[index].value != 0 && slots_[index].key() != key) index = (index + 1) & mask;
    return index;
  }

  void grow() {
    std::vector<Slot> old(2 * slots_.size());
    old.swap(slots_);
    for (const Slot& slot : old) {
      if (slot.value != 0) slots_[index_of(slot.key())] = slot;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(64);
  std::size_t used_ = 0;
};

}  // namespace gmm
