#include "gmm/elements/capability_cache.h"

#include <array>
#include <vector>

#include "layout/layout.h"

namespace gmm {
namespace {

constexpr std::size_t most_remembered = 1024;

// The rules blame an empty span at 0 for a field that was not sent.
Finding moved(Finding finding, std::uint32_t from, std::uint32_t to) {
  if (finding.bits.size != 0 || finding.bits.start != 0) finding.bits.start += to - from;
  return finding;
}

}  // namespace

struct CapabilityCache::State {
  struct Remembered {
    Octets<MsRadioAccessCapability::element_type.max_length> octets;
    /// Their bits, like `end`, count from the start of the value.
    Layout::Reports findings;
    std::uint32_t end = 0;
    bool ran_out = false;
    Code unterminated;
    InlineVector<AccessTechnology, 6> entries;
    decltype(MsRadioAccessCapability::rest) rest;
  };

  /// By a hash of the octets: 1 + a place in `values`. A newcomer takes over the slot, and the oldest place.
  std::array<std::uint16_t, 8 * most_remembered> slots{};
  std::vector<Remembered> values;
  std::size_t next = 0;
  std::uint64_t hits = 0;
};

CapabilityCache::CapabilityCache() : state_(std::make_unique<State>()) {
  // Decoding never allocates.
  state_->values.reserve(most_remembered);
}
CapabilityCache::~CapabilityCache() = default;
CapabilityCache::CapabilityCache(CapabilityCache&&) noexcept = default;
CapabilityCache& CapabilityCache::operator=(CapabilityCache&&) noexcept = default;

std::uint64_t CapabilityCache::hits() const { return state_->hits; }

void CapabilityCache::read_or_recall(Layout& walk, MsRadioAccessCapability& value,
                                     void (*read)(Layout&, MsRadioAccessCapability&)) {
  using Remembered = State::Remembered;
  // Any start but 0 would do; it keeps a real span apart from the empty one.
  constexpr std::uint32_t own_start = 8;
  const Bytes octets = walk.octets_ahead();
  if (octets.empty() || octets.size() > decltype(Remembered::octets)::capacity()) return read(walk, value);
  const std::uint32_t start = walk.position();
  const std::string_view letters(reinterpret_cast<const char*>(octets.data()), octets.size());
  std::uint16_t& slot = state_->slots[std::hash<std::string_view>()(letters) % state_->slots.size()];
  std::vector<Remembered>& values = state_->values;

  if (slot != 0 && std::ranges::equal(octets, values[slot - 1].octets)) {
    const Remembered& known = values[slot - 1];
    value.entries.assign(known.entries);
    value.unterminated = known.unterminated;
    value.rest.assign(known.rest);
    for (const Finding& finding : known.findings) walk.report(moved(finding, own_start, start));
    walk.resume_at(start + known.end, known.ran_out);
    ++state_->hits;
    return;
  }

  Layout::Reports findings;
  walk.record_reports(&findings);
  read(walk, value);
  walk.record_reports(nullptr);
  if (findings.overflowed() || value.entries.size() > decltype(Remembered::entries)::capacity()) return;
  const std::size_t place = state_->next++ % most_remembered;
  Remembered& kept = place < values.size() ? values[place] : values.emplace_back();
  slot = static_cast<std::uint16_t>(place + 1);
  kept.octets.assign(octets);
  kept.findings.clear();
  for (const Finding& finding : findings) kept.findings.push_back(moved(finding, start, own_start));
  kept.end = walk.position() - start;
  kept.ran_out = walk.ran_out();
  kept.unterminated = value.unterminated;
  kept.entries.assign(value.entries);
  kept.rest.assign(value.rest);
}

}  // namespace gmm
