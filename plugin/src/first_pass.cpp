#include "first_pass.h"

#include <utility>

#include "display.h"
#include "landmarks.h"
#include "registry.h"

namespace gmm::plugin {
namespace {

struct Diverted {
  tvbuff_t* message;
  /// The carrier's item at the top of the tree.
  proto_node* after;
  Diverted* next;
};

/// Captured octets within a data source.
struct Stretch {
  tvbuff_t* source = nullptr;
  std::uint32_t offset = 0;
  Bytes octets{};
  std::size_t uncaptured = 0;
};

Stretch stretch_of(tvbuff_t* source, int offset, int length) {
  const int there =
      source != nullptr && offset >= 0 ? std::min(length, tvb_captured_length_remaining(source, offset)) : 0;
  if (there <= 0) return {};
  return {source,
          static_cast<std::uint32_t>(offset),
          {tvb_get_ptr(source, offset, there), static_cast<std::size_t>(there)},
          static_cast<std::size_t>(length - there)};
}

Stretch stretch_of(const field_info& field) { return stretch_of(field.ds_tvb, field.start, field.length); }

/// The octets of a protocol whose item may have been shortened to its header, or left open.
Bytes rest_from(field_info& field) {
  tvbuff_t* own = fvalue_get_protocol(value_of(&field));
  return own != nullptr ? stretch_of(own, 0, INT_MAX).octets : Bytes();
}

/// A protocol's item ends with the capture; its buffer knows what was sent. Some carriers, such as
/// GSMTAP, pass on a buffer that does not, so a message that ends where a cut frame does is cut too.
Stretch protocol_stretch(field_info& field, tvbuff_t* frame) {
  Stretch stretch = stretch_of(field);
  tvbuff_t* own = fvalue_get_protocol(value_of(&field));
  if (own != nullptr) stretch.uncaptured = tvb_reported_length(own) - tvb_captured_length(own);
  if (stretch.uncaptured == 0 && stretch.source == frame &&
      stretch.offset + stretch.octets.size() == tvb_captured_length(frame)) {
    stretch.uncaptured = tvb_reported_length(frame) - tvb_captured_length(frame);
  }
  return stretch;
}

std::uint64_t node_of(const address& where, std::uint32_t port) {
  std::uint64_t node = port;
  for (int i = 0; i < where.len; ++i) node = node * 1000003 + static_cast<const std::uint8_t*>(where.data)[i];
  return mix(node, 0);
}

Time time_of(const packet_info* pinfo) {
  constexpr std::int64_t latest = std::chrono::duration_cast<std::chrono::seconds>(Time::max()).count() - 10;
  return std::chrono::seconds(std::clamp<std::int64_t>(pinfo->abs_ts.secs, 0, latest)) +
         Time(pinfo->abs_ts.nsecs);
}

std::uint64_t leg_of(std::uint64_t one, std::uint64_t other) {
  return mix(std::min(one, other), std::max(one, other));
}

// Walks the tree in order. Each carrier sets up the context of the message that follows it, so the
// chunks of one SCTP packet keep their own connections.
class FrameScanner {
 public:
  FrameScanner(Session& state, tvbuff_t* frame, packet_info* pinfo, proto_tree* root, Layers layers)
      : session_(state),
        tracker_(state.tracker.get()),
        frame_(tvb_get_ds_tvb(frame)),
        pinfo_(pinfo),
        root_(root),
        layers_(layers),
        display_(tracker_, pinfo, root) {
    restart(Sighting::Link::unknown, {});
  }

  bool run(const Diverted* diverted) {
    // What is shown on the way is added behind the last item.
    const proto_node* last = root_->last_child;
    for (proto_node* node = root_->first_child; node != nullptr; node = node != last ? node->next : nullptr) {
      visit(node);
      for (; diverted != nullptr && diverted->after == node; diverted = diverted->next) {
        tvbuff_t* tvb = diverted->message;
        Stretch stretch =
            stretch_of(tvb_get_ds_tvb(tvb), tvb_raw_offset(tvb), static_cast<int>(tvb_captured_length(tvb)));
        stretch.uncaptured = tvb_reported_length(tvb) - tvb_captured_length(tvb);
        message(stretch, true);
      }
    }
    finish_carrier();
    return found_any_;
  }

