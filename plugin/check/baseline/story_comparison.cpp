#include "baseline/story_comparison.h"

#include <utility>

#include "base/wording.h"
#include "baseline/alignment.h"
#include "baseline/snapshots.h"
#include "baseline/story_file.h"

namespace gmm::check {
namespace {

constexpr std::size_t most_lines_shown = 12, longest_summary = 60;

struct Detail {
  const StoryDetail* stored;
  const Reading* reading;

  [[nodiscard]] ShownValue shown() const {
    return {reading->summary.empty() ? stored->value : reading->summary, reading->is_private};
  }
};

/// What of a step is compared.
struct ComparedStep {
  std::string heading;
  /// By their keys. One that comes again in a message gets a mark.
  std::map<std::string, Detail> details{};
  bool is_misframed = false;
  /// It was sent by the side that is not under test.
  bool is_of_other_side = false;
  /// Numbers that are equal where the headings are, and where all is.
  std::uint32_t heading_id = 0, id = 0;
};
using Steps = std::vector<const ComparedStep*>;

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

/// A difference, with what decides its place among those of its subscriber.
struct Found {
  Difference difference;
  /// Its frame. For a message that is missing: that of the next one, if there is one.
  std::uint32_t position;
  /// An outcome or a missing answer stands on the request, but later messages make it.
  bool is_hindsight = false;
};

constexpr std::uint32_t at_the_end = UINT32_MAX;

bool is_about_answer(const StoryDetail& detail) {
  return detail.name == info_of(Rule::answer_missing).name ||
         detail.name == info_of(Rule::complete_missing).name;
}

class StoryComparer {
 public:
  StoryComparer(const Baseline& baseline, const Ignored& ignored, std::optional<Side> side)
      : baseline_(baseline), ignored_(ignored), side_(side), readings_(ignored) {}

  /// By the name of the subscriber, whatever the party.
  std::map<std::string, std::vector<Found>> found_by_owner;

  /// Equal for stories that do not differ.
  std::vector<std::uint32_t> essence_of(const Story& story) {
    const Steps steps = compared(story);
    return ids_of(std::span(steps).first(size_without_last_answers(steps)), &ComparedStep::id);
  }

  void compare(const Story& expected, const Story& actual) {
    actual_ = &actual;
    const std::string &was = expected.owner.name.imei, &is = actual.owner.name.imei;
    if (was != is && !was.empty() && !is.empty() && side_ != Side::network &&
        !ignored_.has_field("gmm.subscriber.imei") && !ignored_.has_field("gmm.imei"))
      add({{0, "gmm.subscriber.imei", {was, true}, {is, true}, actual.owner}, 0});
    if (expected.steps == actual.steps) return;
    before_ = compared(expected);
    after_ = compared(actual);
    compare_between({0, 0}, {before_.size(), after_.size()}, &ComparedStep::id);
  }

  void report_lone(const Story& story, bool is_new) {
    const StorySteps& steps = *story.steps;
    if (essence_of(story).empty()) return;
    if (story.owner.party != Party::ms) {
      static const StorySteps nothing;
      const Story other{story.owner, &nothing};
      return is_new ? compare(other, story) : compare(story, other);
    }
    if (story.owner.is_nobody) {
      static const StoryStep no_findings{.name = outside_messages};
      static const StorySteps only_that{&no_findings};
      const Story other{story.owner, &only_that};
      return is_new ? compare(other, story) : compare(story, other);
    }
    Difference found{frame_of(story, 0), "the subscriber", {}, {}, story.owner};
    (is_new ? found.actual : found.expected).text = "present, with " + counted(steps.size(), "message");
    for (std::size_t i = 0; i < std::min(steps.size(), most_lines_shown); ++i)
      found.story.push_back({(is_new ? "+ " : "- ") + steps[i]->heading()});
    add({std::move(found), is_new ? frame_of(story, 0) : at_the_end});
  }

 private:
  void add(Found found) {
    StoryOwner owner = found.difference.owner.value_or(StoryOwner());
    owner.party = Party::ms;
    // Nothing says that two unnamed stories are one phone's.
    const bool is_named = !owner.name.imsi.empty() || !owner.name.imei.empty();
    found_by_owner[stored_name(owner) + (is_named ? "" : std::to_string(owner.name.number))].push_back(
        std::move(found));
  }

