// The tap that gmm-check reads: `-z gmm,results`.
#pragma once

#include "session.h"

namespace gmm::plugin {

/// What the scanner says of a result's place on its link.
struct Source {
  const Carried* carried = nullptr;
  /// The Iu signal that it came in, if any, and the connection of that.
  const IuSignal* signal = nullptr;
  ConnectionId connection = 0;
};

/// Something that a frame holds. Its views last as long as the frame's dissection.
struct Result {
  Placement placement;
  Bytes octets{};
  RecoveredView recovered{};
  /// Those within it that no earlier sighting had.
  std::span<const Finding> findings{};
  /// There were more than a decode keeps.
  bool has_more_findings = false;
  std::optional<MessageType> type{};
  Direction direction{};
  /// For an element: the message that it came with.
  MessageId companion = 0;
  bool is_first_element = false;
  bool first_pass = false;
  /// Only on the first pass, and if it was asked for.
  const Source* source = nullptr;
};

void register_results();
/// Reports with hindsight, before the session's tracker goes.
void settle_results();

[[nodiscard]] bool results_are_wanted();
/// Nothing reads a tree, a column or expert info.
[[nodiscard]] bool only_results_are_wanted();
[[nodiscard]] bool sources_are_wanted();
/// The results that follow, up to end_sources(), are of this. What it points to must last for the frame's
/// dissection.
void send_source(packet_info* pinfo, const Source& source);
void end_sources();
/// Copies the findings, less those that a copy repeats.
void send_result(packet_info* pinfo, const Result& result, std::span<const Finding> findings, bool is_copy);

}  // namespace gmm::plugin
