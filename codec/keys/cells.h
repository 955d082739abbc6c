// The cells of a table, as spreadsheets save them.
#pragma once

#include <string>
#include <vector>

namespace gmm::keys {

using Lines = std::vector<std::string>;

struct Row {
  std::vector<std::string> cells{};
  /// More than 1 where a quoted cell has line breaks.
  std::size_t line_count = 1;
};

/// Each cell comes without its quotes and the white space around it.
[[nodiscard]] Row row_at(const Lines& lines, std::size_t first, char separator);

}  // namespace gmm::keys
