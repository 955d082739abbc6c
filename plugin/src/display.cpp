#include "display.h"

#include <utility>

#include "command_line.h"
#include "gmm/catalogue.h"
#include "landmarks.h"
#include "statistics.h"

namespace gmm::plugin {
namespace {

using What = Entry::What;

static_assert(std::is_trivially_destructible_v<FrameDisplay>, "Wireshark's exceptions skip destructors");

tvbuff_t* add_source(Bytes octets, const char* name, tvbuff_t* frame, packet_info* pinfo) {
  const auto* own = static_cast<const std::uint8_t*>(wmem_memdup(pinfo->pool, octets.data(), octets.size()));
  tvbuff_t* source =
      tvb_new_child_real_data(frame, own, static_cast<guint>(octets.size()), static_cast<int>(octets.size()));
  add_new_data_source(pinfo, source, name);
  return source;
}

// Few messages have anything to show when no field of an element is wanted.
bool has_more_than_elements(const Message& message, const Findings& findings) {
  return message.cut || message.has_container || findings.dropped() != 0 || !message.type ||
         std::ranges::count(message.parts, nullptr, &Part::row) != 0;
}

}  // namespace

void FrameDisplay::look_at_readers() {
  shown_ = is_shown(root_);
  wants_tree_ = proto_field_is_referenced(root_, protocol_id()) ||
                (root_ != nullptr && (expert_info_is_wanted() || a_tap_reads_the_tree()));
  wants_columns_ = col_get_writable(pinfo_->cinfo, COL_INFO);
  wants_tap_ = tap_is_wanted();
}

void FrameDisplay::on_entry(const Entry& entry, const EntryContents& contents) {
  if (!std::exchange(knows_readers_, true)) look_at_readers();
  has_gmm_ |= entry.what != What::related;
  locate(entry, contents);
  depend_on_sources(entry, contents.recovered);
  switch (entry.what) {
    case What::message: show_message(entry, contents); break;
    case What::element: show_element(entry, contents); break;
    case What::related: show_related(contents.report); break;
    default: show_unread_frame(entry, contents);
  }
  if (wants_columns_ && (entry.what == What::message || entry.what == What::element)) {
    if (entry.what == What::message && !entry.is_quoted() && !entry.is_decoded_elsewhere)
      col_set_str(pinfo_->cinfo, COL_PROTOCOL, "GMM");
    // Unlike col_append_str, this does not walk the column letter by letter.
    if (const Text info = info_of(entry, contents); !info.empty())
      col_append_lstr(pinfo_->cinfo, COL_INFO, info.c_str(), COL_ADD_LSTR_TERMINATOR);
  }
  if (wants_tap_) send_to_tap(pinfo_, entry, contents);
}

// Reassembled and unaligned octets have a data source of their own, which is known again by its content.
void FrameDisplay::locate(const Entry& entry, const EntryContents& contents) {
  offset_ = static_cast<int>(entry.offset);
  source_ = frame_;
  if (entry.is_recovered) {
    source_ = add_source(contents.recovered.frame,
                         contents.recovered.algorithm != 0 ? "Deciphered LLC"
                         : entry.what == What::element     ? "Reassembled RLC/MAC"
                                                           : "Reassembled LLC",
                         frame_, pinfo_);
  }
  if (entry.is_recovered || entry.kept == 0) return;
  for (GSList* known = pinfo_->data_src; known != nullptr; known = known->next) {
    source_ = get_data_source_tvb(static_cast<data_source*>(known->data));
    if (tvb_bytes_exist(source_, offset_, entry.size) &&
        tvb_memeql(source_, offset_, contents.octets.data(), entry.size) == 0)
      return;
  }
  source_ = add_source(contents.octets, "GMM", frame_, pinfo_);
  offset_ = 0;
}

void FrameDisplay::depend_on_sources(const Entry& entry, const RecoveredView& recovered) {
  for (const auto frames : {recovered.blocks, recovered.other_frames}) {
    for (const std::uint32_t frame : frames) {
      if (frame != pinfo_->num) depend_on_frame(pinfo_, frame);
    }
  }
  if (!entry.is_tracked || !may_export()) return;
  for (const std::uint32_t frame : analysis_.tracker()->frames_needed_by(entry.tracked))
    depend_on_frame(pinfo_, frame);
}

void FrameDisplay::show_message(const Entry& entry, const EntryContents& contents) {
  const Message& message = *contents.message;
  subtree_ = nullptr;
  // Even where no field of ours is wanted, those of RRC in a container may be.
  if (wants_tree_ || (root_ != nullptr && message.has_container)) open_protocol(entry, contents);
  TreeBuilder builder(source_, offset_, pinfo_, subtree_);
  builder.attribute_findings({.subscriber = contents.report.subscriber,
                              .tracker = entry.is_copy ? analysis_.tracker() : nullptr,
                              .message = entry.tracked,
                              .are_dropped = entry.is_quoted()});
  const bool walks = wants_tree_ && (shown_ || any_element_is_wanted());
  if (walks || (subtree_ != nullptr && has_more_than_elements(message, contents.findings))) {
    show_contents(entry, contents.octets, builder, analysis_.capability_cache());
    for (const Finding& finding : contents.recovered.findings) builder.finding(finding);
  } else {
    if (subtree_ != nullptr)
      more_than_type_is_wanted() ? show_header(message, entry.mode, builder) : show_type(message, builder);
    for (const Finding& finding : contents.findings) builder.finding(finding);
  }
  show_carriage(entry, contents.recovered, builder);
  if (walks) show_reaction(entry, contents, builder);
  show_tracking(builder, contents.report);
  if (subtree_ != nullptr) add_hidden_fields(entry, contents);
}

// The related fields repeat what the tracking shows, so that one filter finds GMM and the rest.
void FrameDisplay::add_hidden_fields(const Entry& entry, const EntryContents& contents) {
  const auto id_if_wanted = [&](const Field& field) {
    const RegisteredField& known = registered(Item{field});
    return shown_ || known.is_wanted() ? known.info->id : 0;
  };
  const MessageReport& report = contents.report;
  if (report.subscriber != 0 && (shown_ || tracking_is_wanted())) {
    if (const int id = id_if_wanted(related_field::subscriber))
      proto_item_set_hidden(proto_tree_add_uint(subtree_, id, source_, 0, 0, report.subscriber));
    for (const auto& [field, digits] :
         {std::pair{&related_field::imsi, report.imsi.view()}, {&related_field::imei, report.imei.view()}}) {
      if (const int id = digits.empty() ? 0 : id_if_wanted(*field))
        proto_item_set_hidden(proto_tree_add_string(subtree_, id, source_, 0, 0, (Text() << digits).c_str()));
    }
  }
  if (const int id = shown_ || more_than_type_is_wanted() ? id_if_wanted(summary_field) : 0)
    proto_item_set_hidden(
        proto_tree_add_string(subtree_, id, source_, 0, 0, summary_of(entry, contents).c_str()));
}

void FrameDisplay::show_element(const Entry& entry, const EntryContents& contents) {
  if (entry.is_first_element) subtree_ = nullptr;
  if (entry.is_first_element && wants_tree_) open_protocol(entry, contents);
  TreeBuilder builder(source_, offset_, pinfo_, subtree_);
  if (entry.tracked != 0 && !(contents.findings.empty() && contents.report.findings.empty()))
    builder.attribute_findings(
        {.subscriber = analysis_.tracker()->subscriber_of(entry.tracked), .are_repeated = entry.is_copy});
  if (entry.is_first_element) builder.field({.field = carrier_field, .text = name_of(entry.carrier)});
  if (shown_ || (subtree_ != nullptr && any_element_is_wanted())) {
    show_contents(entry, contents.octets, builder, analysis_.capability_cache());
  } else {
    for (const Finding& finding : contents.findings) builder.finding(finding);
  }
  show_tracking(builder, contents.report);
}

// Neither of these two gets a gmm item: a filter on the protocol finds only GMM that could be read.
void FrameDisplay::show_unread_frame(const Entry& entry, const EntryContents& contents) {
  static dissector_handle_t built_in = find_dissector("gsm_a_dtap");
  TreeBuilder builder(source_, offset_, pinfo_, root_);
  show_carriage(entry, contents.recovered, builder);
  for (const Finding& finding : contents.findings) builder.finding(finding);
  if (entry.what == What::ciphered || built_in == nullptr) return;
  pinfo_->link_dir = entry.certain_direction == Direction::uplink ? P2P_DIR_UL : P2P_DIR_DL;
  call_contained(built_in, tvb_new_subset_length(source_, offset_, entry.size), pinfo_, root_);
}

void FrameDisplay::show_related(const MessageReport& report) {
  if (report.subscriber == 0 && report.imsi.empty()) return;
  TreeBuilder builder(frame_, 0, pinfo_, root_);
  builder.attribute_findings({report.subscriber});
  show_tracking(builder, report);
}

void FrameDisplay::show_tracking(TreeBuilder& builder, const MessageReport& report) {
  if ((report.subscriber != 0 || report.related) && (shown_ || (wants_tree_ && tracking_is_wanted())))
    return analysis_.tracker()->show(report, PINFO_FD_VISITED(pinfo_), builder);
  for (const Finding& finding : report.findings) builder.finding(finding);
}

void FrameDisplay::show_ended() {
  const auto ended = analysis_.ended_in(pinfo_->num);
  if (ended.empty() && (PINFO_FD_VISITED(pinfo_) || analysis_.final_in_last_frame().empty())) return;
  if (!std::exchange(knows_readers_, true)) look_at_readers();
  const Tracker& tracker = *analysis_.tracker();
  TreeBuilder builder(frame_, 0, pinfo_, root_);
  if (shown_ || (root_ != nullptr && tracking_is_wanted())) {
    for (const EndedProcedure& procedure : ended) tracker.show(procedure, builder);
  }
  // A later pass shows these on the frames that they are about.
  if (PINFO_FD_VISITED(pinfo_)) return;
  for (const Final& result : analysis_.final_in_last_frame()) {
    builder.attribute_findings({tracker.subscriber_of(result.message)});
    if (result.finding) builder.finding(*result.finding);
  }
}

void FrameDisplay::show_block_links() {
  for (const std::uint32_t frame : analysis_.reassembled_in(pinfo_->num))
    TreeBuilder(frame_, 0, pinfo_, root_).field({.field = recovered_field::reassembled_in, .number = frame});
}

void FrameDisplay::open_protocol(const Entry& entry, const EntryContents& contents) {
  // Wireshark leaves out a protocol's item that nothing refers to, but not at the top of the tree.
  subtree_ = root_;
  if (!protocol_item_is_wanted(root_)) return;
  proto_item* item = proto_tree_add_item(root_, protocol_id(), source_, offset_, entry.size, ENC_NA);
  subtree_ = proto_item_add_subtree(item, protocol_subtree());
  if (shown_)
    set_label(item, pinfo_,
              (Text() << "GPRS Mobility Management, " << title_of(entry, contents).view()).view());
}

void show_alone(const Layer& layer, tvbuff_t* tvb, packet_info* pinfo, proto_tree* tree) {
  static Analysis untracked({.tracks = false, .is_for_display = true});
  references_may_change();
  FrameDisplay display(untracked, tvb, pinfo, tree);
  untracked.add_frame({}, layer, display);
}

}  // namespace gmm::plugin
