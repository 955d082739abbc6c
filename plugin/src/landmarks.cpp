#include "landmarks.h"

#include <cstring>
#include <utility>

#include "registry.h"
#include "tree_builder.h"

namespace gmm::plugin {
namespace {

/// What an item gives to its layer.
enum class Take : std::uint8_t {
  none,
  /// The buffer that its dissector was given.
  buffer,
  /// Its own octets.
  item,
  /// Likewise, for a field.
  field,
  /// Its data source, from the item on.
  rest,
  /// Its whole data source, and the bit at which it starts.
  position,
  number,
};

/// What the protocols in the frame's list of layers mean: a set of these.
using Roles = std::uint16_t;
namespace role {
/// The tree is worth a walk.
constexpr Roles carrier = 1 << 0;
/// Likewise, though it carries no message.
constexpr Roles holder = 1 << 1;
constexpr Roles built_in = 1 << 2;
/// May hold Gb that Wireshark has not recognised.
constexpr Roles datagram = 1 << 3;
/// Ends where its datagram does.
constexpr Roles gsmtap = 1 << 4;
constexpr Roles data = 1 << 5;
/// IP within it is a subscriber's.
constexpr Roles tunnel = 1 << 6;
constexpr Roles transport = 1 << 7;
constexpr Roles icmp = 1 << 8;
constexpr Roles circuit_channel = 1 << 9;
constexpr Roles exported = 1 << 10;
/// May show that the HLR refuses a connection.
constexpr Roles stream = 1 << 11;
}  // namespace role

struct Landmark {
  const char* name;
  LayerKind kind;
  Take take;
  bool at_top = false;
};

// clang-format off
constexpr Landmark landmarks[] = {
    {"gsm_a.dtap", LayerKind::layer_3, Take::item},
    {"data", LayerKind::layer_3, Take::item},
    {"udp", LayerKind::udp, Take::rest, true},
    {"fr", LayerKind::frame_relay, Take::buffer, true},
    {"gprs-ns", LayerKind::ns, Take::buffer, true},
    {"bssgp", LayerKind::bssgp, Take::buffer, true},
    {"llcgprs", LayerKind::llc, Take::buffer, true},
    {"gsmtap", LayerKind::gsmtap, Take::rest, true},
    {"sctp", LayerKind::sctp, Take::rest, true},
    {"tcp", LayerKind::tcp, Take::item, true},
    {"m3ua", LayerKind::m3ua, Take::buffer, true},
    {"sccp", LayerKind::sccp, Take::buffer, true},
    {"sua", LayerKind::sua, Take::buffer, true},
    {"rua", LayerKind::rua, Take::buffer, true},
    {"ranap", LayerKind::ranap, Take::buffer, true},
    {"gtp", LayerKind::gtp, Take::rest, true},
    {"gtpv2", LayerKind::gtpv2, Take::rest, true},
    {"gsup", LayerKind::gsup, Take::buffer, true},
    {"tcap", LayerKind::tcap, Take::buffer, true},
    {"gsm_map", LayerKind::tcap, Take::buffer, true},
    {"sndcp", LayerKind::user_plane, Take::none, true},
    {"rrc.UL_DCCH_Message_element", LayerKind::rrc_uplink, Take::rest},
    {"rrc.DL_DCCH_Message_element", LayerKind::rrc_downlink, Take::rest},
    {"rrc.cn_DomainIdentity", LayerKind::rrc_domain, Take::number},
    {"rrc.securityModeComplete_element", LayerKind::rrc_security_mode, Take::none},
    {"mtp3.opc", LayerKind::origin_point_code, Take::number},
    {"mtp3.dpc", LayerKind::destination_point_code, Take::number},
    {"gsm_rlcmac.dl.message_type", LayerKind::rlcmac_control, Take::position},
    {"nas-eps", LayerKind::eps_nas, Take::buffer},
    {"lte-rrc.rat_Type", LayerKind::lte_rat_type, Take::number},
    {"lte-rrc.ueCapabilityRAT_Container", LayerKind::lte_capability_container, Take::field},
    {"lte-rrc.targetRAT_Type", LayerKind::lte_target_type, Take::number},
    {"lte-rrc.targetRAT_MessageContainer", LayerKind::lte_target_container, Take::field},
    {"rrc.GSM_MessageList_item", LayerKind::ps_handover_command, Take::field},
    {"bssgp.ps_ho_cmd", LayerKind::ps_handover_command, Take::field},
};
constexpr const Landmark* plain_data = &landmarks[1];

constexpr std::pair<const char*, Roles> roles[] = {
    {"gsm_a.dtap", role::built_in | role::carrier}, {"data", role::data},
    {"udp", role::datagram}, {"gsmtap", role::gsmtap}, {"fr", role::carrier}, {"sctp", role::transport}, {"tcp", role::stream},
    {"gprs-ns", role::carrier}, {"bssgp", role::carrier}, {"llcgprs", role::carrier},
    {"sccp", role::carrier}, {"sua", role::carrier}, {"rua", role::carrier}, {"ranap", role::carrier},
    {"rrc", role::carrier}, {"gtpv2", role::carrier}, {"gsm_rlcmac", role::carrier},
    {"gtp", role::carrier | role::tunnel}, {"pdcp-lte", role::holder | role::tunnel}, {"pdcp-nr", role::tunnel}, {"rlc", role::tunnel},
    {"gsup", role::holder}, {"tcap", role::holder}, {"gsm_map", role::holder}, {"nas-eps", role::holder}, {"lte_rrc", role::holder},
    // These call LTE RRC without a layer of its own.
    {"s1ap", role::holder}, {"x2ap", role::holder}, {"ngap", role::holder},
    {"exported_pdu", role::exported}, {"icmp", role::icmp}, {"icmpv6", role::icmp},
    {"lapdm", role::circuit_channel}, {"gsm_abis_rsl", role::circuit_channel},
};
// clang-format on

struct Known {
  /// 1 + its place in `landmarks`.
  std::uint8_t landmark;
  Roles roles;
};
/// By field id.
std::vector<Known> known_fields;

Known known(int id) {
  return static_cast<std::size_t>(id) < known_fields.size() ? known_fields[static_cast<std::size_t>(id)]
                                                            : Known();
}

Known& make_known(int id) {
  known_fields.resize(std::max(known_fields.size(), static_cast<std::size_t>(id) + 1));
  return known_fields[static_cast<std::size_t>(id)];
}

/// What the list of the frame's layers tells, without a look at its tree.
struct Outline {
  Roles all = 0;
  Roles last = 0;
  /// The built-in decoder passes a message of one octet on as plain data.
  bool built_in_gave_up = false;
  bool in_icmp_error = false;
  bool in_user_plane = false;

