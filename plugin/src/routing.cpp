#include "routing.h"

#include "landmarks.h"
#include "registry.h"

namespace gmm::plugin {
namespace {

dissector_handle_t network_service = nullptr;

// The item is all that the scanner needs.
int take_for_scanner(tvbuff_t* tvb, packet_info* /*pinfo*/, proto_tree* tree, void* /*data*/) {
  proto_tree_add_item(tree, dissector_handle_get_protocol_index(network_service), tvb, 0, -1, ENC_NA);
  return static_cast<int>(tvb_captured_length(tvb));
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
  // TS 25.413 9.3.6: Iu release, security mode, Common ID, Initial UE Message, Direct Transfer
  for (const char* table : {"ranap.proc.imsg", "ranap.proc.sout"}) {
    for (const guint procedure : {1, 6, 15, 19, 20}) {
      if (find_dissector_table(table) != nullptr) dissector_change_uint(table, procedure, nullptr);
    }
  }
  if (network_service == nullptr) return;
  const int protocol = dissector_handle_get_protocol_index(network_service);
  network_service = create_dissector_handle(take_for_scanner, protocol);
  // Wireshark's two, and Osmocom's
  for (const guint port : {2157, 19999, 23000}) {
    dissector_handle_t present = dissector_get_uint_handle(find_dissector_table("udp.port"), port);
    if (present != nullptr && dissector_handle_get_protocol_index(present) == protocol)
      dissector_change_uint("udp.port", port, network_service);
  }
}

}  // namespace gmm::plugin
