#include "report/html/charts.h"

#include "base/wording.h"
#include "report/statements.h"

namespace gmm::check {
namespace {

using namespace std::chrono_literals;
using Tallies = std::map<std::uint32_t, std::uint64_t>;

constexpr std::size_t slices = 48, most_colours = 8, most_places = 40;
constexpr double step = 100.0 / slices;
// Fewer make no curve.
constexpr std::size_t fewest_for_a_chart = 30;

std::string rough_span(Time span) {
  const double seconds = in_seconds(span);
  return span >= 48h    ? decimal(seconds / 86400, 0) + " days"
         : span >= 2h   ? decimal(seconds / 3600, 1) + " h"
         : span >= 2min ? decimal(seconds / 60, 1) + " min"
         : span >= 2s   ? decimal(seconds, 1) + " s"
                        : seconds_text(span);
}

/// The keys, from the highest count down.
std::vector<std::uint32_t> ranked(const std::map<std::uint32_t, std::uint64_t>& counts) {
  std::vector<std::uint32_t> keys;
  keys.reserve(counts.size());
  for (const auto& [key, count] : counts) keys.push_back(key);
  std::stable_sort(keys.begin(), keys.end(),
                   [&](auto one, auto other) { return counts.at(one) > counts.at(other); });
  return keys;
}

/// Some attempts, over time.
struct Course {
  Outcomes outcomes;
  Tallies reasons;
  /// By the rank of a colour.
  std::array<Tallies, slices> by_slice;
};

class Charts {
 public:
  explicit Charts(const Summary& summary)
      : attempts_(summary.attempts),
        first_(attempts_.all().front().time),
        span_(attempts_.all().back().time - first_) {
    for (const ProcedureKind kind : procedures_of_service)
      has_curves_ |= span_ > Time{} && summary.counts.procedures.contains(kind) &&
                     summary.counts.procedures.at(kind).outcomes.all >= fewest_for_a_chart;
    Tallies failures;
    for (const Attempt& attempt : attempts_.all()) {
      if (attempt.reason != 0) ++failures[attempt.reason];
    }
    reasons_ = ranked(failures);
    reasons_.resize(std::min(reasons_.size(), most_colours));
  }

  void draw_kinds(Node page) const {
    std::map<ProcedureKind, Course> courses;
    Course losses;
    for (const Attempt& attempt : attempts_.all())
      add(attempt, attempt.is_loss ? losses : courses[attempt.kind]);
    std::erase_if(courses, [](const auto& one) { return one.second.outcomes.all < fewest_for_a_chart; });
    if (!has_curves_) return;
    page.add("h2", "Outcomes over time");
    page.add_remark("The charts run from " + clock_text(first_) + " to " + clock_text(first_ + span_) +
                    " UTC. Each bar stands for " + rough_span(span_ / slices) + '.');
    for (const auto& [kind, course] : courses)
      draw_course(page, name_of(kind),
                  success_of(course.outcomes) + " of " + std::to_string(course.outcomes.all), course);
    if (losses.outcomes.all != 0) draw_course(page, "losses", std::to_string(losses.outcomes.all), losses);
  }

  void draw_places(Node page, Scope scope, const std::string& what) const {
    Tallies failures;
    for (const Attempt& attempt : attempts_.all()) {
      if (!attempt.is_loss) failures[attempt.place(scope)] += attempt.reason != 0 ? 1 : 0;
    }
    if (failures.size() == failures.count(0)) return;
    std::vector<std::uint32_t> shown = ranked(failures);
    shown.resize(std::min(shown.size(), most_places));
    std::map<std::uint32_t, Course> courses;
    for (const std::uint32_t place : shown) courses[place];
    for (const Attempt& attempt : attempts_.all()) {
      if (const auto course = courses.find(attempt.place(scope)); course != courses.end() && !attempt.is_loss)
        add(attempt, course->second);
    }
    TextTable table = {{"Name", "Requests", "Unknown", "Success", "Commonest failure"}};
    if (has_curves_) table[0].emplace_back("Over time");
    for (const std::uint32_t place : shown) {
      const auto& [outcomes, reasons, by_slice] = courses[place];
      table.push_back({place != 0 ? attempts_.name(place) : "not named by the carrier",
                       std::to_string(outcomes.all), std::to_string(outcomes.unknown()), success_of(outcomes),
                       reasons.empty() ? "" : attempts_.name(ranked(reasons)[0])});
    }
    page.add("h2", "Requests by " + what);
    std::vector<Node> rows = page.add_table(table, "charted places");
    constexpr double height = 26;
    for (std::size_t row = 0; row < rows.size() && has_curves_; ++row)
      draw_bars(rows[row].add("td").styled("chart").add_chart(height, "Outcomes over time"),
                courses[shown[row]], height, height);
    if (failures.size() > shown.size())
      page.add_remark("Left out: " + std::to_string(failures.size() - shown.size()) +
                      " with fewer failures. The JSON report has each procedure's " + what + '.');
  }

 private:
  // A cause has one colour on the whole page. The commonest come first, then these.
  enum Colour : std::uint8_t { other_failure = most_colours, accepted, unknown };

