#include "hex_line.h"

#include "cleaning.h"
#include "text_input.h"
#include "words.h"

namespace gmm::cli {
namespace {

constexpr std::string_view between_octets = " :,-;";
constexpr std::string_view around_octets = " '\"`()<>;,.\\";

std::string at_column(std::size_t offset, const std::string& what) {
  return "column " + std::to_string(offset + 1) + ": " + what;
}

/// `part` lies within `line`. Returns the error if it is no hex.
std::string read_digits(std::string_view line, std::string_view part, HexLine& read) {
  read = {};
  const std::vector<std::string_view> words = words_of(part, between_octets);
  for (const std::string_view& word : words) {
    const std::string_view digits = without_0x(word);
    const std::size_t start = offset_in(line, digits);
    if (const auto* bad = std::find_if_not(digits.begin(), digits.end(), is_hex_digit); bad != digits.end()) {
      std::string_view rest(bad, digits.end());
      const std::size_t offset = offset_in(line, rest);
      return at_column(offset, "'" + printable(to_utf8(take_character(rest)).view()) +
                                   "' is not a hex digit, space, colon or comma");
    }
    if (digits.empty()) return at_column(start - 2, "no digits follow 0x");
    const bool lacks_zero = digits.size() == 1 && digits != word;
    read.digits.append(lacks_zero ? "0" : "").append(digits);
    if (digits.size() % 2 == 0 || lacks_zero) continue;
    read.odd_fault =
        at_column(start + digits.size() - 1, "an odd number of hex digits (" + std::to_string(digits.size()) +
                                                 ") ends here; an octet has two");
    // Only the wrapping of an unbroken run can split an octet.
    if (words.size() > 1) return read.odd_fault;
  }
  return {};
}

/// The last thing in quotes, as in '08040B'O or fromhex("08 04 0b"), if only punctuation follows it.
std::string_view quoted_end_of(std::string_view line) {
  const std::size_t end = line.find_last_of("'\"");
  if (end == line.npos || end == 0 || line.find_first_not_of(" OHoh)]};,&+\\", end + 1) != line.npos)
    return {};
  const std::size_t start = line.rfind(line[end], end - 1);
  return start != line.npos ? line.substr(start + 1, end - start - 1) : std::string_view();
}

bool is_octets(std::string_view word) {
  const auto parts = words_of(word, between_octets);
  return !parts.empty() && !word.ends_with(':') &&
         std::all_of(parts.begin(), parts.end(),
                     [](std::string_view part) { return is_hex(without_0x(part)) && part.size() % 2 == 0; });
}

// Like "0g", "8" or "08o4": one slip away from octets.
bool is_mistyped_hex(std::string_view word) {
  word = without_0x(word);
  const auto others =
      std::count_if(word.begin(), word.end(), [](char letter) { return !is_hex_digit(letter); });
  const bool has_digit = word.find_first_of("0123456789") != word.npos;
  return !word.ends_with(':') &&
         (others == 0 || (others == 1 && has_digit && std::all_of(word.begin(), word.end(), is_word_letter)));
}

/// The run of octets that ends a line of other text. Empty where the line is rather hex with a slip in it.
std::string_view end_of_log_line(std::string_view line) {
  const std::vector<std::string_view> words = words_of(line, " =(<");
  std::size_t first = words.size();
  while (first > 0 && is_octets(words[first - 1])) --first;
  if (first == 0) return {};
  const std::string_view before = words[first - 1];
  // As in "data:08040b" or "data:08 04 0b"
  const std::size_t label_end = before.find_first_not_of("0123456789abcdefABCDEF:-x") != before.npos
                                    ? before.find(':', before.find_last_not_of("0123456789abcdefABCDEF:-x"))
                                    : before.npos;
  if (label_end != before.npos && is_octets(before.substr(label_end + 1)))
    return line.substr(offset_in(line, before) + label_end + 1);
  if (first == words.size()) return {};
  // A length or a time may stand before the octets.
  const auto is_message = [](std::string_view word) { return without_0x(word).starts_with("08"); };
  const bool follows_label = before.ends_with(':');
  if (!follows_label && !is_message(words[first]) && first + 1 < words.size() &&
      is_message(words[first + 1]) && words[first].find_first_not_of("0123456789") == line.npos &&
      (before.find("len") != line.npos || words[first].size() != words[first + 1].size()))
    return line.substr(offset_in(line, words[first + 1]));
  const bool follows_octets = first >= 2 && is_octets(words[first - 2]) && !follows_label;
  if (follows_octets && (is_mistyped_hex(before) || before.size() <= 2) && !is_message(words[first]))
    return {};
  if (is_mistyped_hex(before) && (first == 1 || follows_octets)) return {};
  return line.substr(offset_in(line, words[first]));
}

bool is_heading(std::string_view text) {
  const bool is_length_of_xxd = text.starts_with("unsigned int ") && text.find("_len = ") != text.npos;
  return text.starts_with("```") || text.starts_with("$ ") || is_length_of_xxd || text.ends_with("):") ||
         text.ends_with('=');
}

}  // namespace

HexLine read_hex_line(std::string_view line) {
  HexLine read;
  const std::string_view text = trimmed(line);
  if (is_heading(text)) return read;
  const std::string fault = read_digits(line, trimmed(text, around_octets), read);
  if (fault.empty()) return read;
  if (const std::string_view quoted = quoted_end_of(text); !quoted.empty()) {
    if (const std::string inner = read_digits(line, quoted, read); !inner.empty()) throw InputError(inner);
    read.starts_anew = offset_in(text, quoted) > 2;
    return read;
  }
  const std::string_view end = end_of_log_line(text.substr(0, text.find_last_not_of(around_octets) + 1));
  if (end.empty() || !read_digits(line, end, read).empty() || read.digits.size() < 4) throw InputError(fault);
  read.remark = "the hex is read from column " + std::to_string(offset_in(line, end) + 1) + " on";
  read.starts_anew = true;
  return read;
}

}  // namespace gmm::cli
