#include "gmm/text.h"

#include <charconv>

namespace gmm {
namespace {

// C0 and C1 controls, line separators, direction overrides, and what XML cannot hold.
bool is_unsafe(char32_t c) {
  return c < 0x20 || (c >= 0x7f && c <= 0x9f) || c == 0x61c || c == 0x200e || c == 0x200f ||
         (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069) || c == 0xfffe || c == 0xffff;
}

bool is_character(char32_t c) { return c <= 0x10ffff && (c < 0xd800 || c > 0xdfff); }

void append_hex(Text& text, std::uint64_t value, unsigned digits) {
  while (digits < 16 && (value >> (4 * digits)) != 0) ++digits;
  char letters[16];
  for (unsigned i = 0; i < digits; ++i) letters[i] = hex_digits[(value >> (4 * (digits - 1 - i))) & 0xf];
  text << std::string_view(letters, digits);
}

}  // namespace

Text& Text::decimal(std::int64_t number) {
  char digits[20];
  const char* end = std::to_chars(digits, digits + sizeof digits, number).ptr;
  return *this << std::string_view(digits, static_cast<std::size_t>(end - digits));
}

Text& Text::operator<<(Hex number) {
  append_hex(*this << "0x", number.value, number.digits);
  return *this;
}

Text& Text::operator<<(Bytes octets) {
  for (const std::uint8_t octet : octets) append_hex(*this, octet, 2);
  return *this;
}

Text& Text::seconds(std::int64_t milliseconds) {
  *this << milliseconds / 1000;
  std::int64_t rest = milliseconds % 1000;
  if (rest != 0) *this << '.';
  for (std::int64_t unit = 100; rest != 0; rest %= unit, unit /= 10) *this << rest / unit;
  return *this;
}

Text& Text::printable(char32_t character) {
  if (character >= 0x20 && character < 0x7f) return *this << static_cast<char>(character);
  if (!is_unsafe(character)) return *this << to_utf8(character).view();
  append_hex(*this << "\\u", character, 4);
  return *this;
}

char32_t take_character(std::string_view& utf8) {
  const auto lead = static_cast<std::uint8_t>(utf8.front());
  utf8.remove_prefix(1);
  if (lead < 0x80) return lead;
  const std::size_t following = lead >= 0xf0 ? 3 : lead >= 0xe0 ? 2 : 1;
  if (lead < 0xc2 || lead > 0xf4 || utf8.size() < following) return replacement_character;
  char32_t character = lead & (0x3fU >> following);
  for (std::size_t i = 0; i < following; ++i) {
    const auto octet = static_cast<std::uint8_t>(utf8[i]);
    if ((octet & 0xc0) != 0x80) return replacement_character;
    character = character << 6 | (octet & 0x3fU);
  }
  if (!is_character(character) || to_utf8(character).size() != following + 1) return replacement_character;
  utf8.remove_prefix(following);
  return character;
}

InlineString<4> to_utf8(char32_t character) {
  if (!is_character(character)) character = replacement_character;
  constexpr unsigned leads[] = {0x00, 0xc0, 0xe0, 0xf0};
  unsigned following = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
  InlineString<4> utf8;
  utf8.push_back(static_cast<char>(leads[following] | character >> (6 * following)));
  while (following-- > 0) utf8.push_back(static_cast<char>(0x80 | (character >> (6 * following) & 0x3f)));
  return utf8;
}

}  // namespace gmm
