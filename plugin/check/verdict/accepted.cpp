#include "verdict/accepted.h"

#include <fnmatch.h>

#include <algorithm>
#include <cstring>
#include <fstream>

#include "cells.h"

namespace gmm::check {
namespace {

std::string lower_case(std::string text) {
  for (char& letter : text)
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  return text;
}

constexpr char separators[] = {'\t', ',', ';', ' '};

bool is_skipped(const std::string& line) {
  const std::size_t start = line.find_first_not_of(" \t,;\"");
  return start == std::string::npos || line[start] == '#' || line.starts_with("sep=");
}

bool names_rule(const std::vector<std::string>& cells) {
  return std::ranges::any_of(cells,
                             [](const std::string& cell) { return find_rule(lower_case(cell)) != nullptr; });
}

/// The place of each cell in a row.
struct Columns {
  std::size_t pattern = 0, rule = 1, reason = 2, count = 3;
};

std::optional<Columns> as_heading(const std::vector<std::string>& cells) {
  const auto place_of = [&](std::initializer_list<std::string_view> words) {
    const auto has_word = [&](const std::string& cell) {
      return std::ranges::any_of(
          words, [name = lower_case(cell)](std::string_view word) { return name.starts_with(word); });
    };
    return static_cast<std::size_t>(std::ranges::find_if(cells, has_word) - cells.begin());
  };
  const Columns columns{place_of({"capture", "pattern", "file"}), place_of({"rule"}),
                        place_of({"reason", "why"}), cells.size()};
  return !names_rule(cells) && std::max({columns.pattern, columns.rule, columns.reason}) < cells.size()
             ? std::optional(columns)
             : std::nullopt;
}

// An editor may have aligned the columns with any number of tabs or spaces.
keys::Row cells_at(const keys::Lines& lines, std::size_t line, char separator) {
  keys::Row row = keys::row_at(lines, line, separator);
  if (separator == ' ' || separator == '\t') std::erase(row.cells, "");
  return row;
}

std::string reason_in(const std::vector<std::string>& cells, const Columns& columns, char separator) {
  // In the last column it may have the separator in it.
  const std::size_t end =
      columns.reason + 1 == columns.count ? cells.size() : std::min(cells.size(), columns.reason + 1);
  std::string reason;
  for (std::size_t i = columns.reason; i < end; ++i) {
    if (cells[i].empty()) continue;
    if (!reason.empty() && (separator == ',' || separator == ';')) reason += separator;
    reason.append(reason.empty() ? "" : " ").append(cells[i]);
  }
  std::ranges::replace(reason, '\n', ' ');
  return cli::printable(reason);
}

class AcceptanceReader {
 public:
  explicit AcceptanceReader(const keys::Lines& lines) : lines_(lines) {}

  /// The line of the headings, or 0 if a rule comes first. A spreadsheet may have a title above them.
  [[nodiscard]] std::size_t first_line() const {
    for (std::size_t line = 0; line < lines_.size(); ++line) {
      if (is_skipped(lines_[line])) continue;
      for (const char separator : separators) {
        const std::vector<std::string> cells = cells_at(lines_, line, separator).cells;
        if (names_rule(cells)) return 0;
        if (as_heading(cells)) return line;
      }
    }
    return 0;
  }

  /// Returns how many lines the row has.
  std::size_t read_row(std::size_t line) {
    if (is_skipped(lines_[line])) return 1;
    const auto fault = [&](const std::string& what) {
      return cli::InputError("line " + std::to_string(line + 1) + ' ' + what);
    };
    for (const char separator : separators) {
      const auto [cells, line_count] = cells_at(lines_, line, separator);
      if (const auto heading = found.empty() ? as_heading(cells) : std::nullopt) {
        columns_ = *heading;
        return line_count;
      }
      const RuleInfo* rule = std::max(columns_.rule, columns_.pattern) < cells.size()
                                 ? find_rule(lower_case(cells[columns_.rule]))
                                 : nullptr;
      if (rule == nullptr) continue;
      found.push_back({line + 1, cells[columns_.pattern], rule->rule, reason_in(cells, columns_, separator)});
      if (found.back().reason.empty()) throw fault("gives no reason. Say why this finding is accepted");
      return line_count;
    }
    throw fault("names no rule. A row has a pattern for the capture, a rule and a reason");
  }

  std::vector<Acceptance> found;

 private:
  const keys::Lines& lines_;
  Columns columns_;
};

}  // namespace

bool Acceptance::covers(const std::string& path) const {
  for (std::size_t start = 0;; start = path.find('/', start) + 1) {
    const char* tail = path.c_str() + start;
    if (pattern == tail || ::fnmatch(pattern.c_str(), tail, 0) == 0) return true;
    if (std::strchr(tail, '/') == nullptr) return false;
  }
}

std::string Acceptance::name() const {
  return "line " + std::to_string(line) + ": " + cli::printable(pattern) + ' ' + info_of(rule).name;
}

std::vector<Acceptance> parse_acceptances(const cli::ByteSource& source) {
  keys::Lines lines;
  for (cli::LineReader reader(source); auto line = reader.next();) lines.push_back(std::move(*line));
  AcceptanceReader reader(lines);
  for (std::size_t line = reader.first_line(); line < lines.size();) line += reader.read_row(line);
  return reader.found;
}

std::vector<Acceptance> read_acceptances(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  try {
    return parse_acceptances([&](char* buffer, std::size_t size) {
      if (!file.is_open() || file.read(buffer, static_cast<std::streamsize>(size)).bad())
        throw cli::InputError(std::string("cannot read it: ") + std::strerror(errno));
      return static_cast<std::size_t>(file.gcount());
    });
  } catch (const cli::InputError& error) {
    throw cli::InputError("--accept " + path + ": " + error.what());
  }
}

}  // namespace gmm::check
