// The HTML report: one page, with no script and nothing to fetch.
#include "base/wording.h"
#include "report/html/charts.h"
#include "report/html/ladders.h"
#include "report/html/models.h"
#include "report/statements.h"

namespace gmm::check {
namespace {

constexpr std::size_t most_rows = 100;

// It holds no character that XML would escape.
constexpr const char* style_sheet = R"(
body { font: 14px/1.45 system-ui, sans-serif; color: #1d2430; max-width: 1120px; margin: 24px auto; padding: 0 16px }
.statements { display: flex; gap: 12px } .statement { flex: 1; padding: 10px 16px; border-radius: 6px; color: #fff }
.tone0 { background: #1f7a4d } .tone1 { background: #b3261e } .tone2 { background: #a3620a }
h1 { font-size: 22px; margin: 0 } .statement p { margin: 0 } li { margin: 4px 0 } .places td:first-child { white-space: nowrap }
.outlined { paint-order: stroke; stroke: #fff; stroke-width: 4px }
h2 { font-size: 18px; margin: 28px 0 8px; border-bottom: 1px solid #d5d9e0 } h3 { font-size: 14px; margin: 16px 0 4px }
table { border-collapse: collapse; width: 100% } th { color: #5b6472; font-weight: 600 }
th, td { text-align: left; padding: 3px 14px 3px 0; border-bottom: 1px solid #e8ebef; overflow-wrap: break-word }
.tight td { white-space: nowrap; padding-right: 8px } td svg { display: block } pre { margin: 0 0 8px 16px; white-space: pre-wrap } p, b { overflow-wrap: anywhere }
details { border-bottom: 1px solid #e8ebef; padding: 5px 0; overflow-x: auto } summary { cursor: pointer } summary span { margin-left: 12px }
svg text { font-size: 12px } svg .small { font-size: 10px } .middle { text-anchor: middle } .end { text-anchor: end } .strong { font-weight: 600 }
.remark, .faint { color: #5b6472; fill: #5b6472 } .remark { margin: 4px 0 } .grid { fill: #b9c0ca } .arrow { fill: #465063 } .neutral { fill: #5c82b8 }
.violation, .failure { color: #b3261e; fill: #b3261e } .security { fill: #a35a00 } .legacy { fill: #756200 } .note { fill: #1f5fa8 }
.legend { margin: 0 0 0 52px } .legend span { display: inline-block; border-left: 12px solid; padding-left: 5px; margin-right: 16px; line-height: 13px }
.series0 { fill: #c8372d; border-color: #c8372d !important }
.series1 { fill: #e69f00; border-color: #e69f00 !important }
.series2 { fill: #7b4fa8; border-color: #7b4fa8 !important }
.series3 { fill: #0072b2; border-color: #0072b2 !important }
.series4 { fill: #cc79a7; border-color: #cc79a7 !important }
.series5 { fill: #8c510a; border-color: #8c510a !important }
.series6 { fill: #56b4e9; border-color: #56b4e9 !important }
.series7 { fill: #e8d420; border-color: #e8d420 !important }
.series8 { fill: #3d4450; border-color: #3d4450 !important }
.series9 { fill: #79c2a0; border-color: #79c2a0 !important }
.series10 { fill: #d5d9e0; border-color: #d5d9e0 !important }
)";

void add_section(Node page, const char* title, TextTable rows) {
  if (rows.size() < 2) return;
  const std::size_t left_out = rows.size() - std::min(rows.size(), most_rows + 1);
  rows.resize(rows.size() - left_out);
  page.add("h2", title);
  page.add_table(rows);
  if (left_out != 0)
    page.add_remark("Left out: " + counted(left_out, "more row") + ". The JSON report has them all.");
}

void add_statement(Node page, const char* topic, const Statement& statement) {
  Node box = page.add("div").styled("statement tone" + std::to_string(static_cast<int>(statement.tone)));
  box.add("p", topic);
  box.add("h1", statement.headline);
  box.add("p", statement.details);
}

class HtmlReport final : public Report {
 public:
  explicit HtmlReport(std::ostream& out) : out_(out) {}

  void add(const CaptureResult& capture) override {
    const bool is_checked = capture.error.empty();
    files_.insert(is_checked ? files_.end() : files_.begin() + 1,
                  {capture.file, is_checked ? line_of(capture.totals) : capture.error});
    for (const Difference& difference : capture.differences) {
      if (differences_.size() < most_rows)
        differences_.emplace_back(
            capture.place_of(difference.frame).file + ": " + line_of(capture, difference),
            difference.story_text());
    }
    models_.add(capture.results);
    ladders_.add(capture);
  }

  void end(const Summary& summary) override {
    pugi::xml_document document;
    Node html = Node(document).add("html").set("lang", "en");
    Node head = html.add("head");
    head.add("meta").set("charset", "utf-8");
    head.add("meta")
        .set("http-equiv", "Content-Security-Policy")
        .set("content", "default-src 'none'; style-src 'unsafe-inline'");
    head.add("title", std::string("gmm-check: ") + summary.totals.verdict());
    head.add("style", style_sheet);

    Node page = html.add("body");
    add_verdict(page, summary);
    draw_outcomes(page, summary);
    if (!summary.counts.procedures.empty()) draw_response_times(page, summary);
    add_section(page, "Failed procedures", failures_table(summary));
    add_section(page, "Findings by rule", findings_table(summary));
    add_section(page, "Phones by TAC", models_.table(summary));
    add_section(page, "Ciphers that the network chose", models_.ciphers_table());
    ladders_.draw(page);
    out_ << "<!DOCTYPE html>\n";
    document.save(out_, "", pugi::format_no_declaration | pugi::format_no_empty_element_tags,
                  pugi::encoding_utf8);
  }

 private:
  void add_verdict(Node page, const Summary& summary) const {
    const Totals& totals = summary.totals;
    Node statements = page.add("div").styled("statements");
    add_statement(statements, "Conformance", conformance_of(summary));
    add_statement(statements, "Service", service_of(summary));
    if (!summary.troubles.empty()) {
      page.add("h2", "The largest troubles");
      Node list = page.add("ol");
      for (const CommonFailure& trouble : summary.troubles) list.add("li", trouble.sentence());
    }
    page.add("h2", "What was checked");
    if (const std::string span = span_of(summary); !span.empty())
      page.add("p", span + ", " + counted(totals.frames, "frame"));
    page.add("p",
             (totals.files == 1 ? files_[1][0] : counted(totals.files, "file")) + ", " + line_of(totals));
    if (!summary.error.empty()) page.add("p", "Not checked: " + summary.error + '.');
    if (const std::string line = line_of_subscribers(summary); !line.empty()) page.add("p", line);
    for (const Acceptance& unused : summary.unused_acceptances) page.add("p", line_of(unused));
    if (files_.size() > 2 || totals.unchecked_files != 0) add_section(page, "Captures", files_);
    add_section(page, "Limits", limits_table(summary));
    if (!differences_.empty()) page.add("h2", "Differences from the baseline");
    for (const auto& [words, lines] : differences_) {
      page.add("p", words);
      std::string story;
      for (const std::string& line : lines) story += line + '\n';
      if (!story.empty()) page.add("pre", story);
    }
    if (totals.differences > differences_.size())
      page.add_remark("Left out: " + counted(totals.differences - differences_.size(), "difference") +
                      ". The text report has them all.");
  }

  std::ostream& out_;
  /// Those that could not be checked come first.
  TextTable files_ = {{"File", "Result"}};
  std::vector<std::pair<std::string, std::vector<std::string>>> differences_;
  Models models_;
  Ladders ladders_;
};

}  // namespace

std::unique_ptr<Report> html_report(std::ostream& out) { return std::make_unique<HtmlReport>(out); }

}  // namespace gmm::check
