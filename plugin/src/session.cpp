#include "session.h"

#include <utility>

namespace gmm::plugin {
namespace {

// No function says so. But two frames that follow a missing one are both 0 s after it, whatever their times.
bool has_frame(packet_info* pinfo, std::uint32_t number) {
  frame_data early = *pinfo->fd;
  early.num = number + 1;
  early.ref_time = 0;
  early.has_ts = 1;
  frame_data late = early;
  ++late.abs_ts.secs;
  return frame_data_compare(pinfo->epan, &early, &late, COL_DELTA_TIME) != 0;
}

tvbuff_t* add_source(Bytes octets, const char* name, tvbuff_t* frame, packet_info* pinfo) {
  const auto* own = static_cast<const std::uint8_t*>(wmem_memdup(pinfo->pool, octets.data(), octets.size()));
  tvbuff_t* source =
      tvb_new_child_real_data(frame, own, static_cast<guint>(octets.size()), static_cast<int>(octets.size()));
  add_new_data_source(pinfo, source, name);
  return source;
}

}  // namespace

void Session::begin_first_pass(std::uint32_t frame, std::optional<Time> time) {
  if (frame <= std::exchange(last_scanned_, frame)) drop_frames_from(frame);
  // Wireshark can only be asked about a frame that has a time.
  last_may_be_dropped_ = time.has_value();
  if (tracker && time) tracker->advance(*time);
}

void Session::begin_later_pass(packet_info* pinfo) {
  if (std::exchange(last_may_be_dropped_, false) && pinfo->num < last_scanned_ &&
      !has_frame(pinfo, last_scanned_))
    drop_frames_from(last_scanned_);
}

void Session::drop_frames_from(std::uint32_t frame) {
  for (; !placements_.empty() && placements_.back().frame >= frame; placements_.pop_back()) {
    if (placements_.back().is_recovered) recoveries.drop_last(placements_.back().frame);
  }
  scanner.hide_frames_from(frame);
  if (tracker) tracker->hide_frames_from(frame);
}

Placement& Session::add(Placement placement, Bytes octets, bool in_frame) {
  if (placement.is_recovered) return placements_.emplace_back(placement);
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
  if (placement.is_recovered) {
    const RecoveredView recovered = recoveries.at(placement.copy);
    return {add_source(recovered.frame,
                       recovered.algorithm != 0                     ? "Deciphered LLC"
                       : placement.what == Placement::What::element ? "Reassembled RLC/MAC"
                                                                    : "Reassembled LLC",
                       frame, pinfo),
            offset, recovered};
  }
  const std::uint8_t* octets = copies_.data() + placement.copy - 1;
  for (GSList* entry = pinfo->data_src; entry != nullptr; entry = entry->next) {
    tvbuff_t* source = get_data_source_tvb(static_cast<data_source*>(entry->data));
    if (tvb_bytes_exist(source, offset, placement.length) &&
        tvb_memeql(source, offset, octets, placement.length) == 0)
      return {source, offset};
  }
  return {add_source({octets, placement.length}, "GMM", frame, pinfo), 0};
}

}  // namespace gmm::plugin
