#include "dump.h"

#include <charconv>

#include "text_input.h"
#include "words.h"

namespace gmm::cli {
namespace {

// od and plain hexdump, which print 16-bit words with the low octet last.
constexpr std::size_t digits_in_offset_of_od = 7;
constexpr std::size_t longest_dump = 1 << 16;

std::optional<std::uint64_t> number_in(std::string_view digits, int base) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number, base);
  return error == std::errc() && end == digits.data() + digits.size() ? std::optional(number) : std::nullopt;
}

struct DumpLine {
  std::string_view offset;
  bool has_colon;
  /// With the spaces before it.
  std::string_view rest;
};

std::optional<DumpLine> split_offset(std::string_view line) {
  line = trimmed(line);
  const std::string_view first = line.substr(0, line.find(' '));
  std::string_view offset = without_0x(trimmed(first, ":"));
  if (offset.size() < 4 || offset.size() > 16 || !is_hex(offset)) return {};
  return DumpLine{offset, first.ends_with(':'), line.substr(first.size())};
}

bool is_text_of(Bytes octets, std::string_view text) {
  std::string shown;
  for (const std::uint8_t octet : octets)
    shown += octet >= 0x20 && octet < 0x7f ? static_cast<char>(octet) : '.';
  const auto squeezed = [](std::string_view any) {
    std::string letters(any);
    std::erase_if(letters, [](char letter) { return is_among(letter, " .|<>") || (letter & 0x80) != 0; });
    return letters;
  };
  // A short run of dots says nothing about how many octets it stands for, so its length must fit too.
  return squeezed(shown) == squeezed(text) &&
         text.size() + std::count(shown.begin(), shown.end(), ' ') >= shown.size();
}

void append_group(OctetString& octets, std::string_view group, bool is_octal, bool low_first) {
  const std::size_t first = octets.size();
  if (is_octal) {
    const std::uint64_t number = number_in(group, 8).value_or(0);
    if (group.size() == 6) octets.push_back(static_cast<std::uint8_t>(number >> 8));
    octets.push_back(static_cast<std::uint8_t>(number));
  } else {
    for (std::size_t i = 0; i < group.size(); i += 2)
      octets.push_back(static_cast<std::uint8_t>(16 * hex_value(group[i]) + hex_value(group[i + 1])));
  }
  if (low_first) std::reverse(octets.begin() + static_cast<std::ptrdiff_t>(first), octets.end());
}

/// The column of text may itself look like hex, so it is known by being the text of the octets before it.
OctetString read_row(const DumpLine& line, bool& has_swapped_words) {
  const std::string_view rest = line.rest;
  const std::vector<std::string_view> words = words_of(rest);
  const bool is_of_od = line.offset.size() == digits_in_offset_of_od && !line.has_colon;
  const bool is_octal = is_of_od && !words.empty() && (words[0].size() == 3 || words[0].size() == 6);
  std::size_t count = 0, before_gap = 0;
  for (; count < words.size() && count < 64; ++count) {
    const std::string_view word = words[count];
    if (is_octal ? word.size() != words[0].size() || !number_in(word, 8)
                 : !is_hex(word) || word.size() % 2 != 0 || word.size() > words[0].size())
      break;
    if (before_gap == count && (count == 0 || !rest.substr(0, offset_in(rest, word)).ends_with("   ")))
      ++before_gap;
  }
  const auto octets_in = [&](std::size_t groups, bool low_first) {
    OctetString octets;
    for (std::size_t i = 0; i < groups; ++i) append_group(octets, words[i], is_octal, low_first);
    return octets;
  };
  for (std::size_t groups = std::min(count, words.size() - 1); groups > 0 && !words.empty(); --groups) {
    const std::size_t text_at = offset_in(rest, words[groups]);
    for (const bool low_first : {false, true}) {
      OctetString octets = octets_in(groups, low_first);
      if (is_text_of(octets, rest.substr(text_at))) return octets;
    }
  }
  // Text that has been changed on the way is still set off by a gap, and is not followed by more octets.
  if (before_gap < words.size()) {
    const std::string_view word = words[before_gap];
    if (!rest.substr(0, offset_in(rest, word)).ends_with("  ") || before_gap == 0 ||
        (word.size() == words[0].size() && before_gap + 2 < words.size() && is_hex(words[before_gap + 1])))
      throw InputError("the dump has '" + printable(word.substr(0, 20)) + "' where an octet should be");
  }
  const bool low_first = is_of_od && before_gap != 0 && (words[0].size() == 4 || words[0].size() == 6);
  has_swapped_words |= low_first;
  return octets_in(before_gap, low_first);
}

}  // namespace

