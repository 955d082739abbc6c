#pragma once

#include "gmm/inline_vector.h"
#include "layout/bit_cursor.h"

namespace gmm {

/// Walks the CSN.1 of TS 44.060. Past the end, all bits are 0.
class CsnReader {
 public:
  explicit CsnReader(Bytes octets)
      : bits_(octets.data(), {0, static_cast<std::uint32_t>(8 * octets.size())}) {}

  std::uint32_t take(std::uint32_t width) {
    std::uint32_t value = 0;
    bits_.take(width, value);
    return value;
  }
  bool flag() { return take(1) != 0; }
  void skip(std::uint32_t width) {
    if (bits_.has(width)) bits_.move_to(bits_.position() + width);
  }
  void skip_if_present(std::uint32_t width) {
    if (flag()) skip(width);
  }
  void skip_each_present(std::uint32_t count, std::uint32_t width) {
    for (; count > 0; --count) skip_if_present(width);
  }
  /// For a code that is reserved: we cannot tell what follows it, so the message ends here.
  void give_up() { bits_.has(UINT32_MAX); }

  [[nodiscard]] std::uint32_t position() const { return bits_.position(); }
  [[nodiscard]] std::uint32_t remaining() const { return bits_.remaining(); }
  [[nodiscard]] bool is_past_end() const { return bits_.exhausted(); }

  /// The three kinds of hopping that frequency parameters can have (12.8, 12.10a), behind their MAIO.
  void skip_hopping(std::uint32_t encoding) {
    if (encoding == 1) {
      skip(4);  // MA_NUMBER
      if (!flag()) return;
      skip(2);
      return skip_if_present(2);
    }
    skip(6);  // HSN
    if (encoding == 3) return skip(8 * (take(4) + 3));
    while (flag()) skip(4);
    if (!flag()) return skip(take(6) + 1);
    while (flag()) skip(6);
  }

 private:
  BitCursor bits_;
};

}  // namespace gmm
