#include "session.h"

#include <utility>

#include "command_line.h"
#include "display.h"
#include "key_file.h"
#include "piping.h"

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

std::uint32_t interface_of(const packet_info* pinfo) {
  const wtap_rec& frame = *pinfo->rec;
  const bool has_one =
      frame.rec_type == REC_TYPE_PACKET && (frame.presence_flags & WTAP_HAS_INTERFACE_ID) != 0;
  return has_one ? frame.rec_header.packet_header.interface_id : 0;
}

Envelope::Endpoint endpoint(const address& where, std::uint32_t port) {
  return {{static_cast<const std::uint8_t*>(where.data), static_cast<std::size_t>(where.len)}, port};
}

}  // namespace

std::optional<Time> time_of(const packet_info* pinfo) {
  if ((pinfo->presence_flags & PINFO_HAS_TS) == 0) return {};
  constexpr std::int64_t latest = std::chrono::duration_cast<std::chrono::seconds>(Time::max()).count() - 10;
  return std::chrono::seconds(std::clamp<std::int64_t>(pinfo->abs_ts.secs, 0, latest)) +
         Time(pinfo->abs_ts.nsecs);
}

Session::Session(bool tracks, bool trusts_capture, const char* key_path)
    : settings{.tracks = tracks, .trusts_capture = trusts_capture, .is_for_display = true},
      key_file(key_path != nullptr ? key_path : ""),
      analysis(settings) {
  set_up_deciphering(analysis, key_file);
}

void Session::drop_last_frame() {
  analysis.drop_last_frame();
  if (layer_pipe() != nullptr) layer_pipe()->drop();
}

bool Session::first_pass(tvbuff_t* frame, packet_info* pinfo, proto_tree* tree) {
  // A read filter gives the number of a dropped frame to the next one.
  if (pinfo->num <= std::exchange(last_frame_, pinfo->num)) drop_last_frame();
  const Envelope envelope{pinfo->num,
                          time_of(pinfo),
                          endpoint(pinfo->net_src, pinfo->srcport),
                          endpoint(pinfo->net_dst, pinfo->destport),
                          find_layers(layers_, frame, pinfo, tree),
                          interface_of(pinfo)};
  // Wireshark can only be asked about a frame that has a time.
  last_may_be_dropped_ = envelope.time.has_value();
  if (layer_pipe() != nullptr) {
    // The named dissectors have shown theirs already.
    const std::size_t own = layers_.size();
    layers_.insert(layers_.end(), layers_alone().begin(), layers_alone().end());
    layer_pipe()->frame(envelope, layers_);
    layers_.resize(own);
  }
  if (only_pipes()) return false;
  // tshark 4.4 and 4.6 start each frame as displayed, and then see no need to mark it as one that a match
  // depends on. They decide anew when they write. The GUI goes by this flag, so there it must stay.
  if (!layers_.empty() && is_tshark_export()) pinfo->fd->passed_dfilter = 0;
  FrameDisplay display(analysis, tvb_get_ds_tvb(frame), pinfo, proto_tree_get_root(tree));
  analysis.add_frame(envelope, layers_, display);
  display.show_ended();
  return display.has_gmm();
}

bool Session::later_pass(tvbuff_t* frame, packet_info* pinfo, proto_tree* tree) {
  // The last frame may have been dropped too, with no next one to show it.
  if (std::exchange(last_may_be_dropped_, false) && pinfo->num < last_frame_ &&
      !has_frame(pinfo, last_frame_))
    drop_last_frame();
  references_may_change();
  FrameDisplay display(analysis, tvb_get_ds_tvb(frame), pinfo, tree);
  display.show_block_links();
  for (const Entry& entry : analysis.entries_of(pinfo->num))
    analysis.recall(entry, octets_of(tvb_get_ds_tvb(frame)), display);
  display.show_ended();
  references_may_change();
  return display.has_gmm();
}

}  // namespace gmm::plugin
