#include "baseline/story.h"

#include "base/wording.h"
#include "baseline/snapshots.h"
#include "gmm/message_table.h"
#include "gmm/mix.h"

namespace gmm::check {
namespace {

using Sort = StoryDetail::Sort;

template <class Findings>
void add_findings(StoryStep& step, const Findings& findings, const Ignored& ignored) {
  std::set<std::pair<std::string_view, Kind>> distinct;
  for (const Finding& finding : findings) {
    if (!ignored.has(finding.rule)) distinct.emplace(finding.name(), finding.kind());
  }
  for (const auto& [rule, kind] : distinct) step.details.push_back({Sort::finding, rule, name_of(kind)});
}

std::string words_for(const Procedure& procedure, const Entry& request) {
  std::string words = name_of(procedure.kind);
  if (procedure.variant != Variant::none) append_to_list(words, name_of(procedure.variant));
  // Whether its timer has run out depends on when the recording was stopped.
  const bool is_undecided = procedure.outcome == Outcome::open || procedure.outcome == Outcome::unseen;
  append_to_list(words, is_undecided ? "undecided" : name_of(procedure.outcome));
  if (request.related && procedure.cause) append_to_list(words, "cause " + std::to_string(*procedure.cause));
  if (procedure.nsapi) append_to_list(words, "NSAPI " + std::to_string(*procedure.nsapi));
  if (!procedure.apn.empty()) append_to_list(words, "APN=" + std::string(procedure.apn));
  return words;
}

void add_elements(StoryStep& step, const Results& results, const Entry& entry) {
  const Bytes octets = results.octets_of(entry);
  const auto decoded = decode_message(octets, entry.context());
  const Message& message = decoded.value;
  for (const Part& part : message.parts) {
    const bool is_stale_memory = message.inexact && (!part.usable || part.row == nullptr);
    const bool says_nothing =
        message.part_of(message.spare_half_octet) == &part && message.spare_half_octet->spare == 0;
    if (!is_stale_memory && !says_nothing && (part.row != nullptr || !part.octets.empty()))
      step.details.push_back({Sort::element, part.row != nullptr ? part.row->element->name : "unknown",
                              stored_value(message, part, octets, results.subscriber(entry.subscriber))});
  }
}

}  // namespace

std::string StoryDetail::key() const {
  return sort == Sort::procedure ? "procedure"
                                 : std::string(sort == Sort::finding ? finding_prefix : "").append(name);
}

std::string StoryStep::heading() const {
  return std::string(direction == Direction::unknown ? "--" : name_of(direction)).append(" ").append(name);
}

std::size_t StoryPool::StepHash::operator()(const StoryStep& step) const {
  std::uint64_t hash = std::hash<std::string_view>()(step.name);
  for (const StoryDetail& detail : step.details) hash = mix(hash, std::hash<std::string>()(detail.value));
  return hash;
}

std::string_view StoryPool::keep(std::string_view name) {
  const auto known = names_.find(name);
  return known != names_.end() ? *known : *names_.emplace(name).first;
}

const StoryStep* StoryPool::keep(const StoryStep& step) { return &*steps_.insert(step).first; }

std::vector<Story> stories_of(const Results& results, const Ignored& ignored, bool with_related,
                              StoryPool& pool) {
  // Of the other protocols, only what starts a procedure.
  const auto is_stored = [&](const Entry& entry) {
    return entry.is_first_sighting() || (with_related && entry.related && entry.procedure != 0);
  };
  std::map<SubscriberId, std::pair<StorySteps, std::vector<std::uint32_t>>> by_subscriber;
  StoryStep step;
  for (std::size_t i = 0; i < results.entries.size(); ++i) {
    const Entry& entry = results.entries[i];
    if (!is_stored(entry)) continue;
    step.direction = entry.direction;
    step.name = entry.related ? pool.keep(name_of(Related{entry.related.matter, entry.related.phase}).view())
                              : entry.name();
    step.details.clear();
    if (const Procedure* procedure = results.started_by(entry))
      step.details.push_back({Sort::procedure, {}, words_for(*procedure, entry)});
    if (!entry.related) add_elements(step, results, entry);
    add_findings(step, results.findings_of(i), ignored);
    auto& [steps, frames] = by_subscriber[entry.subscriber];
    steps.push_back(pool.keep(step));
    frames.push_back(entry.frame);
  }
  std::vector<Story> stories;
  stories.reserve(by_subscriber.size() + 1);
  for (auto& [number, own] : by_subscriber)
    stories.push_back({{results.subscriber(number)}, pool.keep(std::move(own.first)), std::move(own.second)});

  // How often a carrier repeats an element depends on the user data, so only its faults count, once.
  std::vector<EntryFinding> elsewhere;
  std::ranges::copy_if(results.findings, std::back_inserter(elsewhere), [&](const EntryFinding& finding) {
    return !is_stored(results.entries[finding.entry]);
  });
  step = {.name = outside_messages};
  add_findings(step, elsewhere, ignored);
  if (!step.details.empty())
    stories.push_back({{.is_nobody = true},
                       pool.keep(StorySteps{pool.keep(step)}),
                       {results.entries[elsewhere[0].entry].frame}});
  return stories;
}

}  // namespace gmm::check
