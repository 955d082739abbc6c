#include "statistics.h"

#include <map>
#include <utility>

#include "gmm/counts.h"
#include "guard.h"
#include "session.h"

namespace gmm::plugin {
namespace {

/// On a first pass, what later frames can change is counted when the tree is drawn.
struct StatisticsTree {
  stats_tree* tree = nullptr;
  Tally tally{};
  bool awaits_draw = false;
};

int tap = -1;
std::map<stats_tree*, StatisticsTree> trees;

const Tracker* current_tracker() { return session ? session->analysis.tracker() : nullptr; }

void move_counts_to_tree(StatisticsTree& own) {
  const Counts counts = std::exchange(own.tally.counts, {});
  counts.list([&](std::initializer_list<const char*> path, std::uint64_t count) {
    int node = 0;
    for (const char* name : path) {
      if (name != nullptr) node = increase_stat_node(own.tree, name, node, TRUE, static_cast<int>(count));
    }
  });
  for (const auto& [kind, procedure] : counts.procedures) {
    for (const auto& [time, count] : procedure.response_times.all()) {
      const float milliseconds = std::chrono::duration<float, std::milli>(time).count();
      const int parent =
          avg_stat_node_add_value_float(own.tree, Counts::response_heading, 0, TRUE, milliseconds);
      avg_stat_node_add_value_float(own.tree, name_of(kind), parent, FALSE, milliseconds);
    }
  }
}

void settle(StatisticsTree& own) {
  own.tally.settle(current_tracker());
  move_counts_to_tree(own);
}

// A statistics tree has no hook before it is drawn. Listeners are drawn newest first, so a second one serves.
void await_draw(StatisticsTree& own) {
  if (std::exchange(own.awaits_draw, true)) return;
  const auto draw = [](void* data) { guarded([&] { settle(*static_cast<StatisticsTree*>(data)); }); };
  // At exit Wireshark frees this listener before the tree, whose clean-up must not remove it again.
  const auto finish = [](void* data) { static_cast<StatisticsTree*>(data)->awaits_draw = false; };
  GString* error = register_tap_listener(
      "gmm", &own, nullptr, TL_REQUIRES_NOTHING, nullptr,
      [](void*, packet_info*, epan_dissect_t*, const void*, tap_flags_t) { return TAP_PACKET_REDRAW; }, draw,
      finish);
  if (error != nullptr) g_string_free(error, TRUE);
}

void forget(stats_tree* tree) {
  const auto own = trees.find(tree);
  if (own == trees.end()) return;
  if (own->second.awaits_draw) remove_tap_listener(&own->second);
  trees.erase(own);
}

void start(stats_tree* tree) {
  forget(tree);
  for (const char* heading : Counts::headings) {
    const bool has_times = std::string_view(heading) == Counts::response_heading;
    stats_tree_create_node(tree, heading, 0, has_times ? STAT_DT_FLOAT : STAT_DT_INT, TRUE);
  }
}

tap_packet_status on_packet(stats_tree* tree, packet_info* /*pinfo*/, epan_dissect_t* /*dissection*/,
                            const void* data, tap_flags_t /*flags*/) {
  guarded([&] {
    const auto& record = *static_cast<const TapRecord*>(data);
    StatisticsTree& own = trees.try_emplace(tree, StatisticsTree{tree}).first->second;
    own.tally.add(record.entry, record.report, record.new_findings, current_tracker());
    record.first_pass ? await_draw(own) : own.tally.settle(current_tracker());
    move_counts_to_tree(own);
  });
  return TAP_PACKET_REDRAW;
}

}  // namespace

void register_statistics() {
  tap = register_tap("gmm");
  stats_tree_register_plugin("gmm", "gmm", "GMM Procedures and Findings", TL_REQUIRES_NOTHING, on_packet,
                             start, forget);
}

void settle_statistics() {
  for (auto& [tree, own] : trees) {
    settle(own);
    own.tally = {};
  }
}

bool tap_is_wanted() { return have_tap_listener(tap); }

void send_to_tap(packet_info* pinfo, const Entry& entry, const EntryContents& contents) {
  const MessageReport& report = contents.report;
  const bool is_arrow = entry.what == Entry::What::related ? report.subscriber != 0 || !report.imsi.empty()
                                                           : entry.what == Entry::What::message;
  const bool has_findings = !contents.new_findings.empty() || !report.findings.empty();
  if (entry.is_quoted() || (!is_arrow && !has_findings && entry.what != Entry::What::element)) return;
  const std::size_t count = contents.new_findings.size();
  auto* findings = wmem_alloc_array(pinfo->pool, Finding, count);
  std::uninitialized_copy(contents.new_findings.begin(), contents.new_findings.end(), findings);
  const TapRecord record{entry,
                         report,
                         {findings, contents.new_findings.size()},
                         is_arrow ? wmem_strdup(pinfo->pool, label_of(entry, contents).c_str()) : nullptr,
                         !PINFO_FD_VISITED(pinfo)};
  tap_queue_packet(tap, pinfo, std::construct_at(wmem_new(pinfo->pool, TapRecord), record));
}

}  // namespace gmm::plugin
