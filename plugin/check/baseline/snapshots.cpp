#include "baseline/snapshots.h"

#include <bit>
#include <charconv>
#include <nlohmann/json.hpp>
#include <unordered_map>
#include <utility>

#include "gmm/anonymiser.h"
#include "text_input.h"

namespace gmm::check {
namespace {

struct Slots {
  std::vector<std::string> names;
  /// Null for a finding.
  std::vector<const CatalogueEntry*> entries;
  /// Without "gmm.".
  std::unordered_map<std::string_view, int> by_name;

  [[nodiscard]] int find(std::string_view name) const {
    const auto found = by_name.find(name);
    return found != by_name.end() ? found->second : -1;
  }
};

const Slots& slots() {
  static const Slots all = [] {
    std::map<std::string, const CatalogueEntry*> sorted;
    for (const RuleInfo& rule : all_rules()) sorted[std::string(finding_prefix) + rule.name] = nullptr;
    for (const CatalogueEntry& entry : catalogue()) {
      const FieldType type = entry.type;
      if (!entry.hidden && entry.topic != CatalogueEntry::Topic::finding && type != FieldType::group &&
          type != FieldType::country && type != FieldType::network && type != FieldType::timestamp)
        sorted[entry.name] = &entry;
    }
    Slots made;
    for (const auto& [name, entry] : sorted) {
      made.names.push_back(name);
      made.entries.push_back(entry);
    }
    for (std::size_t i = 0; i < made.names.size(); ++i)
      made.by_name[std::string_view(made.names[i]).substr(made.entries[i] != nullptr ? 4 : 0)] =
          static_cast<int>(i);
    return made;
  }();
  return all;
}

[[gnu::noinline]] int look_up(const Item& item) { return slots().find(item.name().view().substr(4)); }

void append_number(std::string& line, std::int64_t number, int base = 10, std::size_t least_digits = 0) {
  char digits[24];
  const auto size =
      static_cast<std::size_t>(std::to_chars(digits, std::end(digits), number, base).ptr - digits);
  if (size == 1 && least_digits <= 1) return line.push_back(digits[0]);
  for (std::size_t zeros = size; zeros < least_digits; ++zeros) line += '0';
  line.append(digits, size);
}

void append_fraction(std::string& line, std::int64_t number, std::int64_t unit, std::size_t digits) {
  append_number(line, number / unit);
  if (number % unit == 0) return;
  append_number(line += '.', number % unit, 10, digits);
  line.resize(line.find_last_not_of('0') + 1);
}

// A run of backslashes is stored as one.
void append_quoted(std::string& line, std::string_view text) {
  if (std::all_of(text.begin(), text.end(),
                  [](char one) { return one >= ' ' && one <= '~' && one != '"' && one != '\\'; })) {
    ((line += '"') += text) += '"';
    return;
  }
  std::string value(text);
  value.erase(std::unique(value.begin(), value.end(),
                          [](char one, char other) { return one == '\\' && other == '\\'; }),
              value.end());
  line += nlohmann::json(cli::printable(value)).dump();
}

// As Wireshark shows them.
Bytes touched_by(Span bits, Bytes octets) {
  const std::size_t first = std::min<std::size_t>(bits.start / 8, octets.size());
  const std::size_t end = bits.size == 0 ? first : std::min<std::size_t>((bits.end() + 7) / 8, octets.size());
  return octets.subspan(first, end - first);
}

}  // namespace

const std::vector<std::string>& stored_names() { return slots().names; }

bool is_private_name(std::string_view name) {
  if (name.starts_with(finding_prefix)) return false;
  const int slot = name.starts_with("gmm.") ? slots().find(name.substr(4)) : -1;
  const CatalogueEntry* entry = slot >= 0 ? slots().entries[static_cast<std::size_t>(slot)] : nullptr;
  return entry == nullptr || !Anonymiser::is_harmless(*entry);
}

Snapshots::Snapshots(Sink sink) : sink_(std::move(sink)), used_(stored_names().size() / 64 + 1) {
  for (const std::string& name : stored_names()) {
    const std::string line = "  " + name + " = ";
    slots_.push_back({line, line.size(), slots().entries[slots_.size()]});
  }
}

void Snapshots::add(const Entry& entry, const EntryContents& contents, const Tracker* tracker) {
  if (entry.frame != frame_) finish_frame();
  frame_ = entry.frame;
  is_quoted_ = entry.is_quoted();
  octets_ = contents.octets;
  show_contents(entry, contents.octets, *this);
  show_reaction(entry, contents, *this);
  if (entry.is_first_element) field({.field = carrier_field, .text = name_of(entry.carrier)});
  show_carriage(entry, contents.recovered, *this);
  for (const Finding& found : contents.recovered.findings) finding(found);
  static const Element* const drx = find_element("drx");
  // The DRX parameter has a subscriber only for the sake of a finding.
  if (entry.what == Entry::What::element && entry.embedded().element == drx) {
    for (const Finding& found : contents.report.findings) finding(found);
  } else if (contents.report.subscriber != 0) {
    tracker->show(contents.report, false, *this);
  }
}

void Snapshots::drop(std::uint32_t frame) {
  if (frame == frame_) gather_lines();
}

// Inlined throughout, as a message has a hundred fields and most are one digit.
[[gnu::flatten]] void Snapshots::field(const Item& item) {
  const int found = slot_by_item_.at(item, look_up);
  if (found < 0) return;
  const auto slot = static_cast<std::size_t>(found);
  if (slots_[slot].entry->type == FieldType::number && item.number >= 0 && item.number <= 9)
    return next_value(slot).push_back(static_cast<char>('0' + item.number));
  add_value(slot, item.number, item.text, item.bits);
}

void Snapshots::finding(const Finding& finding) {
  if (is_quoted_) return;
  const int slot = slots().find((Text() << finding_prefix << finding.name()).view());
  next_value(static_cast<std::size_t>(slot))
      .append(name_of(finding.kind()))
      .append(" ")
      .append(finding.clause());
}

std::string& Snapshots::next_value(std::size_t slot) {
  const std::uint64_t bit = std::uint64_t{1} << slot % 64;
  std::string& line = slots_[slot].line;
  if ((used_[slot / 64] & bit) != 0) line += ", ";
  used_[slot / 64] |= bit;
  return line;
}

[[gnu::noinline]] void Snapshots::add_value(std::size_t slot, std::int64_t number, std::string_view text,
                                            Span bits) {
  const CatalogueEntry* entry = slots_[slot].entry;
  const bool is_octets = entry->type == FieldType::octets || holds_rrc(entry->type);
  const Bytes octets = is_octets ? touched_by(bits, octets_) : Bytes();
  if ((entry->type == FieldType::text && text.empty()) || (is_octets && octets.empty())) return;
  std::string& line = next_value(slot);
  switch (entry->type) {
    case FieldType::text: return append_quoted(line, text);
    case FieldType::duration: return append_fraction(line, number, 1000, 3);
    case FieldType::interval: return append_fraction(line, number, 1'000'000'000, 9);
    case FieldType::signed_number: return append_number(line, number);
    case FieldType::hex:
      return append_number(line += "0x", static_cast<std::uint32_t>(number), 16,
                           entry->width == 0 || entry->width > 24 ? 8 : (entry->width + 7) / 8 * 2);
    default: break;
  }
  if (!is_octets) return append_number(line, static_cast<std::uint32_t>(number));
  for (const std::uint8_t octet : octets) (line += hex_digits[octet >> 4]) += hex_digits[octet & 0xf];
}

[[gnu::flatten]] void Snapshots::gather_lines() {
  text_.clear();
  for (std::size_t word = 0; word < used_.size(); ++word) {
    for (std::uint64_t used = std::exchange(used_[word], 0); used != 0; used &= used - 1) {
      Slot& slot = slots_[64 * word + static_cast<std::size_t>(std::countr_zero(used))];
      (text_ += slot.line) += '\n';
      slot.line.resize(slot.start_size);
    }
  }
}

void Snapshots::finish_frame() {
  gather_lines();
  if (!text_.empty()) sink_(frame_, text_);
}

}  // namespace gmm::check
