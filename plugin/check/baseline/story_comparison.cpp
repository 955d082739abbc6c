#include "baseline/story_comparison.h"

#include "base/wording.h"
#include "baseline/alignment.h"
#include "baseline/snapshots.h"

namespace gmm::check {
namespace {

constexpr std::size_t most_lines_shown = 12;

struct Detail {
  std::string_view value;
  const Reading* reading;

  [[nodiscard]] std::string shown() const {
    return std::string(reading->summary.empty() ? value : reading->summary);
  }
};

struct Step {
  std::string_view heading;
  /// A name that comes again in a message gets a mark.
  std::map<std::string, Detail> details{};
  std::uint64_t frame = 0;
  bool is_misframed = false;
  /// Numbers that are equal where the headings are, and where all is.
  std::uint32_t heading_id = 0, id = 0;
};
using Steps = std::vector<Step>;

std::string title_of(const Story& story) {
  if (story.name.starts_with("imsi ")) return "IMSI" + story.name.substr(4);
  if (story.name.starts_with("imei ")) return "IMEI" + story.name.substr(4);
  return story.name == "none" ? "no subscriber" : "an unnamed subscriber";
}

/// Like "gmm.t3312.unit = 1, gmm.t3312.value = 10": those of one side that the other has otherwise.
std::string differing_fields(const Reading& own, const Reading& other) {
  std::string list;
  std::size_t count = 0;
  for (const auto& [name, value] : own.fields) {
    const auto same = other.fields.find(name);
    if ((same == other.fields.end() || same->second != value) && ++count <= 4)
      append_to_list(list, name + " = " + value);
  }
  return count > 4 ? list + " and " + counted(count - 4, "more field") : list;
}

class StoryComparer {
 public:
  StoryComparer(const Baseline& baseline, const Ignored& ignored, const DifferenceSink& sink)
      : baseline_(baseline), ignored_(ignored), sink_(sink), readings_(ignored) {}

  /// Equal for stories that do not differ.
  std::vector<std::uint32_t> essence_of(const Story& story) { return ids_of(steps_of(story), &Step::id); }

  void compare(const Story& expected, const Story& actual) {
    subscriber_ = title_of(actual);
    if (expected.imei != actual.imei && !expected.imei.empty() && !actual.imei.empty() &&
        !ignored_.has_field("gmm.subscriber.imei") && !ignored_.has_field("gmm.imei"))
      sink_({0, "gmm.subscriber.imei", expected.imei, actual.imei, subscriber_});
    if (expected.lines == actual.lines) return;
    before_ = steps_of(expected);
    after_ = steps_of(actual);
    compare_between({0, 0}, {before_.size(), after_.size()}, &Step::id);
  }

  void report_lone(const Story& story, bool is_new) {
    const Steps steps = steps_of(story);
    if (steps.empty()) return;
    if (story.name == "none")
      return is_new ? compare({"none", {}, "-- Outside messages\n"}, story)
                    : compare(story, {"none", {}, "-- Outside messages\n"});
    Difference found{steps[0].frame, "the subscriber", "", "", title_of(story)};
    (is_new ? found.actual : found.expected) = "present, with " + counted(steps.size(), "message");
    for (std::size_t i = 0; i < std::min(steps.size(), most_lines_shown); ++i)
      found.story.push_back((is_new ? "+ " : "- ") + std::string(steps[i].heading));
    sink_(std::move(found));
  }

 private:
  std::uint32_t id_of(std::string text) {
    return ids_.try_emplace(std::move(text), ids_.size()).first->second;
  }

  static std::vector<std::uint32_t> ids_of(std::span<const Step> steps, std::uint32_t Step::*id) {
    std::vector<std::uint32_t> ids;
    for (const Step& step : steps) ids.push_back(step.*id);
    return ids;
  }

  [[nodiscard]] bool is_compared(std::string_view name) const {
    if (name == "procedure") return !ignored_.has_field("gmm.procedure.outcome");
    return !name.starts_with(finding_prefix) ||
           (baseline_.knows(name) && !ignored_.has_rule(name.substr(finding_prefix.size())));
  }

  Steps steps_of(const Story& story) {
    Steps steps;
    for (std::string_view lines = story.lines; !lines.empty();) {
      const std::string_view line = take_line(lines);
      if (!line.starts_with(' ')) {
        steps.push_back({line, {}, steps.size() < story.frames.size() ? story.frames[steps.size()] : 0});
        continue;
      }
      const auto [name, value] = split_detail(line);
      const Reading& reading = readings_.of(name, value, direction_of_heading(steps.back().heading));
      steps.back().is_misframed |= name.ends_with(info_of(Rule::misframed_rest).name);
      if (reading.is_ignored || !is_compared(name)) continue;
      std::string key(name);
      for (int count = 2; !steps.back().details.try_emplace(key, Detail{value, &reading}).second; ++count)
        key = std::string(name) + " #" + std::to_string(steps.back().details.size() + count);
    }
    for (Step& step : steps) {
      std::string all(step.heading);
      step.heading_id = id_of(all);
      for (const auto& [name, detail] : step.details)
        all.append("\n").append(name).append("=").append(detail.reading->essence);
      step.id = id_of(std::move(all));
    }
    return steps;
  }

