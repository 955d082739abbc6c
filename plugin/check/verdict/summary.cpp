#include "verdict/summary.h"

#include <charconv>
#include <cmath>

#include "base/wording.h"
#include "verdict/contents.h"

namespace gmm::check {
namespace {

Example example_of(const CaptureResult& capture, std::size_t index) {
  const Entry& entry = capture.results.entries[index];
  const auto [file, frame] = capture.place_of(entry.frame);
  return {file, frame, capture.results.subscriber(entry.subscriber).imsi};
}

// A limit on what the run never shows would be a check that cannot fail.
void check_limit(Limit& limit, const ProcedureCounts& procedure, const Summary::Slowest& slowest) {
  const std::string kind = name_of(limit.procedure);
  const Outcomes& outcomes = procedure.outcomes;
  if (limit.measure == Limit::Measure::min_success) {
    limit.sentence = "no " + kind + " has an outcome that the capture shows";
    if (outcomes.decided() == 0) return;
    limit.measured = outcomes.success_percent();
    limit.is_kept = *limit.measured >= limit.value - 1e-9;
    limit.sentence = std::to_string(outcomes.accepted()) + " of " + std::to_string(outcomes.decided()) +
                     " succeeded, which is " + percent_text(outcomes.accepted(), outcomes.decided());
    if (outcomes.unknown() != 0)
      limit.sentence += "; the outcome of " + std::to_string(outcomes.unknown()) + " more is unknown";
    return;
  }
  limit.sentence = "no " + kind + " has a response time";
  if (procedure.response_times.empty()) return;
  const Time most(std::llround(limit.value * 1e9));
  const std::uint64_t slower = procedure.response_times.size() - procedure.response_times.count_up_to(most);
  const Time measured = procedure.response_times.percentile(limit.percentile);
  limit.measured = in_seconds(measured);
  limit.is_kept = measured <= most;
  limit.sentence = std::to_string(slower) + " of " + std::to_string(procedure.response_times.size()) +
                   " took longer; " +
                   (limit.percentile < 100 ? "the percentile is " + seconds_text(measured) + "; " : "") +
                   "the slowest took " + seconds_text(slowest.time) + ", from frame " +
                   std::to_string(slowest.frame) + " of " + slowest.file;
}

}  // namespace

void Examples::add(const CaptureResult& capture, std::size_t entry) {
  if (first.size() < 3) first.push_back(example_of(capture, entry));
}

std::string success_of(const Outcomes& outcomes) {
  const std::uint64_t accepted = outcomes.accepted(), answerable = outcomes.answerable();
  if (answerable == 0) return "-";
  if (!outcomes.is_uncertain()) return percent_text(accepted, outcomes.decided());
  return percent_text(accepted, answerable) + " to " +
         percent_text(accepted + outcomes.unknown(), answerable);
}

std::string_view side_of(const FindingCounts& counts) {
  if (counts.blames_ms && counts.blames_network) return "both";
  return name_of(counts.blames_ms ? Side::ms : counts.blames_network ? Side::network : Side::unknown);
}

InlineVector<Shortfall, shortfall_kinds> shortfalls_in(const Procedure& procedure) {
  InlineVector<Shortfall, shortfall_kinds> all;
  for (std::size_t kind = 0; kind < shortfall_kinds; ++kind) {
    if ((procedure.shortfalls >> kind & 1) != 0) all.push_back(static_cast<Shortfall>(kind));
  }
  return all;
}

const char* words_for(Shortfall shortfall) {
  constexpr const char* words[shortfall_kinds] = {"GPRS only, for a combined request", "no power saving mode",
                                                  "no extended DRX", "a shorter T3312"};
  return words[static_cast<std::size_t>(shortfall)];
}

std::string identities_of(const SubscriberName& name) {
  std::string list;
  for (const auto& [label, digits] :
       {std::pair{"IMSI ", &name.imsi}, {"IMEI ", &name.imei}, {"MSISDN ", &name.msisdn}}) {
    if (!digits->empty()) append_to_list(list, label + *digits);
  }
  return list;
}

Limit parse_limit(Limit::Measure measure, const std::string& text) {
  const bool is_rate = measure == Limit::Measure::min_success;
  Limit limit{.measure = measure,
              .name = (is_rate ? "min-success " : "max-response-time ") + cli::printable(text)};
  const std::size_t equals = std::min(text.find('='), text.size());
  std::string name = text.substr(0, equals), names;
  if (const std::size_t colon = name.find(':'); colon != std::string::npos && !is_rate) {
    const std::size_t digits = colon + (name[colon + 1] == 'p' ? 2 : 1);
    limit.percentile = parse_percentage("the percentile in --" + limit.name, name.substr(digits));
    name.resize(colon);
  }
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

void Summary::add_file(const CaptureResult& capture) {
  totals += capture.totals;
  used_acceptances.insert(capture.used_acceptances.begin(), capture.used_acceptances.end());
  const Results& results = capture.results;
  if ((capture.part ? results.messages != 0 : !results.entries.empty()) && capture.survey.end != Time{}) {
    start = std::min(start, capture.survey.start);
    end = std::max({end, capture.survey.end, results.entries.empty() ? Time{} : results.entries.back().time});
  }
  for (const auto& [reason, count] : results.closed_frames) closed_frames[reason] += count;
  for (const auto& [key, count] : capture.later_subscribers) {
    if (finding_details.contains(key)) finding_details[key].subscribers += count;
  }
  if (capture.part) {
    counts.subscribers = capture.part->subscribers;
    return;
  }
  fleet.add(results);
  for (const auto& name : results.subscribers) {
    if (!name || (!name->imsi.empty() && !imsis.insert(name->imsi).second)) continue;
    counts.add_subscriber(name->imsi, name->imei);
    if (constexpr std::size_t most_named = 20; !name->imsi.empty() && first_names.size() < most_named)
      first_names.push_back(*name);
  }
}

// The attempts of a live run are looked at block by block, and a trouble that goes on is counted on.
void Summary::close_attempts() {
  attempts.finish();
  for (CommonFailure& trouble : find_troubles(attempts)) add_trouble(troubles, std::move(trouble));
  attempts = {};
}

void Summary::add(const CaptureResult& capture) {
  failed_by.add(capture);
  attempts.add(capture.results, capture.part.has_value());
  loops.add(capture);
  for (const JudgedFinding& finding : capture.findings) {
    counts.add_finding(finding);
    FindingDetails& details = finding_details[{finding.kind(), finding.name()}];
    details.add(capture, finding.entry);
    details.accepted += finding.accepted.empty() ? 0 : 1;
    details.subscribers += finding.subscribers;
  }
  for (const Procedure& procedure : capture.results.procedures) {
    counts.add_procedure(procedure);
    const auto count_in = [&](Failures& alike) {
      ++alike.count;
      alike.add(capture, procedure.entry);
    };
    if (procedure.has_failed()) count_in(failures[key_of_failure(procedure)]);
    if (procedure.loss) count_in(losses[key_of_loss(procedure)]);
    for (const Shortfall shortfall : shortfalls_in(procedure)) count_in(shortfalls[shortfall]);
    if (procedure.response_time > slowest[procedure.kind].time)
      slowest[procedure.kind] = {example_of(capture, procedure.entry), *procedure.response_time};
  }
  if (capture.is_complete()) add_file(capture);
  if (!capture.part) return;
  constexpr std::size_t attempts_in_block = 50'000;
  if (attempts.all().size() >= attempts_in_block || capture.part->is_last) close_attempts();
  for (auto& [kind, procedure] : counts.procedures) procedure.response_times.condense();
}

void Summary::check_choice(const Choice& choice) {
  if (imsis.size() > 1) {
    std::string list;
    for (const SubscriberName& name : first_names)
      list.append(list.empty() ? "" : "; ").append(identities_of(name));
    error = std::to_string(imsis.size()) + " subscribers have that " + choice.name() + ": " + list +
            (imsis.size() > first_names.size() ? "; and more" : "") + ". Choose one by its IMSI";
  } else if (counts.subscribers.with_imsi + counts.subscribers.without_imsi == 0 &&
             counts.procedures.empty() && totals.unchecked_files == 0) {
    error = choice.words_for_no_match();
  }
  totals.has_error_of_run |= !error.empty();
}

void Summary::finish(const Policy& policy) {
  if (!policy.tshark.key_file.empty() && totals.census.ciphered != 0 &&
      totals.census.deciphered_frames == 0) {
    error = "the keys open none of the ciphered frames. " + cure_for_ciphering(closed_frames, true);
    totals.has_error_of_run = true;
  }
  if (policy.subscriber) check_choice(*policy.subscriber);
  attempts.finish();
  if (!attempts.all().empty()) troubles = find_troubles(attempts);
  for (CommonFailure& loop : loops.troubles()) add_trouble(troubles, std::move(loop));
  std::ranges::copy_if(policy.acceptances, std::back_inserter(unused_acceptances),
                       [&](const Acceptance& one) { return !used_acceptances.contains(one.line); });
  for (auto& [kind, summary] : counts.procedures) summary.response_times.sort();
  for (Limit& limit : limits) {
    const auto seen = counts.procedures.find(limit.procedure);
    check_limit(limit, seen != counts.procedures.end() ? seen->second : ProcedureCounts(),
                slowest[limit.procedure]);
    totals.missed_limits += limit.is_kept ? 0 : 1;
    if (!limit.is_kept) failed_by.add_to_run("limit " + limit.name);
  }
}

std::vector<std::pair<Summary::FailureKey, Summary::Failures>> Summary::ranked(
    const std::map<FailureKey, Failures>& all) {
  std::vector<std::pair<FailureKey, Failures>> ranked(all.begin(), all.end());
  std::stable_sort(ranked.begin(), ranked.end(),
                   [](auto& one, auto& other) { return one.second.count > other.second.count; });
  return ranked;
}

Summary::FailureKey Summary::key_of_failure(const Procedure& procedure) {
  return {procedure.kind, procedure.reason(), std::string(procedure.explanation)};
}

Summary::FailureKey Summary::key_of_loss(const Procedure& procedure) {
  return {procedure.kind, procedure.reason_of_loss(), procedure.loss.value_or(Loss()).explanation};
}

std::string Summary::places_of(const Examples& examples, std::uint64_t count, bool with_imsi) const {
  std::string list;
  const std::string* file = nullptr;
  for (const Example& example : examples.first) {
    const bool is_new_file = file == nullptr || *file != example.file;
    file = &example.file;
    append_to_list(list, (!is_new_file       ? ""
                          : totals.files > 1 ? example.file + " frame "
                                             : "frame ") +
                             std::to_string(example.frame) +
                             (with_imsi && !example.imsi.empty() ? " (IMSI " + example.imsi + ')' : ""));
  }
  return count > examples.first.size() ? list + ", ..." : list;
}

}  // namespace gmm::check
