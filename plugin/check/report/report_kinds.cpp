#include "report/report_kinds.h"

#include <algorithm>
#include <regex>

#include "capture.h"
#include "report/report.h"

namespace gmm::check {
namespace {

/// A log may begin or end with a report, so the file must do both, and end only once.
bool is_one_report(const cli::ByteSource& contents, const char* start,
                   bool (*is_last)(std::string_view line)) {
  constexpr std::size_t longest_report_line = 256 << 20, size_of_start = 2048;
  const std::string first_octets = cli::take_octets(contents, size_of_start);
  if (!std::regex_search(first_octets, std::regex(start), std::regex_constants::match_continuous))
    return false;
  cli::LineReader lines(
      [&, first = cli::read_from(first_octets)](char* buffer, std::size_t size) {
        const std::size_t count = first(buffer, size);
        return count != 0 ? count : contents(buffer, size);
      },
      longest_report_line);
  bool has_ended = false;
  while (const auto line = lines.next_view()) {
    if (line->empty()) continue;
    if (has_ended) return false;
    has_ended = is_last(*line);
  }
  return has_ended;
}

bool is_verdict(std::string_view line) {
  constexpr std::string_view verdicts[] = {"PASSED: ", "FAILED: ", "NOT CHECKED: ", "PARTLY CHECKED: "};
  return std::ranges::any_of(verdicts, [&](std::string_view word) { return line.starts_with(word); }) &&
         line.find(" security, ") != std::string_view::npos;
}

bool is_text_report(const cli::ByteSource& contents) {
  return is_one_report(
      contents,
      R"(.*: frame \d+: |.*: differs from the baseline: |Conformance: |IMSI \d+|[A-Z ]+: \d+ file|)"
      R"((Findings by rule|Procedures|Ciphered frames not read|Limits)\r?\n|min-success |max-response)",
      is_verdict);
}

bool is_json_report(const cli::ByteSource& contents) {
  return is_one_report(contents, R"(\{"findings":\[|\{"files":\[)",
                       [](std::string_view line) { return line.starts_with("\"exit_status\":"); });
}

bool is_events_report(const cli::ByteSource& contents) {
  return is_one_report(contents, R"(\{"@timestamp":"[^"]*","event":)", [](std::string_view line) {
    return line.find(R"(,"event":"summary",)") != std::string_view::npos;
  });
}

// A spreadsheet that has saved it again, perhaps with somebody's work, drops the quotes or adds some to the
// heading.
bool is_csv_report(const cli::ByteSource& contents) {
  cli::LineReader lines(contents);
  if (!is_csv_heading(lines.next_view().value_or(""))) return false;
  while (const auto line = lines.next_view()) {
    if (!line->starts_with('"')) return false;
  }
  return true;
}

bool is_metrics(const cli::ByteSource& contents) {
  return cli::take_octets(contents, metrics_mark.size()) == metrics_mark;
}

bool is_junit_report(const cli::ByteSource& contents) {
  return is_one_report(contents, R"(<\?xml .*\s+<testsuites name="gmm-check")",
                       [](std::string_view line) { return line == "</testsuites>"; });
}

bool is_html_report(const cli::ByteSource& contents) {
  return is_one_report(contents, R"(<!DOCTYPE html>[\s\S]{0,400}<title>gmm-check: )",
                       [](std::string_view line) { return line.ends_with("</html>"); });
}

// Wireshark and editcap keep the name of the application, but write the blocks anew, and people then may have
// added comments. So the section must start just as ours do, in any version.
bool is_export(const cli::ByteSource& contents) {
  constexpr std::size_t length_field = 4, first_option = 24, option_value = 28;
  const std::string own = cli::pcapng_header(exporter), unnamed = cli::pcapng_header({});
  const std::string start = cli::take_octets(contents, own.size());
  const auto has_own = [&](std::size_t at, std::size_t size) {
    return start.size() >= at + size && start.compare(at, size, own, at, size) == 0;
  };
  return start.starts_with(unnamed) ||
         (has_own(0, length_field) && has_own(2 * length_field, first_option + 2 - 2 * length_field) &&
          has_own(option_value, exporter.find(' ') + 1));
}

}  // namespace

const cli::OutputKind text_kind{"a text report of gmm-check", "--report", is_text_report};
const cli::OutputKind json_kind{"a JSON report of gmm-check", "--report", is_json_report};
const cli::OutputKind csv_kind{"a CSV report of gmm-check", "--report", is_csv_report};
const cli::OutputKind events_kind{"a jsonl report of gmm-check", "--report", is_events_report};
const cli::OutputKind metrics_kind{"a file with the metrics of gmm-check", "--metrics", is_metrics};
const cli::OutputKind junit_kind{"a JUnit report of gmm-check", "--report", is_junit_report};
const cli::OutputKind html_kind{"an HTML report of gmm-check", "--report", is_html_report};
const cli::OutputKind export_kind{"an export of gmm-check", "--write", is_export};

}  // namespace gmm::check
