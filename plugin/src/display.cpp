#include "display.h"

#include <utility>

#include "command_line.h"
#include "gmm/catalogue.h"
#include "gmm/elements/capability_cache.h"
#include "llc_display.h"
#include "results.h"
#include "statistics.h"

namespace gmm::plugin {
namespace {

static_assert(std::is_trivially_destructible_v<FrameDisplay> &&
                  std::is_trivially_destructible_v<MessageReport> &&
                  std::is_trivially_destructible_v<TrackerFeed> && std::is_trivially_destructible_v<Located>,
              "Wireshark's exceptions skip destructors");

CapabilityCache* capability_cache() {
  static CapabilityCache cache;
  return &cache;
}

Bytes octets_at(const Located& where, std::size_t length) {
  if (length == 0) return {};
  return {tvb_get_ptr(where.tvb, where.offset, static_cast<int>(length)), length};
}

const char* title_of(const Message& message) {
  return message.type ? name_of(*message.type) : "Message without a type";
}

// Unlike col_append_str, this does not walk the column letter by letter.
void append_to_info(packet_info* pinfo, const Text& words) {
  if (!words.empty()) col_append_lstr(pinfo->cinfo, COL_INFO, words.c_str(), COL_ADD_LSTR_TERMINATOR);
}

void flag_violation(Text& info, const MessageReport& report, const Findings& findings) {
  const auto flag_first = [&](const auto& list) {
    const auto* found = std::find_if(
        list.begin(), list.end(), [](const Finding& finding) { return finding.kind() == Kind::violation; });
    if (found != list.end()) info << "[violates " << found->clause() << "] ";
    return found != list.end();
  };
  if (!flag_first(findings)) flag_first(report.findings);
}

// Few messages have anything to show when no field of an element is wanted.
bool has_more_than_elements(const Decoded<Message>& decoded) {
  const Message& message = decoded.value;
  return message.cut || message.has_container || decoded.findings.dropped() != 0 || !message.type ||
         std::any_of(message.parts.begin(), message.parts.end(),
                     [](const Part& part) { return part.row == nullptr; });
}

}  // namespace

FrameDisplay::FrameDisplay(const Tracker* tracker, packet_info* pinfo, proto_tree* tree)
    : tracker_(tracker),
      pinfo_(pinfo),
      root_(tree),
      shown_(is_shown(tree)),
      wants_tree_(proto_field_is_referenced(tree, protocol_id()) ||
                  (tree != nullptr && (expert_info_is_wanted() || a_tap_reads_the_tree()))),
      wants_columns_(col_get_writable(pinfo->cinfo, COL_INFO)),
      wants_tap_(tap_is_wanted()),
      wants_results_(results_are_wanted()) {}

void FrameDisplay::show(const Placement& placement, const Located& where) {
  switch (placement.what) {
    case Placement::What::message:
      return message(placement, where, [](const Decoded<Message>& /*decoded*/) {});
    case Placement::What::element: return element(placement, where);
    case Placement::What::ciphered:
    case Placement::What::other_protocol: return unread_frame(placement, where);
    case Placement::What::related: return show_related(placement, where.tvb, {});
  }
}

// It gets no gmm item either.
void FrameDisplay::show_related(const Placement& placement, tvbuff_t* frame, Bytes session_message) {
  if (wants_results_) send_result(pinfo_, {placement, session_message}, {}, false);
  if (only_results_are_wanted() || (!wants_tree_ && !wants_tap_ && !wants_columns_)) return;
  // Only SM can have a finding.
  const bool has_fields = shown_ || (wants_tree_ && tracking_is_wanted());
  if (!has_fields && !wants_tap_ && !is_session_management(tracker_->related(placement.tracked).matter))
    return;
  const MessageReport report = report_of(placement.tracked);
  if (report.subscriber == 0 && report.imsi.empty()) return;
  TreeBuilder builder(frame, 0, pinfo_, root_);
  builder.release_findings({report.subscriber});
  if (has_fields) {
    tracker_->show(report, PINFO_FD_VISITED(pinfo_), builder);
  } else {
    for (const Finding& finding : report.findings) builder.finding(finding);
  }
  if (wants_tap_)
    send_to_tap(pinfo_, {.tracked = placement.tracked, .direction = report.direction}, report, {});
}

// They repeat what the tracking shows, so that one filter finds GMM and the rest.
void FrameDisplay::add_related_fields(const Located& where, const MessageReport& report) {
  const RegisteredField &number = registered(Item{related_field::subscriber}),
                        &imsi = registered(Item{related_field::imsi});
  if (shown_ || number.is_wanted())
    proto_item_set_hidden(proto_tree_add_uint(subtree_, number.info->id, where.tvb, 0, 0, report.subscriber));
  if ((shown_ || imsi.is_wanted()) && !report.imsi.empty())
    proto_item_set_hidden(proto_tree_add_string(subtree_, imsi.info->id, where.tvb, 0, 0,
                                                (Text() << report.imsi.view()).c_str()));
}

// It gets no gmm item: a filter on the protocol finds only GMM that could be read.
void FrameDisplay::unread_frame(const Placement& placement, const Located& where) {
  TreeBuilder builder(where.tvb, where.offset, pinfo_, root_);
  depend_on_sources(where.recovered, pinfo_);
  show_carriage(placement, where.recovered, builder);
  if (wants_results_) send_result(pinfo_, {placement, {}, where.recovered}, where.recovered.findings, false);
  if (placement.what == Placement::What::ciphered) return;
  Findings findings;
  for (const Finding& finding : where.recovered.findings) {
    builder.finding(finding);
    findings.add(finding);
  }
  if (wants_tap_ && !findings.empty()) send_to_tap(pinfo_, {}, {}, findings);
  pass_to_built_in(placement, where, pinfo_, root_);
}

void FrameDisplay::show_new(Placement& placement, const Located& where, TrackerFeed& feed,
                            const Carried& carried) {
  message(placement, where,
          [&](const Decoded<Message>& decoded) { placement.tracked = feed.add(carried, decoded); });
}

// What depends on the tracker comes after the decode: the reaction, and the details of each finding.
template <class Track>
void FrameDisplay::message(const Placement& placement, const Located& where, Track track) {
  const Bytes octets = octets_at(where, placement.length);
  const bool is_quoted = placement.quoted_in != Quotation::none;
  Context context = placement.context();
  context.omits_reaction = true;
  context.capability_cache = capability_cache();
  in_elements_ = false;
  subtree_ = nullptr;
  if (wants_tree_) open_protocol(where, placement.length);
  TreeBuilder builder(where.tvb, where.offset, pinfo_, subtree_);
  builder.hold_findings(is_quoted || only_results_are_wanted());
  const bool walks = subtree_ != nullptr && (shown_ || any_element_is_wanted());
  auto decoded = decode_message(octets, context, walks ? &builder : nullptr);
  for (const Finding& finding : where.recovered.findings) decoded.findings.add(finding);
  track(decoded);

  // Even where no field of ours is wanted, those of RRC in a container may be.
  if (subtree_ == nullptr && root_ != nullptr && decoded.value.has_container) {
    open_protocol(where, placement.length);
    builder.move_to(subtree_);
  }
  if (walks || (subtree_ != nullptr && has_more_than_elements(decoded))) {
    if (!walks) static_cast<void>(decode_message(octets, context, &builder));
    for (const Finding& finding : where.recovered.findings) builder.finding(finding);
  } else {
    if (subtree_ != nullptr && more_than_type_is_wanted()) {
      show_header(decoded.value, context.mode, builder);
    } else if (subtree_ != nullptr) {
      show_type(decoded.value, builder);
    }
    for (const Finding& finding : decoded.findings) builder.finding(finding);
  }

  const MessageReport report = report_of(placement.tracked);
  depend_on_sources(where.recovered, pinfo_);
  show_carriage(placement, where.recovered, builder);
  context.combined = report.combined;
  if (walks && !is_quoted && !placement.redirected)
    show_reaction(decoded.value, context, {0, static_cast<std::uint32_t>(8 * octets.size())}, builder);
  if (!is_quoted) {
    last_message_ = placement.tracked;
    subscriber_ = report.subscriber;
    is_copy_ = report.duplicate_of != 0;
    if (!only_results_are_wanted()) {
      builder.release_findings({report.subscriber, is_copy_ ? tracker_ : nullptr, placement.tracked});
      show_tracking(builder, report);
      if (subtree_ != nullptr && report.subscriber != 0 && (shown_ || tracking_is_wanted()))
        add_related_fields(where, report);
    }
  }
  if (wants_results_) {
    const Message& message = decoded.value;
    send_result(
        pinfo_,
        {placement,
         octets,
         where.recovered,
         {},
         !is_quoted && decoded.findings.dropped() != 0,
         message.type,
         message.direction},
        is_quoted ? std::span<const Finding>() : std::span(decoded.findings.begin(), decoded.findings.end()),
        is_copy_);
  }
  if (subtree_ != nullptr &&
      (shown_ || (more_than_type_is_wanted() && registered(Item{summary_field}).is_wanted())))
    add_summary(placement, where, report, decoded.value);
  if (shown_ || wants_columns_ || wants_tap_) summarise(placement, report, decoded);
}

void FrameDisplay::add_summary(const Placement& placement, const Located& where, const MessageReport& report,
                               const Message& message) {
  const Text details = headline(message);
  Text line;
  line << (placement.quoted_in != Quotation::none ? "[quoted] "
           : report.duplicate_of != 0             ? "[copy] "
           : report.retransmission_of != 0        ? "[sent again] "
                                                  : "")
       << title_of(message) << (details.empty() ? "" : ": ") << details.view();
  proto_item_set_hidden(proto_tree_add_string(subtree_, registered(Item{summary_field}).info->id, where.tvb,
                                              0, 0, line.c_str()));
}

void FrameDisplay::summarise(const Placement& placement, const MessageReport& report,
                             const Decoded<Message>& decoded) {
  const Message& message = decoded.value;
  const char* name = title_of(message);
  const Text details = headline(message);
  if (placement.quoted_in != Quotation::none) {
    if (shown_) label_protocol((Text() << "quoted " << name).view(), details.view());
    if (wants_columns_) append_to_info(pinfo_, Text() << " [quotes " << name << "] ");
    return;
  }
  if (shown_) label_protocol(name, details.view());
  if (wants_columns_) {
    Text info;
    if (placement.replaced) {
      col_set_str(pinfo_->cinfo, COL_PROTOCOL, "GMM");
      if (placement.is_recovered) info << ' ';
      info << "(GMM) " << name << ' ';
    }
    if (!details.empty()) info << "- " << details.view() << ' ';
    if (placement.redirected) info << "[redirected] ";
    flag_violation(info, report, decoded.findings);
    append_to_info(pinfo_, info);
  }
  if (!wants_tap_) return;
  Findings counted;
  for (const Finding& finding : decoded.findings) {
    if (!is_copy_ || !tracker_->was_reported(placement.tracked, finding)) counted.add(finding);
  }
  send_to_tap(pinfo_, {placement.tracked, name, details.c_str(), message.direction}, report, counted);
}

void FrameDisplay::element(const Placement& placement, const Located& where) {
  const std::string_view carrier = name_of_carrier(placement);
  const MessageReport report = report_of(placement.tracked);
  const bool is_first = !std::exchange(in_elements_, true);
  if (is_first) subtree_ = nullptr;
  if (is_first && wants_tree_) {
    open_protocol(where, placement.length);
    if (shown_) label_protocol((Text() << "elements in " << carrier).view(), {});
  }
  TreeBuilder builder(where.tvb, where.offset, pinfo_, subtree_);
  depend_on_sources(where.recovered, pinfo_);
  builder.release_findings(
      {.subscriber = report.subscriber != 0 ? report.subscriber : subscriber_, .all_repeated = is_copy_});
  if (is_first) builder.field({.field = carrier_field, .text = carrier});
  const bool walks = shown_ || (subtree_ != nullptr && any_element_is_wanted());
  Findings findings;
  decode_embedded(placement.embedded(), octets_at(where, placement.length), findings,
                  walks ? &builder : nullptr, capability_cache());
  if (!walks) {
    for (const Finding& finding : findings) builder.finding(finding);
  }
  show_tracking(builder, report);
  if (wants_columns_) {
    Text info;
    flag_violation(info, report, findings);
    append_to_info(pinfo_, info);
  }
  if (wants_results_) {
    send_result(pinfo_,
                {.placement = placement,
                 .octets = octets_at(where, placement.length),
                 .has_more_findings = findings.dropped() != 0,
                 .companion = last_message_,
                 .is_first_element = is_first},
                {findings.begin(), findings.end()}, is_copy_);
  }
  if (wants_tap_ && !is_copy_)
    send_to_tap(pinfo_, {placement.tracked != 0 ? placement.tracked : last_message_}, report, findings);
}

MessageReport FrameDisplay::report_of(MessageId id) {
  if (id == 0 || tracker_ == nullptr) return {};
  if (may_export()) {
    for (const std::uint32_t frame : tracker_->frames_needed_by(id)) depend_on_frame(pinfo_, frame);
  }
  return tracker_->message(id);
}

void FrameDisplay::open_protocol(const Located& where, int length) {
  // Wireshark leaves out a protocol's item that nothing refers to, but not at the top of the tree.
  subtree_ = root_;
  if (!protocol_item_is_wanted(root_)) return;
  proto_item* item = proto_tree_add_item(root_, protocol_id(), where.tvb, where.offset, length, ENC_NA);
  subtree_ = proto_item_add_subtree(item, protocol_subtree());
}

void FrameDisplay::label_protocol(std::string_view what, std::string_view details) {
  set_label(
      subtree_, pinfo_,
      (Text() << "GPRS Mobility Management, " << what << (details.empty() ? "" : ": ") << details).view());
}

void FrameDisplay::show_tracking(TreeBuilder& builder, const MessageReport& report) {
  if (report.subscriber != 0 && (shown_ || (wants_tree_ && tracking_is_wanted())))
    return tracker_->show(report, PINFO_FD_VISITED(pinfo_), builder);
  for (const Finding& finding : report.findings) builder.finding(finding);
}

void show_alone(const Element* element, tvbuff_t* tvb, packet_info* pinfo, proto_tree* tree) {
  const auto captured = std::min<std::size_t>(tvb_captured_length(tvb), longest_message);
  Placement placement{.length = static_cast<std::uint16_t>(captured), .replaced = true, .alone = true};
  placement.keep({.uncaptured = tvb_reported_length(tvb) - captured});
  if (element != nullptr) {
    placement.what = Placement::What::element;
    placement.element = main_index(*element);
  }
  references_may_change();
  FrameDisplay(nullptr, pinfo, tree).show(placement, {tvb, 0});
}

}  // namespace gmm::plugin
