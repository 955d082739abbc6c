#include "routing.h"

#include "landmarks.h"
#include "registry.h"

namespace gmm::plugin {
namespace {

dissector_handle_t network_service = nullptr;
dissector_handle_t udp = nullptr;
/// In place of Wireshark's.
dissector_handle_t gb_for_scanner = nullptr, gsmtap_for_scanner = nullptr;

// The item is all that the scanner needs.
template <dissector_handle_t* Own>
int take_for_scanner(tvbuff_t* tvb, packet_info* /*pinfo*/, proto_tree* tree, void* /*data*/) {
  proto_tree_add_item(tree, dissector_handle_get_protocol_index(*Own), tvb, 0, -1, ENC_NA);
  return static_cast<int>(tvb_captured_length(tvb));
}

template <dissector_handle_t* Own>
void stand_in_for(const char* protocol) {
  *Own = create_dissector_handle(take_for_scanner<Own>, proto_get_id_by_filter_name(protocol));
}

int take_plain_datagram(tvbuff_t* tvb, packet_info* pinfo, proto_tree* tree, void* data) {
  const Bytes octets = octets_of(tvb);
  const auto plain = octets.size() == tvb_reported_length(tvb) ? as_plain_datagram(octets) : std::nullopt;
  if (!plain) return call_dissector_only(udp, tvb, pinfo, tree, data);
  pinfo->srcport = plain->source_port;
  pinfo->destport = plain->destination_port;
  tvbuff_t* payload = tvb_new_subset_remaining(tvb, static_cast<int>(plain->payload.data() - octets.data()));
  call_dissector_only(plain->kind == LayerKind::ns ? gb_for_scanner : gsmtap_for_scanner, payload, pinfo,
                      tree, nullptr);
  return static_cast<int>(octets.size());
}

// Each datagram is judged by itself, so that no port is taken from another protocol.
Boolean find_gb(tvbuff_t* tvb, packet_info* pinfo, proto_tree* tree, void* /*data*/) {
  if (!is_gb(octets_of(tvb), tvb_reported_length(tvb) - tvb_captured_length(tvb)) || !is_enabled())
    return FALSE;
  return call_dissector_only(network_service, tvb, pinfo, tree, nullptr) != 0;
}

}  // namespace

void register_gb_heuristic() {
  network_service = find_dissector("gprs_ns");
  if (network_service != nullptr)
    heur_dissector_add("udp", find_gb, "Gb on any UDP port", "gmm_gb_udp",
                       proto_get_id_by_filter_name("gprs-ns"), HEURISTIC_ENABLE);
}

void bypass_dissectors() {
  for (const char* table : {"ranap.proc.imsg", "ranap.proc.sout"}) {
    for (const guint procedure : ranap::self_contained_procedures) {
      if (find_dissector_table(table) != nullptr) dissector_change_uint(table, procedure, nullptr);
    }
  }
  constexpr guint udp_number = 17;
  udp = dissector_get_uint_handle(find_dissector_table("ip.proto"), udp_number);
  if (network_service == nullptr || udp == nullptr) return;
  stand_in_for<&gb_for_scanner>("gprs-ns");
  stand_in_for<&gsmtap_for_scanner>("gsmtap");
  dissector_change_uint(
      "ip.proto", udp_number,
      create_dissector_handle(take_plain_datagram, dissector_handle_get_protocol_index(udp)));
}

}  // namespace gmm::plugin
