// Finds the flow of each block on the radio interface, and whose it is.
#pragma once

#include <unordered_map>

#include "carriers/radio/block_flow.h"
#include "carriers/radio/rlcmac_control.h"
#include "gmm/tracker.h"

namespace gmm {

/// Where and when a block was seen.
struct BlockPlace {
  std::uint64_t stream = 0;
  std::uint16_t arfcn = 0;
  std::uint8_t timeslot = 0;
  Time time{};
  FrameMark frame{};
};

struct FlowOwner {
  std::uint32_t tlli = 0;
  /// The block or the assignment that named it.
  FrameMark source{};
};

class UmFlows {
 public:
  /// Beyond either limit, the half that has been idle longest goes.
  static constexpr std::size_t most_flows = 4096, most_units = 65536;
  using Sink = FunctionRef<bool(const Assembled&, const std::optional<FlowOwner>&)>;

  void add(const BlockPlace& place, Direction direction, DataUnit unit, Sink sink);
  /// Returns the TLLI that it is for, if that is known.
  std::optional<std::uint32_t> assign(const BlockPlace& place, const Assignment& assignment);

 private:
  struct Flow {
    BlockFlow blocks{};
    std::optional<FlowOwner> owner{};
    /// Since its first block; so the owner also holds for a flow that starts now.
    bool was_assigned = false;
    std::uint16_t arfcn = 0;
    /// Bit 7 stands for timeslot 0.
    std::uint8_t timeslots = 0;
    Time last_time{};
    std::uint64_t last_use = 0;
  };
  /// Flows on other timeslots or carriers may have the same TFI.
  using Namesakes = std::vector<Flow>;

  Namesakes& namesakes(const BlockPlace& place, FlowName name);
  static Flow* nearest(Namesakes& flows, std::uint16_t arfcn, std::uint8_t timeslots);
  static Flow& open(Namesakes& flows);
  void touch(Flow& flow, const BlockPlace& place);
  void make_room();

  std::unordered_map<std::uint64_t, Namesakes> flows_;
  std::uint64_t uses_ = 0;
  std::uint64_t next_count_ = 0;
};

}  // namespace gmm
