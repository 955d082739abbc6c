#include "report/html/charts.h"

#include <ctime>

#include "tshark/wording.h"

namespace gmm::check {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t slices = 48, most_causes = 5, most_places = 40;
constexpr ProcedureKind requests_of_ms[] = {ProcedureKind::attach, ProcedureKind::routing_area_update,
                                            ProcedureKind::service_request};

struct Share {
  std::uint64_t accepted = 0, all = 0;

  void add(bool is_accepted) {
    accepted += is_accepted ? 1 : 0;
    ++all;
  }
  [[nodiscard]] double fraction() const { return static_cast<double>(accepted) / static_cast<double>(all); }
};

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

}  // namespace

std::uint32_t Charts::place_of(std::string_view name) {
  if (const auto known = places_.find(name); known != places_.end()) return known->second;
  names_.emplace_back(name.empty() ? "not named by the carrier" : name);
  return places_[std::string(name)] = static_cast<std::uint32_t>(names_.size() - 1);
}

void Charts::add(const Results& results) {
  for (const Procedure& procedure : results.procedures) {
    if (std::count(std::begin(requests_of_ms), std::end(requests_of_ms), procedure.kind) == 0) continue;
    if (!procedure.has_failed() && procedure.outcome != Outcome::accepted) {
      ++unknown_in_areas_[place_of(procedure.area)];
      ++unknown_in_cells_[place_of(procedure.cell)];
      continue;
    }
    const Time time = results.entries[procedure.entry].time;
    first_ = std::min(first_, time);
    last_ = std::max(last_, time);
    points_.push_back({time, procedure.kind, procedure.has_failed() ? place_of(procedure.reason()) : 0,
                       place_of(procedure.area), place_of(procedure.cell)});
  }
}

std::size_t Charts::slice_of(Time time) const {
  return static_cast<std::size_t>((time - first_) / ((last_ - first_) / slices + 1ns));
}

std::string Charts::start_of(std::size_t slice) const {
  const std::time_t time =
      std::chrono::duration_cast<std::chrono::seconds>(first_ + (last_ - first_) / slices * slice).count();
  std::tm parts{};
  char text[32];
  return {text, std::strftime(text, sizeof text, last_ - first_ > 12h ? "%Y-%m-%d %H:%M" : "%H:%M:%S",
                              ::gmtime_r(&time, &parts))};
}

void Charts::draw_causes(Node page, ProcedureKind kind) const {
  std::map<std::uint32_t, std::uint64_t> failures;
  std::array<std::map<std::uint32_t, std::uint64_t>, slices> by_slice;
  Share whole;
  for (const Point& point : points_) {
    if (point.kind != kind) continue;
    whole.add(point.reason == 0);
    ++by_slice[slice_of(point.time)][point.reason];
    if (point.reason != 0) ++failures[point.reason];
  }
  if (whole.all == 0) return;
  std::vector<std::uint32_t> reasons = ranked(failures);
  reasons.insert(reasons.begin(), 0);
  const auto style_of = [](std::size_t rank) {
    return "series" + std::to_string(std::min(rank, most_causes + 1));
  };

  constexpr double left = 44, top = 8, height = 120, step = 19;
  page.add("h3", name_of(kind) + (": " + percent_text(whole.accepted, whole.all)) + " of " +
                     std::to_string(whole.all));
  Node chart = page.add_svg(left + step * slices + 8, top + height + 24,
                            std::string("Outcomes over time of ") + name_of(kind));
  for (const int percent : {0, 50, 100}) {
    const double y = top + height * (100 - percent) / 100;
    chart.add_box(left, y, step * slices, 0.5, "grid");
    chart.add_label(left - 6, y + 4, std::to_string(percent) + '%', "faint end");
  }
  for (std::size_t slice = 0; slice < slices; ++slice) {
    const double x = left + step * static_cast<double>(slice);
    if (slice % 8 == 0) chart.add_label(x, top + height + 16, start_of(slice), "faint");
    std::uint64_t all = 0;
    for (const auto& [reason, count] : by_slice[slice]) all += count;
    double y = top + height;
    for (std::size_t rank = 0; rank < reasons.size(); ++rank) {
      const auto found = by_slice[slice].find(reasons[rank]);
      if (found == by_slice[slice].end()) continue;
      const double size = height * static_cast<double>(found->second) / static_cast<double>(all);
      chart.add_box(x, y -= size, step - 2, size, style_of(rank))
          .add("title", start_of(slice) + ": " + names_[found->first] + ", " + std::to_string(found->second) +
                            " of " + std::to_string(all));
    }
  }
  Node legend = page.add("p").styled("legend");
  for (std::size_t rank = 0; rank < std::min(reasons.size(), most_causes + 2); ++rank) {
    const std::string count = std::to_string(rank == 0 ? whole.accepted : failures[reasons[rank]]);
    legend
        .add("span", rank > most_causes ? counted(reasons.size() - rank, "other reason")
                                        : names_[reasons[rank]] + ": " + count)
        .styled(style_of(rank));
  }
}