  void add(const Attempt& attempt, Course& course) const {
    course.outcomes.add(attempt.outcome);
    std::uint32_t colour = attempt.outcome == Outcome::accepted ? accepted : unknown;
    if (attempt.reason != 0) {
      ++course.reasons[attempt.reason];
      colour = static_cast<std::uint32_t>(std::ranges::find(reasons_, attempt.reason) - reasons_.begin());
    }
    ++course.by_slice[static_cast<std::size_t>((attempt.time - first_) / (span_ / slices + 1ns))][colour];
  }

  [[nodiscard]] std::string name_of_colour(std::uint32_t colour) const {
    return colour == accepted        ? "accepted"
           : colour == unknown       ? "unknown"
           : colour == other_failure ? "other failures"
                                     : attempts_.name(reasons_[colour]);
  }

  [[nodiscard]] std::string start_of(std::size_t slice, const std::string& day) const {
    const char* time = span_ > 1h ? "%H:%M" : span_ > 10s ? "%T" : "%T.%f";
    return clock_text(first_ + span_ / slices * slice, day + time);
  }

  static std::uint64_t peak_of(const Course& course) {
    std::uint64_t peak = 1;
    for (const Tallies& counts : course.by_slice) {
      std::uint64_t sum = 0;
      for (const auto& [colour, count] : counts) sum += count;
      peak = std::max(peak, sum);
    }
    return peak;
  }

  void draw_bars(Node chart, const Course& course, double bottom, double height) const {
    const double unit = height / static_cast<double>(peak_of(course));
    for (std::size_t slice = 0; slice < slices; ++slice) {
      double y = bottom;
      for (const auto& [colour, count] : course.by_slice[slice]) {
        const double size = unit * static_cast<double>(count);
        chart
            .add_box(step * static_cast<double>(slice), y -= size, 0.88 * step, size,
                     "series" + std::to_string(colour))
            .add("title",
                 start_of(slice, "%F ") + ": " + std::to_string(count) + ' ' + name_of_colour(colour));
      }
    }
  }

  void draw_course(Node page, const std::string& name, const std::string& figure,
                   const Course& course) const {
    constexpr double top = 18, height = 110;
    page.add("h3", name + ": " + figure);
    Node chart = page.add_chart(top + height + 24, "Outcomes over time of " + name);
    for (const double y : {top, top + height}) chart.add_box(0, y, 100, 0.5, "grid");
    chart.add_label(0, top - 5, std::to_string(peak_of(course)), "faint");
    // No more fit on a phone's screen.
    for (std::size_t slice = 0; slice < slices; slice += slices / 4) {
      const double x = step * static_cast<double>(slice);
      chart.add_box(x, top + height, 0.15, 18, "grid");
      chart.add_label(x + 0.6, top + height + 16, start_of(slice, span_ > 12h ? "%m-%d " : ""), "faint");
    }
    draw_bars(chart, course, top + height, height);
    Tallies sums;
    for (const Tallies& counts : course.by_slice) {
      for (const auto& [colour, count] : counts) sums[colour] += count;
    }
    Node legend = page.add("p").styled("legend");
    for (const auto& [colour, count] : sums)
      legend.add("span", std::to_string(count) + ' ' + name_of_colour(colour))
          .styled("series" + std::to_string(colour));
  }

  const Attempts& attempts_;
  Time first_, span_;
  bool has_curves_ = false;
  /// Those with a colour of their own.
  std::vector<std::uint32_t> reasons_;
};

}  // namespace

void draw_outcomes(Node page, const Summary& summary) {
  if (summary.attempts.all().empty()) return;
  const Charts charts(summary);
  charts.draw_kinds(page);
  charts.draw_places(page, Scope::area, "routing area");
  charts.draw_places(page, Scope::cell, "cell");
  charts.draw_places(page, Scope::service_area, "service area");
}

void draw_response_times(Node page, const Summary& summary) {
  constexpr std::pair<Time, const char*> bounds[] = {
      {10ms, "10 ms"}, {20ms, "20"}, {50ms, "50"}, {100ms, "100"}, {200ms, "200"},       {500ms, "500"},
      {1s, "1 s"},     {2s, "2"},    {5s, "5"},    {10s, "10"},    {Time::max(), "more"}};
  constexpr double width = 100.0 / std::size(bounds), height = 24;
  page.add("h2", "Procedures and response times");
  TextTable table = procedures_table(summary);
  table[0].emplace_back("Answers within");
  std::vector<Node> rows = page.add_table(table, "charted times");
  if (summary.totals.unmeasured_times != 0) page.add_remark(line_of_unmeasured_times(summary.totals));
  auto row = rows.begin();
  for (const auto& [kind, procedure] : summary.counts.procedures) {
    Node chart =
        (row++)->add("td").styled("chart").add_chart(height + 14, "Distribution of the response times");
    const ResponseTimes& times = procedure.response_times;
    std::uint64_t from = 0;
    for (std::size_t i = 0; i < std::size(bounds) && !times.empty(); ++i) {
      const std::uint64_t to = times.count_up_to(bounds[i].first);
      const double x = width * static_cast<double>(i);
      const double size =
          to == from
              ? 0
              : std::max(1.0, height * static_cast<double>(to - from) / static_cast<double>(times.size()));
      chart.add_box(x, height - size, 0.9 * width, size, "neutral")
          .add("title", counted(to - from, "answer"));
      chart.add_label(x + width / 2, height + 12, bounds[i].second, "faint middle small");
      from = to;
    }
  }
}

}  // namespace gmm::check