  [[nodiscard]] bool has(Roles any) const { return (all & any) != 0; }
  void add(Roles own) {
    const Roles before = std::exchange(last, own);
    if (own == 0) return;
    if ((own & role::data) != 0) built_in_gave_up |= (before & role::built_in) != 0;
    if ((own & role::icmp) != 0) in_icmp_error |= !has(role::carrier);
    if (has(role::tunnel))
      in_user_plane |= (own & (role::datagram | role::transport | role::stream | role::icmp)) != 0;
    all |= own;
  }
};

Outline outline_of(packet_info* pinfo) {
  Outline outline;
  wmem_list_foreach(
      pinfo->layers,
      [](void* protocol, void* so_far) {
        static_cast<Outline*>(so_far)->add(known(GPOINTER_TO_INT(protocol)).roles);
      },
      &outline);
  return outline;
}

struct Diverted {
  tvbuff_t* message;
  /// The carrier's item at the top of the tree.
  proto_node* after;
};

/// Those of the frame that is being dissected. Wireshark's own store for such data is several times slower.
std::vector<Diverted> diverted_messages;
std::vector<Layer> given_alone;

// The buffers go with the frame's pool, also where a fault has kept the post-dissector from running.
CallsAgain forget_frame(wmem_allocator_t* /*pool*/, wmem_cb_event_t /*event*/, void* /*data*/) {
  diverted_messages.clear();
  given_alone.clear();
  return FALSE;
}

class TreeWalk {
 public:
  TreeWalk(std::vector<Layer>& layers, tvbuff_t* frame, const Outline& outline)
      : layers_(layers),
        frame_(tvb_get_ds_tvb(frame)),
        frame_size_(tvb_captured_length(frame_)),
        missing_from_frame_(tvb_reported_length(frame_) - frame_size_),
        outline_(outline) {}

  /// The data source of the first layer.
  tvbuff_t* first_source = nullptr;

  void run(proto_node* first, std::span<const Diverted> diverted) {
    if (outline_.in_user_plane) return add({LayerKind::user_plane});
    if (outline_.in_icmp_error) add({LayerKind::icmp_error});
    if (outline_.has(role::circuit_channel)) add({LayerKind::circuit_channel});
    for (proto_node* node = first; node != nullptr; node = node->next) {
      visit(node);
      for (; !diverted.empty() && diverted.front().after == node; diverted = diverted.subspan(1))
        add_buffer(LayerKind::layer_3, diverted.front().message);
    }
  }

