// The key file. No message may quote a cell: any of them may be a key in the wrong column.
#include <algorithm>

#include "gmm/keys.h"
#include "gmm/text.h"
#include "table.h"

namespace gmm {
namespace {

static_assert(longest_key_file == cli::longest_table);

constexpr std::string_view column_names[] = {"k",    "kc",  "kc128", "ck", "ik",
                                             "imsi", "sim", "opc",   "op", "rand"};
// A file that is no table at all would have a complaint for each of its lines.
constexpr std::size_t most_bad_rows = 10000;

constexpr cli::TableForm key_table_form{
    std::size(column_names),
    [](std::size_t column, std::string_view heading) {
      const std::string name = cli::plain_name(heading);
      return column_names[column] == (name == "ki" ? "k" : name) ? 1 : 0;
    },
    [](const cli::ColumnPlaces& places) { return places[0] || places[1] || places[2] || places[3]; },
    [](std::string_view cell) {
      const std::string digits = cli::plain_name(cell.substr(cell.starts_with("0x") ? 2 : 0));
      return digits.size() >= 2 * sizeof(Key64) &&
             std::ranges::all_of(digits, [](char digit) { return hex_value(digit) >= 0; });
    }};

// Like 1.01001E+12
bool is_rounded_number(std::string_view cell) {
  return cell.find("E+") != std::string_view::npos || cell.find("e+") != std::string_view::npos;
}

class RowReader {
 public:
  explicit RowReader(const cli::TableRow& row) : row_(row) {}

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
    if (!faults_.empty() && !row_.surplus.empty()) complain("it has more cells than the header");
    if (row_.text_fault != nullptr) complain(row_.text_fault);
  }
  [[nodiscard]] const std::string& faults() const { return faults_; }

 private:
  [[nodiscard]] std::string_view cell(std::string_view name) const {
    const std::string& text = row_.cells[std::ranges::find(column_names, name) - column_names];
    // What databases and people write for nothing.
    const std::string word = text.size() <= 4 ? cli::plain_name(text) : "?";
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
    const std::string name = cli::plain_name(cell("sim"));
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

  const cli::TableRow& row_;
  std::string faults_;
};

void read_rows(std::string_view contents, KeyTable& table) {
  cli::TableReader reader(contents, key_table_form);
  if (!reader.has_headings())
    throw cli::InputError("it has no header that names a column k, kc, kc128 or ck");
  std::size_t bad_rows = 0;
  while (const std::optional<cli::TableRow> row = reader.next()) {
    RowReader cells(*row);
    const bool is_comment = row->hash == cli::TableRow::Hash::starts_line;
    if (!is_comment) cells.read_into(table.entries);
    if ((is_comment || !cells.faults().empty()) && ++bad_rows <= most_bad_rows)
      table.bad_rows.push_back("line " + std::to_string(row->line) + ": " +
                               (is_comment ? cli::hash_remark : cells.faults()));
  }
  if (bad_rows > most_bad_rows)
    table.bad_rows.push_back(std::to_string(bad_rows - most_bad_rows) + " more rows are bad");
}

}  // namespace

KeyTable parse_key_table(std::string_view contents) try {
  KeyTable table;
  read_rows(contents, table);
  return table;
} catch (const cli::InputError& error) {
  return {.error = error.what()};
}

KeyTable read_key_table(const std::string& path) try {
  return parse_key_table(cli::read_whole_file(path, longest_key_file));
} catch (const cli::InputError& error) {
  return {.error = error.what()};
}

}  // namespace gmm
