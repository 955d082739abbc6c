#include "baseline/story.h"

#include "base/wording.h"
#include "baseline/session_values.h"
#include "baseline/snapshots.h"
#include "gmm/message_table.h"
#include "gmm/mix.h"

namespace gmm::check {
namespace {

using Sort = StoryDetail::Sort;

template <class Findings>
void add_findings(StoryStep& step, const Findings& findings, const Ignored& ignored, unsigned edition) {
  std::set<std::tuple<std::string_view, Kind, Side>> distinct;
  for (const Finding& finding : findings) {
    if (!ignored.has(finding.rule))
      distinct.emplace(finding.name(), finding.kind(), edition >= 3 ? finding.side() : Side::unknown);
  }
  for (const auto& [rule, kind, side] : distinct) {
    std::string& value = step.details.emplace_back(StoryDetail{Sort::finding, rule, name_of(kind)}).value;
    if (side != Side::unknown) append_to_list(value, name_of(side));
  }
}

// How often GTP asks again depends on when the recording stops.
bool is_from_sgsn_to_core(const Entry& entry) {
  return entry.is_step() && party_of(entry.related.matter) >= Party::hlr &&
         entry.direction == Direction::downlink && !entry.is_retransmission;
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

std::vector<Story> stories_of(const Results& results, const Ignored& ignored, unsigned edition,
                              StoryPool& pool) {
  const auto is_stored = [&](const Entry& entry) {
    return entry.is_first_sighting() || (edition >= 2 && entry.related && entry.procedure != 0) ||
           (edition >= 3 && entry.is_step() && entry.is_gmm_or_sm() && entry.subscriber != 0);
  };
  struct Told {
    StorySteps steps;
    std::vector<std::uint32_t> frames;
    OpenedTransactions transactions;
  };
  std::map<SubscriberId, Told> with_ms;
  std::map<std::pair<std::string_view, Party>, Told> with_core;
  StoryStep step;
  for (std::size_t i = 0; i < results.entries.size(); ++i) {
    const Entry& entry = results.entries[i];
    const bool is_to_core = edition >= 3 && is_from_sgsn_to_core(entry) && !results.imsi_of(i).empty();
    if (!is_stored(entry) && !is_to_core) continue;
    Told& told = is_to_core ? with_core[{results.imsi_of(i), party_of(entry.related.matter)}]
                            : with_ms[entry.subscriber];
    step.direction = entry.direction;
    step.name = entry.related ? pool.keep(name_of(Related{entry.related.matter, entry.related.phase}).view())
                              : entry.name();
    step.details.clear();
    if (const Procedure* procedure = results.started_by(entry))
      step.details.push_back({Sort::procedure, {}, words_for(*procedure, entry)});
    if (!entry.related) {
      add_elements(step, results, entry);
    } else if (edition >= 3 && entry.is_gmm_or_sm()) {
      add_session_values(step, results.octets_of(entry), told.transactions);
    } else if (is_to_core && entry.related.cause) {
      step.details.push_back({Sort::element, "result", "cause " + std::to_string(*entry.related.cause)});
    }
    add_findings(step, results.findings_of(i), ignored, edition);
    told.steps.push_back(pool.keep(step));
    told.frames.push_back(entry.frame);
  }
  std::vector<Story> stories;
  stories.reserve(with_ms.size() + with_core.size() + 1);
  for (auto& [number, own] : with_ms)
    stories.push_back({{results.subscriber(number)}, pool.keep(std::move(own.steps)), std::move(own.frames)});
  for (auto& [key, own] : with_core)
    stories.push_back({{.name = {std::string(key.first)}, .party = key.second},
                       pool.keep(std::move(own.steps)),
                       std::move(own.frames)});

  // How often a carrier repeats an element depends on the user data, so only its faults count, once.
  std::vector<EntryFinding> elsewhere;
  std::ranges::copy_if(results.findings, std::back_inserter(elsewhere), [&](const EntryFinding& finding) {
    return !is_stored(results.entries[finding.entry]);
  });
  step = {.name = outside_messages};
  add_findings(step, elsewhere, ignored, edition);
  if (!step.details.empty())
    stories.push_back({{.is_nobody = true},
                       pool.keep(StorySteps{pool.keep(step)}),
                       {results.entries[elsewhere[0].entry].frame}});
  return stories;
}

}  // namespace gmm::check
