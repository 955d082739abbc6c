#pragma once

#include <algorithm>
#include <cstdint>

#include "gmm/context.h"

namespace gmm {

/// Reads bits, most significant first, within bounds. Once a read has not fitted, none succeeds.
class BitCursor {
 public:
  BitCursor(const std::uint8_t* octets, Span bounds)
      : octets_(octets), position_(bounds.start), end_(bounds.end()) {}

  /// Takes 1 to 32 bits.
  bool take(std::uint32_t width, std::uint32_t& value) {
    if (!has(width)) return false;
    value = peek(position_, width);
    position_ += width;
    return true;
  }
  bool has(std::uint32_t width) {
    if (width <= remaining() && !exhausted_) return true;
    exhausted_ = true;
    return false;
  }
  /// The caller has checked the bounds.
  [[nodiscard]] std::uint32_t peek(std::uint32_t start, std::uint32_t width) const {
    if (start % 8 + width <= 8) return octets_[start / 8] >> (8 - start % 8 - width) & ((1U << width) - 1);
    const std::uint32_t last = (start + width - 1) / 8;
    std::uint64_t window = 0;
    for (std::uint32_t i = start / 8; i <= last; ++i) window = window << 8 | octets_[i];
    return static_cast<std::uint32_t>(window >> (8 * (last + 1) - start - width) & ((1ULL << width) - 1));
  }
  /// A cursor for the next `size` bits, or for as many as there are. This one resumes after them.
  BitCursor child(std::uint32_t size) {
    const BitCursor inner(octets_, {position_, std::min(size, remaining())});
    position_ = inner.end_;
    return inner;
  }
  void move_to(std::uint32_t position) { position_ = std::min(position, end_); }

  [[nodiscard]] const std::uint8_t* octet_at(std::uint32_t position) const { return octets_ + position / 8; }
  [[nodiscard]] std::uint32_t position() const { return position_; }
  [[nodiscard]] std::uint32_t end() const { return end_; }
  [[nodiscard]] std::uint32_t remaining() const { return end_ - position_; }
  [[nodiscard]] bool exhausted() const { return exhausted_; }

 private:
  const std::uint8_t* octets_;
  std::uint32_t position_;
  std::uint32_t end_;
  bool exhausted_ = false;
};

}  // namespace gmm
