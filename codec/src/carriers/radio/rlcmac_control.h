// The messages that say whose a flow of RLC blocks is (TS 44.060 clause 11, TS 44.018 9.1.18).
#pragma once

#include <optional>

#include "gmm/context.h"
#include "gmm/inline_vector.h"

namespace gmm {

struct FlowName {
  Direction direction{};
  std::uint8_t tfi = 0;

  bool operator==(const FlowName&) const = default;
};

struct Assignment {
  FlowName flow{};
  /// The phone, by its TLLI or by a flow that it has.
  std::optional<std::uint32_t> tlli{};
  std::optional<FlowName> addressed_flow{};
  /// Bit 7 stands for timeslot 0. Both are empty where the message does not say.
  std::optional<std::uint8_t> timeslots{};
  std::optional<std::uint16_t> arfcn{};
  /// It names the owner of a flow that is under way.
  bool is_acknowledgement = false;
};

using Assignments = InlineVector<Assignment, 2>;

/// The part of a downlink control message that one block holds.
struct ControlSegment {
  Bytes octets{};
  /// The same in all blocks of a message.
  std::uint8_t transaction = 0;
  /// Counts from 0.
  std::uint8_t number = 0;
  bool is_final = true;
  /// Some loggers leave out the last octet, which is mostly filler.
  bool is_short = false;
};
/// Empty for any other kind of block.
[[nodiscard]] std::optional<ControlSegment> control_segment_in(Bytes block);

/// Of the downlink.
[[nodiscard]] Assignments read_control_block(Bytes block);
/// Of the CCCH.
[[nodiscard]] Assignments read_immediate_assignment(Bytes block);

}  // namespace gmm
