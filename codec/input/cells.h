// The cells of one row, as spreadsheets save them.
#pragma once

#include <deque>
#include <string>
#include <vector>

namespace gmm::cli {

/// A quote that is still open after so many lines was not meant as one.
inline constexpr std::size_t most_lines_of_a_row = 64;

struct Cell {
  /// Without its quotes and the white space around it.
  std::string text{};
  /// The column at which an editor shows it.
  std::size_t indent = 0;
};

struct Cells {
  std::vector<Cell> all{};
  char separator = ',';
  /// More than 1 where a quoted cell has line breaks.
  std::size_t line_count = 1;
};

[[nodiscard]] Cells cells_at(const std::deque<std::string>& lines, std::size_t first, char separator);

}  // namespace gmm::cli
