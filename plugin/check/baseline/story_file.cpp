#include "baseline/story_file.h"

#include <unordered_map>
#include <utility>

#include "baseline/baseline.h"
#include "baseline/snapshots.h"

namespace gmm::check {
namespace {

// So that a line fits the width of a review.
constexpr std::size_t longest_remark = 80;

/// With `readings`, each value has its meaning behind it.
std::string lines_of(const StoryStep& step, Readings* readings) {
  std::string text = "  " + step.heading() + '\n';
  for (const StoryDetail& detail : step.details) {
    const std::string key = detail.key();
    text.append("    ").append(key).append(equals_sign).append(detail.value);
    const std::string summary =
        readings != nullptr ? readings->of(key, detail.value, step.direction).summary : "";
    const std::size_t end =
        summary.size() > longest_remark ? summary.rfind(' ', longest_remark) : summary.size();
    if (!summary.empty())
      text.append("  # ").append(summary, 0, end).append(end < summary.size() ? " ..." : "");
    text += '\n';
  }
  return text;
}

std::string ending_for(Party party) { return party != Party::ms ? std::string(" to ") + name_of(party) : ""; }

StoryOwner owner_in(std::string_view words) {
  const auto after = [&](std::string_view label) {
    const std::size_t at = words.find(label);
    const std::string_view rest = at != std::string_view::npos ? words.substr(at + label.size()) : "";
    return std::string(rest.substr(0, rest.find(' ')));
  };
  StoryOwner owner{{after("imsi "), after("imei ")}, words == "none"};
  for (const Party party : {Party::hlr, Party::ggsn, Party::other_sgsn}) {
    if (words.ends_with(ending_for(party))) owner.party = party;
  }
  return owner;
}

StoryDetail detail_in(std::string_view line, StoryPool& pool) {
  const std::size_t at = line.find(equals_sign);
  const std::string_view key = line.substr(0, at);
  std::string value(line.substr(at + equals_sign.size()));
  value.erase(std::min(value.find(" #"), value.size()));
  value.erase(value.find_last_not_of(' ') + 1);
  if (key == "procedure") return {StoryDetail::Sort::procedure, {}, value};
  if (!key.starts_with(finding_prefix)) return {StoryDetail::Sort::element, pool.keep(key), value};
  return {StoryDetail::Sort::finding, pool.keep(key.substr(finding_prefix.size())), value};
}

}  // namespace

std::string stored_name(const StoryOwner& owner) {
  const auto& [imsi, imei, number, msisdn] = owner.name;
  return owner.is_nobody ? "none"
         : !imsi.empty() ? "imsi " + imsi + ending_for(owner.party)
         : !imei.empty() ? "imei " + imei
                         : "unnamed";
}

bool is_stored_before(const StorySteps& one, const StorySteps& other) {
  const auto [own, others] = std::ranges::mismatch(one, other);
  if (own == one.end() || others == other.end()) return others != other.end();
  // A further step sorts behind a further detail.
  const auto text_from = [](StorySteps::const_iterator step, const StorySteps& all) {
    return lines_of(**step, nullptr) + (step + 1 != all.end() ? "~" : "");
  };
  return text_from(own, one) < text_from(others, other);
}

std::vector<Story> read_stories(const cli::ByteSource& source, StoryPool& pool) {
  constexpr std::string_view start = "subscriber ";
  std::vector<Story> stories;
  StorySteps steps;
  std::optional<StoryStep> step;
  const auto end_step = [&] {
    if (step) steps.push_back(pool.keep(*std::exchange(step, {})));
  };
  // Subscribers on consecutive lines did the same.
  const auto end_story = [&] {
    end_step();
    const StorySteps* kept = pool.keep(std::exchange(steps, {}));
    for (auto story = stories.rbegin(); story != stories.rend() && story->steps == nullptr; ++story)
      story->steps = kept;
  };
  // Escapes can make a line six times as long.
  for (cli::LineReader lines(source, 8 * cli::longest_line); const auto line = lines.next_view();) {
    if (line->starts_with(start)) {
      if (step) end_story();
      stories.push_back({owner_in(line->substr(start.size()))});
    } else if (line->starts_with(' ')) {
      step.value().details.push_back(detail_in(line->substr(2), pool));
    } else {
      end_step();
      step = {line->starts_with("ul")   ? Direction::uplink
              : line->starts_with("dl") ? Direction::downlink
                                        : Direction::unknown,
              pool.keep(line->substr(3))};
    }
  }
  end_story();
  return stories;
}

void write_stories(const std::vector<Story>& stories, const std::function<void(std::string_view)>& write) {
  std::vector<std::pair<std::string, const Story*>> sorted;
  sorted.reserve(stories.size());
  for (const Story& story : stories) sorted.emplace_back(stored_name(story.owner), &story);
  std::ranges::sort(sorted, [](const auto& one, const auto& other) {
    return one.first != other.first ? one.first < other.first
                                    : is_stored_before(*one.second->steps, *other.second->steps);
  });
  std::unordered_map<const StorySteps*, std::string> owners;
  for (const auto& [name, story] : sorted) {
    const auto& [imsi, imei, number, msisdn] = story->owner.name;
    owners[story->steps] +=
        "subscriber " + name + (imsi.empty() || imei.empty() ? "" : " imei " + imei) + '\n';
  }
  const Ignored nothing;
  Readings readings(nothing);
  std::unordered_map<const StoryStep*, std::string> written;
  for (const auto& [name, story] : sorted) {
    const std::string names = std::exchange(owners[story->steps], {});
    if (names.empty()) continue;
    write('\n' + names);
    for (const StoryStep* step : *story->steps) {
      std::string& lines = written[step];
      if (lines.empty()) lines = lines_of(*step, &readings);
      write(lines);
    }
  }
}

}  // namespace gmm::check
