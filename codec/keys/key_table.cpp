// The key file. No message may quote a cell: any of them may be a key in the wrong column.
#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <map>

#include "cells.h"
#include "gmm/keys.h"
#include "gmm/text.h"
#include "text_input.h"

namespace gmm {
namespace {

constexpr std::string_view column_names[] = {"imsi", "sim", "k",     "opc", "op",
                                             "rand", "kc",  "kc128", "ck",  "ik"};
constexpr std::string_view key_columns[] = {"k", "kc", "kc128", "ck"};
// A title or a comment may stand above the header.
constexpr std::size_t most_lines_before_header = 32;

/// Lower-case letters and digits alone, so that "OPc", "Kc-128" and "XOR 3G" are understood.
std::string plain_name(std::string_view text) {
  std::string name;
  for (const char letter : text) {
    if (letter >= 'A' && letter <= 'Z') name += static_cast<char>(letter - 'A' + 'a');
    if ((letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9')) name += letter;
  }
  return name;
}

struct Header {
  std::size_t next_line = 0;
  char separator = ',';
  std::size_t cell_count = 0;
  std::map<std::string, std::size_t, std::less<>> columns{};
};

Header header_at(const keys::Lines& lines, std::size_t line, char separator) {
  const keys::Row row = keys::row_at(lines, line, separator);
  Header header{line + row.line_count, separator, row.cells.size()};
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    std::string name = plain_name(row.cells[i]);
    if (name == "ki") name = "k";
    if (std::find(std::begin(column_names), std::end(column_names), name) != std::end(column_names))
      header.columns.try_emplace(name, i);
  }
  return header;
}

std::optional<Header> find_header(const keys::Lines& lines) {
  for (std::size_t line = 0; line < std::min(lines.size(), most_lines_before_header); ++line) {
    Header best;
    for (const char separator : {',', ';', '\t', '|'}) {
      if (Header header = header_at(lines, line, separator); header.columns.size() > best.columns.size())
        best = std::move(header);
    }
    if (std::any_of(std::begin(key_columns), std::end(key_columns),
                    [&](std::string_view name) { return best.columns.contains(name); }))
      return best;
  }
  return {};
}

// Like 1.01001E+12
bool is_rounded_number(std::string_view cell) {
  return cell.find("E+") != std::string_view::npos || cell.find("e+") != std::string_view::npos;
}

class RowReader {
 public:
  RowReader(const Header& header, const keys::Row& row) : header_(header), row_(row) {}

  void read_into(std::vector<KeyEntry>& entries) {
    KeyEntry entry{.imsi = imsi(), .rand = octets<Key128>("rand")};
    entry.keys = {octets<Key64>("kc"), octets<Key128>("kc128"), octets<Key128>("ck"), octets<Key128>("ik")};
    if (cell("ck").empty() != cell("ik").empty()) complain("ck and ik go together, but one is empty");
    const std::vector<Sim> found = sims(entry.keys.is_usable());
    if (found.empty() && entry.keys.is_usable()) entries.push_back(entry);
    for (const Sim& sim : found) {
      entry.sim = sim;
      entries.push_back(entry);
    }
    if (found.empty() && !entry.keys.is_usable() && faults_.empty()) complain("it has no key");
    const auto surplus =
        row_.cells.begin() + static_cast<std::ptrdiff_t>(std::min(header_.cell_count, row_.cells.size()));
    if (!faults_.empty() && std::any_of(surplus, row_.cells.end(), [](auto& text) { return !text.empty(); }))
      complain("it has more cells than the header");
  }
  [[nodiscard]] const std::string& faults() const { return faults_; }

 private:
  [[nodiscard]] std::string_view cell(std::string_view name) const {
    const auto column = header_.columns.find(name);
    if (column == header_.columns.end() || column->second >= row_.cells.size()) return {};
    const std::string& text = row_.cells[column->second];
    // What databases and people write for nothing.
    const std::string word = text.size() <= 4 ? plain_name(text) : "?";
    return word.empty() || word == "null" || word == "na" || word == "none" ? std::string_view() : text;
  }
  void complain(const std::string& fault) { faults_.append(faults_.empty() ? "" : "; ").append(fault); }
  void complain_of_rounding(const std::string& name) {
    complain("a spreadsheet has rounded " + name + "; format its column as text, and enter it again");
  }

  InlineString<17> imsi() {
    std::string digits(cell("imsi"));
    // Some programs write every number with a fraction.
    if (const auto point = digits.find_first_of(".,");
        point != std::string::npos && digits.size() - point <= 3 &&
        digits.find_first_not_of('0', point + 1) == std::string::npos)
      digits.resize(point);
    if (is_rounded_number(digits)) {
      complain_of_rounding("imsi");
      return {};
    }
    std::erase_if(digits, [](char letter) { return letter == ' ' || letter == '-'; });
    if (digits.size() <= 15 && digits.find_first_not_of("0123456789") == std::string::npos)
      return std::string_view(digits);
    complain("imsi is not a number of up to 15 digits");
    return {};
  }

  template <class Value>
  std::optional<Value> octets(const std::string& name) {
    std::string digits(cell(name));
    if (digits.empty()) return {};
    if (is_rounded_number(digits)) {
      complain_of_rounding(name);
      return {};
    }
    if (digits.starts_with("0x") || digits.starts_with("0X")) digits.erase(0, 2);
    std::erase_if(digits, [](char letter) { return letter == ' ' || letter == ':' || letter == '-'; });
    Value value{};
    if (std::any_of(digits.begin(), digits.end(), [](char digit) { return hex_value(digit) < 0; })) {
      complain(name + " has a character that is no hex digit");
    } else if (digits.size() != 2 * value.size()) {
      complain(name + " has " + std::to_string(digits.size()) + " hex digits, not " +
               std::to_string(2 * value.size()));
    } else {
      for (std::size_t i = 0; i < value.size(); ++i)
        value[i] = static_cast<std::uint8_t>(16 * hex_value(digits[2 * i]) + hex_value(digits[2 * i + 1]));
      return value;
    }
    return {};
  }

  /// With session keys the row is of use even if its SIM is not.
  std::vector<Sim> sims(bool has_session_keys) {
    const auto k = octets<Key128>("k"), opc = octets<Key128>("opc"), op = octets<Key128>("op");
    const bool names_operator = !cell("opc").empty() || !cell("op").empty();
    const std::string name = plain_name(cell("sim"));
    if (!k) return {};
    const Sim xor3g{Sim::Algorithm::xor3g, *k}, xor2g{Sim::Algorithm::xor2g, *k};
    if (name == "xor3g") return {xor3g};
    if (name == "xor2g") return {xor2g};
    // Osmocom has used this name for both.
    if (name == "xor") return {xor3g, xor2g};
    const bool is_milenage = name == "milenage" || (name.empty() && names_operator);
    if (is_milenage && (opc || op)) return {{Sim::Algorithm::milenage, *k, opc ? *opc : derive_opc(*k, *op)}};
    if (has_session_keys || (is_milenage && names_operator)) return {};
    complain(is_milenage                   ? "milenage needs opc or op"
             : name.starts_with("comp128") ? "COMP128 is not computed from k; give kc, or capture GSUP too"
             : name.empty()                ? "k needs sim, opc or op"
                                           : "sim is none of milenage, xor3g and xor2g");
    return {};
  }

  const Header& header_;
  const keys::Row& row_;
  std::string faults_;
};

KeyTable read_rows(const cli::ByteSource& source) {
  keys::Lines lines;
  std::size_t size = 0;
  cli::LineReader reader(source);
  while (auto line = reader.next()) {
    if ((size += line->size() + sizeof(std::string)) > longest_key_file)
      return {.error = "it is longer than the limit of " + std::to_string(longest_key_file >> 20) + " MiB"};
    lines.push_back(std::move(*line));
  }
  if (!lines.empty() && (lines[0].starts_with("PK\x03\x04") || lines[0].starts_with("\xd0\xcf\x11\xe0")))
    return {.error = "it is a workbook; save it as CSV"};
  const std::optional<Header> header = find_header(lines);
  if (!header) return {.error = "it has no header that names a column k, kc, kc128 or ck"};

  KeyTable table;
  for (std::size_t line = header->next_line; line < lines.size();) {
    const keys::Row row = keys::row_at(lines, line, header->separator);
    const bool is_blank =
        std::all_of(row.cells.begin(), row.cells.end(), [](auto& cell) { return cell.empty(); });
    // Files that were joined have the header again.
    if (!is_blank && !lines[line].starts_with('#') && lines[line] != lines[header->next_line - 1]) {
      RowReader cells(*header, row);
      cells.read_into(table.entries);
      if (!cells.faults().empty())
        table.bad_rows.push_back("line " + std::to_string(line + 1) + ": " + cells.faults());
    }
    line += row.line_count;
  }
  return table;
}

KeyTable read_or_fail(const cli::ByteSource& source) {
  try {
    return read_rows(source);
  } catch (const cli::InputError& error) {
    return {.error = error.what()};
  }
}

}  // namespace

KeyTable parse_key_table(std::string_view contents) { return read_or_fail(cli::read_from(contents)); }

KeyTable read_key_table(const std::string& path) {
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return {.error = std::strerror(errno)};
  KeyTable table = read_or_fail(cli::read_from(descriptor));
  ::close(descriptor);
  return table;
}

}  // namespace gmm