 private:
  void visit(proto_node* node) {
    const Landmark landmark = node->finfo != nullptr ? landmark_of(*node->finfo->hfinfo) : Landmark::none;
    if (landmark != Landmark::none) note(landmark, *node->finfo);
    // Nothing within these two is needed; their octets are read directly.
    if (landmark == Landmark::dtap || landmark == Landmark::bssgp) return;
    for (proto_node* child = node->first_child; child != nullptr; child = child->next) visit(child);
  }

  void note(Landmark landmark, field_info& field) {
    const auto number = [&] { return fvalue_get_uinteger(value_of(&field)); };
    switch (landmark) {
      case Landmark::dtap: return message(protocol_stretch(field, frame_), false);
      case Landmark::data:
        return layers_.dtap_gave_up && field.length == 1 ? message(protocol_stretch(field, frame_), false)
                                                         : void();
      case Landmark::bssgp: return bssgp(stretch_of(field));
      case Landmark::llc: return llc(stretch_of(field).octets);
      case Landmark::gsmtap: return gsmtap(stretch_of(field).octets);
      case Landmark::rrc_uplink: return rrc(Direction::uplink);
      case Landmark::rrc_downlink: return rrc(Direction::downlink);
      case Landmark::rrc_security_mode:
        return tracker_ != nullptr ? tracker_->observe_security_mode(sighting_) : void();
      case Landmark::sccp: return iu(read_iu_header(IuSignal::Transport::sccp, rest_from(field)));
      case Landmark::sua: return iu(read_iu_header(IuSignal::Transport::sua, rest_from(field)));
      case Landmark::rua: return iu(read_iu_header(IuSignal::Transport::rua, rest_from(field)));
      case Landmark::ranap: return ranap(rest_from(field));
      case Landmark::origin_point_code: origin_ = number(); return;
      case Landmark::destination_point_code: destination_ = number(); return;

      case Landmark::gtp_capability_length:
        return anchored(Anchor::gtp_network_capability_length, field, Placement::Carrier::gtp);
      case Landmark::gtpv2_capability_length:
        return anchored(Anchor::gtpv2_network_capability_length, field, Placement::Carrier::gtp);
      case Landmark::gtpv2_drx: return anchored(Anchor::gtpv2_drx_parameter, field, Placement::Carrier::gtp);
      case Landmark::rlcmac_container_length:
        return anchored(Anchor::rlcmac_nas_container_length, field, Placement::Carrier::rlcmac);
      case Landmark::none: return;
    }
  }

  void restart(Sighting::Link link, const Context& context) {
    finish_carrier();
    context_ = context;

    sighting_ = {.frame = pinfo_->num, .time = time_of(pinfo_), .link = link, .leg = leg_of(from_, to_)};
    carrier_has_tree_ = false;
  }

  void bssgp(const Stretch& stretch) {
    const BssgpPdu pdu = scan_bssgp(stretch.octets);
    restart(Sighting::Link::gb, {.direction = pdu.direction, .mode = Mode::gb});
    bssgp_ = pdu;
    bssgp_stretch_ = stretch;
    if (tracker_ == nullptr) return;
    describe_link(pdu, sighting_);
    // TS 48.016 9.2.10: the BVCI ends the NS header.
    if (stretch.offset >= 2)
      sighting_.bvci = tvb_get_ntohs(stretch.source, static_cast<int>(stretch.offset) - 2);
  }

  // TS 44.064 6.2.2: a UI frame is a command, whose C/R bit is 1 from the SGSN.
  void llc(Bytes frame) {
    if (bssgp_ || frame.empty()) return;
    context_.mode = Mode::gb;
    context_.logged = false;
    context_.likely_direction = (frame[0] & 0x40) != 0 ? Direction::downlink : Direction::uplink;
    sighting_.leg = mix(sighting_.leg, 1);
  }

