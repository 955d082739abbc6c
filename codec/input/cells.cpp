#include "cells.h"

#include <optional>
#include <string_view>

#include "text_input.h"

namespace gmm::cli {
namespace {

std::string without_blanks(std::string_view text) {
  constexpr std::string_view blanks[] = {" ", "\t", "\n", "\xc2\xa0", "\xe2\x80\x8b", "\xa0"};
  for (std::size_t before = text.size() + 1; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : blanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      // The no-break space of Latin-1 also ends some letters of UTF-8.
      if (text.ends_with(blank) && (blank != "\xa0" || text_fault(text) != nullptr))
        text.remove_suffix(blank.size());
    }
  }
  return std::string(text);
}

std::size_t indent_after(std::size_t indent, char letter) {
  constexpr std::size_t tab_stop = 8;
  return letter == '\t' ? indent + tab_stop - indent % tab_stop : indent + ((letter & 0xc0) != 0x80 ? 1 : 0);
}

// RFC 4180
std::optional<Cells> split_row(const std::deque<std::string>& lines, std::size_t first, char separator,
                               bool heeds_quotes) {
  Cells row{{Cell()}, separator, 0};
  bool in_quotes = false;
  do {
    if (first + row.line_count == lines.size() || row.line_count == most_lines_of_a_row) return {};
    const std::string& line = lines[first + row.line_count++];
    for (std::size_t i = 0, indent = 0; i < line.size(); ++i) {
      std::string& cell = row.all.back().text;
      indent = indent_after(indent, line[i]);
      if (line[i] == separator && !in_quotes) {
        row.all.push_back({.indent = indent});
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
    if (in_quotes) row.all.back().text += '\n';
  } while (in_quotes);
  return row;
}

}  // namespace

Cells cells_at(const std::deque<std::string>& lines, std::size_t first, char separator) {
  std::optional<Cells> row = split_row(lines, first, separator, true);
  if (!row) row = split_row(lines, first, separator, false);
  for (auto& [text, indent] : row->all) {
    text = without_blanks(text);
    // Two ways in which people keep a spreadsheet from taking digits for a number.
    if (text.size() >= 3 && text.starts_with("=\"") && text.ends_with('"'))
      text = text.substr(2, text.size() - 3);
    if (text.starts_with('\''))
      text = text.substr(1, text.size() - (text.size() > 1 && text.ends_with('\'') ? 2 : 1));
  }
  return std::move(*row);
}

}  // namespace gmm::cli
