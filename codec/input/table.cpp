#include "table.h"

#include <algorithm>

namespace gmm::cli {
namespace {

// A title or comments may stand above the headings.
constexpr std::size_t most_lines_before_headings = 1000;

bool has_text(const Cell& cell) { return !cell.text.empty(); }

bool starts_with_hash(std::string_view line) {
  const std::size_t start = line.find_first_not_of(" \t,;\"");
  return start != std::string_view::npos && line[start] == '#';
}

}  // namespace

std::string plain_name(std::string_view text) {
  std::string name;
  for (const char letter : text) {
    if (letter >= 'A' && letter <= 'Z') name += static_cast<char>(letter - 'A' + 'a');
    if ((letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9')) name += letter;
  }
  return name;
}

TableReader::TableReader(std::string_view contents, const TableForm& form)
    : form_(form), reader_(read_from(contents)) {
  check_size(contents.size(), longest_table);
  if (contents.starts_with("PK\x03\x04") || contents.starts_with("\xd0\xcf\x11\xe0"))
    throw InputError("it is a workbook. Save it as CSV");
  look_ahead(most_lines_before_headings + most_lines_of_a_row);
  const auto first = std::ranges::find_if(lines_, [](const std::string& line) { return !line.empty(); });
  if (first != lines_.end() && first->find('\0') != std::string::npos)
    throw InputError("line " + std::to_string(first - lines_.begin() + 1) + ": " + text_fault(*first));
  for (std::size_t column = 0; column < form.column_count; ++column) {
    headings_.push_back({"?"});
    places_.emplace_back(column);
  }
  find_headings();
}

void TableReader::look_ahead(std::size_t line_count) {
  while (lines_.size() < line_count) {
    std::optional<std::string> line = reader_.next();
    if (!line) return;
    lines_.push_back(std::move(*line));
  }
}

void TableReader::drop(std::size_t line_count) {
  lines_.erase(lines_.begin(), lines_.begin() + static_cast<std::ptrdiff_t>(line_count));
  first_line_ += line_count;
  look_ahead(most_lines_of_a_row);
}

std::string_view TableReader::separators() const { return form_.telling_column ? "\t,;| " : ",;\t|"; }

bool TableReader::has_data(const Cells& cells) const {
  return std::ranges::any_of(cells.all, form_.is_data, &Cell::text);
}

ColumnPlaces TableReader::places_in(const Cells& headings) const {
  ColumnPlaces places(form_.column_count);
  for (std::size_t column = 0; column < places.size(); ++column) {
    int best = 0;
    for (std::size_t place = 0; place < headings.all.size(); ++place) {
      const int fit = form_.fit(column, headings.all[place].text);
      if (fit > best) places[column] = place;
      best = std::max(best, fit);
    }
  }
  return places;
}

// A title or a comment may name some columns too. So of the lines above the data, the last one with the most
// columns counts, and a comment only if the table cannot do without headings.
void TableReader::find_headings() {
  std::pair<std::ptrdiff_t, bool> best{};
  std::size_t lines_above_data = 0;
  for (std::size_t line = 0; line < std::min(lines_.size(), most_lines_before_headings); ++line) {
    const bool is_comment = starts_with_hash(lines_[line]);
    // A spreadsheet may call its first column "#".
    const bool is_prose = is_comment && form_.telling_column && !lines_[line].starts_with("#,") &&
                          !lines_[line].starts_with("#;");
    bool is_data = false;
    for (const char separator : separators()) {
      const Cells cells = cells_at(lines_, line, separator);
      is_data |= has_data(cells);
      const ColumnPlaces places = places_in(cells);
      const std::pair rank(std::ranges::count_if(places, [](auto& place) { return place.has_value(); }),
                           !is_comment);
      if (is_data || is_prose || !form_.suffices(places) || rank < best ||
          (rank == best && heading_line_ == line + 1))
        continue;
      best = rank;
      heading_line_ = line + 1;
      heading_text_ = lines_[line];
      headings_ = cells.all;
      separator_ = separator;
      places_ = places;
      lines_above_data = line + cells.line_count;
    }
    if (is_data && !is_comment && (best.second || form_.telling_column)) break;
  }
  drop(lines_above_data);
}

bool TableReader::tells(const Cells& cells) const {
  const std::size_t place = places_[*form_.telling_column].value();
  return place < cells.all.size() && form_.is_data(cells.all[place].text);
}

// A spreadsheet puts one tab between two cells, so two enclose an empty one. Where that reading leaves text
// under no heading, an editor has aligned the columns.
bool TableReader::is_aligned(const Cells& cells) const {
  if (cells.separator != '\t') return cells.separator == ' ';
  if (!has_headings() || separator_ != '\t' || !tells(cells)) return true;
  if (cells.all.size() > headings_.size())
    return std::any_of(cells.all.begin() + std::ssize(headings_), cells.all.end(), has_text);
  const auto end = std::find_if(headings_.rbegin(), headings_.rend(), has_text).base();
  for (auto heading = std::ranges::find_if(headings_, has_text); heading < end; ++heading) {
    const auto place = static_cast<std::size_t>(heading - headings_.begin());
    if (place < cells.all.size() && has_text(cells.all[place]) && !has_text(*heading)) return true;
  }
  return false;
}

// In an aligned row, a cell that is left empty shows by the next one standing under a later heading.
Cells TableReader::below_headings(Cells cells) const {
  if (!form_.telling_column || !is_aligned(cells)) return cells;
  std::ptrdiff_t empty_cells =
      std::ranges::count_if(headings_, has_text) - std::ranges::count_if(cells.all, has_text);
  std::vector<Cell> placed;
  for (auto cell = cells.all.begin(); cell != cells.all.end(); ++cell) {
    if (!has_text(*cell)) continue;
    const auto is_above = [&](const Cell& heading) {
      return has_text(heading) && heading.indent == cell->indent;
    };
    const bool may_follow_empty_cell = cell != cells.all.begin() && !has_text(cell[-1]);
    const auto above = may_follow_empty_cell ? std::ranges::find_if(headings_, is_above) : headings_.end();
    for (auto heading = headings_.begin() + std::min(std::ssize(placed), std::ssize(headings_));
         heading != headings_.end(); ++heading) {
      if (has_text(*heading) && (above == headings_.end() || heading >= above || empty_cells-- <= 0)) break;
      placed.emplace_back();
    }
    placed.push_back(*cell);
  }
  cells.all = std::move(placed);
  return cells;
}

Cells TableReader::first_row() const {
  Cells usual = below_headings(cells_at(lines_, 0, separator_));
  if (!form_.telling_column || tells(usual)) return usual;
  for (const char separator : separators()) {
    if (Cells other = below_headings(cells_at(lines_, 0, separator)); tells(other)) return other;
  }
  return usual;
}

TableRow TableReader::in_columns(Cells cells) const {
  TableRow row{.line = first_line_, .separator = cells.separator};
  for (const std::optional<std::size_t>& place : places_)
    row.cells.push_back(place && *place < cells.all.size() ? cells.all[*place].text : "");
  for (std::size_t place = headings_.size(); place < cells.all.size(); ++place) {
    if (has_text(cells.all[place])) row.surplus.push_back(std::move(cells.all[place].text));
  }
  for (std::size_t line = 0; line < cells.line_count && row.text_fault == nullptr; ++line)
    row.text_fault = text_fault(lines_[line]);
  return row;
}

std::optional<TableRow> TableReader::next() {
  while (!lines_.empty()) {
    const std::string& line = lines_.front();
    // Files that were joined have the headings again.
    if (line.find_first_not_of(" \t,;\"") == std::string::npos || line.starts_with("sep=") ||
        line == heading_text_) {
      drop(1);
      continue;
    }
    Cells cells = first_row();
    const auto first = std::ranges::find_if(cells.all, has_text);
    const bool is_comment = starts_with_hash(line);
    const bool is_row =
        is_comment ? std::ranges::count(places_, static_cast<std::size_t>(first - cells.all.begin())) == 0 &&
                         (form_.telling_column ? tells(cells) : has_data(cells))
                   : first != cells.all.end();
    // A quote in a comment opens nothing.
    const std::size_t line_count = is_row || !line.starts_with('#') ? cells.line_count : 1;
    std::optional<TableRow> row = is_row ? std::optional(in_columns(std::move(cells))) : std::nullopt;
    if (row && is_comment)
      row->hash = line.starts_with('#') ? TableRow::Hash::starts_line : TableRow::Hash::within_line;
    drop(line_count);
    if (row) return row;
  }
  return {};
}

}  // namespace gmm::cli
