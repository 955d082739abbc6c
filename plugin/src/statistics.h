// The tap, and what listens to it: `-z gmm,tree`, the flow graph and the conversation filter.
#pragma once

#include "gmm/entry.h"
#include "wireshark.h"

namespace gmm::plugin {

/// Taps run when the frame is dissected, so this has copies.
struct TapRecord {
  Entry entry;
  MessageReport report;
  std::span<const Finding> new_findings;
  /// Null unless it is a message or a related frame.
  const char* label;
  bool first_pass;
};

void register_statistics();
/// Counts what is still waiting, before the session's tracker goes.
void settle_statistics();
[[nodiscard]] bool tap_is_wanted();
void send_to_tap(packet_info* pinfo, const Entry& entry, const EntryContents& contents);

void register_flow_graph();
void register_subscriber_filter();

}  // namespace gmm::plugin
