// A table as people save or type it: the key file, and the known findings.
#pragma once

#include <span>

#include "cells.h"
#include "text_input.h"

namespace gmm::cli {

inline constexpr std::size_t longest_table = 256 << 20;

/// Lower-case letters and digits alone, so that "OPc", "Kc-128" and "XOR 3G" are understood.
[[nodiscard]] std::string plain_name(std::string_view text);

/// For each column that we read: its place in a row, if the table has it.
using ColumnPlaces = std::vector<std::optional<std::size_t>>;

struct TableForm {
  std::size_t column_count;
  /// How well a heading names the column, or 0. The best heading gets it.
  int (*fit)(std::size_t column, std::string_view heading);
  /// Whether a row that names these columns is a row of headings.
  bool (*suffices)(const ColumnPlaces& places);
  /// Whether only a row of data has such a cell.
  bool (*is_data)(std::string_view cell);
  /// Set for a table that people also type: the column that has such a cell in each row. The table then needs
  /// no headings, each row may have its own separator, and blanks may align the columns.
  std::optional<std::size_t> telling_column{};
};

struct TableRow {
  std::size_t line = 0;
  /// In the order of the form's columns.
  std::vector<std::string> cells{};
  /// What stands behind the last heading.
  std::vector<std::string> surplus{};
  char separator = ',';
  /// Its first cell starts with '#'. Other comments are no rows: only one that has data, and its '#' in a
  /// column that we do not read.
  enum class Hash : std::uint8_t { none, starts_line, within_line } hash = Hash::none;
  /// See text_fault(). It may be in a cell that we do not read.
  const char* text_fault = nullptr;
};

/// What to tell of a row that is left out for its hash.
inline constexpr const char* hash_remark =
    "it starts with #, so it is left out as a comment. If it is meant as a row, take the # away";

class TableReader {
 public:
  /// All functions throw InputError with the cause. The contents must outlive the reader.
  TableReader(std::string_view contents, const TableForm& form);

  [[nodiscard]] bool has_headings() const { return heading_line_ != 0; }
  [[nodiscard]] bool is_last(std::size_t column) const { return places_[column] == headings_.size() - 1; }
  /// Passes over a title, the headings, blank rows and comments.
  [[nodiscard]] std::optional<TableRow> next();

 private:
  void look_ahead(std::size_t line_count);
  void drop(std::size_t line_count);
  [[nodiscard]] std::string_view separators() const;
  [[nodiscard]] bool has_data(const Cells& cells) const;
  [[nodiscard]] ColumnPlaces places_in(const Cells& headings) const;
  void find_headings();
  [[nodiscard]] bool tells(const Cells& cells) const;
  [[nodiscard]] bool is_aligned(const Cells& cells) const;
  [[nodiscard]] Cells below_headings(Cells cells) const;
  [[nodiscard]] Cells first_row() const;
  [[nodiscard]] TableRow in_columns(Cells cells) const;

  const TableForm& form_;
  LineReader reader_;
  /// From line `first_line_` on.
  std::deque<std::string> lines_;
  std::size_t first_line_ = 1, heading_line_ = 0;
  std::string heading_text_;
  std::vector<Cell> headings_;
  char separator_ = '\t';
  ColumnPlaces places_;
};

}  // namespace gmm::cli