 private:
  void visit(proto_node* node) {
    const std::uint8_t index = node->finfo != nullptr ? known(node->finfo->hfinfo->id).landmark : 0;
    if (index != 0) {
      const Landmark& landmark = landmarks[index - 1];
      // The scanner reads Gb from NS down, and needs only a message that a probe has deciphered.
      if (has_gb_ && landmark.kind != LayerKind::layer_3) return;
      note(landmark, *node->finfo);
      has_gb_ |= landmark.kind == LayerKind::ns;
      // The scanner reads these by itself, so nothing within them is needed.
      using enum LayerKind;
      if (const LayerKind kind = landmark.kind; kind == layer_3 || kind == ns || kind == bssgp ||
                                                kind == gtp || kind == gtpv2 || kind == gsup ||
                                                kind == tcap || kind == tcp)
        return;
    }
    if (!outline_.has(role::carrier | role::holder)) return;
    for (proto_node* child = node->first_child; child != nullptr; child = child->next) visit(child);
  }

  void note(const Landmark& landmark, field_info& field) {
    if (&landmark == plain_data && (!outline_.built_in_gave_up || field.length != 1)) return;
    // SCTP has an item for each chunk with a payload, and only the first starts at the packet's header.
    if (landmark.kind == LayerKind::sctp && std::exchange(has_sctp_, true)) return;
    switch (landmark.take) {
      case Take::none: return add({landmark.kind});
      case Take::number: return add({.kind = landmark.kind, .value = fvalue_get_uinteger(value_of(&field))});
      case Take::buffer: return add_buffer(landmark.kind, buffer_of(field));
      case Take::item:
        return add_octets(landmark.kind, field.ds_tvb, field.start, field.length, buffer_of(field));
      case Take::field: return add_octets(landmark.kind, field.ds_tvb, field.start, field.length, nullptr);
      case Take::rest: return add_octets(landmark.kind, field.ds_tvb, field.start, INT_MAX, nullptr);
      case Take::position:
        add_octets(landmark.kind, field.ds_tvb, 0, INT_MAX, nullptr);
        layers_.back().value = 8 * static_cast<std::uint32_t>(field.start) +
                               (field.flags & FI_BITS_OFFSET(7)) / FI_BITS_OFFSET(1);
    }
  }

  void add_buffer(LayerKind kind, tvbuff_t* buffer) {
    const guint size = buffer != nullptr ? tvb_captured_length(buffer) : 0;
    if (size == 0) return;
    add_from(tvb_get_ds_tvb(buffer), tvb_raw_offset(buffer),
             {kind, octets_of(buffer), tvb_reported_length(buffer) - size});
  }

  void add_octets(LayerKind kind, tvbuff_t* tvb, int offset, int most, tvbuff_t* buffer) {
    const int size =
        tvb != nullptr && offset >= 0 ? std::min(most, tvb_captured_length_remaining(tvb, offset)) : 0;
    if (size <= 0) return add({kind});
    const Bytes octets(tvb_get_ptr(tvb, offset, size), static_cast<std::size_t>(size));
    add_from(
        tvb, offset,
        {kind, octets, buffer != nullptr ? tvb_reported_length(buffer) - tvb_captured_length(buffer) : 0});
  }

  void add_from(tvbuff_t* source, int offset, Layer layer) {
    if (layers_.empty()) first_source = source;
    layer.offset = static_cast<std::uint32_t>(offset);
    layer.is_in_frame = source == frame_;
    // A dissector's buffer knows what was sent. Some carriers, such as GSMTAP, pass on a buffer that does
    // not, so a layer that ends where a cut frame does is cut too.
    if (layer.uncaptured == 0 && layer.is_in_frame && layer.offset + layer.octets.size() == frame_size_)
      layer.uncaptured = missing_from_frame_;
    add(layer);
  }

  void add(const Layer& layer) { layers_.push_back(layer); }

