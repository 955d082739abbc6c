#include "tracking/ledger/cells.h"

namespace gmm {

CellId Cells::hear(const Sighting& sighting) {
  if (sighting.link != Sighting::Link::gb) return 0;
  CellId& id = by_bvc_[bvc_of(sighting)];
  if (!sighting.area) return id;
  const Known named{pack(*sighting.area), sighting.cell_identity};
  if (id != 0 && cells_[id - 1] == named) return id;
  const auto [place, is_new] = ids_.try_emplace(named, static_cast<CellId>(cells_.size() + 1));
  if (is_new) {
    cells_.push_back(named);
    unpacked_.push_back(unpack(named.area));
  }
  return id = place->second;
}

Area Cells::area_of(const Sighting& sighting) const {
  if (sighting.area) return pack(*sighting.area);
  const auto found = sighting.link == Sighting::Link::gb ? by_bvc_.find(bvc_of(sighting)) : by_bvc_.end();
  return found != by_bvc_.end() && found->second != 0 ? cells_[found->second - 1].area : 0;
}

std::optional<Cell> Cells::at(CellId id) const {
  if (id == 0 || id > cells_.size()) return {};
  const Known& known = cells_[id - 1];
  return known.identity ? std::optional(Cell{unpacked_[id - 1], *known.identity}) : std::nullopt;
}

Text name_of(const Cell& cell) {
  Text text;
  return text << cell.area << ", CI " << cell.identity;
}

}  // namespace gmm
