// The HTML report: one page, with no script and nothing to fetch.
#include "base/wording.h"
#include "report/html/charts.h"
#include "report/html/directory.h"
#include "report/html/models.h"
#include "report/statements.h"

namespace gmm::check {
namespace {

constexpr std::size_t most_rows = 100;

// It holds no character that XML would escape.
constexpr const char* style_sheet = R"(
body { font: 14px/1.45 system-ui, sans-serif; color: #1d2430; max-width: 1120px; margin: 24px auto; padding: 0 16px }
.statements { display: flex; flex-wrap: wrap; gap: 12px } .statement { flex: 1 1 280px; padding: 10px 16px; border-radius: 6px; color: #fff }
.tone0 { background: #1f7a4d } .tone1 { background: #b3261e } .tone2 { background: #a3620a }
h1 { font-size: 22px; margin: 0 } .statement p { margin: 0 } ol { padding-left: 24px } li { margin: 4px 0 } li a { margin-left: 6px }
h2 { font-size: 18px; margin: 28px 0 8px; border-bottom: 1px solid #d5d9e0 } h3 { font-size: 14px; margin: 16px 0 4px }
a { color: #1f5fa8 } .rows a, li a, .directory td:nth-child(-n + 2) { white-space: nowrap } :target { background: #fff6d6 } details:target { background: none } details:target summary { background: #fff6d6 }
details:target::details-content { content-visibility: visible }
table { border-collapse: collapse; width: 100% } th { color: #5b6472; font-weight: 600 } .plain, .charted, .rows { overflow-x: auto }
th, td { text-align: left; padding: 3px 14px 3px 0; border-bottom: 1px solid #e8ebef; overflow-wrap: break-word }
.times td, .places td:first-child { white-space: nowrap } .chart { width: 300px; padding: 3px 0 } svg { display: block }
pre { margin: 0 0 8px 16px; white-space: pre-wrap } p, b, pre, li, h3, summary, .directory td, .files td, :is(.reasons, .findings) td:nth-last-child(2), .ladder span { overflow-wrap: anywhere }
details { border-bottom: 1px solid #e8ebef; padding: 5px 0 } summary { cursor: pointer } summary span { margin-left: 12px }
.group h3 { font-weight: 400 } .group p { margin: 0 } .group a { margin-right: 10px; display: inline-block } .group details { border: 0 } .strong { font-weight: 700 }
svg text { font-size: 12px } svg .small { font-size: 10px } .middle { text-anchor: middle }
.remark, .faint { color: #5b6472; fill: #5b6472 } .remark { margin: 4px 0 } .grid { fill: #b9c0ca } .neutral { fill: #5c82b8 }
.nodes, .ladder { --when: 190px; --line: linear-gradient(#b9c0ca, #b9c0ca); display: grid; grid-template-columns: var(--when) 3fr 2fr; font-size: 12px }
.nodes { margin-top: 8px } .nodes b:nth-child(1) { grid-area: 1 / 2 } .nodes b:nth-child(2) { grid-area: 1 / 3; justify-self: start; translate: -50% } .nodes b:nth-child(3) { grid-area: 1 / 3; justify-self: end }
.ladder { padding: 6px 0 10px; row-gap: 5px; align-items: end; background: var(--line) var(--when) 0, var(--line) calc(0.4 * var(--when) + 60%) 0, var(--line) 100% 0; background-size: 1px 100%; background-repeat: no-repeat }
.ladder p { grid-column: 2 / 4; margin: 0 12px; justify-self: start; background: #fff } .ladder .place { grid-column: 1 / 4; margin: 0; font-weight: 600 } .when { grid-column: 1; text-align: right; padding-right: 8px }
.arrow { grid-column: 2; position: relative; padding: 0 10px 2px; text-align: center; border-bottom: 1.5px solid } .core { grid-column: 3 }
.left::after, .right::after { content: ''; position: absolute; bottom: -5.5px; border: 5px solid transparent }
.left::after { left: 0; border-left: 0; border-right: 10px solid } .right::after { right: 0; border-right: 0; border-left: 10px solid }
.violation, .failure { color: #b3261e } .security { color: #a35a00 } .legacy { color: #756200 } .note { color: #1f5fa8 }
.legend { margin: 0 } .legend span { display: inline-block; border-left: 12px solid; padding-left: 5px; margin-right: 16px; line-height: 15px }
@media (max-width: 900px) {
table { font-size: 12px } .nodes, .ladder { --when: 86px; font-size: 11px } .arrow { padding: 0 2px 4px }
.charted table, .charted tbody, .rows table, .rows tbody, .directory table, .directory tbody { display: block }
.charted tr, .rows tr, .directory tr { display: grid; grid-template-columns: repeat(4, 1fr); border-bottom: 1px solid #e8ebef }
.charted :is(td, th), .rows :is(td, th), .directory :is(td, th) { border: 0; padding: 1px 6px 1px 0; width: auto; white-space: normal; overflow-wrap: anywhere }
.places tr { grid-template-columns: repeat(3, 1fr) } .directory tr { grid-template-columns: 2fr 1fr } td:empty { display: none }
.charted :is(td, th):first-child, .places :is(td, th):nth-child(n + 5), .times :is(td, th):last-child, .rows :is(td, th) { grid-column: 1 / -1 }
.rows tr { display: flex; flex-wrap: wrap; column-gap: 8px } :is(.rows, .charted) td:first-child { font-weight: 600 }
.reasons td:nth-child(3)::before, .findings td:nth-child(4)::before, .shortfalls td:nth-child(2)::before { content: 'count: ' }
}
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

/// Returns the rows that are shown.
std::vector<Node> add_section(Node page, const char* title, TextTable rows, const char* style = "plain") {
  if (rows.size() < 2) return {};
  const std::size_t left_out = rows.size() - std::min(rows.size(), most_rows + 1);
  rows.resize(rows.size() - left_out);
  page.add("h2", title);
  std::vector<Node> shown = page.add_table(rows, style);
  if (left_out != 0)
    page.add_remark("Left out: " + counted(left_out, "more row") + ". The JSON report has them all.");
  return shown;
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
    directory_.add(capture);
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
    head.add("meta").set("name", "viewport").set("content", "width=device-width, initial-scale=1");
    head.add("style", style_sheet);

    Node page = html.add("body");
    add_verdict(page, summary);
    draw_outcomes(page, summary);
    if (!summary.counts.procedures.empty()) draw_response_times(page, summary);
    add_linked_section(page, "Failed procedures", "rows reasons", failures_table(summary),
                       Summary::ranked(summary.failures));
    add_linked_section(page, "Losses", "rows reasons", losses_table(summary),
                       Summary::ranked(summary.losses));
    add_section(page, "Accepted with less than the phone asked for", shortfalls_table(summary),
                "rows shortfalls");
    add_linked_section(page, "Findings by rule", "rows findings", findings_table(summary),
                       summary.counts.findings);
    add_section(page, "Phones by TAC", models_.table(summary), "charted");
    add_section(page, "Ciphers that the network chose", models_.ciphers_table());
    directory_.draw(page);
    out_ << "<!DOCTYPE html>\n";
    document.save(out_, "", pugi::format_no_declaration | pugi::format_no_empty_element_tags,
                  pugi::encoding_utf8);
  }

 private:
  /// The table has a row for each of `keyed`, in that order.
  void add_linked_section(Node page, const char* title, const char* style, TextTable table,
                          const auto& keyed) {
    table[0].emplace_back("Who");
    auto item = keyed.begin();
    for (Node row : add_section(page, title, std::move(table), style))
      directory_.link(row.add("td"), Directory::topic_of((item++)->first));
  }

  void add_verdict(Node page, const Summary& summary) {
    const Totals& totals = summary.totals;
    Node statements = page.add("div").styled("statements");
    add_statement(statements, "Conformance", conformance_of(summary));
    add_statement(statements, "Service", service_of(summary));
    if (!summary.troubles.empty()) {
      page.add("h2", "The largest troubles");
      Node list = page.add("ol");
      for (const CommonFailure& trouble : summary.troubles)
        directory_.link(list.add("li", trouble.sentence()), trouble);
    }
    page.add("h2", "What was checked");
    if (const std::string span = span_of(summary); !span.empty())
      page.add("p", span + ", " + counted(totals.frames, "frame"));
    page.add("p",
             (totals.files == 1 ? files_[1][0] : counted(totals.files, "file")) + ", " + line_of(totals));
    if (!summary.error.empty()) page.add("p", "Not checked: " + summary.error + '.');
    if (const std::string line = line_of_subscribers(summary); !line.empty()) page.add("p", line);
    for (const Acceptance& unused : summary.unused_acceptances) page.add("p", line_of(unused));
    if (files_.size() > 2 || totals.unchecked_files != 0) add_section(page, "Captures", files_, "rows files");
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
  Directory directory_;
};

}  // namespace

std::unique_ptr<Report> html_report(std::ostream& out) { return std::make_unique<HtmlReport>(out); }

}  // namespace gmm::check
