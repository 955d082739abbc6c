#pragma once

#include "capture.h"
#include "gmm/results.h"

namespace gmm::cli {

/// In an export the nodes stay apart, but lose their real addresses.
class ExportAddresses {
 public:
  std::uint32_t of_radio(const Carriage& carriage) { return of(radio_nodes_, carriage.leg, radio_address); }
  std::uint32_t of_core(const Carriage& carriage) { return of(core_nodes_, carriage.stream, core_address); }

 private:
  using Nodes = std::map<std::uint64_t, std::uint32_t>;

  static std::uint32_t of(Nodes& nodes, std::uint64_t node, std::uint32_t first) {
    return first + 2 * (nodes.try_emplace(node, nodes.size()).first->second % 127);
  }

  Nodes radio_nodes_, core_nodes_;
};

}  // namespace gmm::cli
