#include "verdict/summary.h"

#include <charconv>
#include <cmath>

#include "tshark/wording.h"
#include "verdict/contents.h"

namespace gmm::check {
namespace {

Example example_of(const CaptureResult& capture, std::size_t index) {
  const Entry& entry = capture.results.entries[index];
  return {capture.file, entry.frame, capture.results.subscriber(entry.subscriber).imsi};
}

// A limit on what the run never shows would be a check that cannot fail.
void check_limit(Limit& limit, const ProcedureSummary& procedure) {
  const std::string kind = name_of(limit.procedure);
  const Outcomes& outcomes = procedure.outcomes;
  if (limit.measure == Limit::Measure::min_success) {
    limit.sentence = "no " + kind + " has an outcome that the capture shows";
    if (outcomes.decided() == 0) return;
    limit.measured =
        100.0 * static_cast<double>(outcomes.accepted()) / static_cast<double>(outcomes.decided());
    limit.is_kept = *limit.measured >= limit.value - 1e-9;
    limit.sentence = std::to_string(outcomes.accepted()) + " of " + std::to_string(outcomes.decided()) +
                     " succeeded, which is " + outcomes.success();
    if (outcomes.unknown() != 0)
      limit.sentence += "; the outcome of " + std::to_string(outcomes.unknown()) + " more is unknown";
    return;
  }
  limit.sentence = "no " + kind + " has a response time";
  if (procedure.response_times.empty()) return;
  const Time most(std::llround(limit.value * 1e9));
  const auto slower = procedure.response_times.end() - std::upper_bound(procedure.response_times.begin(),
                                                                        procedure.response_times.end(), most);
  limit.measured = in_seconds(procedure.longest);
  limit.is_kept = slower == 0;
  limit.sentence = std::to_string(slower) + " of " + std::to_string(procedure.response_times.size()) +
                   " took longer; the slowest took " + seconds_text(procedure.longest) + ", from frame " +
                   std::to_string(procedure.slowest.frame) + " of " + procedure.slowest.file;
}

}  // namespace

void Occurrences::add(const CaptureResult& capture, std::size_t entry) {
  if (++count <= 3) first.push_back(example_of(capture, entry));
}

void Outcomes::add(const Procedure& procedure) {
  ++counts[static_cast<std::size_t>(procedure.outcome)];
  ++all;
  failed += procedure.has_failed() ? 1 : 0;
}

std::string Outcomes::success() const { return decided() != 0 ? percent_text(accepted(), decided()) : "-"; }

Time ProcedureSummary::percentile(unsigned percent) const {
  return response_times[(response_times.size() * percent + 99) / 100 - 1];
}

Limit parse_limit(Limit::Measure measure, const std::string& text) {
  const bool is_rate = measure == Limit::Measure::min_success;
  Limit limit{.measure = measure,
              .name = (is_rate ? "min-success " : "max-response-time ") + cli::printable(text)};
  const std::size_t equals = std::min(text.find('='), text.size());
  std::string name = text.substr(0, equals), names;
  std::replace(name.begin(), name.end(), '-', '_');
  if (name == "rau") name = name_of(ProcedureKind::routing_area_update);
  bool is_known = false;
  for (int i = 0; i <= static_cast<int>(last_procedure_kind); ++i) {
    const auto kind = static_cast<ProcedureKind>(i);
    append_to_list(names, name_of(kind));
    if (name == name_of(kind)) limit.procedure = kind;
    is_known |= name == name_of(kind);
  }
  if (!is_known) throw cli::InputError("--" + limit.name + " names no procedure; there are " + names);
  const char* last = text.data() + text.size();
  const auto [end, error] =
      std::from_chars(text.data() + std::min(equals + 1, text.size()), last, limit.value);
  const std::string_view unit(end, last);
  if (!is_rate && unit == "ms") limit.value /= 1000;
  const bool has_right_unit = unit.empty() || (is_rate ? unit == "%" : unit == "s" || unit == "ms");
  if (error != std::errc() || !has_right_unit || !(limit.value >= 0 && limit.value <= (is_rate ? 100 : 1e9)))
    throw cli::InputError(
        "--" + limit.name +
        (is_rate ? " needs a percentage, as in attach=99" : " needs seconds, as in attach=2.5"));
  return limit;
}

double parse_percentage(const std::string& option, const std::string& text) {
  double value = 0;
  const char* last = text.data() + text.size() - (text.ends_with('%') ? 1 : 0);
  const auto [end, error] = std::from_chars(text.data(), last, value);
  if (error != std::errc() || end != last || !(value >= 0 && value <= 100))
    throw cli::InputError(option + " needs a percentage from 0 to 100, not '" + text + "'");
  return value;
}

void Summary::add(const CaptureResult& capture) {
  totals += capture.totals;
  for (const auto& [reason, count] : capture.results.closed_frames) closed_frames[reason] += count;
  for (const auto& subscriber : capture.results.subscribers) {
    if (!subscriber) continue;
    if (subscriber->imsi.empty()) {
      ++subscribers_without_imsi;
    } else {
      imsis.insert(subscriber->imsi);
    }
  }
  for (const EntryFinding& finding : capture.results.findings) {
    FindingCount& count = findings[{finding.kind, info_of(finding.rule).name}];
    if (count.count == 0) count.clause = finding.clause;
    if (const char* side = name_of(finding.side); finding.side != Side::unknown && count.side != side)
      count.side = count.side.empty() ? side : "both";
    count.add(capture, finding.entry);
  }
  for (const Procedure& procedure : capture.results.procedures) {
    ProcedureSummary& summary = procedures[procedure.kind];
    summary.outcomes.add(procedure);
    if (procedure.has_failed())
      failures[{procedure.kind, procedure.reason(), std::string(procedure.explanation)}].add(capture,
                                                                                             procedure.entry);
    if (!procedure.response_time) continue;
    if (summary.response_times.empty() || *procedure.response_time > summary.longest) {
      summary.longest = *procedure.response_time;
      summary.slowest = example_of(capture, procedure.entry);
    }
    summary.response_times.push_back(*procedure.response_time);
  }
}

void Summary::finish(const Policy& policy) {
  if (!policy.tshark.key_file.empty() && totals.census.ciphered != 0 &&
      totals.census.deciphered_frames == 0) {
    error = "the keys open none of the ciphered frames. " + cure_for_ciphering(closed_frames, true);
    totals.has_error_of_run = true;
  }
  for (auto& [kind, summary] : procedures)
    std::sort(summary.response_times.begin(), summary.response_times.end());
  for (Limit& limit : limits) {
    const auto seen = procedures.find(limit.procedure);
    check_limit(limit, seen != procedures.end() ? seen->second : ProcedureSummary());
    totals.missed_limits += limit.is_kept ? 0 : 1;
  }
}

std::vector<std::pair<Summary::FailureKey, Occurrences>> Summary::ranked_failures() const {
  std::vector<std::pair<FailureKey, Occurrences>> ranked(failures.begin(), failures.end());
  std::stable_sort(ranked.begin(), ranked.end(),
                   [](auto& one, auto& other) { return one.second.count > other.second.count; });
  return ranked;
}

std::string Summary::places_of(const Occurrences& occurrences, bool with_imsi) const {
  std::string list;
  const std::string* file = nullptr;
  for (const Example& example : occurrences.first) {
    const bool is_new_file = file == nullptr || *file != example.file;
    file = &example.file;
    append_to_list(list, (!is_new_file       ? ""
                          : totals.files > 1 ? example.file + " frame "
                                             : "frame ") +
                             std::to_string(example.frame) +
                             (with_imsi && !example.imsi.empty() ? " (IMSI " + example.imsi + ')' : ""));
  }
  return occurrences.count > occurrences.first.size() ? list + ", ..." : list;
}

}  // namespace gmm::check
