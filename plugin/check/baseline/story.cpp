#include "baseline/story.h"

#include <utility>

#include "base/wording.h"
#include "baseline/baseline.h"
#include "baseline/snapshots.h"
#include "gmm/message_table.h"

namespace gmm::check {
namespace {

// So that a line fits the width of a review.
constexpr std::size_t longest_remark = 80;

void add_detail(std::string& lines, std::string_view name, std::string_view value) {
  lines.append("  ").append(name).append(equals_sign).append(value) += '\n';
}

void add_findings(std::string& lines, std::span<const EntryFinding> findings, const Ignored& ignored) {
  std::set<std::pair<std::string_view, Kind>> distinct;
  for (const EntryFinding& finding : findings) {
    if (!ignored.has(finding.rule)) distinct.emplace(info_of(finding.rule).name, finding.kind);
  }
  for (const auto& [rule, kind] : distinct)
    add_detail(lines, std::string(finding_prefix).append(rule), name_of(kind));
}

void add_message(std::string& lines, const Results& results, std::size_t index, const Ignored& ignored) {
  const Entry& entry = results.entries[index];
  lines.append(entry.direction == Direction::unknown ? "--" : name_of(entry.direction))
      .append(" ")
      .append(entry.related ? name_of(Related{entry.related.matter, entry.related.phase}).view()
                            : entry.name()) += '\n';
  if (entry.procedure != 0) {
    const Procedure& procedure = results.procedures[entry.procedure - 1];
    std::string words = name_of(procedure.kind);
    if (procedure.variant != Variant::none) append_to_list(words, name_of(procedure.variant));
    // Whether its timer has run out depends on when the recording was stopped.
    const bool is_undecided = procedure.outcome == Outcome::open || procedure.outcome == Outcome::unseen;
    append_to_list(words, is_undecided ? "undecided" : name_of(procedure.outcome));
    if (entry.related && procedure.cause) append_to_list(words, "cause " + std::to_string(*procedure.cause));
    if (procedure.nsapi) append_to_list(words, "NSAPI " + std::to_string(*procedure.nsapi));
    if (!procedure.apn.empty()) append_to_list(words, "APN=" + std::string(procedure.apn));
    add_detail(lines, "procedure", words);
  }
  if (entry.related) return add_findings(lines, results.findings_of(index), ignored);
  const Bytes octets = results.octets_of(entry);
  const auto decoded = decode_message(octets, entry.context());
  const Message& message = decoded.value;
  for (const Part& part : message.parts) {
    const bool is_stale_memory = message.inexact && (!part.usable || part.row == nullptr);
    const bool says_nothing =
        message.part_of(message.spare_half_octet) == &part && message.spare_half_octet->spare == 0;
    if (!is_stale_memory && !says_nothing && (part.row != nullptr || !part.octets.empty())) {
      add_detail(lines, part.row != nullptr ? part.row->element->name : "unknown",
                 stored_value(message, part, octets, results.subscriber(entry.subscriber)));
    }
  }
  add_findings(lines, results.findings_of(index), ignored);
}

std::string name_of(const Subscriber& subscriber) {
  return !subscriber.imsi.empty()   ? "imsi " + subscriber.imsi
         : !subscriber.imei.empty() ? "imei " + subscriber.imei
                                    : "unnamed";
}

}  // namespace

std::pair<std::string_view, std::string_view> split_detail(std::string_view line) {
  const std::size_t at = line.find(equals_sign);
  std::string_view value = line.substr(at + equals_sign.size());
  value = value.substr(0, value.find(" #"));
  return {line.substr(2, at - 2), value.substr(0, value.find_last_not_of(' ') + 1)};
}

Direction direction_of_heading(std::string_view heading) {
  return heading.starts_with("ul")   ? Direction::uplink
         : heading.starts_with("dl") ? Direction::downlink
                                     : Direction::unknown;
}

Stories stories_of(const Results& results, const Ignored& ignored, bool with_related) {
  // Of the other protocols, only what starts a procedure.
  const auto is_stored = [&](const Entry& entry) {
    return entry.is_first_sighting() || (with_related && entry.related && entry.procedure != 0);
  };
  std::map<std::uint32_t, std::vector<std::size_t>> messages;
  for (std::size_t i = 0; i < results.entries.size(); ++i) {
    if (is_stored(results.entries[i])) messages[results.entries[i].subscriber].push_back(i);
  }
  Stories stories;
  for (const auto& [number, own] : messages) {
    const Subscriber& subscriber = results.subscriber(number);
    Story story{name_of(subscriber), subscriber.imsi.empty() ? "" : subscriber.imei};
    std::string lines;
    for (const std::size_t index : own) {
      add_message(lines, results, index, ignored);
      story.frames.push_back(results.entries[index].frame);
    }
    story.lines = *stories.texts.insert(std::move(lines)).first;
    stories.all.push_back(std::move(story));
  }
  // How often a carrier repeats an element depends on the user data, so only its faults count, once.
  std::vector<EntryFinding> elsewhere;
  std::copy_if(results.findings.begin(), results.findings.end(), std::back_inserter(elsewhere),
               [&](const EntryFinding& finding) { return !is_stored(results.entries[finding.entry]); });
  std::string lines;
  add_findings(lines, elsewhere, ignored);
  if (!lines.empty())
    stories.all.push_back({"none",
                           {},
                           *stories.texts.insert("-- Outside messages\n" + lines).first,
                           {results.entries[elsewhere[0].entry].frame}});
  std::sort(stories.all.begin(), stories.all.end(), [](const Story& one, const Story& other) {
    return std::tie(one.name, one.lines) < std::tie(other.name, other.lines);
  });
  return stories;
}

Stories stories_in(const cli::ByteSource& source) {
  std::string stored;
  char buffer[1 << 16];
  while (const std::size_t count = source(buffer, sizeof buffer)) stored.append(buffer, count);
  Stories stories;
  std::string_view lines = *stories.texts.insert(std::move(stored)).first;
  constexpr std::string_view start = "subscriber ", imei = " imei ";
  while (!lines.empty()) {
    const std::size_t first = stories.all.size();
    while (lines.starts_with(start)) {
      const std::string_view name = take_line(lines).substr(start.size());
      const std::size_t at = std::min(name.find(imei), name.size());
      stories.all.push_back({std::string(name.substr(0, at)),
                             std::string(name.substr(std::min(at + imei.size(), name.size())))});
    }
    const std::string_view shared =
        lines.substr(0, std::min(lines.find("\nsubscriber "), lines.size() - 1) + 1);
    lines.remove_prefix(shared.size());
    for (std::size_t i = first; i < stories.all.size(); ++i) stories.all[i].lines = shared;
  }
  return stories;
}

void write_stories(const Stories& stories, const std::function<void(std::string_view)>& write) {
  std::unordered_map<const char*, std::string> names;
  for (const Story& story : stories.all)
    names[story.lines.data()] +=
        "subscriber " + story.name + (story.imei.empty() ? "" : " imei " + story.imei) + '\n';
  const Ignored nothing;
  Readings readings(nothing);
  for (const Story& story : stories.all) {
    std::string text = std::exchange(names[story.lines.data()], {});
    if (text.empty()) continue;
    Direction direction{};
    for (std::string_view lines = story.lines; !lines.empty(); text += '\n') {
      const std::string_view line = take_line(lines);
      text.append("  ").append(line);
      if (!line.starts_with(' ')) {
        direction = direction_of_heading(line);
        continue;
      }
      const auto [name, value] = split_detail(line);
      const std::string& summary = readings.of(name, value, direction).summary;
      if (summary.empty()) continue;
      const std::size_t end =
          summary.size() > longest_remark ? summary.rfind(' ', longest_remark) : summary.size();
      text.append("  # ").append(summary, 0, end).append(end < summary.size() ? " ..." : "");
    }
    write('\n' + text);
  }
}

}  // namespace gmm::check
