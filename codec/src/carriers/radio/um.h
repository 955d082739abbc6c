#pragma once

#include "base/aging_map.h"
#include "base/recent.h"
#include "carriers/radio/um_flows.h"
#include "carriers/radio/um_phones.h"

namespace gmm {

/// What the radio interface keeps from one block to the next.
struct UmMemory {
  /// A logger may send an LLC frame whole as well as in blocks.
  struct SeenFrame {
    std::uint64_t digest = 0;
    bool was_whole = false;
    Sighting::Link link{};
    std::optional<std::uint32_t> tlli{};
    bool is_presumed = false;
  };
  struct Stream {
    UmPhones phones;
    Recent<SeenFrame, 8> frames;
  };

  UmFlows flows;
  AgingMap<Stream, 1024> streams;
};

}  // namespace gmm