// "0000 0002" is rather the start of NS, and "0820  6f" a message.
bool Dump::starts_with(std::string_view line) {
  const auto parts = split_offset(line);
  const auto words = words_of(parts ? parts->rest : "");
  if (words.empty() || !is_hex(words[0]) || words[0].size() > 16) return false;
  const std::uint64_t offset = *number_in(parts->offset, 16);
  const bool has_gap = parts->rest.starts_with("  ");
  if (offset == 0) return parts->has_colon || words[0].size() < parts->offset.size();
  const bool looks_like_message = parts->offset.starts_with("08");
  return !looks_like_message && offset % 8 == 0 &&
         (parts->has_colon ? parts->offset.size() >= 8 || parts->offset[0] == '0'
                           : has_gap && words[0].size() == 2);
}

bool Dump::is_later_line(std::string_view line) {
  const auto parts = split_offset(line);
  return parts && parts->offset.starts_with("00") && number_in(parts->offset, 16) != 0U;
}

std::optional<std::size_t> Dump::place_of(std::string_view offset, bool has_octets) const {
  if (offset.size() != first_offset_.size()) return {};
  // After a "*", more than one base may fit. Only od uses octal, with seven digits.
  for (const int base : {8, 16, 10}) {
    if (base == 8 && offset.size() != digits_in_offset_of_od) continue;
    const auto first = number_in(first_offset_, base), own = number_in(offset, base);
    if (!first || !own || *own <= *first || *own - *first > longest_dump) continue;
    const std::size_t place = *own - *first;
    // The last word of od may be half padding.
    const bool fits = repeats_row_ ? place > octets_.size() && (!has_octets || place % last_row_size_ == 0)
                                   : place == octets_.size() ||
                                         (!has_octets && has_swapped_words_ && place + 1 == octets_.size());
    if (fits) return place;
  }
  return {};
}

bool Dump::add(std::string_view line) {
  if (trimmed(line) == "*" && last_row_size_ != 0) return repeats_row_ = true;
  const auto parts = split_offset(line);
  if (!parts) return false;
  if (first_offset_.empty()) {
    first_offset_ = parts->offset;
  } else if (const auto place = place_of(parts->offset, !parts->rest.empty())) {
    while (octets_.size() < *place) octets_.push_back(octets_[octets_.size() - last_row_size_]);
    octets_.resize(*place);
    repeats_row_ = false;
  } else if (parts->offset.size() == first_offset_.size() && parts->offset > first_offset_ &&
             !parts->offset.starts_with("08") && !parts->rest.empty()) {
    throw InputError("the dump goes on at offset " + std::string(parts->offset) + " after " +
                     std::to_string(octets_.size()) + " octets, so a line or an octet is missing");
  } else {
    return false;
  }
  const OctetString row = read_row(*parts, has_swapped_words_);
  octets_.insert(octets_.end(), row.begin(), row.end());
  last_row_size_ = row.size();
  return true;
}

std::string Dump::remark() const {
  if (first_offset_.find_first_not_of('0') != std::string::npos)
    return "the dump starts at offset " + first_offset_ + ", so its first lines may be missing";
  return has_swapped_words_
             ? "the dump is read as 16-bit words with the low octet last, as od and hexdump print them"
             : "";
}

}  // namespace gmm::cli