  void gsmtap(Bytes header) {
    const bool uplink = header.size() > 4 && (header[4] & 0x40) != 0;
    restart(Sighting::Link::phone_log,
            {.direction = uplink ? Direction::uplink : Direction::unknown, .logged = true});
    if (!session_.logger_omits_uplink) context_.likely_direction = Direction::downlink;
  }

  void rrc(Direction direction) {
    context_ = {.direction = direction, .mode = Mode::iu};
    sighting_.leg = mix(sighting_.leg, 2);
  }

  void ranap(Bytes pdu) {
    if (!signal_) iu({});
    read_ranap(pdu, *signal_, sighting_);
    complete_signal();
  }

  void iu(const IuSignal& header) {
    restart(Sighting::Link::iu, {.mode = Mode::iu});
    signal_ = header;
    signal_->from = from_;
    signal_->to = to_;
    // Point codes name the nodes whichever association or address a message takes.
    if (origin_ && destination_ && origin_ != destination_) {
      signal_->from = *origin_;
      signal_->to = *destination_;
      sighting_.leg = leg_of(*origin_, *destination_);
    }
  }

  void complete_signal() {
    if (!signal_) return;
    const IuSignal signal = *std::exchange(signal_, std::nullopt);
    context_ = session_.iu_roles.observe(signal);
    if (tracker_ == nullptr) return;

    sighting_.connection = tracker_->observe_signal(sighting_, signal);
    if (sighting_.connection == 0) sighting_.link = Sighting::Link::unknown;
  }

  void finish_carrier() {
    complete_signal();
    if (!bssgp_) return;
    const BssgpPdu pdu = *std::exchange(bssgp_, std::nullopt);
    // Wireshark stops short of LLC in a frame that the capture has cut, and where it misreads an element.
    const bool frame_is_cut = tvb_captured_length(frame_) < tvb_reported_length(frame_);
    if (!carrier_has_tree_ && !pdu.message.empty() && (pdu.missing_octets == 0 || frame_is_cut)) {
      const auto within = static_cast<std::uint32_t>(pdu.message.data() - bssgp_stretch_.octets.data());
      message({bssgp_stretch_.source, bssgp_stretch_.offset + within, pdu.message, pdu.missing_octets}, true);
    }
    if (pdu.ciphered_signalling && !carrier_has_tree_) {
      if (tracker_ != nullptr) tracker_->observe_ciphered(sighting_);
      Placement placement{.frame = pinfo_->num, .what = Placement::What::ciphered};
      keep_and_show(placement, frame_, {});
    }
    for (const EmbeddedElement& embedded : pdu.elements)
      element(embedded, bssgp_stretch_, Placement::Carrier::bssgp, pdu.handover_container);
  }

  void anchored(Anchor anchor, const field_info& field, Placement::Carrier carrier) {
    const Stretch source = stretch_of(field.ds_tvb, 0, INT_MAX);
    const auto bit =
        8 * static_cast<std::uint32_t>(field.start) + (field.flags & FI_BITS_OFFSET(7)) / FI_BITS_OFFSET(1);
    for (const EmbeddedElement& embedded : elements_at(anchor, source.octets, bit))
      element(embedded, source, carrier, {});
  }

  void element(const EmbeddedElement& embedded, const Stretch& carrier, Placement::Carrier kind,
               Bytes handover_container) {
    const std::size_t first = embedded.bits.start / 8;
    if (first > carrier.octets.size()) return;
    const std::size_t whole = (embedded.bits.end() + 7) / 8 - first;
    const Bytes octets = carrier.octets.subspan(first, std::min(whole, carrier.octets.size() - first));
    Placement placement{.frame = pinfo_->num,
                        .offset = carrier.offset + static_cast<std::uint32_t>(first),
                        .length = static_cast<std::uint16_t>(octets.size()),
                        .uncaptured = static_cast<std::uint16_t>(whole - octets.size()),
                        .what = Placement::What::element,
                        .element = main_index(*embedded.element),
                        .first_bit = static_cast<std::uint8_t>(embedded.bits.start % 8),
                        .carrier = kind,
                        .joins_previous = std::exchange(carrier_has_tree_, true)};
    if (tracker_ != nullptr && !octets.empty() && octets.data() == handover_container.data()) {
      placement.tracked =
          tracker_->observe_handover(sighting_, decode<NasContainerForPsHo>(octets).value, {5, 3});
    }
    keep_and_show(placement, carrier.source, octets);
  }

