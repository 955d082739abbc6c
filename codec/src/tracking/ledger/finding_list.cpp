#include "tracking/ledger/finding_list.h"

#include <functional>

#include "gmm/mix.h"

namespace gmm {
namespace {

// A new member of Finding stops this compiling.
std::uint64_t pattern_key(const Finding& finding) {
  const auto& [rule, bits, own_clause, element, field, seen, wanted, meanings, meaning_count, unproven, place,
               direction, in_request, excuse, blamed, is_breach, hides_value] = finding;
  const auto& [doubt, reason, missing_frames, missing_in] = excuse;
  const auto octets = [](auto... small) {
    std::uint64_t word = 0;
    ((word = word << 8 | static_cast<std::uint8_t>(small)), ...);
    return word;
  };
  std::uint64_t key =
      mix(octets(rule, meaning_count, unproven, place, direction, in_request, doubt, missing_in),
          octets(missing_frames >> 8, missing_frames, blamed, is_breach, hides_value));
  for (const char* text : {own_clause, element, field, reason})
    key = mix(key, text != nullptr ? std::hash<std::string_view>()(text) : 0);
  return mix(key, std::hash<const void*>()(meanings));
}

}  // namespace

std::uint32_t FindingList::pattern_of(const Finding& finding) {
  const std::uint64_t key = pattern_key(finding);
  if (const std::uint32_t known = known_patterns_.find(key); known != 0) return known;
  patterns_.push_back(finding);
  const auto added = static_cast<std::uint32_t>(patterns_.size());
  known_patterns_.set(key, added);
  return added;
}

void FindingList::push_back(const Finding& finding) {
  entries_.add({pattern_of(finding), finding.bits, finding.seen, finding.wanted});
}

void FindingList::prove(std::size_t place) {
  Entry* entry = entries_.find(static_cast<std::uint32_t>(place + 1));
  if (entry == nullptr) return;
  Finding proven = (*this)[place];
  proven.unproven = false;
  proven.excuse = {};
  entry->pattern = pattern_of(proven);
}

void FindingList::keep_only(const std::vector<std::uint32_t>& places) {
  entries_.keep_only([&](std::uint32_t number, const Entry& /*entry*/) {
    return std::ranges::binary_search(places, number - 1);
  });
}

Finding FindingList::operator[](std::size_t place) const {
  const Entry& entry = *entries_.find(static_cast<std::uint32_t>(place + 1));
  Finding finding = patterns_[entry.pattern - 1];
  finding.bits = entry.bits;
  finding.seen = entry.seen;
  finding.wanted = entry.wanted;
  return finding;
}

}  // namespace gmm
