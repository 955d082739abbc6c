#include "literals.h"

#include <charconv>

#include "cleaning.h"
#include "text_input.h"
#include "words.h"

namespace gmm::cli {
namespace {

constexpr std::string_view list_separators = " ,;";

std::uint8_t take_escape(std::string_view& text) {
  constexpr std::string_view names = "abfnrtv\\'\"?", values = "\a\b\f\n\r\t\v\\'\"?";
  const bool is_hex_escape = text.starts_with('x');
  if (!is_hex_escape && !text.empty() && is_among(text[0], names)) {
    const char value = values[names.find(text[0])];
    text.remove_prefix(1);
    return static_cast<std::uint8_t>(value);
  }
  const std::string_view digits = is_hex_escape ? text.substr(1, 2) : text.substr(0, 3);
  std::uint8_t octet = 0;
  const auto [end, error] =
      std::from_chars(digits.data(), digits.data() + digits.size(), octet, is_hex_escape ? 16 : 8);
  if (error != std::errc())
    throw InputError("'\\" + printable(text.substr(0, 3)) + "' is no escape for an octet");
  text.remove_prefix(static_cast<std::size_t>(end - text.data()));
  return octet;
}

void append_escaped(OctetString& octets, std::string_view text, bool skips_spaces) {
  while (!text.empty()) {
    const char letter = text[0];
    text.remove_prefix(1);
    if (letter == '\\') {
      octets.push_back(take_escape(text));
    } else if ((letter & 0x80) != 0) {
      throw InputError("the string has a character that is not ASCII, so its octet is unknown");
    } else if (letter != ' ' || !skips_spaces) {
      octets.push_back(static_cast<std::uint8_t>(letter));
    }
  }
}

/// Without a cast in front, and without a type behind.
std::string_view bare_number(std::string_view word) {
  word.remove_prefix(word.rfind(')') + 1);
  for (const std::string_view suffix : {"_u8", "u8", "u", "U"}) {
    if (word.ends_with(suffix)) return word.substr(0, word.size() - suffix.size());
  }
  return word;
}

bool has_prefix(std::string_view number) { return without_0x(number) != number; }

}  // namespace

std::optional<OctetString> read_escaped(std::string_view text) {
  // A backslash at the end only continues the line.
  text = text.substr(0, text.find_last_not_of(" \\") + 1);
  const std::size_t escape = text.find('\\');
  if (escape == text.npos) return {};
  OctetString octets;
  for (std::size_t at = text.find_first_of("'\""); at < text.size(); at = text.find_first_of("'\"", at + 1)) {
    const std::size_t end = end_of_quote(text, at);
    if (end == text.npos) break;
    // A quoted word before the first escape is the name of something.
    if (end > escape) append_escaped(octets, text.substr(at + 1, end - at - 1), false);
    at = end;
  }
  if (!octets.empty()) return octets;
  if (!text.substr(escape).starts_with("\\x")) return {};
  if (text.find_first_of("'\"") < escape)
    throw InputError("the string has no closing quote, so it may be cut");
  append_escaped(octets, text.substr(escape), true);
  return octets;
}

NumberList read_list(std::string_view items) {
  std::vector<std::string_view> numbers;
  for (const std::string_view word : words_of(items, list_separators)) {
    if (const std::string_view number = trimmed(bare_number(word), "'\""); !number.empty())
      numbers.push_back(number);
  }
  const auto any = [&](auto test) { return std::any_of(numbers.begin(), numbers.end(), test); };
  // Decimal numbers have neither letters nor leading zeros, and hex without "0x" comes in pairs.
  const bool can_be_hex = !any([](std::string_view number) {
    return !has_prefix(number) && (number.size() % 2 != 0 || !is_hex(number));
  });
  const bool can_be_decimal = !any([](std::string_view number) {
    return !has_prefix(number) && (number.find_first_not_of("-0123456789") != number.npos ||
                                   (number.size() > 1 && number[0] == '0') || number.size() > 4);
  });
  const bool has_commas = items.find(',') != items.npos;
  const bool is_decimal = can_be_decimal && (!can_be_hex || has_commas);
  NumberList list{{}, is_decimal && can_be_hex && !any(has_prefix)};
  for (const std::string_view number : numbers) {
    int value = 0;
    const auto [end, error] = std::from_chars(number.data(), number.data() + number.size(), value);
    if (has_prefix(number) || !is_decimal) {
      const std::string_view digits = without_0x(number);
      if (!is_hex(digits) || (digits.size() % 2 != 0 && (digits.size() != 1 || !has_prefix(number))))
        throw InputError("'" + printable(number.substr(0, 20)) + "' in the list is no octet in hex");
      const OctetString octets = parse_hex(number);
      list.octets.insert(list.octets.end(), octets.begin(), octets.end());
    } else if (error != std::errc() || end != number.data() + number.size() || value < INT8_MIN ||
               value > UINT8_MAX) {
      throw InputError("'" + printable(number.substr(0, 20)) + "' in the list does not fit an octet");
    } else {
      // Java's bytes are signed.
      list.octets.push_back(static_cast<std::uint8_t>(value));
    }
  }
  return list;
}

std::size_t start_of_list(std::string_view text) {
  text = text.substr(0, text.find_last_not_of(" ;,") + 1);
  const std::size_t start = text.find_last_of("{[");
  if (start == text.npos) return start;
  const std::size_t end = text.find_first_of("}]", start);
  return end == text.npos || text.find_first_not_of(" )}]", end) == text.npos ? start : text.npos;
}

}  // namespace gmm::cli
