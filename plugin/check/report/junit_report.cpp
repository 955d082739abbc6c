#include <pugixml.hpp>
#include <sstream>

#include "report/report.h"

namespace gmm::check {
namespace {

// The counts stand at the top, so the cases wait in a spool.
class JunitReport final : public Report {
 public:
  explicit JunitReport(std::ostream& out) : out_(out) {}

  void add(const CaptureResult& capture) override {
    const auto in_frame = [](std::uint64_t frame) { return "frame " + std::to_string(frame) + ": "; };
    for (const EntryFinding& finding : capture.results.findings) {
      add_case(
          capture.file, in_frame(capture.results.entries[finding.entry].frame) + info_of(finding.rule).name,
          finding.fails ? "failure" : "system-out", name_of(finding.kind), line_of(capture.results, finding));
    }
    for (const Difference& difference : capture.differences) {
      add_case(capture.file,
               (difference.subscriber.empty() ? in_frame(difference.frame) : difference.subscriber + ": ") +
                   difference.name,
               "failure", "difference", line_of(difference), difference.story);
    }
    const bool checked = capture.error.empty();
    add_case(capture.file, "capture is read", checked ? "system-out" : "error", "unchecked",
             checked ? line_of(capture.totals) : capture.error,
             checked ? std::vector<std::string>() : std::vector{line_of(capture.totals)});
  }

  void end(const Summary& summary) override {
    for (const Limit& limit : summary.limits)
      add_case("limits", limit.name, limit.is_kept ? "system-out" : "failure", "limit", limit.sentence);
    if (!summary.error.empty())
      add_case("keys", "keys open the ciphered frames", "error", "unchecked", summary.error);
    const Totals& totals = summary.totals;
    std::ostringstream counts;
    counts << R"( name="gmm-check" tests=")" << case_count_ << R"(" failures=")"
           << totals.failing + totals.differences + totals.missed_limits << R"(" errors=")"
           << totals.unchecked_files + (totals.has_error_of_run ? 1 : 0) << "\">\n";
    out_ << R"(<?xml version="1.0" encoding="UTF-8"?>)"
         << "\n<testsuites" << counts.str() << "  <testsuite" << counts.str();
    cases_.copy_to([&](std::string_view text) { out_ << text; });
    out_ << "  </testsuite>\n</testsuites>\n";
  }

 private:
  void add_case(const std::string& file, const std::string& name, const std::string& outcome,
                const std::string& type, std::string text, const std::vector<std::string>& more_lines = {}) {
    pugi::xml_document document;
    pugi::xml_node test = document.append_child("testcase");
    test.append_attribute("classname") = file.c_str();
    test.append_attribute("name") = name.c_str();
    pugi::xml_node result = test.append_child(outcome.c_str());
    if (outcome != "system-out") {
      result.append_attribute("type") = type.c_str();
      result.append_attribute("message") = text.c_str();
    }
    for (const std::string& line : more_lines) (text += '\n') += line;
    result.text() = text.c_str();
    std::ostringstream xml;
    test.print(xml, "  ", pugi::format_default, pugi::encoding_utf8, 2);
    cases_.write(xml.str());
    ++case_count_;
  }

  std::ostream& out_;
  Spool cases_;
  std::uint64_t case_count_ = 0;
};

}  // namespace

std::unique_ptr<Report> junit_report(std::ostream& out) { return std::make_unique<JunitReport>(out); }

}  // namespace gmm::check
