#include "verdict/judge.h"

#include "verdict/contents.h"

namespace gmm::check {

void Judge::count_frames() {
  Totals& totals = result_.totals;
  totals.frames = result_.survey.frames;
  totals.messages = result_.results.messages;
  totals.ciphered_frames = 0;
  for (const auto& [reason, count] : result_.results.closed_frames) totals.ciphered_frames += count;
  totals.cut_frames = result_.survey.cut_frames;
  totals.census = result_.survey.census;
}

void Judge::judge_file(const std::optional<ReadFault>& fault) {
  const Results& results = result_.results;
  const Survey& survey = result_.survey;
  Totals& totals = result_.totals;
  count_frames();
  totals.files_with_elements_alone = results.messages == 0 && survey.has_elements ? 1 : 0;
  totals.accepts_partial = policy_.allow_partial;
  totals.partial_files = fault && fault->is_cut_at_end ? 1 : 0;
  if (fault && !(fault->is_cut_at_end && policy_.allow_partial)) {
    result_.error = fault->text;
  } else if (results.messages == 0 && !policy_.allow_empty && !capture_.may_be_empty &&
             !(policy_.subscriber && !results.strangers.empty()) &&
             (!survey.has_elements || totals.ciphered_frames != 0)) {
    result_.error = why_empty(results, survey, policy_.tshark);
  } else if (totals.unread_percent() > policy_.most_unread.value_or(100) + 1e-9) {
    result_.error = totals.unread_text() +
                    " of the signalling was not read, which is more than --max-unread allows. " +
                    cure_for_unread(results, survey, policy_.tshark);
  } else if (!policy_.most_unread) {
    result_.error = why_too_cut(results, survey);
  }
}

std::string_view Judge::reason_to_accept(const EntryFinding& finding) {
  if (policy_.acceptances.empty()) return {};
  const std::uint32_t file = result_.origins.place_of(result_.results.entries[finding.entry].frame).file;
  const auto [first, is_new] = acceptances_.try_emplace({file, finding.rule});
  for (const Acceptance& acceptance :
       is_new ? std::span(policy_.acceptances) : std::span<const Acceptance>()) {
    if (acceptance.rule != finding.rule ||
        !acceptance.covers(capture_.parts.empty() ? capture_.path : capture_.parts[file]))
      continue;
    result_.used_acceptances.insert(acceptance.line);
    if (first->second == nullptr) first->second = &acceptance;
  }
  return first->second != nullptr ? first->second->reason : std::string_view();
}

// A phone's trait counts once for each subscriber, and a network's once.
std::vector<JudgedFinding> Judge::findings_that_count() {
  const Results& results = result_.results;
  std::map<std::tuple<Rule, Kind, bool>, std::size_t> first_places;
  std::vector<JudgedFinding> counting;
  for (const EntryFinding& finding : results.findings) {
    JudgedFinding found{finding};
    found.accepted = reason_to_accept(found);
    const SubscriberId subscriber = results.subscriber(results.entries[found.entry].subscriber).number;
    if (!traits_[found.accepted.empty() ? 0 : 1].counts(subscriber, found.rule, found.kind())) continue;
    if (const std::tuple trait{found.rule, found.kind(), found.accepted.empty()};
        is_trait_of_network(found.rule)) {
      if (!traits_of_network_.insert(trait).second) {
        if (!result_.part) result_.same_traits[{found.kind(), found.name()}].push_back(found.entry);
        const auto first = first_places.find(trait);
        ++(first != first_places.end() ? counting[first->second].subscribers
                                       : result_.later_subscribers[{found.kind(), found.name()}]);
        continue;
      }
      first_places[trait] = counting.size();
    }
    counting.push_back(found);
  }
  // Only an export needs them all.
  if (!policy_.reading.analysis.keeps_carriages) result_.results.findings = {};
  return counting;
}

void Judge::judge_findings() {
  Totals& totals = result_.totals;
  std::vector<JudgedFinding> reported = findings_that_count();
  totals.ignored +=
      std::erase_if(reported, [&](const EntryFinding& found) { return policy_.ignored.has(found.rule); });
  for (JudgedFinding& found : reported) {
    const char* rule = info_of(found.rule).name;
    const bool is_named = found.accepted.empty() &&
                          (policy_.failing.contains(name_of(found.kind())) || policy_.failing.contains(rule));
    found.fails = is_named && policy_.side.value_or(found.side()) == found.side();
    totals.spared += is_named && !found.fails ? 1 : 0;
    totals.accepted += found.accepted.empty() ? 0 : 1;
    ++totals.findings[static_cast<std::size_t>(found.kind())];
    totals.failing += found.fails ? 1 : 0;
    if (found.rule == Rule::message_too_long && found.accepted.empty() && result_.error.empty()) {
      result_.error = "frame " + std::to_string(result_.place_of(found).frame) +
                      (capture_.parts.empty() ? "" : " of " + result_.place_of(found).file) +
                      " has a message over the limit of " + std::to_string(longest_message) +
                      " octets. To pass over it, add --ignore " + rule;
    }
  }
  result_.findings = std::move(reported);
}

void Judge::sift(const Tracker* tracker) {
  for (StandingTraits& traits : traits_)
    traits.keep_only([&](SubscriberId id) { return tracker != nullptr && tracker->remembers(id); });
}

}  // namespace gmm::check