  void message(const Stretch& stretch, bool replaced) {
    if (stretch.octets.empty() || !is_gmm(stretch.octets[0])) return;
    complete_signal();
    // The codec refuses a longer message by its length, so its header is enough.
    const Bytes octets = stretch.octets.size() > longest_message ? stretch.octets.first(2) : stretch.octets;
    const std::size_t uncaptured =
        std::min<std::size_t>(stretch.uncaptured + stretch.octets.size() - octets.size(), UINT16_MAX);
    Placement placement{.frame = pinfo_->num,
                        .offset = stretch.offset,
                        .length = static_cast<std::uint16_t>(octets.size()),
                        .uncaptured = static_cast<std::uint16_t>(uncaptured),
                        .direction = context_.direction,
                        .likely_direction = context_.likely_direction,
                        .mode = context_.mode,
                        .logged = context_.logged,
                        .replaced = replaced};
    const auto decoded = decode_message(octets, placement.context());
    sighting_.direction_certain = context_.direction != Direction::unknown;
    session_.logger_omits_uplink |=
        context_.logged && !sighting_.direction_certain && decoded.value.direction == Direction::uplink;
    if (tracker_ != nullptr) placement.tracked = tracker_->observe(sighting_, decoded, octets);
    keep_and_show(placement, stretch.source, octets, &decoded);
    carrier_has_tree_ = true;
  }

  void keep_and_show(const Placement& placement, tvbuff_t* source, Bytes octets,
                     const Decoded<Message>* decoded = nullptr) {
    found_any_ = true;
    const Placement& kept = session_.add(placement, octets, source == frame_);
    display_.show(kept, session_.locate(kept, frame_, pinfo_), decoded);
  }

  Session& session_;
  Tracker* tracker_;
  tvbuff_t* frame_;
  packet_info* pinfo_;
  proto_tree* root_;
  Layers layers_;
  FrameDisplay display_;
  bool found_any_ = false;

  Context context_;
  Sighting sighting_;
  std::uint64_t from_ = node_of(pinfo_->net_src, pinfo_->srcport);
  std::uint64_t to_ = node_of(pinfo_->net_dst, pinfo_->destport);
  std::optional<std::uint32_t> origin_, destination_;
  /// Waits for its RANAP message, or for the next carrier.
  std::optional<IuSignal> signal_;

  std::optional<BssgpPdu> bssgp_;
  Stretch bssgp_stretch_;
  bool carrier_has_tree_ = false;
};
static_assert(std::is_trivially_destructible_v<FrameScanner>, "Wireshark's exceptions skip destructors");

Diverted* diverted_messages(packet_info* pinfo) {
  return static_cast<Diverted*>(p_get_proto_data(pinfo->pool, pinfo, protocol_id(), 0));
}

}  // namespace

bool scan_frame(Session& state, tvbuff_t* frame, packet_info* pinfo, proto_tree* tree) {
  state.begin_first_pass(pinfo->num);
  if (state.tracker) state.tracker->advance(time_of(pinfo));
  const Layers layers = layers_of(pinfo);
  return layers.has_landmarks && tree != nullptr &&
         FrameScanner(state, frame, pinfo, proto_tree_get_root(tree), layers).run(diverted_messages(pinfo));
}

void divert_message(tvbuff_t* message, packet_info* pinfo, proto_tree* tree) {
  auto* added = wmem_new(pinfo->pool, Diverted);
  *added = {message, proto_tree_get_root(tree)->last_child, nullptr};
  Diverted* last = diverted_messages(pinfo);
  if (last == nullptr) return p_add_proto_data(pinfo->pool, pinfo, protocol_id(), 0, added);
  while (last->next != nullptr) last = last->next;
  last->next = added;
}

}  // namespace gmm::plugin