void Charts::draw_places(Node page, const char* what, std::uint32_t Point::*place,
                         const Counts& unknown) const {
  std::map<std::uint32_t, std::uint64_t> failures;
  for (const Point& point : points_) failures[point.*place] += point.reason != 0 ? 1 : 0;
  std::vector<std::uint32_t> shown = ranked(failures);
  shown.resize(std::min(shown.size(), most_places));
  struct Course {
    Share whole;
    std::array<Share, slices> by_slice;
    std::map<std::uint32_t, std::uint64_t> reasons;
  };
  std::map<std::uint32_t, Course> courses;
  for (const std::uint32_t one : shown) courses[one];
  for (const Point& point : points_) {
    const auto course = courses.find(point.*place);
    if (course == courses.end()) continue;
    course->second.whole.add(point.reason == 0);
    course->second.by_slice[slice_of(point.time)].add(point.reason == 0);
    if (point.reason != 0) ++course->second.reasons[point.reason];
  }

  TextTable table = {{"Name", "Known outcomes", "Unknown", "Success", "Commonest failure", "Over time"}};
  for (const std::uint32_t one : shown) {
    const Course& course = courses[one];
    table.push_back({names_[one], std::to_string(course.whole.all),
                     std::to_string(unknown.contains(one) ? unknown.at(one) : 0),
                     percent_text(course.whole.accepted, course.whole.all),
                     course.reasons.empty() ? "" : names_[ranked(course.reasons)[0]]});
  }
  page.add("h3", std::string("By ") + what);
  std::vector<Node> rows = page.add_table(table);
  constexpr double step = 6, height = 22;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    Node strip = rows[row].add("td").add_svg(step * slices, height, "Success over time");
    for (std::size_t slice = 0; slice < slices; ++slice) {
      const Share share = courses[shown[row]].by_slice[slice];
      if (share.all == 0) continue;
      const double x = step * static_cast<double>(slice), failed = height * (1 - share.fraction());
      Node bar = strip.add("g");
      bar.add("title",
              start_of(slice) + ": " + std::to_string(share.accepted) + " of " + std::to_string(share.all));
      bar.add_box(x, 0, step - 1, failed, "series1");
      bar.add_box(x, failed, step - 1, height - failed, "series0");
    }
  }
  if (failures.size() > shown.size())
    page.add_remark("Left out: " + std::to_string(failures.size() - shown.size()) +
                    " with fewer failures. The JSON report has each procedure's " + what + '.');
}

void Charts::draw_success(Node page) const {
  page.add("h2", "Success over time");
  if (points_.empty())
    return page.add_remark("No attach, update or service request has an outcome that the capture shows.");
  page.add_remark("The attaches, updates and service requests whose outcome the capture shows. Each bar is " +
                  rough_span((last_ - first_) / slices) + " wide; times are in UTC.");
  for (const ProcedureKind kind : requests_of_ms) draw_causes(page, kind);
  draw_places(page, "routing area", &Point::area, unknown_in_areas_);
  draw_places(page, "cell", &Point::cell, unknown_in_cells_);
}

void Charts::draw_response_times(Node page, const Summary& summary) {
  constexpr std::pair<Time, const char*> bounds[] = {
      {10ms, "10 ms"}, {20ms, "20"}, {50ms, "50"}, {100ms, "100"}, {200ms, "200"},       {500ms, "500"},
      {1s, "1 s"},     {2s, "2"},    {5s, "5"},    {10s, "10"},    {Time::max(), "more"}};
  constexpr double step = 34, height = 24;
  page.add("h2", "Procedures and response times");
  TextTable table = procedures_table(summary);
  table[0].emplace_back("Answers within");
  std::vector<Node> rows = page.add("div").styled("tight").add_table(table);
  auto row = rows.begin();
  for (const auto& [kind, procedure] : summary.procedures) {
    Node chart = (row++)->add("td").add_svg(step * std::size(bounds), height + 14,
                                            "Distribution of the response times");
    const std::vector<Time>& times = procedure.response_times;
    auto from = times.begin();
    for (std::size_t i = 0; i < std::size(bounds) && !times.empty(); ++i) {
      const auto to = std::upper_bound(from, times.end(), bounds[i].first);
      const double x = step * static_cast<double>(i);
      const double size =
          to == from
              ? 0
              : std::max(1.0, height * static_cast<double>(to - from) / static_cast<double>(times.size()));
      chart.add_box(x, height - size, step - 3, size, "neutral")
          .add("title", counted(static_cast<std::uint64_t>(to - from), "answer"));
      chart.add_label(x + step / 2, height + 12, bounds[i].second, "faint middle small");
      from = to;
    }
  }
}

}  // namespace gmm::check
