#include "gmm/field.h"

#include <algorithm>
#include <chrono>

namespace gmm {
namespace {

// Like "..10 1...": the field's bits within the octets that it touches.
void write_bit_pattern(Text& line, Span bits, std::uint64_t value) {
  char pattern[64];
  const std::uint32_t octets = (bits.start % 8 + bits.size + 7) / 8;
  for (std::size_t i = 0; i < octets; ++i) std::copy_n(".... .... ", 10, pattern + 10 * i);
  for (std::uint32_t i = 0; i < bits.size; ++i) {
    const std::uint32_t column = bits.start % 8 + i;
    pattern[column + column / 4] = (value >> (bits.size - 1 - i) & 1) != 0 ? '1' : '0';
  }
  line << std::string_view(pattern, std::size_t{10} * octets) << "= ";
}

void write_timestamp(Text& line, std::int64_t seconds) {
  const std::chrono::year_month_day date{std::chrono::sys_days{std::chrono::days{seconds / 86400}}};
  const auto pair = [&](char before, std::int64_t value) { line << before << value / 10 << value % 10; };
  line << static_cast<int>(date.year());
  pair('-', static_cast<unsigned>(date.month()));
  pair('-', static_cast<unsigned>(date.day()));
  pair('T', seconds / 3600 % 24);
  pair(':', seconds / 60 % 60);
  pair(':', seconds % 60);
  line << 'Z';
}

}  // namespace

Text heading(std::string_view label, std::string_view summary) {
  const std::size_t space = summary.find(' ');
  // A word that ends the label is not repeated. A number is no such word.
  const std::string_view first = summary.substr(0, space);
  if (space != std::string_view::npos && label.substr(label.rfind(' ') + 1) == first &&
      first.find_first_not_of("0123456789") != std::string_view::npos)
    summary.remove_prefix(space + 1);
  Text text;
  text << label << (summary.empty() ? "" : ": ") << summary;
  return text;
}

Text Item::name() const {
  const char* own = form == Form::twin ? field.scoped_twin : field.name;
  Text full;
  full << "gmm";
  if (own[0] != '.') {
    full << '.';
  } else if (scope != nullptr) {
    full << '.' << scope;
  }
  full << own << (form == Form::presence_bit ? "_present" : "");
  return full;
}

const char* Item::meaning() const {
  if (form == Form::presence_bit) return number != 0 ? "Present" : "Absent";
  const Meaning* found = find_meaning(field.meanings, number);
  return found != nullptr ? found->text : nullptr;
}

void Item::write_value(Text& line) const {
  switch (form == Form::presence_bit ? FieldType::number : field.type) {
    case FieldType::text: line << text; break;
    case FieldType::octets:
    case FieldType::utra_rrc:
    case FieldType::eutra_rrc: line << octets; break;
    case FieldType::hex: line << Hex{static_cast<std::uint64_t>(number), std::max(2U, bits.size / 4)}; break;
    case FieldType::duration: line.seconds(number) << " s"; break;
    case FieldType::timestamp: write_timestamp(line, number); break;
    default: line << number;
  }
}

void Item::write_label(Text& line) const {
  const bool on_wire = field.origin == Origin::sent || field.origin == Origin::computed;
  const bool is_number = field.type == FieldType::number || field.type == FieldType::hex;
  if (on_wire && is_number && (bits.start % 8 != 0 || bits.size % 8 != 0)) {
    // A field that repeats names a set bit by its place, so its value is not its bits.
    write_bit_pattern(line, bits, field.repeats ? 1 : static_cast<std::uint64_t>(number));
  }
  line << field.label << ": ";
  const char* words = meaning();
  if (words != nullptr) line << words << " (";
  write_value(line);
  if (words != nullptr) line << ')';
}

}  // namespace gmm
