#include "landmarks.h"

#include <algorithm>
#include <array>
#include <vector>

namespace gmm::plugin {
namespace {

struct NamedLandmark {
  const char* name;
  Landmark landmark;
  bool at_top = false;
};

// clang-format off
constexpr NamedLandmark named_landmarks[] = {
    {"gsm_a.dtap", Landmark::dtap},
    {"data", Landmark::data},
    {"bssgp", Landmark::bssgp, true},
    {"llcgprs", Landmark::llc, true},
    {"gsmtap", Landmark::gsmtap, true},
    {"sccp", Landmark::sccp, true},
    {"sua", Landmark::sua, true},
    {"rua", Landmark::rua, true},
    {"ranap", Landmark::ranap},
    {"rrc.UL_DCCH_Message_element", Landmark::rrc_uplink},
    {"rrc.DL_DCCH_Message_element", Landmark::rrc_downlink},
    {"rrc.securityModeComplete_element", Landmark::rrc_security_mode},
    {"mtp3.opc", Landmark::origin_point_code},
    {"mtp3.dpc", Landmark::destination_point_code},
    {"m3ua.protocol_data_opc", Landmark::origin_point_code},
    {"m3ua.protocol_data_dpc", Landmark::destination_point_code},
    {"gtp.ms_network_cap_content_len", Landmark::gtp_capability_length},
    {"gtpv2.mm_context_ms_net_cap_len", Landmark::gtpv2_capability_length},
    {"gtpv2.mm_context_drx", Landmark::gtpv2_drx},
    {"gsm_rlcmac.dl.nas_container_for_ps_ho_length", Landmark::rlcmac_container_length},
};
// clang-format on

constexpr const char* layer_names[] = {"gsm_a.dtap", "bssgp", "llcgprs", "sccp",  "sua",       "rua",
                                       "ranap",      "rrc",   "gtp",     "gtpv2", "gsm_rlcmac"};

/// By field id.
std::vector<Landmark> landmarks;
std::array<int, std::size(layer_names)> layer_ids;

}  // namespace

void want_landmarks(dissector_handle_t post_dissector) {
  GArray* wanted = g_array_new(FALSE, FALSE, sizeof(int));
  for (const auto& [name, landmark, at_top] : named_landmarks) {
    // ASN.1 dissectors register a name once for each type that has such a member.
    for (const header_field_info* field = proto_registrar_get_byname(name); field != nullptr;
         field = field->same_name_prev_id != -1 ? proto_registrar_get_nth(field->same_name_prev_id)
                                                : nullptr) {
      // Each wanted field costs time in every frame.
      if (!at_top || !keeps_top_items) g_array_append_vals(wanted, &field->id, 1);
      const auto index = static_cast<std::size_t>(field->id);
      landmarks.resize(std::max(landmarks.size(), index + 1));
      landmarks[index] = landmark;
    }
  }
  set_postdissector_wanted_hfids(post_dissector, wanted);
  std::transform(std::begin(layer_names), std::end(layer_names), layer_ids.begin(),
                 proto_get_id_by_filter_name);
}

Landmark landmark_of(const header_field_info& field) {
  const auto index = static_cast<std::size_t>(field.id);
  return index < landmarks.size() ? landmarks[index] : Landmark::none;
}

Layers layers_of(packet_info* pinfo) {
  static const int data = proto_get_id_by_filter_name("data");
  Layers layers;
  int previous = -1;
  for (wmem_list_frame_t* layer = wmem_list_head(pinfo->layers); layer != nullptr;
       layer = wmem_list_frame_next(layer)) {
    const int id = GPOINTER_TO_INT(wmem_list_frame_data(layer));
    layers.has_landmarks |= std::find(layer_ids.begin(), layer_ids.end(), id) != layer_ids.end();
    layers.dtap_gave_up |= previous == layer_ids[0] && id == data;
    previous = id;
  }
  return layers;
}

}  // namespace gmm::plugin
