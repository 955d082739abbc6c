#pragma once

#include <array>
#include <cstdint>
#include <utility>
#include <vector>

namespace gmm {

/// Maps well-mixed keys to numbers other than 0, in 12 octets a slot.
/// With std::unordered_map in its place, gmm-check takes 4% longer.
class KeyMap {
 public:
  [[nodiscard]] std::uint32_t find(std::uint64_t key) const {
    const Table& table = tables_[key % tables_.size()];
    return table.size != 0 ? table.slots[table.place_of(key)].value : 0;
  }

  /// Returns the value that it had.
  std::uint32_t set(std::uint64_t key, std::uint32_t value) {
    Table& table = tables_[key % tables_.size()];
    if (table.used >= table.size / 4 * 3) table.grow();
    Slot& slot = table.slots[table.place_of(key)];
    const std::uint32_t former = slot.value;
    table.used += former == 0 ? 1 : 0;
    slot = {static_cast<std::uint32_t>(key >> 32), static_cast<std::uint32_t>(key), value};
    return former;
  }

  /// Replaces each value by what `change` makes of it, and removes those that become 0.
  template <class Change>
  void rewrite(Change change) {
    for (Table& table : tables_) {
      for (const Slot& slot : std::exchange(table, {}).slots) {
        if (const std::uint32_t value = slot.value != 0 ? change(slot.value) : 0) set(slot.key(), value);
      }
    }
  }

 private:
  struct Slot {
    std::uint32_t high, low, value;

    [[nodiscard]] std::uint64_t key() const { return std::uint64_t{high} << 32 | low; }
  };
  struct Table {
    std::vector<Slot> slots;
    std::uint32_t size = 0, used = 0;

    [[nodiscard]] std::uint32_t place_of(std::uint64_t key) const {
      auto place = static_cast<std::uint32_t>((key >> 32) * size >> 32);
      while (slots[place].value != 0 && slots[place].key() != key) place = place + 1 != size ? place + 1 : 0;
      return place;
    }

    [[gnu::noinline]] void grow() {
      std::vector<Slot> old(size + size / 2 + 8);
      old.swap(slots);
      size = static_cast<std::uint32_t>(slots.size());
      for (const Slot& slot : old) {
        if (slot.value != 0) slots[place_of(slot.key())] = slot;
      }
    }
  };

  /// A table is held twice while it grows, so there are several, and each grows by itself.
  std::array<Table, 16> tables_{};
};

}  // namespace gmm
