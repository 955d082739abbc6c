#include "gmm/counts.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace gmm {
namespace {

bool is_of_silence(const Finding& finding) {
  return finding.rule == Rule::answer_missing || finding.rule == Rule::complete_missing;
}

}  // namespace

void Outcomes::add(Outcome outcome) {
  ++counts[static_cast<std::size_t>(outcome)];
  ++all;
  failed += is_failure(outcome) ? 1 : 0;
}

void ResponseTimes::sort() { std::ranges::sort(times_, {}, &Equal::time); }

void ResponseTimes::condense() {
  // Three digits make 900 values for each power of ten, from a nanosecond to 1000 s.
  constexpr std::size_t most = 1 << 14;
  if (times_.size() < most) return;
  sort();
  std::vector<Equal> condensed;
  for (const Equal& equal : times_) {
    Time unit(1);
    while (equal.time / unit >= 1000) unit *= 10;
    const Time rounded = std::min((equal.time + unit - Time(1)) / unit * unit, times_.back().time);
    if (condensed.empty() || condensed.back().time != rounded) condensed.push_back({rounded, 0});
    condensed.back().count += equal.count;
  }
  times_ = std::move(condensed);
}

std::uint64_t ResponseTimes::count_up_to(Time most) const {
  std::uint64_t count = 0;
  for (const Equal& equal : times_) count += equal.time <= most ? equal.count : 0;
  return count;
}

Time ResponseTimes::percentile(double percent) const {
  const double rank = std::ceil(static_cast<double>(size_) * percent / 100 - 1e-9);
  std::uint64_t count = 0;
  return std::ranges::find_if(
             times_, [&](const Equal& equal) { return static_cast<double>(count += equal.count) >= rank; })
      ->time;
}

void Counts::add_message(const Entry& entry, const MessageReport& report) {
  ++messages[{report.duplicate_of != 0        ? Sending::copy
              : report.retransmission_of != 0 ? Sending::again
                                              : Sending::first,
              entry.name()}];
}

void Counts::add_subscriber(std::string_view imsi, std::string_view imei) {
  for (SubscriberCounts* counts : {&subscribers, &models[std::string(tac_of(imei))]})
    ++(imsi.empty() ? counts->without_imsi : counts->with_imsi);
}

void Counts::add_procedure(const ProcedureReport& procedure) {
  ProcedureCounts& counts = procedures[procedure.kind];
  counts.outcomes.add(procedure.outcome);
  if (procedure.response_time) counts.response_times.add(*procedure.response_time);
}

void Counts::add_to_groups(const ProcedureReport& procedure, std::string_view imei) {
  const auto add = [&](Grouping grouping, std::string_view name) {
    ++grouped_outcomes[{grouping, std::string(name), procedure.kind, procedure.outcome, procedure.cause}];
  };
  Text area;
  if (procedure.area) area << *procedure.area;
  add(Grouping::all, {});
  add(Grouping::area, area.view());
  add(Grouping::cell, procedure.cell ? name_of(*procedure.cell).view() : "");
  add(Grouping::model, tac_of(imei));
}

void Counts::add_finding(const Finding& finding) {
  FindingCounts& counts = findings[{finding.kind(), finding.name()}];
  if (counts.count++ == 0) counts.clause = finding.clause();
  counts.blames_ms |= finding.side() == Side::ms;
  counts.blames_network |= finding.side() == Side::network;
}

void Counts::list(
    const std::function<void(std::initializer_list<const char*> path, std::uint64_t count)>& leaf) const {
  enum Heading : std::uint8_t { of_messages, of_subscribers, of_models, of_procedures, of_findings = 8 };
  constexpr const char* sendings[] = {"first transmissions", "retransmissions", "seen before"};
  const auto or_unknown = [](const std::string& name) { return name.empty() ? "unknown" : name.c_str(); };
  for (const auto& [key, count] : messages)
    leaf({headings[of_messages], sendings[static_cast<std::size_t>(key.first)], key.second.data()}, count);
  for (const auto& [tac, counts] : models) {
    for (const auto& [sort, count] :
         {std::pair{"with IMSI", counts.with_imsi}, {"without IMSI", counts.without_imsi}}) {
      if (count == 0) continue;
      leaf({headings[of_subscribers], sort}, count);
      leaf({headings[of_models], or_unknown(tac), sort}, count);
    }
  }
  for (const auto& [key, count] : grouped_outcomes) {
    const auto& [grouping, name, kind, outcome, cause] = key;
    Text words;
    if (cause) words << "cause " << *cause << ": " << cause_name(cause_list_of(kind), *cause);
    leaf({headings[of_procedures + static_cast<std::size_t>(grouping)],
          grouping != Grouping::all ? or_unknown(name) : nullptr, name_of(kind), name_of(outcome),
          cause ? words.c_str() : nullptr},
         count);
  }
  for (const auto& [key, counts] : findings)
    leaf({headings[of_findings], name_of(key.first), key.second.data()}, counts.count);
}

void Tally::add(const Entry& entry, const MessageReport& report, std::span<const Finding> new_findings,
                const Tracker* tracker) {
  const SubscriberId subscriber = tracker != nullptr ? tracker->subscriber_of(entry.tracked) : 0;
  for (const std::span<const Finding> list : {new_findings, std::span<const Finding>(report.findings)}) {
    for (const Finding& finding : list) {
      if (!StandingTraits::counts_once(subscriber, finding.rule, finding.kind())) {
        counts.add_finding(finding);
      } else if (seen_traits_.counts(subscriber, finding.rule, finding.kind())) {
        waiting_traits_.emplace_back(entry.tracked, finding);
      }
    }
  }
  if (report.retransmission_of != 0 && std::ranges::none_of(report.findings, is_of_silence))
    waiting_repeats_.push_back(entry.tracked);
  if (report.starts_procedure) waiting_procedures_.push_back(report.procedure);
  if (entry.what != Entry::What::message) return;
  counts.add_message(entry, report);
  if (entry.tracked != 0) waiting_subscribers_.try_emplace(report.subscriber, entry.tracked);
}

void Tally::settle(const Tracker* tracker) {
  for (const ProcedureId id : std::exchange(waiting_procedures_, {})) {
    const ProcedureReport procedure = tracker->procedure(id);
    counts.add_procedure(procedure);
    counts.add_to_groups(procedure, tracker->message(procedure.request).imei.view());
  }
  for (const MessageId id : std::exchange(waiting_repeats_, {})) {
    for (const Finding& finding : tracker->message(id).findings) {
      if (is_of_silence(finding)) counts.add_finding(finding);
    }
  }
  for (const auto& [subscriber, message] : std::exchange(waiting_subscribers_, {})) {
    const MessageReport report = tracker->message(message);
    if (counted_subscribers_.insert(report.subscriber).second)
      counts.add_subscriber(report.imsi.view(), report.imei.view());
  }
  for (const auto& [message, finding] : std::exchange(waiting_traits_, {})) {
    if (counted_traits_.counts(message != 0 ? tracker->subscriber_of(message) : 0, finding.rule,
                               finding.kind()))
      counts.add_finding(finding);
  }
}

}  // namespace gmm
