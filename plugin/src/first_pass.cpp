#include "first_pass.h"

#include <utility>

#include "command_line.h"
#include "display.h"
#include "results.h"

namespace gmm::plugin {
namespace {

// Tools that drop the time stamps write 0 in each frame; a made-up capture may just start at 0.
std::optional<Time> time_of(Session& state, const packet_info* pinfo) {
  const bool is_zero = pinfo->abs_ts.secs == 0 && pinfo->abs_ts.nsecs == 0;
  const bool follows_zero = std::exchange(state.last_time_was_zero, is_zero);
  if ((pinfo->presence_flags & PINFO_HAS_TS) == 0 || (is_zero && follows_zero)) return {};
  constexpr std::int64_t latest = std::chrono::duration_cast<std::chrono::seconds>(Time::max()).count() - 10;
  return std::chrono::seconds(std::clamp<std::int64_t>(pinfo->abs_ts.secs, 0, latest)) +
         Time(pinfo->abs_ts.nsecs);
}

Envelope::Endpoint endpoint(const address& where, std::uint32_t port) {
  return {{static_cast<const std::uint8_t*>(where.data), static_cast<std::size_t>(where.len)}, port};
}

std::optional<Placement::What> shown_as(const Carried& carried) {
  switch (carried.what) {
    case Carried::What::message: return Placement::What::message;
    case Carried::What::element: return Placement::What::element;
    case Carried::What::ciphered: return Placement::What::ciphered;
    case Carried::What::other_signalling:
    case Carried::What::short_message:
      return carried.recovered != nullptr ? std::optional(Placement::What::other_protocol) : std::nullopt;
    default: return {};
  }
}

Placement& place(Session& state, const Carried& carried, Placement::What what, tvbuff_t* frame) {
  const FrameLayers& found = state.frame_layers;
  const Recovered* recovered = carried.recovered;
  const FrameLayers::Source source =
      recovered != nullptr ? FrameLayers::Source() : found.sources[carried.layer];
  const Bytes whole = recovered != nullptr ? recovered->frame : found.layers[carried.layer].octets;
  // The codec refuses a longer message by its length, so its header is enough.
  const Bytes octets = carried.octets.size() > longest_message ? carried.octets.first(2) : carried.octets;
  Context context = carried.context;
  context.uncaptured += carried.octets.size() - octets.size();

  Placement placement{
      .frame = carried.sighting.frame,
      .offset = source.offset + static_cast<std::uint32_t>(octets.data() - whole.data()),
      .copy = recovered != nullptr ? state.recoveries.keep(*recovered, carried.sighting.frame) : 0,
      .length = static_cast<std::uint16_t>(octets.size()),
      .what = what,
      .quoted_in = carried.quoted_in,
      .redirected = carried.sighting.redirected,
      .replaced = !found.built_in_ran || recovered != nullptr,
      .is_recovered = recovered != nullptr,
      .closed = carried.closed};
  placement.keep(context);
  if (what == Placement::What::element) {
    placement.element = main_index(*carried.element.element);
    placement.first_bit = carried.element.bits.start;
    placement.carrier = carried.element_carrier;
  }
  return state.add(placement, what == Placement::What::ciphered ? Bytes() : octets,
                   source.tvb == tvb_get_ds_tvb(frame));
}

}  // namespace

bool scan_frame(Session& state, tvbuff_t* frame, packet_info* pinfo, proto_tree* tree) {
  const std::optional<Time> time = time_of(state, pinfo);
  state.begin_first_pass(pinfo->num, time);
  find_layers(state.frame_layers, frame, pinfo, tree);
  if (state.frame_layers.layers.empty()) return false;
  const Envelope envelope{pinfo->num, time, endpoint(pinfo->net_src, pinfo->srcport),
                          endpoint(pinfo->net_dst, pinfo->destport)};
  const std::span<const Carried> all = state.scanner.scan(envelope, state.frame_layers.layers);
  if (all.empty()) return false;
  // tshark 4.4 and 4.6 start each frame as displayed, and then see no need to mark it as one that a match
  // depends on. They decide anew when they write. The GUI goes by this flag, so there it must stay.
  if (is_tshark_export()) pinfo->fd->passed_dfilter = 0;

  std::optional<TrackerFeed> feed;
  if (state.tracker) feed.emplace(*state.tracker);
  std::optional<FrameDisplay> display;
  const auto open_display = [&]() -> FrameDisplay& {
    return display ? *display : display.emplace(state.tracker.get(), pinfo, proto_tree_get_root(tree));
  };
  bool has_gmm = false;
  const bool sends_sources = feed && sources_are_wanted();
  const IuSignal* signal = nullptr;
  for (const Carried& carried : all) {
    const auto what = shown_as(carried);
    const MessageId tracked = feed && what != Placement::What::message ? feed->add(carried) : 0;
    if (sends_sources) {
      if (carried.what == Carried::What::iu_signal) signal = &carried.signal;
      send_source(pinfo, {&carried, signal, feed->connection()});
    }
    if (what) {
      has_gmm = true;
      Placement& placement = place(state, carried, *what, frame);
      placement.tracked = tracked;
      const Located where = state.locate(placement, frame, pinfo);
      feed&& what == Placement::What::message ? open_display().show_new(placement, where, *feed, carried)
                                              : open_display().show(placement, where);
    }
    if (feed && feed->related() != 0)
      open_display().show_related(state.add_related(pinfo->num, feed->related()), frame,
                                  is_session_management(carried.related.matter) ? carried.octets : Bytes());
  }
  if (sends_sources) end_sources();
  return has_gmm;
}

}  // namespace gmm::plugin
