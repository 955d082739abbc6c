#include "simulator/score.h"

#include <algorithm>
#include <map>
#include <set>

#include "gmm/analysis.h"

namespace gmm::test::simulator {
namespace {

struct Seen {
  std::size_t frame;
  MessageId id;
  std::size_t violations;
  bool is_element = false;
};

bool is_violation(const Finding& finding) { return finding.kind() == Kind::violation; }

std::string describe(std::size_t frame, const Finding& finding) {
  return "frame " + std::to_string(frame) + ": " + finding.name() + ": " + finding.sentence().c_str();
}

// The layers that Wireshark would give.
std::vector<Layer> layers_of(const Frame& frame, const Packet& sctp) {
  constexpr std::size_t m3ua_header = 24;
  if (frame.carrier == Frame::Carrier::gb) return {{LayerKind::ns, frame.payload}};
  if (frame.carrier == Frame::Carrier::log) return {{LayerKind::gsmtap, frame.payload}};
  std::vector<Layer> layers = {{LayerKind::sctp, sctp}, {LayerKind::rua, frame.payload}};
  if (frame.carrier == Frame::Carrier::sccp) {
    layers.back() = {.kind = LayerKind::origin_point_code, .value = frame.from & 0x1ff};
    layers.push_back({.kind = LayerKind::destination_point_code, .value = frame.to & 0x1ff});
    layers.push_back({LayerKind::sccp, Bytes(frame.payload).subspan(m3ua_header)});
  }
  if (!frame.ranap.empty()) layers.push_back({LayerKind::ranap, frame.ranap});
  return layers;
}

template <class Take>
void for_each_frame(const Capture& capture, Take take) {
  for (std::size_t number = 1; number <= capture.frames.size(); ++number) {
    const Frame& frame = capture.frames[number - 1];
    const Packet sctp = frame.tsn != 0 ? sctp_packet(frame) : Packet();
    const Packet addresses = Packet().u32(frame.from).u32(frame.to);
    take(Envelope{static_cast<std::uint32_t>(number),
                  frame.time,
                  {Bytes(addresses).first(4)},
                  {Bytes(addresses).last(4)}},
         layers_of(frame, sctp));
  }
}

class Told final : AnalysisListener {
 public:
  Told(const Capture& capture, const AnalysisSettings& settings) {
    Analysis analysis(settings);
    for_each_frame(capture, [&](const Envelope& envelope, const std::vector<Layer>& layers) {
      analysis.add_frame(envelope, layers, *this);
    });
    analysis.finish(*this);
  }

  std::multimap<std::pair<std::uint32_t, ProcedureKind>, Outcome> outcomes;
  std::multiset<std::string> violations;

