#include "report.h"

#include <nlohmann/json.hpp>
#include <pugixml.hpp>
#include <sstream>

#include "gmm/finding.h"

namespace gmm::check {
namespace {

using Json = nlohmann::ordered_json;

std::string counted(std::uint64_t count, const char* one, const char* many) {
  return std::to_string(count) + ' ' + (count == 1 ? one : many);
}

std::string line_of(const FrameFinding& finding) {
  std::string line = "frame " + std::to_string(finding.frame) + ": ";
  if (finding.subscriber != 0)
    line += "subscriber " + std::to_string(finding.subscriber) +
            (finding.imsi.empty() ? "" : " (IMSI " + finding.imsi + ")") + ": ";
  return line + finding.kind + ' ' + finding.rule + " [" + finding.clause + "]: " + finding.sentence;
}

std::string line_of(const Difference& difference) {
  const auto side = [](const std::string& value) { return value.empty() ? "absent" : value; };
  return (difference.frame != 0 ? "frame " + std::to_string(difference.frame) + ": " : "") +
         "differs from the baseline: " + difference.name + " was " + side(difference.expected) + ", is " +
         side(difference.actual);
}

std::string line_of(const Totals& totals) {
  std::string line = counted(totals.messages, "message", "messages") + ": " +
                     counted(totals.findings[0], "violation", "violations") + ", " +
                     counted(totals.findings[1], "security", "security") + ", " +
                     counted(totals.findings[2], "legacy", "legacy") + ", " +
                     counted(totals.findings[3], "note", "notes");
  const auto mention = [&](std::uint64_t count, const char* one, const char* many) {
    if (count != 0) line += "; " + counted(count, one, many);
  };
  mention(totals.ignored, "finding ignored", "findings ignored");
  mention(totals.differences, "difference from the baseline", "differences from the baseline");
  mention(totals.ciphered_frames, "ciphered frame not read", "ciphered frames not read");
  mention(totals.cut_frames, "frame cut by the capture", "frames cut by the capture");
  mention(totals.unchecked_files, "file could not be checked", "files could not be checked");
  return line;
}

class TextReport final : public Report {
 public:
  explicit TextReport(std::ostream& out) : out_(out) {}

  void finding(const std::string& file, const FrameFinding& finding, bool /*fails*/) override {
    out_ << file << ": " << line_of(finding) << '\n';
  }
  void difference(const std::string& file, const Difference& difference) override {
    out_ << file << ": " << line_of(difference) << '\n';
  }
  void end_capture(const std::string& /*file*/, const CaptureResult& /*result*/) override {}
  void end(const Totals& totals) override {
    constexpr const char* verdicts[] = {"PASSED", "FAILED", "NOT CHECKED"};
    out_ << verdicts[totals.exit_status()] << ": " << counted(totals.files, "file", "files") << ", "
         << line_of(totals) << '\n';
  }

 private:
  std::ostream& out_;
};

Json json_of(const Totals& totals) {
  Json object = {{"frames", totals.frames},
                 {"messages", totals.messages},
                 {"ciphered_frames", totals.ciphered_frames},
                 {"cut_frames", totals.cut_frames}};
  for (std::size_t kind = 0; kind < totals.findings.size(); ++kind)
    object[name_of(static_cast<Kind>(kind))] = totals.findings[kind];
  object.update(
      {{"ignored", totals.ignored}, {"failing", totals.failing}, {"differences", totals.differences}});
  return object;
}

// Findings go out as they come; the other lists wait for the end.
class JsonReport final : public Report {
 public:
  explicit JsonReport(std::ostream& out) : out_(out) { out_ << "{\"findings\":["; }

