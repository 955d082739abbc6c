// The entry points of gmm.so: registration, preferences, and the ways into the display.
#include "command_line.h"
#include "display.h"
#include "guard.h"
#include "landmarks.h"
#include "registry.h"
#include "routing.h"
#include "session.h"
#include "statistics.h"

namespace gmm::plugin {
namespace {

Boolean replace_builtin = FALSE;
Boolean track_procedures = TRUE;
Boolean trust_capture = FALSE;
const char* key_file = nullptr;

dissector_handle_t post_dissector = nullptr;
dissector_handle_t built_in = nullptr;
dissector_handle_t diverter = nullptr;

int dissect_frame(tvbuff_t* tvb, packet_info* pinfo, proto_tree* tree, void* /*data*/) {
  bool has_gmm = false;
  guarded([&] {
    if (!session) return;
    if (PINFO_FD_VISITED(pinfo)) {
      has_gmm = session->later_pass(tvb, pinfo, tree);
      return;
    }
    has_gmm = session->first_pass(tvb, pinfo, tree);
    // tshark keeps this tree for the next frames, and primes the printed fields for each.
    if (tree != nullptr && fields_of_hidden_tree()) proto_tree_set_visible(tree, FALSE);
  });
  return has_gmm ? static_cast<int>(tvb_captured_length(tvb)) : 0;
}

// Stands in for the built-in decoder. It only keeps GMM from it: the post-dissector shows the message.
int divert(tvbuff_t* tvb, packet_info* pinfo, proto_tree* tree, void* data) {
  const bool first_pass = !PINFO_FD_VISITED(pinfo);
  const bool can_show = is_enabled() && (tree != nullptr || !first_pass);
  if (!can_show || !holds_gmm(octets_of(tvb))) {
    return call_dissector_with_data(built_in, tvb, pinfo, tree, data);
  }
  if (first_pass) guarded([&] { divert_message(tvb, pinfo, tree); });
  return static_cast<int>(tvb_captured_length(tvb));
}

void apply_preferences() {
  static bool diverting = false;
  if (built_in == nullptr || diverting == static_cast<bool>(replace_builtin)) return;
  diverting = !diverting;
  for (const char* table : {"llcgprs.sapi", "ranap.nas_pdu"})
    dissector_add_uint(table, 1, diverting ? diverter : built_in);
}

template <int Index>
int dissect_alone(tvbuff_t* tvb, packet_info* pinfo, proto_tree* tree, void* /*data*/) {
  guarded([&] {
    const Layer layer{Index < 0 ? LayerKind::message_alone : LayerKind::element_alone, octets_of(tvb),
                      tvb_reported_length(tvb) - tvb_captured_length(tvb), static_cast<std::uint32_t>(Index)};
    if (layer_pipe() != nullptr) note_alone(layer, pinfo);
    if (!only_pipes()) show_alone(layer, tvb, pinfo, tree);
  });
  return static_cast<int>(tvb_captured_length(tvb));
}

void register_named_dissectors() {
  constexpr dissector_t dissectors[] = {dissect_alone<0>, dissect_alone<1>, dissect_alone<2>,
                                        dissect_alone<3>, dissect_alone<4>, dissect_alone<5>};
  register_dissector("gmm", dissect_alone<-1>, protocol_id());
  for (std::size_t i = 0; i < std::size(dissectors); ++i) {
    for (const char* name : {main_elements()[i].element->name, main_elements()[i].short_name}) {
      register_dissector(wmem_strdup_printf(wmem_epan_scope(), "gmm.%s", name), dissectors[i], protocol_id());
    }
  }
}

void register_everything() {
  guarded(register_protocol);
  module_t* preferences = prefs_register_protocol(protocol_id(), apply_preferences);
  prefs_register_bool_preference(
      preferences, "replace_builtin", "Replace the built-in GMM decoder",
      "Faster on Gb and Iu, but the gsm_a fields of GMM messages are then missing.", &replace_builtin);
  prefs_register_bool_preference(preferences, "track_procedures",
                                 "Follow subscribers through their procedures",
                                 "Links messages, and checks the rules across them.", &track_procedures);
  prefs_register_bool_preference(
      preferences, "trust_capture", "Trust the capture",
      "The capture is complete and exact, and each message arrived, as on a test bench. "
      "Faults that an imperfect capture could explain are then violations.",
      &trust_capture);
  prefs_register_filename_preference(preferences, "key_file", "Key file",
                                     "A table of keys for GEA3 and GEA4. Vectors in the capture need none.",
                                     &key_file, FALSE);
  register_init_routine([] {
    references_may_change();
    guarded([] { session = std::make_unique<Session>(track_procedures, trust_capture, key_file); });
  });
  register_cleanup_routine([] {
    guarded(settle_statistics);
    if (layer_pipe() != nullptr) guarded([] { layer_pipe()->reset(); });
    session.reset();
  });
  post_dissector = create_dissector_handle(dissect_frame, protocol_id());
  register_postdissector(post_dissector);
  register_named_dissectors();
  register_statistics();
  register_piping();
  register_flow_graph();
  register_subscriber_filter();
}

void want_fields() {
  std::vector<int> ids = find_landmarks();
  if (const auto& printed = fields_of_hidden_tree()) ids.insert(ids.end(), printed->begin(), printed->end());
  GArray* wanted = g_array_new(FALSE, FALSE, sizeof(int));
  set_postdissector_wanted_hfids(post_dissector,
                                 g_array_append_vals(wanted, ids.data(), static_cast<guint>(ids.size())));
}

void hand_off() {
  guarded(want_fields);
  built_in = find_dissector("gsm_a_dtap");
  register_gb_heuristic();
  // Without a protocol, the diverter adds no layer to the SM and SMS messages that it passes on.
  diverter = create_dissector_handle(divert, -1);
  apply_preferences();
}

}  // namespace
}  // namespace gmm::plugin

#pragma GCC visibility push(default)
extern "C" {

extern const char plugin_version[] = GMM_VERSION;
extern const int plugin_want_major = WIRESHARK_VERSION_MAJOR;
extern const int plugin_want_minor = WIRESHARK_VERSION_MINOR;

std::uint32_t plugin_describe() { return gmm::plugin::describes_dissector; }

void plugin_register() {
  static const proto_plugin plugin{gmm::plugin::register_everything, gmm::plugin::hand_off};
  proto_register_plugin(&plugin);
}
}
#pragma GCC visibility pop
