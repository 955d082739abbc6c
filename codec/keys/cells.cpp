#include "cells.h"

#include <optional>
#include <string_view>

namespace gmm::keys {
namespace {

// A quote that is still open after so many lines was not meant as one.
constexpr std::size_t most_lines_of_a_row = 64;

std::string trimmed(std::string_view text) {
  constexpr std::string_view blanks[] = {" ", "\t", "\n", "\xc2\xa0", "\xa0", "\xe2\x80\x8b"};
  for (std::size_t before = text.size() + 1; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : blanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return std::string(text);
}

// RFC 4180
std::optional<Row> quoted_row(const Lines& lines, std::size_t first, char separator, bool heeds_quotes) {
  Row row{.cells = {""}, .line_count = 0};
  bool in_quotes = false;
  do {
    if (first + row.line_count == lines.size() || row.line_count == most_lines_of_a_row) return {};
    const std::string& line = lines[first + row.line_count++];
    for (std::size_t i = 0; i < line.size(); ++i) {
      std::string& cell = row.cells.back();
      if (line[i] == separator && !in_quotes) {
        row.cells.emplace_back();
      } else if (line[i] != '"' || !heeds_quotes ||
                 (!in_quotes && cell.find_first_not_of(' ') != std::string::npos)) {
        cell += line[i];
      } else if (in_quotes && line[i + 1] == '"') {
        cell += line[i++];
      } else {
        in_quotes = !in_quotes;
        // A quote in the middle of a later line opens one of that line's cells, and ends nothing.
        const std::size_t next = line.find_first_not_of(' ', i + 1);
        if (!in_quotes && row.line_count > 1 && next != std::string::npos && line[next] != separator)
          return {};
      }
    }
    if (in_quotes) row.cells.back() += '\n';
  } while (in_quotes);
  return row;
}

}  // namespace

Row row_at(const Lines& lines, std::size_t first, char separator) {
  std::optional<Row> row = quoted_row(lines, first, separator, true);
  if (!row) row = quoted_row(lines, first, separator, false);
  for (std::string& cell : row->cells) {
    cell = trimmed(cell);
    // Two ways in which people keep a spreadsheet from taking digits for a number.
    if (cell.size() >= 3 && cell.starts_with("=\"") && cell.ends_with('"'))
      cell = cell.substr(2, cell.size() - 3);
    if (cell.starts_with('\''))
      cell = cell.substr(1, cell.size() - (cell.size() > 1 && cell.ends_with('\'') ? 2 : 1));
  }
  return *row;
}

}  // namespace gmm::keys