  std::vector<Layer>& layers_;
  tvbuff_t* frame_;
  guint frame_size_, missing_from_frame_;
  Outline outline_;
  bool has_sctp_ = false;
  bool has_gb_ = false;
};
static_assert(std::is_trivially_destructible_v<TreeWalk>, "Wireshark's exceptions skip destructors");

// Not from packet_info, where Wireshark's GMM decoder puts its own idea of the direction.
Direction direction_in_file(const packet_info* pinfo) {
  guint32 flags = 0;
  if (pinfo->rec->block == nullptr ||
      wtap_block_get_uint32_option_value(pinfo->rec->block, OPT_PKT_FLAGS, &flags) != WTAP_OPTTYPE_SUCCESS)
    return Direction::unknown;
  return PACK_FLAGS_DIRECTION(flags) == PACK_FLAGS_DIRECTION_OUTBOUND  ? Direction::uplink
         : PACK_FLAGS_DIRECTION(flags) == PACK_FLAGS_DIRECTION_INBOUND ? Direction::downlink
                                                                       : Direction::unknown;
}

void add_comments(std::vector<Layer>& layers, const packet_info* pinfo) {
  char* text = nullptr;
  for (guint place = 0; pinfo->rec->block != nullptr &&
                        wtap_block_get_nth_string_option_value(pinfo->rec->block, OPT_COMMENT, place,
                                                               &text) == WTAP_OPTTYPE_SUCCESS;
       ++place)
    layers.push_back({LayerKind::comment, {reinterpret_cast<const std::uint8_t*>(text), std::strlen(text)}});
}

// Wireshark gives a datagram to the protocol of its lower port, which may be the source port of a logger.
bool find_hidden_gsmtap(std::vector<Layer>& layers, tvbuff_t* source, tvbuff_t* frame, packet_info* pinfo,
                        proto_tree* root) {
  static dissector_handle_t gsmtap = dissector_get_default_uint_handle("udp.port", gsmtap_port);
  if (gsmtap == nullptr || layers.empty() || layers[0].kind != LayerKind::udp) return false;
  const Bytes datagram = layers[0].octets, payload = gsmtap_payload_of(datagram);
  if (payload.empty()) return false;
  const auto size = static_cast<int>(payload.size());
  const proto_node* last = root->last_child;
  const Boolean writable = col_get_writable(pinfo->cinfo, -1);
  col_set_writable(pinfo->cinfo, -1, FALSE);
  call_contained(gsmtap,
                 tvb_new_subset_length(
                     source, static_cast<int>(layers[0].offset + (payload.data() - datagram.data())), size),
                 pinfo, root);
  col_set_writable(pinfo->cinfo, -1, writable);
  layers.resize(1);
  TreeWalk(layers, frame, {.all = role::gsmtap | role::carrier}).run(last->next, diverted_messages);
  return true;
}

}  // namespace

std::vector<int> find_landmarks() {
  std::vector<int> wanted;
  // It has namesakes of MTP3's fields. The scanner reads them for much less than their items would cost.
  const int m3ua = proto_get_id_by_filter_name("m3ua");
  for (const Landmark& landmark : landmarks) {
    for (const header_field_info* field = proto_registrar_get_byname(landmark.name); field != nullptr;
         field = earlier_namesake_of(*field)) {
      if (m3ua >= 0 && field->parent == m3ua) continue;
      // Each wanted field costs time in every frame.
      if (!landmark.at_top || !keeps_top_items) wanted.push_back(field->id);
      make_known(field->id).landmark = static_cast<std::uint8_t>(&landmark - landmarks + 1);
    }
  }
  for (const auto& [name, own] : roles) {
    if (const int id = proto_get_id_by_filter_name(name); id >= 0) make_known(id).roles = own;
  }
  return wanted;
}

bool find_layers(std::vector<Layer>& layers, tvbuff_t* frame, packet_info* pinfo, proto_tree* tree) {
  layers.clear();
  const Outline outline = outline_of(pinfo);
  if (tree == nullptr || !outline.has(role::carrier | role::holder | role::gsmtap | role::datagram |
                                      role::transport | role::stream))
    return false;
  bool built_in_ran = outline.has(role::built_in) && diverted_messages.empty();
  proto_tree* root = proto_tree_get_root(tree);
  if (outline.has(role::exported) && !outline.has(role::datagram | role::transport))
    layers.push_back(
        {.kind = LayerKind::exported_pdu, .value = static_cast<std::uint32_t>(direction_in_file(pinfo))});
  TreeWalk walk(layers, frame, outline);
  walk.run(root->first_child, diverted_messages);
  if (!outline.has(role::gsmtap) && find_hidden_gsmtap(layers, walk.first_source, frame, pinfo, root))
    built_in_ran = false;
  diverted_messages.clear();
  add_comments(layers, pinfo);
  return built_in_ran;
}

void note_alone(const Layer& layer, packet_info* pinfo) {
  if (given_alone.empty()) wmem_register_callback(pinfo->pool, forget_frame, nullptr);
  given_alone.push_back(layer);
}

std::span<const Layer> layers_alone() { return given_alone; }

void divert_message(tvbuff_t* message, packet_info* pinfo, proto_tree* tree) {
  if (diverted_messages.empty()) wmem_register_callback(pinfo->pool, forget_frame, nullptr);
  diverted_messages.push_back({message, proto_tree_get_root(tree)->last_child});
}

}  // namespace gmm::plugin