  // Whether they got out before the recording stopped is chance.
  static std::size_t size_without_last_answers(const Steps& steps) {
    std::size_t size = steps.size();
    while (size != 0 && steps[size - 1]->is_of_other_side) --size;
    return size;
  }

  std::uint32_t id_of(std::string text) {
    return ids_.try_emplace(std::move(text), ids_.size()).first->second;
  }

  static std::uint32_t frame_of(const Story& story, std::size_t step) {
    return step < story.frames.size() ? story.frames[step] : 0;
  }

  static std::vector<std::uint32_t> ids_of(std::span<const ComparedStep* const> steps,
                                           std::uint32_t ComparedStep::*id) {
    std::vector<std::uint32_t> ids;
    for (const ComparedStep* step : steps) ids.push_back(step->*id);
    return ids;
  }

  [[nodiscard]] bool is_of_side_under_test(const StoryDetail& detail, Direction direction) const {
    const bool is_own_message = sender_of(direction) == side_;
    switch (detail.sort) {
      case StoryDetail::Sort::element: return is_own_message;
      // The messages show each other outcome; security mode control is none of them.
      case StoryDetail::Sort::procedure:
        return !is_own_message && detail.value.starts_with(name_of(ProcedureKind::service_request)) &&
               detail.value.ends_with(name_of(Outcome::accepted));
      case StoryDetail::Sort::finding: break;
    }
    if (baseline_.edition() >= 3) return detail.value.ends_with(name_of(side_.value_or(Side::unknown)));
    return direction != Direction::unknown && is_own_message != is_about_answer(detail);
  }

  [[nodiscard]] bool is_compared(const StoryDetail& detail, Direction direction) const {
    if (side_ && !is_of_side_under_test(detail, direction)) return false;
    if (detail.sort == StoryDetail::Sort::procedure) return !ignored_.has_field("gmm.procedure.outcome");
    return detail.sort != StoryDetail::Sort::finding ||
           (baseline_.knows(detail.key()) && !ignored_.has_rule(detail.name));
  }

  ComparedStep compared(const StoryStep& stored) {
    ComparedStep step{stored.heading()};
    step.is_of_other_side = side_ && sender_of(opposite(stored.direction)) == side_;
    for (const StoryDetail& detail : stored.details) {
      const Reading& reading = readings_.of(detail.key(), detail.value, stored.direction);
      step.is_misframed |= detail.name == info_of(Rule::misframed_rest).name;
      if (reading.is_ignored || !is_compared(detail, stored.direction)) continue;
      std::string key = detail.key();
      for (int count = 2; !step.details.try_emplace(key, Detail{&detail, &reading}).second; ++count)
        key = detail.key() + " #" + std::to_string(step.details.size() + count);
    }
    std::string all = step.heading;
    step.heading_id = id_of(all);
    for (const auto& [key, detail] : step.details)
      all.append("\n").append(key).append("=").append(detail.reading->essence);
    step.id = id_of(std::move(all));
    return step;
  }

  Steps compared(const Story& story) {
    Steps steps;
    for (const StoryStep* stored : *story.steps) {
      auto known = compared_.find(stored);
      if (known == compared_.end()) known = compared_.emplace(stored, compared(*stored)).first;
      steps.push_back(&known->second);
    }
    return steps;
  }

  // Equal messages are matched first. Between those, messages of one type are taken for the same.
  void compare_between(Match from, Match to, std::uint32_t ComparedStep::*id) {
    std::vector<Match> matches =
        align(ids_of(std::span(before_).subspan(from.old_place, to.old_place - from.old_place), id),
              ids_of(std::span(after_).subspan(from.new_place, to.new_place - from.new_place), id));
    for (Match& match : matches) match = {from.old_place + match.old_place, from.new_place + match.new_place};
    matches.push_back(to);
    for (const Match& match : matches) {
      const bool has_gap = from.old_place != match.old_place || from.new_place != match.new_place;
      if (has_gap && id == &ComparedStep::id) compare_between(from, match, &ComparedStep::heading_id);
      if (has_gap && id != &ComparedStep::id) report_messages(from, match);
      if (id != &ComparedStep::id && &match != &matches.back())
        compare_details(*before_[match.old_place], match.new_place);
      from = {match.old_place + 1, match.new_place + 1};
    }
  }

