#include "statistics.h"

#include <list>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "gmm/standing_traits.h"
#include "guard.h"
#include "registry.h"

namespace gmm::plugin {
namespace {

constexpr const char* headings[] = {"Messages",
                                    "Subscribers",
                                    "Subscribers by TAC",
                                    "Procedures",
                                    "Procedures by routing area",
                                    "Procedures by cell",
                                    "Procedures by TAC",
                                    "Response times (ms)",
                                    "Findings"};
enum Heading : std::uint8_t {
  messages,
  subscribers,
  models,
  procedures,
  areas,
  cells,
  procedures_of_models,
  response_times,
  findings
};

/// A standing trait of the subscriber of a message, who may yet be joined to another.
struct Trait {
  MessageId message;
  Rule rule;
  Kind kind;
};

/// One statistics tree. On a first pass, outcomes, subscribers and their traits are counted when the tree is
/// drawn.
struct Tally {
  stats_tree* tree = nullptr;
  std::vector<ProcedureId> pending_procedures{};
  std::unordered_map<SubscriberId, MessageId> pending_subscribers{};
  std::unordered_set<SubscriberId> counted_subscribers{};
  std::vector<Trait> pending_traits{};
  StandingTraits seen_traits{}, counted_traits{};
  bool awaits_draw = false;
};

int tap = -1;
std::list<Tally> tallies;

Tally& tally_of(stats_tree* tree) {
  const auto found =
      std::find_if(tallies.begin(), tallies.end(), [&](const Tally& tally) { return tally.tree == tree; });
  return found != tallies.end() ? *found : tallies.emplace_back(Tally{tree});
}

int tick(stats_tree* tree, const char* name, int parent) { return tick_stat_node(tree, name, parent, TRUE); }

int tick(stats_tree* tree, Heading heading) { return tick(tree, headings[heading], 0); }

int tick_model(stats_tree* tree, const MessageReport& report, Heading heading) {
  const std::string_view tac = tac_of(report.imei.view());
  return tick(tree, (Text() << (tac.empty() ? "unknown" : tac)).c_str(), tick(tree, heading));
}

void count_procedure(stats_tree* tree, const Tracker& tracker, ProcedureId id) {
  const ProcedureReport procedure = tracker.procedure(id);
  const MessageReport request = tracker.message(procedure.request);
  const char* kind = name_of(procedure.kind);
  const auto count_outcome = [&](int parent) {
    const int outcome = tick(tree, name_of(procedure.outcome), tick(tree, kind, parent));
    if (procedure.cause)
      tick(tree,
           (Text() << "cause " << *procedure.cause << ": "
                   << cause_name(cause_list_of(procedure.kind), *procedure.cause))
               .c_str(),
           outcome);
  };
  count_outcome(tick(tree, procedures));
  Text area;
  count_outcome(
      tick(tree, procedure.area ? (area << *procedure.area).c_str() : "unknown", tick(tree, areas)));
  const std::optional<Cell> cell = tracker.cell(request.cell);
  count_outcome(tick(tree, cell ? name_of(*cell).c_str() : "unknown", tick(tree, cells)));
  count_outcome(tick_model(tree, request, procedures_of_models));
  if (!procedure.response_time) return;
  const float milliseconds = std::chrono::duration<float, std::milli>(*procedure.response_time).count();
  const int parent = avg_stat_node_add_value_float(tree, headings[response_times], 0, TRUE, milliseconds);
  avg_stat_node_add_value_float(tree, kind, parent, FALSE, milliseconds);
}

void count_finding(stats_tree* tree, Rule rule, Kind kind) {
  tick(tree, info_of(rule).name, tick(tree, name_of(kind), tick(tree, findings)));
}

void settle(Tally& tally) {
  const Tracker* tracker = session ? session->tracker.get() : nullptr;
  if (tracker != nullptr) {
    for (const ProcedureId id : tally.pending_procedures) count_procedure(tally.tree, *tracker, id);
    for (const auto& [subscriber, message] : tally.pending_subscribers) {
      if (!tally.counted_subscribers.insert(tracker->subscriber_of(message)).second) continue;
      const MessageReport report = tracker->message(message);
      // One phone can be many subscribers without an IMSI.
      const char* sort = report.imsi.empty() ? "without IMSI" : "with IMSI";
      tick(tally.tree, sort, tick(tally.tree, subscribers));
      tick(tally.tree, sort, tick_model(tally.tree, report, models));
    }
  }
  for (const auto& [message, rule, kind] : tally.pending_traits) {
    if (tally.counted_traits.counts(tracker != nullptr ? tracker->subscriber_of(message) : 0, rule, kind))
      count_finding(tally.tree, rule, kind);
  }
  tally.pending_traits.clear();
  tally.pending_procedures.clear();
  tally.pending_subscribers.clear();
}

// A statistics tree has no hook before it is drawn. Listeners are drawn newest first, so a second one serves.
void await_draw(Tally& tally) {
  if (std::exchange(tally.awaits_draw, true)) return;
  const auto draw = [](void* data) { guarded([&] { settle(*static_cast<Tally*>(data)); }); };
  // At exit Wireshark frees this listener before the tree, whose clean-up must not remove it again.
  const auto finish = [](void* data) { static_cast<Tally*>(data)->awaits_draw = false; };
  GString* error = register_tap_listener(
      "gmm", &tally, nullptr, TL_REQUIRES_NOTHING, nullptr,
      [](void*, packet_info*, epan_dissect_t*, const void*, tap_flags_t) { return TAP_PACKET_REDRAW; }, draw,
      finish);
  if (error != nullptr) g_string_free(error, TRUE);
}

void count_message(Tally& tally, const TapRecord& record) {
  const MessageReport& report = record.report;
  const char* sort = report.duplicate_of != 0        ? "seen before"
                     : report.retransmission_of != 0 ? "retransmissions"
                                                     : "first transmissions";
  tick(tally.tree, record.message.name, tick(tally.tree, sort, tick(tally.tree, messages)));
  if (record.message.tracked == 0) return;
  tally.pending_subscribers.try_emplace(report.subscriber, record.message.tracked);
  if (report.starts_procedure) tally.pending_procedures.push_back(report.procedure);
}

void count(stats_tree* tree, const TapRecord& record) {
  Tally& tally = tally_of(tree);
  const MessageId message = record.message.tracked;
  const SubscriberId subscriber = message != 0 ? session->tracker->subscriber_of(message) : 0;
  const auto add = [&](const Finding& finding) {
    if (!StandingTraits::counts_once(subscriber, finding.rule, finding.kind()))
      return count_finding(tree, finding.rule, finding.kind());
    if (tally.seen_traits.counts(subscriber, finding.rule, finding.kind()))
      tally.pending_traits.push_back({message, finding.rule, finding.kind()});
  };
  std::for_each(record.findings.begin(), record.findings.end(), add);
  std::for_each(record.report.findings.begin(), record.report.findings.end(), add);
  if (record.message.name != nullptr) count_message(tally, record);
  if (record.report.related && record.report.starts_procedure)
    tally.pending_procedures.push_back(record.report.procedure);
  if (record.first_pass) {
    await_draw(tally);
  } else {
    settle(tally);
  }
}

void forget(stats_tree* tree) {
  guarded([&] {
    if (Tally& tally = tally_of(tree); tally.awaits_draw) remove_tap_listener(&tally);
    tallies.remove_if([&](const Tally& tally) { return tally.tree == tree; });
  });
}

void start(stats_tree* tree) {
  forget(tree);
  for (const char* heading : headings) {
    stats_tree_create_node(tree, heading, 0,
                           heading == headings[response_times] ? STAT_DT_FLOAT : STAT_DT_INT, TRUE);
  }
}

tap_packet_status on_packet(stats_tree* tree, packet_info* /*pinfo*/, epan_dissect_t* /*dissection*/,
                            const void* record, tap_flags_t /*flags*/) {
  guarded([&] { count(tree, *static_cast<const TapRecord*>(record)); });
  return TAP_PACKET_REDRAW;
}

}  // namespace

void register_statistics() {
  tap = register_tap("gmm");
  stats_tree_register_plugin("gmm", "gmm", "GMM Procedures and Findings", TL_REQUIRES_NOTHING, on_packet,
                             start, forget);
}

void settle_statistics() {
  for (Tally& tally : tallies) {
    settle(tally);
    tally.counted_subscribers.clear();
    tally.seen_traits = tally.counted_traits = {};
  }
}

bool tap_is_wanted() { return have_tap_listener(tap); }

void send_to_tap(packet_info* pinfo, TappedMessage message, const MessageReport& report,
                 const Findings& findings) {
  if (message.details != nullptr) message.details = wmem_strdup(pinfo->pool, message.details);
  tap_queue_packet(tap, pinfo,
                   std::construct_at(wmem_new(pinfo->pool, TapRecord),
                                     TapRecord{message, report, findings, !PINFO_FD_VISITED(pinfo)}));
}

}  // namespace gmm::plugin
