#pragma once

#include <concepts>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "gmm/inline_vector.h"

namespace gmm {

/// Prints as "0x" and at least `digits` lower-case digits.
struct Hex {
  std::uint64_t value;
  unsigned digits;
};

/// A line of UTF-8 on the stack. A piece that does not fit is left out whole.
class Text {
 public:
  static constexpr std::size_t capacity = 2047;

  Text() { buffer_[0] = '\0'; }

  Text& operator<<(std::string_view piece) {
    if (!piece.empty() && piece.size() <= capacity - size_) {
      std::memcpy(buffer_ + size_, piece.data(), piece.size());
      size_ += piece.size();
      buffer_[size_] = '\0';
    }
    return *this;
  }
  Text& operator<<(char letter) { return *this << std::string_view(&letter, 1); }
  template <std::integral Number>
  Text& operator<<(Number number) {
    return decimal(static_cast<std::int64_t>(number));
  }
  Text& operator<<(Hex number);
  Text& operator<<(Bytes octets);

  /// Starts the next entry of a comma-separated list.
  Text& next() { return size_ == 0 ? *this : *this << ", "; }
  /// Appends milliseconds as seconds, without trailing zeros.
  Text& seconds(std::int64_t milliseconds);
  /// Appends a character; one that could steer a terminal or reorder text becomes "\uXXXX".
  Text& printable(char32_t character);

  [[nodiscard]] std::string_view view() const { return {buffer_, size_}; }
  [[nodiscard]] const char* c_str() const { return buffer_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }

 private:
  Text& decimal(std::int64_t number);

  std::size_t size_ = 0;
  char buffer_[capacity + 1];
};

inline constexpr std::string_view hex_digits = "0123456789abcdef";
inline constexpr char32_t replacement_character = 0xfffd;

/// The value of a hexadecimal digit of either case, or -1.
[[nodiscard]] constexpr int hex_value(char digit) {
  if (digit >= '0' && digit <= '9') return digit - '0';
  if (digit >= 'a' && digit <= 'f') return digit - 'a' + 10;
  return digit >= 'A' && digit <= 'F' ? digit - 'A' + 10 : -1;
}

/// Removes the first character from non-empty UTF-8. A broken one costs an octet and reads as U+FFFD.
[[nodiscard]] char32_t take_character(std::string_view& utf8);
[[nodiscard]] InlineString<4> to_utf8(char32_t character);

}  // namespace gmm
