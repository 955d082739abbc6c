#include "simulator/score.h"

#include <map>
#include <set>

#include "gmm/scanner.h"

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

std::vector<Seen> track(const Capture& capture, Scanner& scanner, Tracker& tracker, Score& result) {
  std::vector<Seen> all;
  for (std::size_t number = 1; number <= capture.frames.size(); ++number) {
    const Frame& frame = capture.frames[number - 1];
    const Packet sctp = frame.tsn != 0 ? sctp_packet(frame) : Packet();
    const Packet addresses = Packet().u32(frame.from).u32(frame.to);
    const Envelope envelope{static_cast<std::uint32_t>(number),
                            frame.time,
                            {Bytes(addresses).first(4)},
                            {Bytes(addresses).last(4)}};
    TrackerFeed feed(tracker);
    for (const Carried& carried : scanner.scan(envelope, layers_of(frame, sctp))) {
      if (carried.what != Carried::What::message) {
        if (const MessageId id = feed.add(carried)) all.push_back({number, id, 0, true});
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
  }
  return all;
}

}  // namespace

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
