#include "report/html/ladders.h"

#include <utility>

#include "base/wording.h"

namespace gmm::check {
namespace {

using Interest = Ladders::Interest;

constexpr std::size_t most_ladders = 200, most_arrows = 40, most_remarks = 8, first_open = 3;
// A failure shows in the messages after its request.
constexpr std::size_t context_before = 3, context_after = 10;

Interest interest_in(const CaptureResult& capture, std::size_t entry) {
  const Results& results = capture.results;
  const std::uint32_t procedure = results.entries[entry].procedure;
  Interest worst =
      procedure != 0 && results.procedures[procedure - 1].has_failed() ? Interest::failure : Interest::none;
  for (const JudgedFinding& finding : capture.findings_of(entry)) {
    worst = std::min(worst, finding.kind() == Kind::violation || finding.fails ? Interest::violation
                            : finding.kind() == Kind::security                 ? Interest::security
                                                                               : Interest::other_finding);
  }
  return worst;
}

/// The places of the worst messages, and of those around them.
std::set<std::size_t> choose(const CaptureResult& capture, const std::vector<std::size_t>& entries) {
  std::vector<std::pair<Interest, std::size_t>> ranked;
  ranked.reserve(entries.size());
  for (std::size_t i = 0; i < entries.size(); ++i) ranked.emplace_back(interest_in(capture, entries[i]), i);
  std::sort(ranked.begin(), ranked.end());
  std::set<std::size_t> chosen;
  for (const auto& [interest, place] : ranked) {
    if (chosen.size() == most_arrows || (interest == Interest::none && entries.size() > most_arrows)) break;
    chosen.insert(place);
    for (std::size_t i = place - std::min(place, context_before);
         i <= place + context_after && i < entries.size() && chosen.size() < most_arrows; ++i)
      chosen.insert(i);
  }
  return chosen;
}

Ladders::Arrow arrow_of(const CaptureResult& capture, std::size_t index, std::set<std::string>& gist) {
  const Results& results = capture.results;
  const Entry& entry = results.entries[index];
  Ladders::Arrow arrow{.when = "frame " + std::to_string(capture.place_of(entry.frame).frame) + ", " +
                               clock_text(entry.time, "%T.%f"),
                       .rung = rung_of(capture, index)};
  if (entry.procedure != 0 && results.procedures[entry.procedure - 1].has_failed()) {
    const Procedure& procedure = results.procedures[entry.procedure - 1];
    gist.insert(name_of(procedure.kind) + (" " + std::string(name_of(procedure.outcome))));
  }
  for (const JudgedFinding& finding : capture.findings_of(index)) gist.insert(finding.name());
  if (std::vector<Rung::Remark>& remarks = arrow.rung.remarks; remarks.size() > most_remarks) {
    remarks[most_remarks] = {"faint", counted(remarks.size() - most_remarks, "more finding") + " left out"};
    remarks.resize(most_remarks + 1);
  }
  return arrow;
}

Ladders::Ladder ladder_of(const CaptureResult& capture, std::uint32_t subscriber, Interest interest,
                          const std::vector<std::size_t>& entries) {
  Ladders::Ladder ladder{
      interest, subscriber != 0 ? capture.name_of_subscriber(subscriber) : "no subscriber", {}};
  std::set<std::string> gist;
  std::size_t next = 0;
  std::string last_place;
  for (const std::size_t place : choose(capture, entries)) {
    ladder.arrows.push_back(arrow_of(capture, entries[place], gist));
    const Entry& entry = capture.results.entries[entries[place]];
    const std::string file_and_day = capture.place_of(entry.frame).file + ", " + clock_text(entry.time, "%F");
    if (std::exchange(last_place, file_and_day) != file_and_day) ladder.arrows.back().place = file_and_day;
    ladder.arrows.back().skipped = place - next;
    next = place + 1;
  }
  ladder.skipped_at_end = entries.size() - next;
  for (const std::string& word : gist) append_to_list(ladder.gist, word);
  return ladder;
}

/// SVG does not wrap text. A line ends at a space, or else between two characters.
std::vector<std::string_view> wrapped(std::string_view text, double width) {
  constexpr double letter_width = 6.9;
  const auto letters_in_a_line = static_cast<std::size_t>(width / letter_width);
  std::vector<std::string_view> lines;
  while (text.size() > letters_in_a_line) {
    std::size_t end = text.rfind(' ', letters_in_a_line);
    if (end == std::string_view::npos || end == 0) {
      for (end = letters_in_a_line; (text[end] & 0xc0) == 0x80;) --end;
    }
    lines.push_back(text.substr(0, end));
    text.remove_prefix(end + (text[end] == ' ' ? 1 : 0));
  }
  lines.push_back(text);
  return lines;
}

constexpr double ms_x = 200, sgsn_x = 720, core_x = 1080, line_height = 16;

/// Returns the height at which the next may start.
double draw_arrow(Node chart, double y, const Ladders::Arrow& arrow) {
  const Rung& rung = arrow.rung;
  const double left = rung.is_in_core ? sgsn_x : ms_x, right = rung.is_in_core ? core_x : sgsn_x;
  for (const std::string_view words : wrapped(rung.label, right - left))
    chart.add_label((left + right) / 2, y += line_height, words, "middle");
  y += 6;
  chart.add_label(ms_x - 10, y + 4, arrow.when, "faint end");
  const std::string style = rung.remarks.empty() ? "arrow" : rung.remarks[0].style;
  chart.add_box(left, y - 0.75, right - left, 1.5, style);
  if (rung.direction != Direction::unknown) {
    const bool points_right = (rung.direction == Direction::uplink) != rung.is_in_core;
    chart.add("path")
        .set("d", 'M' + decimal(points_right ? right : left, 0) + ' ' + decimal(y, 0) +
                      (points_right ? "l-10 -5v10z" : "l10 -5v10z"))
        .styled(style);
  }
  for (const Rung::Remark& remark : rung.remarks) {
    for (const std::string_view words : wrapped(remark.text, core_x - ms_x))
      chart.add_label(ms_x + 14, y += line_height, words, remark.style + " outlined");
  }
  return y + 8;
}

void draw_ladder(Node parent, const Ladders::Ladder& ladder) {
  Node chart = parent.add("svg").set("role", "img").set("aria-label", "The messages of " + ladder.subscriber);
  Node lifelines = chart.add("g");
  double y = 24;
  const auto skip = [&](std::size_t count) {
    if (count != 0)
      chart.add_label((ms_x + sgsn_x) / 2, (y += 1.5 * line_height) - 6,
                      counted(count, "message") + " left out", "faint middle");
  };
  for (const Ladders::Arrow& arrow : ladder.arrows) {
    skip(arrow.skipped);
    if (!arrow.place.empty()) chart.add_label(0, y += line_height, arrow.place, "faint strong outlined");
    y = draw_arrow(chart, y, arrow);
  }
  skip(ladder.skipped_at_end);
  for (const auto& [x, name] : {std::pair{ms_x, "MS"}, {sgsn_x, "SGSN"}, {core_x, "Core"}}) {
    lifelines.add_label(x, 14, name, "middle strong");
    lifelines.add_box(x - 0.5, 20, 1, y - 14, "grid");
  }
  chart.set("width", core_x + 30).set("height", y + 10);
}

}  // namespace

void Ladders::add(const CaptureResult& capture) {
  const Results& results = capture.results;
  std::map<std::uint32_t, Interest> worst;
  const auto weigh = [&](std::size_t entry) {
    const Interest interest = interest_in(capture, entry);
    if (interest == Interest::none) return;
    Interest& own = worst.try_emplace(results.entries[entry].subscriber, interest).first->second;
    own = std::min(own, interest);
  };
  for (const JudgedFinding& finding : capture.findings) weigh(finding.entry);
  for (const Procedure& procedure : results.procedures) {
    if (procedure.has_failed()) weigh(procedure.entry);
  }
  candidates_ += worst.size();

  std::vector<std::pair<Interest, std::uint32_t>> ranked;
  ranked.reserve(worst.size());
  for (const auto& [subscriber, interest] : worst) ranked.emplace_back(interest, subscriber);
  std::sort(ranked.begin(), ranked.end());
  ranked.resize(std::min(ranked.size(), most_ladders));
  std::map<std::uint32_t, std::vector<std::size_t>> entries;
  for (const auto& [interest, subscriber] : ranked) entries[subscriber];
  for (std::size_t i = 0; i < results.entries.size(); ++i) {
    const auto own = entries.find(results.entries[i].subscriber);
    if (own != entries.end() && is_on_ladder(capture, i)) own->second.push_back(i);
  }
  for (const auto& [interest, subscriber] : ranked)
    ladders_.push_back(ladder_of(capture, subscriber, interest, entries[subscriber]));
  std::stable_sort(ladders_.begin(), ladders_.end(),
                   [](const Ladder& one, const Ladder& other) { return one.interest < other.interest; });
  if (ladders_.size() > most_ladders) ladders_.erase(ladders_.begin() + most_ladders, ladders_.end());
}

void Ladders::draw(Node page) const {
  page.add("h2", "Subscribers with a failure or a finding");
  if (ladders_.empty()) return page.add_remark("There is none.");
  if (candidates_ > ladders_.size()) {
    page.add_remark("The worst " + std::to_string(ladders_.size()) +
                    " are shown. Left out: " + counted(candidates_ - ladders_.size(), "subscriber") +
                    ". The text and JSON reports have them all.");
  }
  for (std::size_t i = 0; i < ladders_.size(); ++i) {
    const Ladder& ladder = ladders_[i];
    Node box = page.add("details");
    if (i < first_open) box.set("open", "");
    Node title = box.add("summary");
    title.add("b", ladder.subscriber);
    title.add("span", ladder.gist).styled(ladder.interest <= Interest::failure ? "violation" : "faint");
    draw_ladder(box, ladder);
  }
}

}  // namespace gmm::check