  void finding(const std::string& file, const FrameFinding& finding, bool fails) override {
    const Json object = {{"file", file},
                         {"frame", finding.frame},
                         {"subscriber", finding.subscriber != 0 ? Json(finding.subscriber) : Json()},
                         {"imsi", or_null(finding.imsi)},
                         {"rule", finding.rule},
                         {"kind", finding.kind},
                         {"clause", finding.clause},
                         {"sentence", finding.sentence},
                         {"fails", fails}};
    out_ << (any_finding_ ? ",\n" : "\n") << object;
    any_finding_ = true;
  }
  void difference(const std::string& file, const Difference& difference) override {
    const Json object = {{"file", file},
                         {"frame", difference.frame},
                         {"name", difference.name},
                         {"expected", or_null(difference.expected)},
                         {"actual", or_null(difference.actual)}};
    differences_.write((differences_.size() != 0 ? ",\n" : "\n") + object.dump());
  }
  void end_capture(const std::string& file, const CaptureResult& result) override {
    Json object = {{"file", file}, {"error", or_null(result.error)}};
    object.update(json_of(result.totals));
    files_.push_back(std::move(object));
  }
  void end(const Totals& totals) override {
    out_ << "],\n\"differences\":[";
    differences_.copy_to([&](std::string_view text) { out_ << text; });
    out_ << "],\n\"files\":" << files_ << ",\n\"totals\":" << json_of(totals)
         << ",\n\"exit_status\":" << totals.exit_status() << "}\n";
  }

 private:
  static Json or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

  std::ostream& out_;
  Spool differences_;
  Json files_ = Json::array();
  bool any_finding_ = false;
};

// The counts stand at the top, so the cases wait in a spool.
class JunitReport final : public Report {
 public:
  explicit JunitReport(std::ostream& out) : out_(out) {}

  void finding(const std::string& file, const FrameFinding& finding, bool fails) override {
    add_case(file, "frame " + std::to_string(finding.frame) + ": " + finding.rule,
             fails ? "failure" : "system-out", finding.kind, line_of(finding));
  }
  void difference(const std::string& file, const Difference& difference) override {
    add_case(file, "frame " + std::to_string(difference.frame) + ": " + difference.name, "failure",
             "difference", line_of(difference));
  }
  void end_capture(const std::string& file, const CaptureResult& result) override {
    const bool checked = result.error.empty();
    add_case(file, "capture is read", checked ? "system-out" : "error", "unchecked",
             checked ? line_of(result.totals) : result.error);
  }
  void end(const Totals& totals) override {
    std::ostringstream counts;
    counts << R"( name="gmm-check" tests=")" << case_count_ << R"(" failures=")"
           << totals.failing + totals.differences << R"(" errors=")" << totals.unchecked_files << "\">\n";
    out_ << R"(<?xml version="1.0" encoding="UTF-8"?>)"
         << "\n<testsuites" << counts.str() << "  <testsuite" << counts.str();
    cases_.copy_to([&](std::string_view text) { out_ << text; });
    out_ << "  </testsuite>\n</testsuites>\n";
  }

 private:
  void add_case(const std::string& file, const std::string& name, const std::string& outcome,
                const std::string& type, const std::string& text) {
    pugi::xml_document document;
    pugi::xml_node test = document.append_child("testcase");
    test.append_attribute("classname") = file.c_str();
    test.append_attribute("name") = name.c_str();
    pugi::xml_node result = test.append_child(outcome.c_str());
    if (outcome != "system-out") {
      result.append_attribute("type") = type.c_str();
      result.append_attribute("message") = text.c_str();
    }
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

Totals& Totals::operator+=(const Totals& other) {
  for (const auto member : {&Totals::files, &Totals::unchecked_files, &Totals::frames, &Totals::messages,
                            &Totals::ciphered_frames, &Totals::cut_frames, &Totals::ignored, &Totals::failing,
                            &Totals::differences}) {
    this->*member += other.*member;
  }
  for (std::size_t kind = 0; kind < findings.size(); ++kind) findings[kind] += other.findings[kind];
  return *this;
}

std::unique_ptr<Report> make_report(std::string_view format, std::ostream& out) {
  if (format == "json") return std::make_unique<JsonReport>(out);
  if (format == "junit") return std::make_unique<JunitReport>(out);
  return std::make_unique<TextReport>(out);
}

}  // namespace gmm::check