  // Equal messages are matched first. Between those, messages of one type are taken for the same.
  void compare_between(Match from, Match to, std::uint32_t Step::*id) {
    std::vector<Match> matches =
        align(ids_of(std::span(before_).subspan(from.old_place, to.old_place - from.old_place), id),
              ids_of(std::span(after_).subspan(from.new_place, to.new_place - from.new_place), id));
    for (Match& match : matches) match = {from.old_place + match.old_place, from.new_place + match.new_place};
    matches.push_back(to);
    for (const Match& match : matches) {
      const bool has_gap = from.old_place != match.old_place || from.new_place != match.new_place;
      if (has_gap && id == &Step::id) compare_between(from, match, &Step::heading_id);
      if (has_gap && id != &Step::id) report_messages(from, match);
      if (id != &Step::id && &match != &matches.back())
        compare_details(before_[match.old_place], match.new_place);
      from = {match.old_place + 1, match.new_place + 1};
    }
  }

  /// Puts the messages before `first` and from `next` on around the lines.
  void report(Difference found, std::size_t first, std::size_t next) {
    found.subscriber = subscriber_;
    if (first > 0) found.story.insert(found.story.begin(), "  " + std::string(after_[first - 1].heading));
    if (next < after_.size()) found.story.push_back("  " + std::string(after_[next].heading));
    sink_(std::move(found));
  }

  void report_messages(Match from, Match to) {
    for (std::size_t i = from.old_place; i < to.old_place; ++i) {
      const std::string heading(before_[i].heading);
      report({0, heading, "present", "", {}, {"- " + heading}}, from.new_place, from.new_place);
    }
    for (std::size_t i = from.new_place; i < to.new_place; ++i) {
      const std::string heading(after_[i].heading);
      report({after_[i].frame, heading, "", "present", {}, {"+ " + heading}}, i, i + 1);
    }
  }

  void compare_details(const Step& expected, std::size_t place) {
    const Step& actual = after_[place];
    std::map<std::string, std::pair<const Detail*, const Detail*>> both;
    for (const auto& [name, detail] : expected.details) both[name].first = &detail;
    for (const auto& [name, detail] : actual.details) both[name].second = &detail;
    for (const auto& [name, sides] : both) {
      const auto [was, is] = sides;
      if (was != nullptr && is != nullptr && was->reading->essence == is->reading->essence) continue;
      if (name.starts_with(finding_prefix) &&
          baseline_.excuses(std::string_view(name).substr(finding_prefix.size()),
                            was != nullptr ? was->value : "", is != nullptr ? is->value : "",
                            actual.is_misframed))
        continue;
      if (baseline_.excuses_field(name, was != nullptr ? was->value : "")) continue;
      Difference found{actual.frame,
                       name + " in " + std::string(actual.heading),
                       was != nullptr ? was->shown() : "",
                       is != nullptr ? is->shown() : "",
                       {},
                       {"  " + std::string(actual.heading)}};
      const auto add_line = [&, &name = name](const char* sign, const Detail* own, const Detail* other,
                                              std::string& shown) {
        if (own == nullptr) return;
        const std::string fields = other != nullptr ? differing_fields(*own->reading, *other->reading) : "";
        found.story.push_back(sign + (fields.empty() ? name + " = " + shown : fields));
        if (other != nullptr &&
            (own->shown() == other->shown() || std::max(own->shown().size(), other->shown().size()) > 60))
          shown = fields.empty() ? own->value : fields;
      };
      add_line("-   ", was, is, found.expected);
      add_line("+   ", is, was, found.actual);
      report(std::move(found), place, place + 1);
    }
  }

  const Baseline& baseline_;
  const Ignored& ignored_;
  const DifferenceSink& sink_;
  Readings readings_;
  std::unordered_map<std::string, std::uint32_t> ids_;
  std::string subscriber_;
  Steps before_, after_;
};

/// Those of one name. Only unnamed subscribers come more than once, and are matched by what they did.
void compare_namesakes(StoryComparer& comparer, std::vector<const Story*> expected,
                       std::vector<const Story*> actual) {
  if (expected.size() > 1 || actual.size() > 1) {
    std::multimap<std::vector<std::uint32_t>, const Story*> unmatched;
    for (const Story* story : expected) unmatched.emplace(comparer.essence_of(*story), story);
    std::erase_if(actual, [&](const Story* story) {
      const auto same = unmatched.find(comparer.essence_of(*story));
      const bool is_matched = same != unmatched.end();
      if (is_matched) unmatched.erase(same);
      return is_matched;
    });
    expected.clear();
    for (const auto& [essence, story] : unmatched) expected.push_back(story);
    std::sort(expected.begin(), expected.end(),
              [](const Story* one, const Story* other) { return one->lines < other->lines; });
  }
  for (std::size_t i = 0; i < std::max(expected.size(), actual.size()); ++i) {
    if (i < expected.size() && i < actual.size()) {
      comparer.compare(*expected[i], *actual[i]);
    } else {
      comparer.report_lone(i < actual.size() ? *actual[i] : *expected[i], i < actual.size());
    }
  }
}

}  // namespace

void compare_stories(const Baseline& baseline, const std::string& capture, const Stories& actual,
                     const Ignored& ignored, const DifferenceSink& sink) {
  const Stories expected = stories_in(baseline.lines_of(capture));
  std::map<std::string_view, std::pair<std::vector<const Story*>, std::vector<const Story*>>> by_name;
  for (const Story& story : expected.all) by_name[story.name].first.push_back(&story);
  for (const Story& story : actual.all) by_name[story.name].second.push_back(&story);
  StoryComparer comparer(baseline, ignored, sink);
  for (auto& [name, sides] : by_name)
    compare_namesakes(comparer, std::move(sides.first), std::move(sides.second));
}

}  // namespace gmm::check
