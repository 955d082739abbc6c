#include "options.h"

#include <CLI/CLI.hpp>
#include <sstream>

#include "arguments.h"

namespace gmm::check {
namespace {

void declare(CLI::App& app, Options& options) {
  app.set_version_flag("--version", "gmm-check " GMM_VERSION);
  app.footer(
      "Arguments after -- go to tshark.\n"
      "Exit status: 0 if it finds no violation; 1 for a violation, a finding named by --fail-on, a missed "
      "limit,\n"
      "or a difference from the baseline; 2 if it could not check.");
  const auto add_list = [&](const char* name, std::vector<std::string>& list, const char* type,
                            const std::string& help) {
    const auto take = [name, &list](const std::vector<std::string>& values) {
      for (const std::string& value : values) {
        std::istringstream items(value + ',');
        for (std::string item; std::getline(items, item, ','); list.push_back(item)) {
          if (item.empty()) throw cli::InputError(name + (" has an empty item in '" + value + '\''));
        }
      }
    };
    app.add_option_function<std::vector<std::string>>(name, take, help + "; may be repeated")
        ->allow_extra_args(false)
        ->type_name(type);
  };

  Policy& policy = options.policy;
  app.add_option("CAPTURE", options.paths,
                 "pcap or pcapng, plain or in gzip, zstd or lz4; - is standard input")
      ->required();
  app.add_option("--format", options.format, "The form of the report")
      ->check(CLI::IsMember({"text", "json", "jsonl", "csv", "junit", "html"}));
  app.add_option("--table", options.table, "For CSV: subscribers, procedures, findings or losses")
      ->type_name("LIST");
  app.add_flag("--summary", options.summary_only, "Print only the summary, as text or JSON");
  app.add_flag("--quiet", options.is_quiet, "Report only what fails");
  app.add_option("--report", options.reports,
                 "Also write a report to a file, as in html=gmm.html; may be repeated")
      ->allow_extra_args(false)
      ->type_name("FORMAT=FILE");
  CLI::Option* live = app.add_flag("--live", options.is_live,
                                   "Tell each result when it is final, for a pipe that never ends");
  app.add_option("--remember", options.remember, "Forget a phone after so much silence (default: 2)")
      ->type_name("HOURS")
      ->needs(live);
  app.add_option("--metrics", options.metrics, "Keep counters in this file, in Prometheus's text format")
      ->type_name("FILE");
  app.add_flag("--merge", options.merge, "Read the files as one capture, in time order");
  CLI::Option* subscriber =
      app.add_option("--subscriber", options.subscriber,
                     "Report only this IMSI, imei:DIGITS, msisdn:DIGITS or ptmsi:HEX; as text, in a ladder")
          ->type_name("WHO");
  app.add_option("--write", options.write, "Write that subscriber's GMM and SM, deciphered, as pcapng")
      ->type_name("FILE")
      ->needs(subscriber);
  CLI::Option* anonymise = app.add_flag("--anonymise", options.anonymise,
                                        "Replace identities, addresses and the values of authentication");
  app.add_option("--accept", options.accept, "A table of known findings, which do not fail the run")
      ->type_name("FILE");
  add_list("--fail-on", options.fail_on, "KIND|RULE", "Also fail on findings of this kind or rule");
  app.add_option("--side", options.side, "Let only the findings and the behaviour of this side fail the run")
      ->check(CLI::IsMember({name_of(Side::ms), name_of(Side::network)}));
  add_list("--ignore", options.ignore, "RULE|FIELD",
           "Leave out a rule's findings, or a field from the comparison");
  add_list("--min-success", options.min_success, "PROCEDURE=PERCENT",
           "Fail if fewer succeed, as in attach=99");
  add_list("--max-response-time", options.max_response_time, "PROCEDURE=SECONDS",
           "Fail if an answer takes longer, as in attach=2, or more than 5% do, as in attach:p95=2");
  app.add_option("--max-unread", options.max_unread,
                 "Exit with 2 if more of a capture's signalling is cut or stays ciphered")
      ->type_name("PERCENT");
  app.add_flag("--allow-empty", policy.allow_empty, "Pass a capture that has no GMM");
  app.add_flag("--allow-partial", policy.allow_partial, "Accept a file that is cut at its end");
  app.add_flag("--trust-capture", policy.tshark.trust_capture,
               "Take the capture as complete and exact, as on a test bench");
  app.add_option("--keys", options.keys, "A table of keys for GEA3 and GEA4")->type_name("FILE");
  CLI::Option* baseline =
      app.add_option("--baseline", options.baseline,
                     "Fail on differences from this file, not on the violations that it holds")
          ->type_name("FILE")
          ->excludes(subscriber);
  CLI::Option* update = app.add_flag("--update", options.update, "Write these captures into the baseline")
                            ->needs(baseline)
                            ->excludes(anonymise);
  app.add_flag("--prune", options.prunes, "With --update: drop the captures that are not given")
      ->needs(update);
  app.add_flag("--allow-missing", options.allows_missing,
               "Compare with only a part of the baseline's captures")
      ->needs(baseline);
  app.add_flag("--behaviour", options.behaviour,
               "With --update: store what each subscriber did, for new recordings")
      ->needs(baseline);
  app.add_option("-j,--jobs", options.jobs, "Captures to check at once (default: one for each core)")
      ->check(CLI::Range(1, 256));
  app.add_option("--tshark", policy.tshark.program, "The tshark to run")->type_name("PROGRAM");
}

}  // namespace

std::optional<Options> parse_options(int argc, char** argv) {
  CLI::App app("Checks the GMM messages in captures against 3GPP TS 24.008.", "gmm-check");
  Options options;
  declare(app, options);
  char** const end = argv + argc;
  char** const divider = std::find(argv, end, std::string_view("--"));
  cli::refuse_empty_values(app, {argv + 1, divider});
  if (divider != end) options.policy.tshark.arguments = sort_arguments({divider + 1, end});
  try {
    app.parse(static_cast<int>(divider - argv), argv);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() != 0) throw cli::InputError(std::string(error.what()) + "; see --help");
    app.exit(error);
    return {};
  }
  return options;
}

}  // namespace gmm::check