  /// Puts the messages before `first` and from `next` on around the lines.
  void report(Difference found, std::size_t first, std::size_t next, bool is_hindsight = false) {
    found.owner = actual_->owner;
    if (first > 0) found.story.insert(found.story.begin(), {"  " + after_[first - 1]->heading});
    if (next < after_.size()) found.story.push_back({"  " + after_[next]->heading});
    add({std::move(found), first < actual_->frames.size() ? actual_->frames[first] : at_the_end,
         is_hindsight});
  }

  [[nodiscard]] std::string name_for(const ComparedStep& step) const {
    const Party party = actual_->owner.party;
    return party == Party::ms ? step.heading : step.heading.substr(3) + " to the " + name_of(party);
  }

  // What was sent in place of a message says more than that the message is missing.
  void report_messages(Match from, Match to) {
    for (std::size_t i = from.new_place; i < std::min(to.new_place, size_without_last_answers(after_)); ++i)
      report(
          {frame_of(*actual_, i), name_for(*after_[i]), {}, {"present"}, {}, {{"+ " + after_[i]->heading}}},
          i, i + 1);
    for (std::size_t i = from.old_place; i < std::min(to.old_place, size_without_last_answers(before_)); ++i)
      report({0, name_for(*before_[i]), {"present"}, {}, {}, {{"- " + before_[i]->heading}}}, from.new_place,
             from.new_place);
  }

  [[nodiscard]] bool is_excused(const std::string& key, const Detail* was, const Detail* is,
                                bool is_misframed) const {
    if (was == nullptr && is == nullptr) return true;
    const std::string_view stored = was != nullptr ? std::string_view(was->stored->value) : "";
    const std::string_view found = is != nullptr ? std::string_view(is->stored->value) : "";
    const StoryDetail& detail = *(was != nullptr ? was : is)->stored;
    return detail.sort == StoryDetail::Sort::finding
               ? baseline_.excuses(detail.name, stored, found, is_misframed)
               : baseline_.excuses_field(key, stored, found);
  }

  void compare_details(const ComparedStep& expected, std::size_t place) {
    const ComparedStep& actual = *after_[place];
    // An element comes before the finding that it causes.
    std::map<std::pair<StoryDetail::Sort, std::string>, std::pair<const Detail*, const Detail*>> both;
    for (const auto& [key, detail] : expected.details) both[{detail.stored->sort, key}].first = &detail;
    for (const auto& [key, detail] : actual.details) both[{detail.stored->sort, key}].second = &detail;
    for (const auto& [sorted_key, sides] : both) {
      const std::string& key = sorted_key.second;
      const auto [was, is] = sides;
      if (was != nullptr && is != nullptr && was->reading->essence == is->reading->essence) continue;
      if (is_excused(key, was, is, actual.is_misframed)) continue;
      Difference found{frame_of(*actual_, place), key + " in " + name_for(actual), {}, {}, {},
                       {{"  " + actual.heading}}};
      const auto add_line = [&](const std::string& sign, const Detail* own, const Detail* other,
                                ShownValue& shown) {
        if (own == nullptr) return;
        shown = own->shown();
        const std::string fields = other != nullptr ? differing_fields(*own->reading, *other->reading) : "";
        found.story.push_back(fields.empty() ? StoryLine{sign + key + " = ", shown}
                                             : StoryLine{sign, {fields, shown.is_private}});
        if (other != nullptr && (shown.text == other->shown().text ||
                                 std::max(shown.text.size(), other->shown().text.size()) > longest_summary))
          shown.text = fields.empty() ? own->stored->value : fields;
      };
      add_line("-   ", was, is, found.expected);
      add_line("+   ", is, was, found.actual);
      const StoryDetail& detail = *(was != nullptr ? was : is)->stored;
      report(std::move(found), place, place + 1,
             detail.sort == StoryDetail::Sort::procedure || is_about_answer(detail));
    }
  }

