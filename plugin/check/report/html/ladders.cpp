#include "report/html/ladders.h"

#include <utility>

namespace gmm::check {
namespace {

constexpr std::size_t most_arrows = 40, most_remarks = 8;
// A failure shows in the messages after its request.
constexpr std::size_t context_before = 3, context_after = 10;

/// Returns places in `entries`.
std::set<std::size_t> choose(const CaptureResult& capture, const std::vector<std::size_t>& entries,
                             const std::set<std::size_t>& wanted) {
  std::set<std::size_t> chosen;
  std::vector<std::tuple<bool, Interest, std::size_t>> ranked;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const Interest interest = interest_in(capture, entries[i]);
    const bool is_wanted = wanted.contains(entries[i]);
    if (is_wanted || entries.size() <= most_arrows) chosen.insert(i);
    if (is_wanted || interest != Interest::none) ranked.emplace_back(!is_wanted, interest, i);
  }
  std::ranges::sort(ranked);
  for (const auto& [is_optional, interest, place] : ranked) {
    if (chosen.size() >= most_arrows) break;
    chosen.insert(place);
    for (std::size_t i = place - std::min(place, context_before);
         i <= place + context_after && i < entries.size() && chosen.size() < most_arrows; ++i)
      chosen.insert(i);
  }
  return chosen;
}

std::string style_of(const Rung& rung) {
  const bool points_right = (rung.direction == Direction::uplink) != rung.is_in_core;
  return std::string("arrow") + (rung.is_in_core ? " core" : "") +
         (rung.direction == Direction::unknown ? ""
          : points_right                       ? " right"
                                               : " left") +
         (rung.remarks.empty() ? "" : ' ' + rung.remarks[0].style);
}

}  // namespace

Interest interest_in(const CaptureResult& capture, std::size_t entry) {
  const Procedure* procedure = capture.results.started_by(capture.results.entries[entry]);
  Interest worst = procedure != nullptr && (procedure->has_failed() || procedure->loss) ? Interest::failure
                                                                                        : Interest::none;
  for (const JudgedFinding& finding : capture.findings_of(entry)) {
    worst = std::min(worst, finding.kind() == Kind::violation || finding.fails ? Interest::violation
                            : finding.kind() == Kind::security                 ? Interest::security
                                                                               : Interest::other_finding);
  }
  return worst;
}

Ladder::Ladder(const CaptureResult& capture, const std::vector<std::size_t>& entries,
               const std::set<std::size_t>& wanted) {
  std::size_t next = 0;
  std::string last_place;
  for (const std::size_t place : choose(capture, entries, wanted)) {
    const Entry& entry = capture.results.entries[entries[place]];
    const auto [file, frame] = capture.place_of(entry.frame);
    Arrow& arrow = arrows_.emplace_back(
        Arrow{.skipped = place - next,
              .when = "frame " + std::to_string(frame) + ", " + clock_text(entry.time, "%T.%f"),
              .rung = rung_of(capture, entries[place])});
    const std::string file_and_day = file + ", " + clock_text(entry.time, "%F");
    if (std::exchange(last_place, file_and_day) != file_and_day) arrow.place = file_and_day;
    if (std::vector<Rung::Remark>& remarks = arrow.rung.remarks; remarks.size() > most_remarks) {
      remarks[most_remarks] = {"faint", counted(remarks.size() - most_remarks, "more finding") + " left out"};
      remarks.resize(most_remarks + 1);
    }
    next = place + 1;
  }
  skipped_at_end_ = entries.size() - next;
}

void Ladder::draw(Node parent) const {
  Node nodes = parent.add("div").styled("nodes");
  for (const char* name : {"MS", "SGSN", "Core"}) nodes.add("b", name);
  Node ladder = parent.add("div").styled("ladder");
  const auto skip = [&](std::size_t count) {
    if (count != 0) ladder.add("p", counted(count, "message") + " left out").styled("faint");
  };
  for (const Arrow& arrow : arrows_) {
    skip(arrow.skipped);
    if (!arrow.place.empty()) ladder.add("p", arrow.place).styled("faint place");
    ladder.add("span", arrow.when).styled("faint when");
    ladder.add("span", arrow.rung.label).styled(style_of(arrow.rung));
    for (const Rung::Remark& remark : arrow.rung.remarks) ladder.add("p", remark.text).styled(remark.style);
  }
  skip(skipped_at_end_);
}

}  // namespace gmm::check
