// Wireshark's headers, and all that differs between its versions.
#pragma once

#include <ws_version.h>

#define GMM_WIRESHARK_FROM(major, minor) \
  (WIRESHARK_VERSION_MAJOR * 100 + WIRESHARK_VERSION_MINOR >= (major)*100 + (minor))

// The other headers rely on this one.
#include <epan/packet.h>

#include <epan/conversation_filter.h>
#include <epan/epan_dissect.h>
#include <epan/exceptions.h>
#include <epan/expert.h>
#include <epan/prefs.h>
#include <epan/proto_data.h>
#include <epan/stat_tap_ui.h>
#include <epan/stats_tree.h>
#include <epan/tap.h>
#include <wiretap/wtap.h>
#include <wsutil/filesystem.h>
#include <wsutil/report_message.h>

extern "C" {
#include <epan/dissectors/packet-e212.h>
#include <epan/show_exception.h>

// Exported by libwireshark, but epan/sequence_analysis.h is not among its installed headers.
struct register_analysis;
void register_seq_analysis(const char* name, const char* title, int protocol, const char* tap, unsigned flags,
                           tap_packet_cb packet);
register_analysis* sequence_analysis_find_by_name(const char* name);
tap_packet_cb sequence_analysis_get_packet_func(register_analysis* analysis);
}

#include <cstdint>
#include <type_traits>

namespace gmm::plugin {

#if GMM_WIRESHARK_FROM(4, 4)
using Boolean = bool;
inline constexpr int unregistered = 0;
#else
using Boolean = gboolean;
inline constexpr int unregistered = -1;
#endif

/// Whether a pool is to call again.
using CallsAgain = std::invoke_result_t<wmem_user_cb_t, wmem_allocator_t*, wmem_cb_event_t, void*>;

/// Whether `tshark -T fields` marks the fields that it prints as referenced.
inline constexpr bool marks_printed_fields = GMM_WIRESHARK_FROM(4, 2);

/// Whether a tree that is not shown has its top items even when nothing refers to them.
inline constexpr bool keeps_top_items = !GMM_WIRESHARK_FROM(4, 2);

/// WS_PLUGIN_DESC_DISSECTOR, which 4.2 and later ask for.
inline constexpr std::uint32_t describes_dissector = 1;

inline fvalue_t* value_of(field_info* field) {
#if GMM_WIRESHARK_FROM(4, 2)
  return field->value;
#else
  return &field->value;
#endif
}

/// ASN.1 dissectors register a name once for each type that has such a member. Null for the first.
inline const header_field_info* earlier_namesake_of(const header_field_info& field) {
  return field.same_name_prev_id != -1 ? proto_registrar_get_nth(field.same_name_prev_id) : nullptr;
}

/// What the dissector of a protocol's item was given.
inline tvbuff_t* buffer_of(field_info& protocol) {
#if GMM_WIRESHARK_FROM(4, 2)
  return fvalue_get_protocol(protocol.value);
#else
  // The function for this takes 300 instructions.
  return protocol.value.value.protocol.tvb;
#endif
}

/// An export of the displayed frames then keeps that one too.
inline void depend_on_frame(packet_info* pinfo, std::uint32_t frame) {
#if GMM_WIRESHARK_FROM(4, 2)
  mark_frame_as_depended_upon(pinfo->fd, frame);
#else
  mark_frame_as_depended_upon(pinfo, frame);
#endif
}

template <bool (*Applies)(packet_info*), char* (*Build)(packet_info*)>
void add_conversation_filter(const char* protocol, const char* title) {
#if GMM_WIRESHARK_FROM(4, 2)
  register_conversation_filter(
      protocol, title, [](packet_info* pinfo, void*) -> Boolean { return Applies(pinfo); },
      [](packet_info* pinfo, void*) { return Build(pinfo); }, nullptr);
#else
  register_conversation_filter(
      protocol, title, [](packet_info* pinfo) -> Boolean { return Applies(pinfo) ? TRUE : FALSE; }, Build);
#endif
}

/// Starts a `-z` command, which since 4.6 says whether it did.
template <void (*Start)(const char*)>
auto start_command(const char* argument, void* /*data*/) {
  Start(argument);
#if GMM_WIRESHARK_FROM(4, 6)
  return true;
#endif
}

/// `room` has ITEM_LABEL_LENGTH characters.
inline const char* label_of(field_info& field, char* room) {
  if (field.rep != nullptr) return field.rep->representation;
#if GMM_WIRESHARK_FROM(4, 6)
  proto_item_fill_label(&field, room, nullptr);
#else
  proto_item_fill_label(&field, room);
#endif
  return room;
}

/// Since 4.6 a label knows where its value starts.
inline void mark_label_value([[maybe_unused]] item_label_t& label, [[maybe_unused]] std::size_t length) {
#if GMM_WIRESHARK_FROM(4, 6)
  label.value_pos = 0;
  label.value_len = length;
#endif
}

}  // namespace gmm::plugin
