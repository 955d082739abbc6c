// Containers with a fixed capacity, so that decoding needs no heap and no destructors.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <span>
#include <string_view>
#include <type_traits>

namespace gmm {

using Bytes = std::span<const std::uint8_t>;

/// A vector inside its owner. What does not fit is dropped and remembered: encoding then fails.
template <class T, std::size_t Capacity>
class InlineVector {
  static_assert(std::is_trivially_copyable_v<T> && Capacity <= UINT16_MAX);

 public:
  // Not defaulted: that would clear the unused storage for each message.
  InlineVector() {}  // NOLINT(modernize-use-equals-default)
  InlineVector(std::initializer_list<T> items) { assign(items); }

  template <class Range>
  void assign(const Range& items) {
    clear();
    for (const auto& item : items) push_back(item);
  }
  bool push_back(const T& item) {
    if (full()) {
      overflowed_ = true;
      return false;
    }
    std::construct_at(&items_[size_++], item);
    return true;
  }
  /// Where it is full, the first item makes room.
  void push_back_latest(const T& item) {
    if (full()) size_ = static_cast<std::uint16_t>(std::copy(begin() + 1, end(), begin()) - begin());
    push_back(item);
  }
  /// Grows by empty items or shrinks.
  void resize(std::size_t size) {
    overflowed_ = size > Capacity;
    size = std::min(size, Capacity);
    for (std::size_t i = size_; i < size; ++i) ::new (&items_[i]) T{};
    size_ = static_cast<std::uint16_t>(size);
  }
  void clear() { resize(0); }

  [[nodiscard]] static constexpr std::size_t capacity() { return Capacity; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] bool full() const { return size_ == Capacity; }
  [[nodiscard]] bool overflowed() const { return overflowed_; }
  T* data() { return items_; }
  [[nodiscard]] const T* data() const { return items_; }
  T* begin() { return items_; }
  T* end() { return items_ + size_; }
  [[nodiscard]] const T* begin() const { return items_; }
  [[nodiscard]] const T* end() const { return items_ + size_; }
  T& back() { return items_[size_ - 1]; }
  [[nodiscard]] const T& back() const { return items_[size_ - 1]; }
  T& operator[](std::size_t index) { return items_[index]; }
  const T& operator[](std::size_t index) const { return items_[index]; }

 private:
  std::uint16_t size_ = 0;
  bool overflowed_ = false;
  union {
    T items_[Capacity];
  };
};

template <std::size_t Capacity>
using Octets = InlineVector<std::uint8_t, Capacity>;

/// Digits of an identity ("001"), or bits that no field claims ("0110").
template <std::size_t Capacity>
class InlineString : public InlineVector<char, Capacity> {
 public:
  InlineString() {}  // NOLINT(modernize-use-equals-default)
  InlineString(std::string_view text) { this->assign(text); }
  InlineString(const char* text) : InlineString(std::string_view(text)) {}

  [[nodiscard]] std::string_view view() const { return {this->data(), this->size()}; }
  bool operator==(const InlineString& other) const { return view() == other.view(); }
};

}  // namespace gmm
