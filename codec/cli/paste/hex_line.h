// A line of hex digits, bare, in quotes, or at the end of a log line.
#pragma once

#include <string>

namespace gmm::cli {

struct HexLine {
  std::size_t number = 0;
  std::string digits{};
  /// Where their number is odd: the error, in case no other line completes the octet.
  std::string odd_fault{};
  std::string remark{};
  /// Its quotes or its text show where it starts, so it continues no line before.
  bool starts_anew = false;
};

/// Takes a line without comments. Its digits are empty for a heading. Throws InputError with the column.
[[nodiscard]] HexLine read_hex_line(std::string_view line);

}  // namespace gmm::cli
