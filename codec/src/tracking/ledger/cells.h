// The cells of a capture. Downlink BSSGP does not name its cell; the uplink of the same BVC does.
#pragma once

#include <map>
#include <unordered_map>
#include <vector>

#include "gmm/tracker.h"
#include "tracking/ledger/area.h"

namespace gmm {

[[nodiscard]] inline std::uint64_t bvc_of(const Sighting& sighting) {
  return mix(sighting.leg, sighting.bvci);
}

class Cells {
 public:
  /// Learns what the sighting names, and returns its cell, or 0.
  CellId hear(const Sighting& sighting);
  /// 0 if it is not known.
  [[nodiscard]] Area area_of(const Sighting& sighting) const;
  [[nodiscard]] Area area_of(CellId id) const { return id != 0 ? cells_[id - 1].area : 0; }
  [[nodiscard]] std::optional<Cell> at(CellId id) const;
  /// Each new port of a link leaves its BVCs behind. Those in use are soon learnt again.
  void keep_about(std::size_t entries) {
    if (by_bvc_.size() > entries + 2 * cells_.size()) by_bvc_.clear();
  }

 private:
  struct Known {
    Area area = 0;
    std::optional<std::uint16_t> identity{};

    bool operator==(const Known&) const = default;
    bool operator<(const Known& other) const {
      return std::tie(area, identity) < std::tie(other.area, other.identity);
    }
  };

  std::vector<Known> cells_;
  /// The area of each, as reports give it.
  std::vector<RoutingAreaId> unpacked_;
  std::map<Known, CellId> ids_;
  std::unordered_map<std::uint64_t, CellId> by_bvc_;
};

}  // namespace gmm
