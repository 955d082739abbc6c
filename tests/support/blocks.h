// RLC/MAC blocks in GSMTAP, written from the figures of TS 44.060.
#pragma once

#include "support/carriers.h"
#include "support/messages.h"

namespace gmm::test {

struct Scheme {
  bool is_egprs;
  /// CS-1 to CS-4, or MCS-1 to MCS-9.
  unsigned number;

  [[nodiscard]] std::size_t data_size() const;
};

struct RlcUnit {
  unsigned bsn = 0;
  bool has_lengths = false;
  bool has_tlli = false;
  bool is_last = false;
  OctetString data{};
};

/// Cuts LLC frames into the units of one flow.
[[nodiscard]] std::vector<RlcUnit> segment(const std::vector<OctetString>& frames, Scheme scheme,
                                           std::optional<std::uint32_t> tlli = {});

struct BlockHeader {
  Direction direction = downlink;
  Scheme scheme{false, 1};
  unsigned tfi = 0;
  /// CPS and SPB
  unsigned puncturing = 0, split = 0;
};
/// MCS-7 to MCS-9 take two units.
[[nodiscard]] Packet data_block(const BlockHeader& header, const std::vector<RlcUnit>& units);

/// For a TLLI, or with `by_uplink_tfi` for the phone that has that flow.
[[nodiscard]] Packet downlink_assignment(std::uint32_t address, unsigned tfi, unsigned timeslot = 7,
                                         bool by_uplink_tfi = false);
[[nodiscard]] Packet uplink_assignment(std::uint32_t tlli, unsigned tfi);

/// The GSMTAP PDU of a block on a packet channel.
[[nodiscard]] Packet on_um(Direction direction, Bytes block, unsigned timeslot = 7);

}  // namespace gmm::test
