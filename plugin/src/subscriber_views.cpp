// Two ways to look at a subscriber: the flow graph and the conversation filter.
#include "registry.h"
#include "session.h"
#include "statistics.h"

namespace gmm::plugin {
namespace {

void name_node(address& node, const char* name) {
  set_address(&node, AT_STRINGZ, static_cast<int>(std::strlen(name)) + 1, name);
}

// The structs of the flow graph are not in Wireshark's installed headers. Its own graph of all
// frames takes nodes and labels from the packet info, so that is lent ours for one call.
tap_packet_status add_arrow(void* graph, packet_info* pinfo, epan_dissect_t* dissection, const void* data,
                            tap_flags_t flags) {
  const auto& record = *static_cast<const TapRecord*>(data);
  register_analysis* all_frames = sequence_analysis_find_by_name("any");
  if (record.label == nullptr || record.entry.is_copy || all_frames == nullptr) return TAP_PACKET_DONT_REDRAW;

  packet_info lent = *pinfo;
  const bool downlink = record.entry.direction == Direction::downlink;
  const char* other = name_of(party_of(record.entry.related.matter));
  name_node(lent.src, downlink ? "SGSN" : other);
  name_node(lent.dst, downlink ? other : "SGSN");
  lent.net_src = lent.src;
  lent.net_dst = lent.dst;
  // The ends of the arrow show the subscriber's number in place of ports.
  lent.srcport = lent.destport = record.report.subscriber;

  const char* shown = col_get_text(pinfo->cinfo, COL_INFO);
  const char* info = wmem_strdup(pinfo->pool, shown != nullptr ? shown : "");
  const auto replace_info = [&](const char* text) {
    col_clear_fence(pinfo->cinfo, COL_INFO);
    col_add_str(pinfo->cinfo, COL_INFO, text);
  };
  const Boolean writable = col_get_writable(pinfo->cinfo, -1);
  col_set_writable(pinfo->cinfo, -1, TRUE);
  replace_info(record.label);
  const tap_packet_status status =
      sequence_analysis_get_packet_func(all_frames)(graph, &lent, dissection, nullptr, flags);
  replace_info(info);
  col_set_writable(pinfo->cinfo, -1, writable);
  return status;
}

SubscriberId first_subscriber(packet_info* pinfo) {
  if (!session) return 0;
  const auto entries = session->analysis.entries_of(pinfo->num);
  const auto found = std::ranges::find_if(entries, [](const Entry& entry) { return entry.is_tracked; });
  return found != entries.end() ? session->analysis.tracker()->subscriber_of(found->tracked) : 0;
}

bool has_subscriber(packet_info* pinfo) { return first_subscriber(pinfo) != 0; }

char* subscriber_filter(packet_info* pinfo) {
  return g_strdup_printf("gmm.related.subscriber == %u", first_subscriber(pinfo));
}

}  // namespace

void register_flow_graph() {
  register_seq_analysis("gmm", "GMM Flows", protocol_id(), "gmm", TL_REQUIRES_COLUMNS, add_arrow);
}

void register_subscriber_filter() {
  add_conversation_filter<has_subscriber, subscriber_filter>("gmm", "GMM Subscriber");
}

}  // namespace gmm::plugin
