// The tap, and what listens to it: `-z gmm,tree`, the flow graph and the conversation filter.
#pragma once

#include "session.h"

namespace gmm::plugin {

/// For an element outside a message, only `tracked` is set: to the message that it came with.
struct TappedMessage {
  MessageId tracked = 0;
  const char* name = nullptr;
  const char* details = nullptr;
  Direction direction = Direction::unknown;
};

struct TapRecord {
  TappedMessage message;
  MessageReport report;
  Findings findings;
  /// Taps run after the frame is marked as visited, so the mark is kept from before.
  bool first_pass;
};

void register_statistics();
/// Counts what is still pending, before the session's tracker goes.
void settle_statistics();

[[nodiscard]] bool tap_is_wanted();
void send_to_tap(packet_info* pinfo, TappedMessage message, const MessageReport& report,
                 const Findings& findings);

void register_flow_graph();
void register_subscriber_filter();

}  // namespace gmm::plugin
