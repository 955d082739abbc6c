#pragma once

#include <vector>

#include "gmm/element.h"

namespace gmm {

/// Finds what belongs to a field by the addresses of the literals that make up its name. To build and hash
/// the name of each item would make a baseline of fields a tenth slower.
template <class Value>
class ItemCache {
 public:
  /// `look_up(item)` is called once for each name.
  template <class LookUp>
  const Value& at(const Item& item, LookUp look_up) {
    const std::uint64_t key =
        reinterpret_cast<std::uintptr_t>(item.field.name) + 31 * reinterpret_cast<std::uintptr_t>(item.scope);
    std::size_t index = (key * 0x9e3779b97f4a7c15ULL) >> (64 - index_bits);
    // There are far fewer names than slots, so an empty one is always near.
    for (; slots_[index].name != nullptr; index = (index + 1) % (1 << index_bits)) {
      const Slot& slot = slots_[index];
      if (slot.name == item.field.name && slot.scope == item.scope && slot.form == item.form)
        return slot.value;
    }
    slots_[index] = {item.field.name, item.scope, item.form, look_up(item)};
    return slots_[index].value;
  }

 private:
  static constexpr std::size_t index_bits = 12;

  struct Slot {
    const char* name = nullptr;
    const char* scope = nullptr;
    Item::Form form{};
    Value value{};
  };

  std::vector<Slot> slots_ = std::vector<Slot>(1 << index_bits);
};

}  // namespace gmm