 private:
  void on_finding(const Entry& entry, const MessageReport& /*report*/, const Finding& finding) override {
    if (is_violation(finding))
      violations.insert("frame " + std::to_string(entry.frame) + ": " + finding.name());
  }
  void on_procedure(const Entry& request, const MessageReport& /*report*/, const ProcedureReport& procedure,
                    const Explanation* /*why*/) override {
    outcomes.insert({{request.frame, procedure.kind}, procedure.outcome});
  }
};

std::vector<Seen> track(const Capture& capture, Scanner& scanner, Tracker& tracker, Score& result) {
  std::vector<Seen> all;
  for_each_frame(capture, [&](const Envelope& envelope, const std::vector<Layer>& layers) {
    const std::size_t number = envelope.frame;
    const Frame& frame = capture.frames[number - 1];
    tracker.advance(frame.time);
    TrackerFeed feed(tracker);
    for (const Carried& carried : scanner.scan(envelope, layers)) {
      if (carried.what != Carried::What::message) {
        if (const MessageId id = feed.add(carried)) all.push_back({number, id, 0, true});
        // Any other frame counts only for what it is charged with.
        if (!tracker.message(feed.related()).findings.empty() ||
            (feed.related() == 0 && frame.truth.has_fault && carried.what == Carried::What::user_data))
          all.push_back({number, feed.related(), 0, true});
        continue;
      }
      const auto decoded = decode_message(carried.octets, carried.context);
      for (const Finding& finding : decoded.findings) {
        if (is_violation(finding) && !frame.truth.has_fault)
          result.false_violations.push_back(describe(number, finding));
      }
      const MessageId id = feed.add(carried, decoded);
      const MessageReport report = tracker.message(id);
      all.push_back({number, id,
                     static_cast<std::size_t>(
                         std::count_if(report.findings.begin(), report.findings.end(), is_violation))});
    }
  });
  return all;
}

}  // namespace

LiveScore score_live(const Capture& capture, const Remembering& remembering, bool trusted) {
  const Told whole(capture, {.trusts_capture = trusted}),
      live(capture, {.trusts_capture = trusted, .live = remembering});
  LiveScore result{.told = live.outcomes.size(), .violations = whole.violations.size()};
  for (const auto& [key, outcome] : live.outcomes) {
    result.told_twice += live.outcomes.count(key) > 1 ? 1 : 0;
    const auto other = whole.outcomes.find(key);
    if (other == whole.outcomes.end() || other->second != outcome)
      result.other_outcomes.push_back("frame " + std::to_string(key.first) + ": " + name_of(key.second) +
                                      ' ' + name_of(outcome) + ", in the whole capture " +
                                      (other != whole.outcomes.end() ? name_of(other->second) : "none"));
  }
  for (const auto& [key, outcome] : whole.outcomes) result.never_told += live.outcomes.contains(key) ? 0 : 1;
  std::ranges::set_difference(live.violations, whole.violations, std::back_inserter(result.added_violations));
  std::ranges::set_difference(whole.violations, live.violations,
                              std::back_inserter(result.missed_violations));
  return result;
}

Score score(const Capture& capture, const Options& options, bool trusted) {
  Scanner scanner(trusted);
  Tracker tracker(trusted);
  Score result;
  std::map<SubscriberId, std::set<std::uint32_t>> phones;
  std::set<std::uint32_t> judged_procedures;
  std::map<std::size_t, bool> is_proven_in;
  std::map<std::uint32_t, std::size_t> last_fault_of;
  for (const Seen& seen : track(capture, scanner, tracker, result)) {
    const Truth& truth = capture.frames[seen.frame - 1].truth;
    const MessageReport report = tracker.message(seen.id);
    result.messages += seen.is_element ? 0 : 1;
    std::set<std::uint32_t>& own = phones[report.subscriber];
    if (own.insert(truth.phone).second && own.size() > 1) result.joined_frames.push_back(seen.frame);

    bool is_proven = false;
    std::size_t violations = 0;
    for (const Finding& finding : report.findings) {
      if (!is_violation(finding)) continue;
      ++violations;
      is_proven |= finding.rule == options.fault;
      if (!truth.has_fault) result.false_violations.push_back(describe(seen.frame, finding));
    }
    result.retracted += violations < seen.violations ? 1 : 0;
    if (truth.has_fault && report.duplicate_of == 0)
      is_proven_in[last_fault_of[truth.phone] = seen.frame] |= is_proven;
    // A P-TMSI that was deleted long ago is proven only by the frame that brings the IMSI.
    if (is_proven && options.fault == Rule::deleted_identity_used && last_fault_of.contains(truth.phone))
      is_proven_in[last_fault_of[truth.phone]] = true;

    if (truth.procedure == 0 || !capture.succeeded[truth.procedure - 1] ||
        !judged_procedures.insert(truth.procedure).second)
      continue;
    const Outcome outcome = tracker.procedure(report.procedure).outcome;
    ++result.successes;
    result.successes_shown_accepted += outcome == Outcome::accepted ? 1 : 0;
    if (outcome != Outcome::accepted && outcome != Outcome::unseen && outcome != Outcome::open)
      result.maligned_successes.push_back(seen.frame);
  }
  result.subscribers = phones.size();
  result.faults = is_proven_in.size();
  for (const auto& [frame, is_proven] : is_proven_in) {
    if (!is_proven) result.unproven_faults.push_back(frame);
  }
  return result;
}

}  // namespace gmm::test::simulator
