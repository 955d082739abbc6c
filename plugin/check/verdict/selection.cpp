#include "verdict/selection.h"

#include <algorithm>
#include <utility>

namespace gmm::check {

void keep_only_subscriber(Results& results, const std::string& imsi) {
  std::ranges::replace_if(
      results.subscribers, [&](const auto& subscriber) { return subscriber && subscriber->imsi != imsi; },
      std::nullopt);
  std::deque<Entry> entries;
  std::deque<Procedure> procedures;
  std::deque<Carriage> carriages;
  std::vector<EntryFinding> findings;
  results.messages = 0;
  for (std::size_t i = 0; i < results.entries.size(); ++i) {
    Entry entry = results.entries[i];
    if (results.subscriber(entry.subscriber).imsi != imsi) continue;
    for (const EntryFinding& finding : results.findings_of(i))
      findings.emplace_back(finding).entry = entries.size();
    if (entry.procedure != 0) {
      procedures.emplace_back(results.procedures[entry.procedure - 1]).entry = entries.size();
      entry.procedure = static_cast<std::uint32_t>(procedures.size());
    }
    if (!results.carriages.empty()) carriages.push_back(results.carriages[i]);
    results.messages += entry.what == Entry::What::message && !entry.is_quoted ? 1 : 0;
    entries.push_back(entry);
  }
  results.entries = std::move(entries);
  results.procedures = std::move(procedures);
  results.carriages = std::move(carriages);
  results.findings = std::move(findings);
}

std::uint64_t drop_unmeasured_times(Results& results) {
  using namespace std::chrono_literals;
  // No radio brings an answer of the network sooner.
  constexpr Time shortest_round_trip = 20ms;
  bool is_unfit = false, has_fractions = false;
  for (const Procedure& procedure : results.procedures) {
    if (!procedure.is_in_log) continue;
    const Entry& request = results.entries[procedure.entry];
    const Time time = procedure.response_time.value_or(Time::max());
    is_unfit |= procedure.answer_is_stamped_first ||
                (request.direction == Direction::uplink && time < shortest_round_trip);
    has_fractions |= request.time % 1s != 0s || (procedure.response_time && time % 1s != 0s);
  }
  if (has_fractions && !is_unfit) return 0;
  std::uint64_t dropped = 0;
  for (Procedure& procedure : results.procedures) {
    if (procedure.is_in_log && std::exchange(procedure.response_time, {})) ++dropped;
  }
  return dropped;
}

}  // namespace gmm::check
