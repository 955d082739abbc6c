// gmm-check: runs tshark with the plugin, and turns its findings into a report and an exit status.
#include <charconv>
#include <csignal>
#include <filesystem>
#include <iostream>
#include <sstream>
#include <thread>
#include <utility>

#include "baseline/baseline_file.h"
#include "baseline/baseline_update.h"
#include "gmm/anonymiser.h"
#include "input/key_option.h"
#include "input/probes.h"
#include "options.h"
#include "report/outputs.h"
#include "report/report_kinds.h"
#include "verdict/batch.h"
#include "verdict/live_check.h"

namespace gmm::check {
namespace {

// A capture is stored under its file name, so that the baseline holds from any folder.
std::vector<Capture> name_captures(const std::vector<std::string>& paths) {
  const auto file_name = [](const std::string& path) {
    return std::filesystem::path(path).filename().string();
  };
  std::map<std::string, int> uses;
  std::set<std::string> seen;
  std::vector<Capture> captures;
  for (const std::string& path : paths) {
    if (!seen.insert(path).second) continue;
    captures.push_back({path, {}});
    ++uses[file_name(path)];
  }
  for (Capture& capture : captures)
    capture.key = cli::printable(uses[file_name(capture.path)] == 1 ? file_name(capture.path) : capture.path);
  return captures;
}

std::vector<Capture> captures_of(const Options& options) {
  std::vector<Capture> captures = name_captures(options.paths);
  if (!options.merge && look_like_one_ring(options.paths))
    std::cerr << "gmm-check: these files look like parts of one capture. Add --merge to follow subscribers "
                 "from one to the next.\n";
  if (!options.merge || captures.size() == 1) return captures;
  Capture merged{std::to_string(captures.size()) + " merged files", "merged files"};
  for (const Capture& capture : captures) merged.parts.push_back(capture.path);
  return {merged};
}

/// Returns the captures of the baseline that are not given.
std::vector<std::string> match_with_baseline(std::vector<Capture>& captures, const Baseline& baseline,
                                             bool renames) {
  std::vector<std::string> stored = baseline.captures();
  // A new recording of the one stored capture may have any name.
  if (stored.size() == 1 && captures.size() == 1) {
    captures[0].may_be_empty = baseline.has_as_empty(stored[0]);
    if (!renames) captures[0].key = stored[0];
    return {};
  }
  std::set<std::string> given;
  for (Capture& capture : captures) {
    if (baseline.has(cli::printable(capture.path))) capture.key = cli::printable(capture.path);
    capture.may_be_empty = baseline.has_as_empty(capture.key);
    given.insert(capture.key);
  }
  std::erase_if(stored, [&](const std::string& name) { return given.contains(name); });
  return stored;
}

// Renewing a baseline keeps its format, and what it ignores.
BaselineFormat format_to_write(Options& options, std::optional<Baseline>& old) {
  const auto version = version_of_baseline(options.baseline);
  try {
    if (version) old.emplace(load_baseline(options.baseline));
  } catch (const SpoolError&) {
    throw;
  } catch (const cli::InputError&) {
    if (!options.prunes) throw;
    std::cerr << "gmm-check: the old baseline is damaged, so what it ignored is not kept.\n";
  }
  for (const std::string& name : old ? old->ignored() : std::vector<std::string>())
    options.policy.ignored.add(name);
  return options.behaviour || version == 2U ? BaselineFormat::behaviour : BaselineFormat::fields;
}

/// Also asks the analysis for what the report needs.
Outputs::Maker maker_of(const std::string& format, bool summary_only, Options& options) {
  const bool is_story =
      format == "text" && options.subscriber && !summary_only && !options.is_quiet && !options.is_live;
  if (format == "html" && options.is_live)
    throw cli::InputError("--live cannot write HTML, whose ladders and charts need the whole capture");
  options.policy.reading.notes_places |= format == "jsonl" && !options.is_live;
  AnalysisSettings& analysis = options.policy.reading.analysis;
  analysis.keeps_background |= format == "html";
  analysis.keeps_octets |= is_story || format == "html" || (format == "json" && !summary_only);
  const Brevity brevity{summary_only, options.is_quiet};
  if (is_story) return story_report;
  if (format == "text") return [=](std::ostream& out) { return text_report(out, brevity); };
  if (format == "json") return [=](std::ostream& out) { return json_report(out, brevity); };
  if (format == "jsonl") return [=](std::ostream& out) { return events_report(out, brevity); };
  if (summary_only) throw cli::InputError("--summary goes with text or JSON, not with " + format);
  if (format == "csv") {
    if (options.table == "subscribers" && options.is_live)
      throw cli::InputError(
          "--live cannot list subscribers, since only the whole capture shows which are one");
    analysis.keeps_octets |= options.table == "subscribers";
    return [=, table = options.table](std::ostream& out) { return csv_report(out, table, brevity); };
  }
  if (format == "junit") return [=](std::ostream& out) { return junit_report(out, brevity); };
  return html_report;
}

std::vector<std::string> inputs_of(const Options& options) {
  std::vector<std::string> inputs = options.paths;
  if (!options.update) inputs.push_back(options.baseline);
  inputs.insert(inputs.end(), {options.keys.value_or(""), options.accept.value_or("")});
  return inputs;
}

void add_outputs(Options& options, Outputs& outputs) {
  const std::map<std::string, const cli::OutputKind*> kinds = {{"text", &text_kind},    {"json", &json_kind},
                                                               {"jsonl", &events_kind}, {"csv", &csv_kind},
                                                               {"junit", &junit_kind},  {"html", &html_kind}};
  const auto is_csv = [](const std::string& report) { return report.starts_with("csv="); };
  if (!options.table.empty() && options.format != "csv" && std::ranges::none_of(options.reports, is_csv))
    throw cli::InputError("--table goes with --format csv, or with --report csv=FILE");
  outputs.to_console(maker_of(options.format, options.summary_only, options));
  for (const std::string& report : options.reports) {
    const std::string format = report.substr(0, report.find('='));
    if (!kinds.contains(format) || report.size() <= format.size() + 1)
      throw cli::InputError(
          "--report needs text, json, jsonl, csv, junit or html, and a file, as in html=gmm.html");
    outputs.to_file(maker_of(format, false, options), report.substr(format.size() + 1), *kinds.at(format));
  }
  if (!options.write) return;
  AnalysisSettings& analysis = options.policy.reading.analysis;
  analysis.keeps_octets = analysis.keeps_carriages = true;
  outputs.to_file(export_report, *options.write, export_kind, true);
}

void anonymise(Anonymiser& anonymiser, CaptureResult& result) {
  anonymiser.rewrite(result.results);
  for (JudgedFinding& finding : result.findings) anonymiser.rewrite(finding);
  for (Difference& difference : result.differences) {
    const auto entries = items_with(result.results.entries, difference.frame, &Entry::frame);
    bool is_blanked = false;
    for (auto entry = entries.begin(); entry != entries.end(); ++entry)
      is_blanked |= anonymiser.has_blanked(static_cast<std::size_t>(entry - result.results.entries.cbegin()));
    const auto rewrite = [&](ShownValue& value) {
      if ((value.is_private || is_blanked) && !value.text.empty())
        value.text = anonymiser.placeholder_for(value.text);
    };
    rewrite(difference.expected);
    rewrite(difference.actual);
    for (StoryLine& line : difference.story) rewrite(line.value);
    if (difference.owner) difference.owner->name = anonymiser.rewritten(difference.owner->name);
  }
}

Summary summary_with_limits(const Options& options) {
  Summary summary;
  for (const std::string& text : options.min_success)
    summary.limits.push_back(parse_limit(Limit::Measure::min_success, text));
  for (const std::string& text : options.max_response_time)
    summary.limits.push_back(parse_limit(Limit::Measure::max_response_time, text));
  return summary;
}

void complete_policy(Options& options, std::optional<Baseline>& baseline) {
  Policy& policy = options.policy;
  for (const std::string& name : options.fail_on) {
    const bool is_kind = name == "violation" || name == "security" || name == "legacy" || name == "note";
    if (!is_kind && find_rule(name) == nullptr)
      throw cli::InputError("--fail-on: '" + name + "' is no rule, nor security, legacy or note");
  }
  policy.failing = {options.fail_on.begin(), options.fail_on.end()};
  if (options.baseline.empty()) policy.failing.insert(name_of(Kind::violation));
  for (const std::string& name : options.ignore) {
    if (!policy.ignored.add(name))
      throw cli::InputError("--ignore: there is no rule '" + name + "', and no such field");
  }
  if (options.accept) policy.acceptances = read_acceptances(*options.accept);
  if (options.subscriber) policy.subscriber.emplace(*options.subscriber);
  if (options.side) policy.side = *options.side == name_of(Side::ms) ? Side::ms : Side::network;
  if (options.max_unread) policy.most_unread = parse_percentage("--max-unread", *options.max_unread);
  if (options.keys) {
    KeyOption keys = read_key_option(*options.keys);
    policy.reading.keys = std::move(keys.entries);
    policy.tshark.key_file = keys.path;
  }
  if (options.update) {
    policy.baseline.format_to_write = format_to_write(options, baseline);
  } else if (!options.baseline.empty()) {
    policy.baseline.stored = &baseline.emplace(load_baseline(options.baseline));
    if (options.behaviour && baseline->format() != BaselineFormat::behaviour)
      throw cli::InputError(options.baseline +
                            " stores fields, not behaviour. Write it anew with --update --behaviour");
    if (baseline->edition() < rules_edition)
      std::cerr << "gmm-check: the baseline is from an earlier release, so rules that have changed since are "
                   "not compared. --update renews it.\n";
    // A name that only a later release knows can make no difference here.
    for (const std::string& name : baseline->ignored()) policy.ignored.add(name);
  }
  policy.baseline.side = policy.side;
  const bool has_stories = (options.update ? policy.baseline.format_to_write
                            : baseline     ? baseline->format()
                                           : BaselineFormat::fields) == BaselineFormat::behaviour;
  policy.reading.analysis.keeps_octets |= options.anonymise || has_stories;
  policy.reading.analysis.keeps_background |= has_stories || options.subscriber.has_value();
  policy.reading.is_filtered = policy.tshark.arguments.has_filter();
  policy.reading.counts_requests = options.metrics.has_value();
  policy.anonymises = options.anonymise;
  policy.warns_early = !options.anonymise && !options.subscriber && !options.accept;
}

void refuse_what_needs_the_whole(const Options& options) {
  const std::pair<bool, const char*> refusals[] = {
      {!options.baseline.empty(), "--baseline compares whole captures"},
      {options.write.has_value(), "--write needs the whole capture to know the subscriber's frames"},
      {options.merge || options.paths.size() > 1,
       "several files can be put in order only as a whole. Give one pipe"},
      {options.policy.tshark.arguments.has_filter(),
       "a filter after -- chooses among the results of a whole capture. Filter at the probe, or use "
       "--subscriber"}};
  for (const auto& [applies, reason] : refusals) {
    if (applies) throw cli::InputError(std::string("--live does not go with this: ") + reason);
  }
}

Time hours_in(const std::string& text) {
  constexpr double most = 1e5;
  double hours = 0;
  const char* last = text.data() + text.size() - (text.ends_with('h') ? 1 : 0);
  if (std::from_chars(text.data(), last, hours).ptr != last || !(hours > 0 && hours <= most))
    throw cli::InputError("--remember needs hours above 0, as in 6 or 0.5, not '" + text + "'");
  return std::chrono::duration_cast<Time>(std::chrono::duration<double, std::ratio<3600>>(hours));
}

void tell_error(const CaptureResult& result) {
  if (!result.error.empty()) std::cerr << "gmm-check: " << result.file << ": " << result.error << ".\n";
}

int end_run(const Policy& policy, Summary& summary, Outputs& outputs) {
  summary.finish(policy);
  if (!summary.error.empty()) std::cerr << "gmm-check: " << summary.error << ".\n";
  outputs.end(summary);
  return summary.totals.exit_status();
}

int check_live(Options& options, Summary& summary, Outputs& outputs) {
  Policy& policy = options.policy;
  Remembering& remembering = policy.reading.analysis.live.emplace();
  if (options.remember) remembering.silence = hours_in(*options.remember);
  Relay input(options.paths[0]);
  const cli::EndInOrder ending([&] { input.stop(); });
  if (options.metrics) outputs.to_metrics(*options.metrics, true);
  check_live(policy, {options.paths[0], {}}, input, [&](const CaptureResult& part) {
    summary.add(part);
    outputs.add(part);
    if (part.is_complete()) return tell_error(part);
    if (!outputs.has_failed()) return;
    summary.error = "an output takes no more, so the rest of the input was not checked";
    summary.totals.has_error_of_run = true;
    input.stop();
  });
  return end_run(policy, summary, outputs);
}

int check(Options& options) {
  if (options.is_live) refuse_what_needs_the_whole(options);
  Outputs outputs(inputs_of(options));
  add_outputs(options, outputs);
  cli::OutputFile* new_baseline = options.update ? &outputs.to_baseline(options.baseline) : nullptr;
  Summary summary = summary_with_limits(options);
  std::optional<Baseline> baseline;
  complete_policy(options, baseline);
  if (options.is_live) return check_live(options, summary, outputs);
  if (options.metrics) outputs.to_metrics(*options.metrics, false);
  const Policy& policy = options.policy;
  std::vector<Capture> captures = captures_of(options);
  std::vector<std::string> not_given;
  if (baseline) not_given = match_with_baseline(captures, *baseline, options.update);
  if (options.prunes || (options.allows_missing && !options.update)) not_given.clear();
  std::optional<BaselineUpdate> update;
  if (new_baseline != nullptr)
    update.emplace(*new_baseline, policy.baseline.format_to_write.value(), policy.ignored,
                   baseline ? &*baseline : nullptr, std::exchange(not_given, {}));

  Anonymiser anonymiser;
  auto capture = captures.begin();
  const auto report = [&](const CaptureResult& result) {
    summary.add(result);
    outputs.add(result);
    tell_error(result);
  };
  check_all(policy, captures, options.jobs, [&](CaptureResult& result) {
    if (options.anonymise) anonymise(anonymiser, result);
    report(result);
    if (update && result.record) update->add(capture->key, *result.record);
    ++capture;
  });
  for (const std::string& name : not_given) report(missing_capture(name));
  if (update) update->end();
  return end_run(policy, summary, outputs);
}

}  // namespace
}  // namespace gmm::check

int main(int argc, char** argv) {
  try {
    gmm::cli::set_up_process();
    // A reader that goes away must cost no report file.
    std::signal(SIGPIPE, SIG_IGN);
    std::optional<gmm::check::Options> options = gmm::check::parse_options(argc, argv);
    return options ? gmm::check::check(*options) : 0;
  } catch (const std::exception& error) {
    std::cout.flush();
    std::cerr << "gmm-check: " << gmm::cli::printable(error.what()) << ".\n";
    return gmm::check::exit_unchecked;
  }
}
