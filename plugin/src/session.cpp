#include "session.h"

namespace gmm::plugin {

void Session::begin_first_pass(std::uint32_t frame) {
  while (!placements_.empty() && placements_.back().frame >= frame) placements_.pop_back();
}

const Placement& Session::add(Placement placement, Bytes octets, bool in_frame) {
  if (octets.empty()) {
    placement.offset = 0;
  } else if (!in_frame) {
    placement.copy = static_cast<std::uint32_t>(copies_.size() + 1);
    copies_.insert(copies_.end(), octets.begin(), octets.end());
  }
  return placements_.emplace_back(placement);
}

std::pair<Session::Placements::const_iterator, Session::Placements::const_iterator> Session::placements_of(
    std::uint32_t frame) const {
  const auto first = std::partition_point(placements_.begin(), placements_.end(),
                                          [&](const Placement& one) { return one.frame < frame; });
  return {first,
          std::find_if(first, placements_.end(), [&](const Placement& one) { return one.frame != frame; })};
}

// Reassembled and unaligned octets have a data source of their own, which is known again by its content.
Located Session::locate(const Placement& placement, tvbuff_t* frame, packet_info* pinfo) const {
  const auto offset = static_cast<int>(placement.offset);
  if (placement.copy == 0) return {tvb_get_ds_tvb(frame), offset};
  const std::uint8_t* octets = copies_.data() + placement.copy - 1;
  for (GSList* entry = pinfo->data_src; entry != nullptr; entry = entry->next) {
    tvbuff_t* source = get_data_source_tvb(static_cast<data_source*>(entry->data));
    if (tvb_bytes_exist(source, offset, placement.length) &&
        tvb_memeql(source, offset, octets, placement.length) == 0)
      return {source, offset};
  }
  const auto* own = static_cast<const std::uint8_t*>(wmem_memdup(pinfo->pool, octets, placement.length));
  tvbuff_t* source = tvb_new_child_real_data(frame, own, placement.length, placement.length);
  add_new_data_source(pinfo, source, "GMM");
  return {source, 0};
}

}  // namespace gmm::plugin
