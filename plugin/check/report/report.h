#pragma once

#include <memory>
#include <ostream>

#include "verdict/summary.h"

namespace gmm::check {

/// How much a report says.
struct Brevity {
  bool has_only_summary = false;
  /// It leaves out what does not fail the run.
  bool is_quiet = false;

  [[nodiscard]] bool shows(const JudgedFinding& finding) const { return finding.fails || !is_quiet; }
};

class Report {
 public:
  virtual ~Report() = default;
  virtual void add(const CaptureResult& capture) = 0;
  virtual void end(const Summary& summary) = 0;
};

[[nodiscard]] std::unique_ptr<Report> text_report(std::ostream& out, Brevity brevity);
[[nodiscard]] std::unique_ptr<Report> json_report(std::ostream& out, Brevity brevity);
/// One JSON object for each result, each on its own line.
[[nodiscard]] std::unique_ptr<Report> events_report(std::ostream& out, Brevity brevity);
/// One list of the JSON report. Throws InputError if there is none of that name.
[[nodiscard]] std::unique_ptr<Report> csv_report(std::ostream& out, std::string_view table, Brevity brevity);
[[nodiscard]] bool is_csv_heading(std::string_view line);
/// It writes the file by itself: at the end, and in a live run every few seconds.
[[nodiscard]] std::unique_ptr<Report> metrics_report(const std::string& path, bool is_live);
[[nodiscard]] std::unique_ptr<Report> junit_report(std::ostream& out, Brevity brevity);
[[nodiscard]] std::unique_ptr<Report> html_report(std::ostream& out);

/// One subscriber's frames as a ladder.
[[nodiscard]] std::unique_ptr<Report> story_report(std::ostream& out);
/// One subscriber's GMM and SM as pcapng.
[[nodiscard]] std::unique_ptr<Report> export_report(std::ostream& out);

// The lines of the text report, which the others quote.
[[nodiscard]] std::string line_of(const CaptureResult& capture, const JudgedFinding& finding);
[[nodiscard]] std::string line_of(const CaptureResult& capture, const Difference& difference);
[[nodiscard]] std::string line_of(const Totals& totals);
[[nodiscard]] std::string line_of(const Acceptance& unused);
/// Like "PASSED: 1 file, 2 messages: ...". The reservation follows the first word.
[[nodiscard]] std::string last_line_of(const Totals& totals, const std::string& reservation = {});
/// What has failed the run, and that line: ten lines at most.
void print_verdict(std::ostream& out, const Summary& summary, const std::string& reservation = {});
/// Empty if there are none.
[[nodiscard]] std::string line_of_subscribers(const Summary& summary);

/// The first row has the headings.
using TextTable = std::vector<std::vector<std::string>>;
[[nodiscard]] TextTable findings_table(const Summary& summary);
[[nodiscard]] TextTable procedures_table(const Summary& summary);
[[nodiscard]] TextTable radios_table(const Summary& summary);
[[nodiscard]] TextTable limits_table(const Summary& summary);
[[nodiscard]] TextTable failures_table(const Summary& summary);
[[nodiscard]] TextTable losses_table(const Summary& summary);
[[nodiscard]] TextTable shortfalls_table(const Summary& summary);

}  // namespace gmm::check
