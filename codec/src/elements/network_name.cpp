// Network name (10.5.3.5a), in the GSM 7-bit alphabet of TS 23.038 6.2.1 or in UCS2.
#include "gmm/elements/network_information.h"
#include "layout/layout.h"

namespace gmm {
namespace {

constexpr Meaning extension_bits[] = {{0, "Clear, but should be set", Rule::unknown_bits_set}, {1, nullptr}};
constexpr Meaning codings[] = {{0, "GSM 7-bit"}, {1, "UCS2"}, {2, 7, "Reserved", Rule::reserved_value}};

constexpr std::uint8_t escape = 0x1b;
constexpr std::u16string_view default_alphabet =
    u"@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞ\x1bÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?"
    u"¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà";
static_assert(default_alphabet.size() == 128);
constexpr std::u16string_view extension_characters = u"\f^{}\\[~]|€";
constexpr std::string_view extension_codes = "\x0a\x14\x28\x29\x2f\x3c\x3d\x3e\x40\x65";

std::uint8_t septet_at(Bytes octets, std::size_t index) {
  const std::size_t octet = 7 * index / 8;
  const unsigned pair = octets[octet] | (octet + 1 < octets.size() ? octets[octet + 1] << 8U : 0U);
  return pair >> (7 * index % 8) & 0x7f;
}

void read_7bit(Text& text, Bytes octets, unsigned unused_bits) {
  std::size_t count = octets.empty() ? 0 : (8 * octets.size() - unused_bits) / 7;
  // Where the unused bits are not stated, seven of them look like one more character.
  if (unused_bits == 0 && count != 0 && count % 8 == 0) {
    const std::uint8_t last = septet_at(octets, count - 1);
    if (last == 0 || last == '\r') --count;
  }
  for (std::size_t i = 0; i < count; ++i) {
    std::uint8_t code = septet_at(octets, i);
    auto extension = std::string_view::npos;
    if (code == escape && i + 1 < count) {
      code = septet_at(octets, ++i);
      extension = extension_codes.find(static_cast<char>(code));
    }
    // An escape that leads nowhere is shown as a space, an unknown extension as its plain character.
    const char16_t plain = code == escape ? u' ' : default_alphabet[code];
    text.printable(extension != std::string_view::npos ? extension_characters[extension] : plain);
  }
}

void read_ucs2(Text& text, Bytes octets) {
  const auto unit = [&](std::size_t i) { return static_cast<char32_t>(octets[i] << 8 | octets[i + 1]); };
  for (std::size_t i = 0; i + 1 < octets.size(); i += 2) {
    char32_t character = unit(i);
    if ((character & 0xfc00) == 0xd800 && i + 3 < octets.size() && (unit(i + 2) & 0xfc00) == 0xdc00) {
      i += 2;
      character = 0x10000 + ((character & 0x3ff) << 10 | (unit(i) & 0x3ff));
    }
    text.printable(character);
  }
  if (octets.size() % 2 != 0) text.printable(replacement_character);
}

std::size_t write_7bit(NetworkName& name, std::string_view utf8) {
  unsigned pending = 0;
  unsigned pending_bits = 0;
  const auto add = [&](std::size_t septet) {
    pending |= static_cast<unsigned>(septet) << pending_bits;
    for (pending_bits += 7; pending_bits >= 8; pending_bits -= 8, pending >>= 8)
      name.octets.push_back(pending & 0xff);
  };
  for (std::size_t number = 1; !utf8.empty(); ++number) {
    const char32_t character = take_character(utf8);
    if (character > 0xffff || character == escape) return number;
    const auto unit = static_cast<char16_t>(character);
    if (const auto code = default_alphabet.find(unit); code != std::u16string_view::npos) {
      add(code);
    } else if (const auto index = extension_characters.find(unit); index != std::u16string_view::npos) {
      add(escape);
      add(static_cast<std::size_t>(extension_codes[index]));
    } else {
      return number;
    }
  }
  if (pending_bits != 0) name.octets.push_back(pending & 0xff);
  name.unused_bits = (8 - pending_bits) % 8;
  return 0;
}

void write_ucs2(NetworkName& name, std::string_view utf8) {
  const auto add = [&](char32_t unit) {
    name.octets.push_back(static_cast<std::uint8_t>(unit >> 8));
    name.octets.push_back(static_cast<std::uint8_t>(unit));
  };
  while (!utf8.empty()) {
    const char32_t character = take_character(utf8);
    if (character > 0xffff) add(0xd800 + ((character - 0x10000) >> 10));
    add(character > 0xffff ? 0xdc00 + (character & 0x3ff) : character);
  }
  name.unused_bits = 0;
}

// If so, the text is the value to edit; if not, only the octets say what was sent.
bool text_says_all(const NetworkName& name, const Text& text) {
  NetworkName again{.coding = name.coding};
  return name.coding <= NetworkName::ucs2 && again.set_text(text.view()) == 0 &&
         again.unused_bits == name.unused_bits && std::ranges::equal(again.octets, name.octets);
}

}  // namespace

Text NetworkName::text() const {
  Text result;
  if (coding == gsm_7bit) read_7bit(result, octets, unused_bits.value_or(0) & 7U);
  if (coding == ucs2) read_ucs2(result, octets);
  return result;
}

std::size_t NetworkName::set_text(std::string_view utf8) {
  octets.clear();
  if (coding != ucs2) {
    const std::size_t lacking = write_7bit(*this, utf8);
    if (lacking == 0) coding = gsm_7bit;
    if (coding) return lacking;
    octets.clear();
  }
  coding = ucs2;
  write_ucs2(*this, utf8);
  return 0;
}

void layout(Layout& walk, NetworkName& value) {
  constexpr Field text_field = Field{".text", "Name", {}, FieldType::text}.heads();
  Code set = 1;
  walk.number(walk.writes() && !value.extension ? set : value.extension, 1,
              {".extension", "Extension bit", extension_bits});
  walk.number(value.coding, 3, {".coding", "Coding scheme", codings});
  walk.flag(value.add_country, ".add_country", "Add the country's initials", yes_no);
  walk.number(value.unused_bits, 3, {".unused_bits", "Unused bits in the last octet"});

  // The octets are looked at first, because they decide how they are shown.
  const Span bits{walk.position(), walk.remaining()};
  for (std::uint32_t i = 0; walk.shows() && i < bits.size / 8 && !value.octets.full(); ++i) {
    walk.move_to(bits.start + 8 * i);
    value.octets.push_back(static_cast<std::uint8_t>(walk.peek(8)));
  }
  walk.move_to(bits.start);
  const Text text = walk.shows() ? value.text() : Text();
  const bool editable = walk.shows() && text_says_all(value, text);
  walk.octets(value.octets, Field{".octets", "Coded text"}.from(editable ? Origin::computed : Origin::sent));
  if (walk.when(value.coding == NetworkName::gsm_7bit || value.coding == NetworkName::ucs2)) {
    walk.show_text(text_field.from(editable ? Origin::sent : Origin::computed), bits, text);
  }
  if (const auto given = walk.given_text(text_field)) {
    if (const std::size_t lacking = value.set_text(*given))
      walk.fail(EncodeFault::bad_text, text_field, lacking, 0);
  }
  if (value.coding == NetworkName::ucs2 && value.octets.size() % 2 != 0 && !walk.cut()) {
    walk.report({.rule = Rule::network_name_broken, .bits = bits, .seen = bits.size / 8});
  }
}

}  // namespace gmm
