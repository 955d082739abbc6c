// gmm-check: runs tshark with the plugin, and turns its findings into a report and an exit status.
#include <CLI/CLI.hpp>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <thread>

#include "atomic_file.h"
#include "batch.h"
#include "gmm/finding.h"
#include "key_option.h"

namespace gmm::check {
namespace {

constexpr int exit_unchecked = 2;

struct Options {
  std::vector<std::string> paths;
  std::string format = "text";
  std::vector<std::string> fail_on;
  std::vector<std::string> ignore;
  std::string baseline;
  std::optional<std::string> keys;
  bool update = false;
  unsigned jobs = std::max(1U, std::thread::hardware_concurrency());
  Policy policy{.tshark = {.program = default_tshark(), .arguments = {}}};
};

void declare(CLI::App& app, Options& options) {
  app.set_version_flag("--version", "gmm-check " GMM_VERSION);
  app.footer(
      "Arguments after -- go to tshark.\n"
      "Exit status: 0 sound; 1 a violation, a kind named by --fail-on, or a difference from the\n"
      "baseline; 2 could not check.");
  const auto known_rule = [](const std::string& name) {
    return find_rule(name) != nullptr ? std::string() : "there is no rule '" + name + "'";
  };
  app.add_option("CAPTURE", options.paths, "pcap or pcapng, compressed or not; - is standard input")
      ->required();
  app.add_option("--format", options.format, "The form of the report")
      ->check(CLI::IsMember({"text", "json", "junit"}));
  app.add_option("--fail-on", options.fail_on, "Also fail on findings of this kind; may be repeated")
      ->allow_extra_args(false)
      ->delimiter(',')
      ->type_name("KIND")
      ->check(CLI::IsMember({"violation", "security", "legacy", "note"}));
  app.add_option("--ignore", options.ignore, "Leave out the findings of this rule; may be repeated")
      ->allow_extra_args(false)
      ->delimiter(',')
      ->type_name("RULE")
      ->check(known_rule);
  app.add_flag("--allow-empty", options.policy.allow_empty, "Pass a capture that has no GMM");
  app.add_flag("--trust-capture", options.policy.tshark.trust_capture,
               "Take the capture as complete and exact, as on a test bench");
  app.add_option("--keys", options.keys, "A table of keys for GEA3 and GEA4")->type_name("FILE");
  CLI::Option* baseline =
      app.add_option("--baseline", options.baseline,
                     "Fail on differences from this file, not on the violations that it holds")
          ->type_name("FILE");
  app.add_flag("--update", options.update, "Write the baseline from these captures")->needs(baseline);
  app.add_option("-j,--jobs", options.jobs, "Captures to check at once (default: one for each core)")
      ->check(CLI::Range(1, 256));
  app.add_option("--tshark", options.policy.tshark.program, "The tshark to run")->type_name("PROGRAM");
}

Baseline load_baseline(const std::string& path) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(
      std::fopen(path.c_str(), "re"), [](std::FILE* open) { return std::fclose(open); });
  try {
    if (!file) throw cli::InputError(std::strerror(errno));
    return Baseline(cli::read_from(fileno(file.get())));
  } catch (const cli::InputError& error) {
    throw cli::InputError("cannot read the baseline " + path + ": " + error.what() +
                          ". Restore it, or write it with --update");
  }
}

// With "--update --baseline *.pcap", the first capture would take the baseline's place.
void refuse_to_replace_other_file(const std::string& path) {
  std::error_code error;
  if (path == "-")
    throw cli::InputError("the baseline must be a file, since the report goes to standard output");
  if (!std::filesystem::is_regular_file(path, error)) return;
  std::ifstream file(path, std::ios::binary);
  std::string start(256, '\0');
  start.resize(static_cast<std::size_t>(file.read(start.data(), 256).gcount()));
  const std::string first_line = cli::LineReader(cli::read_from(start)).next().value_or("");
  const bool is_capture = start.starts_with("\x0a\x0d\x0d\x0a") || cli::printable(first_line) != first_line;
  if (is_capture)
    throw cli::InputError(path +
                          " is not a baseline, so it is not replaced. Check the name after --baseline");
}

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

void match_with_baseline(std::vector<Capture>& captures, const Baseline& baseline) {
  std::vector<std::string> stored = baseline.captures();
  // A new recording of the one stored capture may have any name.
  if (stored.size() == 1 && captures.size() == 1) captures[0].key = stored[0];
  for (Capture& capture : captures) {
    if (baseline.has(cli::printable(capture.path))) capture.key = cli::printable(capture.path);
    std::erase(stored, capture.key);
  }
  for (const std::string& name : stored)
    std::cerr << "gmm-check: the baseline also has " << cli::printable(name) << ", which was not given.\n";
}

int check(Options& options) {
  Policy& policy = options.policy;
  policy.failing_kinds = {options.fail_on.begin(), options.fail_on.end()};
  policy.ignored_rules = {options.ignore.begin(), options.ignore.end()};
  if (options.keys) policy.tshark.key_file = prepare_key_file(*options.keys);
  policy.tshark.with_fields = !options.baseline.empty();
  if (options.baseline.empty()) policy.failing_kinds.insert(name_of(Kind::violation));

  std::vector<Capture> captures = name_captures(options.paths);
  std::optional<Baseline> baseline;
  std::optional<Spool> record;
  if (options.update) {
    refuse_to_replace_other_file(options.baseline);
    record.emplace().write(baseline_header(stored_fields()));
  } else if (!options.baseline.empty()) {
    policy.baseline = &baseline.emplace(load_baseline(options.baseline));
    match_with_baseline(captures, *baseline);
  }

  const auto report = make_report(options.format, std::cout);
  const Totals totals = check_all(policy, captures, options.jobs, *report, record ? &*record : nullptr);
  if (record && totals.unchecked_files == 0) {
    cli::AtomicFile file(options.baseline);
    record->copy_to([&](std::string_view text) { file.write(text); });
    file.write(baseline_end);
    file.commit();
  } else if (record) {
    std::cerr << "gmm-check: the baseline is left as it was.\n";
  }
  report->end(totals);
  if (!std::cout.flush()) throw cli::InputError("cannot write to standard output");
  return totals.exit_status();
}

int run(int argc, char** argv) {
  CLI::App app("Checks the GMM messages in captures against 3GPP TS 24.008.", "gmm-check");
  Options options;
  declare(app, options);
  char** const end = argv + argc;
  char** const divider = std::find(argv, end, std::string_view("--"));
  if (divider != end) options.policy.tshark.arguments.assign(divider + 1, end);
  try {
    app.parse(static_cast<int>(divider - argv), argv);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) return app.exit(error);
    throw cli::InputError(std::string(error.what()) + "; see --help");
  }
  return check(options);
}

}  // namespace
}  // namespace gmm::check

int main(int argc, char** argv) {
  try {
    return gmm::check::run(argc, argv);
  } catch (const std::exception& error) {
    std::cout.flush();
    std::cerr << "gmm-check: " << gmm::cli::printable(error.what()) << ".\n";
    return gmm::check::exit_unchecked;
  }
}