  const Baseline& baseline_;
  const Ignored& ignored_;
  std::optional<Side> side_;
  Readings readings_;
  std::unordered_map<std::string, std::uint32_t> ids_;
  std::unordered_map<const StoryStep*, ComparedStep> compared_;
  const Story* actual_ = nullptr;
  Steps before_, after_;
};

using Stories = std::vector<const Story*>;

/// Takes out those that have an equal on the other side.
void drop_equal_stories(StoryComparer& comparer, Stories& expected, Stories& actual) {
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
}

/// Those of one name. Only unnamed subscribers come more than once, and are matched by what they did.
void compare_namesakes(StoryComparer& comparer, Stories expected, Stories actual) {
  if (expected.size() > 1 || actual.size() > 1) {
    drop_equal_stories(comparer, expected, actual);
    for (std::vector<const Story*>* stories : {&expected, &actual})
      std::ranges::stable_sort(
          *stories, is_stored_before, [](const Story* story) -> auto& { return *story->steps; });
  }
  for (std::size_t i = 0; i < std::max(expected.size(), actual.size()); ++i) {
    if (i < expected.size() && i < actual.size()) {
      comparer.compare(*expected[i], *actual[i]);
    } else {
      comparer.report_lone(i < actual.size() ? *actual[i] : *expected[i], i < actual.size());
    }
  }
}

/// Each subscriber's first message that differs leads, and so does the subscriber that differs first.
void tell_in_order(std::map<std::string, std::vector<Found>>& by_owner, const DifferenceSink& sink) {
  const auto order_of = [](const Found& found) {
    return std::tuple(found.is_hindsight, found.position,
                      found.difference.owner && found.difference.owner->party != Party::ms);
  };
  std::vector<std::vector<Found>*> owners;
  for (auto& [name, own] : by_owner) {
    std::ranges::stable_sort(own, {}, order_of);
    owners.push_back(&own);
  }
  std::ranges::stable_sort(owners, {}, [&](const auto* own) { return order_of(own->front()); });
  for (std::vector<Found>* own : owners) {
    const std::uint64_t first_frame = own->front().difference.frame;
    for (Found& found : *own) {
      found.difference.follows =
          &found != &own->front() &&
          (first_frame == 0 || found.difference.frame != first_frame || found.is_hindsight);
      sink(std::move(found.difference));
    }
  }
}

}  // namespace

void compare_stories(const Baseline& baseline, const std::string& capture, const std::vector<Story>& actual,
                     StoryPool& pool, const Ignored& ignored, std::optional<Side> side,
                     const DifferenceSink& sink) {
  const std::vector<Story> expected = read_stories(baseline.lines_of(capture), pool);
  std::map<std::string, std::pair<Stories, Stories>> by_name;
  const auto is_guarded = [&](const Story& story) {
    return side != Side::ms || story.owner.party == Party::ms;
  };
  for (const Story& story : expected) {
    if (is_guarded(story)) by_name[stored_name(story.owner)].first.push_back(&story);
  }
  for (const Story& story : actual) {
    if (is_guarded(story)) by_name[stored_name(story.owner)].second.push_back(&story);
  }
  // The tester's identities are among its values, and one may be in the last answer that did not get out.
  std::pair<Stories, Stories> unmatched;
  StoryComparer comparer(baseline, ignored, side);
  for (auto& [name, sides] : by_name) {
    const StoryOwner& owner = (sides.first.empty() ? sides.second : sides.first).front()->owner;
    const bool is_paired = !sides.first.empty() && !sides.second.empty() && name != stored_name({});
    if (side != Side::network || is_paired || owner.is_nobody || owner.party != Party::ms) continue;
    std::ranges::copy(std::exchange(sides.first, {}), std::back_inserter(unmatched.first));
    std::ranges::copy(std::exchange(sides.second, {}), std::back_inserter(unmatched.second));
  }
  drop_equal_stories(comparer, unmatched.first, unmatched.second);
  for (const Story* story : unmatched.first) by_name[stored_name(story->owner)].first.push_back(story);
  for (const Story* story : unmatched.second) by_name[stored_name(story->owner)].second.push_back(story);
  for (auto& [name, sides] : by_name)
    compare_namesakes(comparer, std::move(sides.first), std::move(sides.second));
  tell_in_order(comparer.found_by_owner, sink);
}

}  // namespace gmm::check
