#include "display.h"

#include <utility>

#include "gmm/catalogue.h"
#include "gmm/message_table.h"
#include "statistics.h"

namespace gmm::plugin {
namespace {

static_assert(std::is_trivially_destructible_v<FrameDisplay> &&
                  std::is_trivially_destructible_v<MessageReport>,
              "Wireshark's exceptions skip destructors");

const char* name_of(Placement::Carrier carrier) {
  constexpr const char* names[] = {"BSSGP", "GTP", "RLC/MAC", "a named dissector"};
  return names[static_cast<std::size_t>(carrier)];
}

Bytes octets_at(Located where, std::size_t length) {
  if (length == 0) return {};
  return {tvb_get_ptr(where.tvb, where.offset, static_cast<int>(length)), length};
}

// Most filters name a few fields, so most messages need not be walked a second time.
bool body_is_wanted(const Decoded<Message>& decoded) {
  const Message& message = decoded.value;
  if (message.cut || message.has_container || decoded.findings.dropped() != 0 || !message.type) return true;
  const bool any_element = any_element_is_wanted();
  const auto is_wanted = [&](const Part& part) {
    return part.row == nullptr || (any_element && registered(*part.row->element).is_wanted());
  };
  return std::any_of(message.parts.begin(), message.parts.end(), is_wanted) ||
         (any_element && reaction_to(message));
}

}  // namespace

FrameDisplay::FrameDisplay(const Tracker* tracker, packet_info* pinfo, proto_tree* tree)
    : tracker_(tracker),
      pinfo_(pinfo),
      root_(tree),
      shown_(is_shown(tree)),
      wants_tree_(proto_field_is_referenced(tree, protocol_id()) ||
                  (tree != nullptr && expert_info_is_wanted())),
      wants_columns_(col_get_writable(pinfo->cinfo, COL_INFO)),
      wants_tap_(tap_is_wanted()) {}

void FrameDisplay::show(const Placement& placement, Located where, const Decoded<Message>* decoded) {
  switch (placement.what) {
    case Placement::What::message: return message(placement, where, decoded);
    case Placement::What::element: return element(placement, where);
    // It gets no gmm item: a filter on the protocol finds only what could be read.
    case Placement::What::ciphered:
      return TreeBuilder(where.tvb, 0, pinfo_, root_).field({.field = ciphered_field, .number = 1});
  }
}

void FrameDisplay::message(const Placement& placement, Located where, const Decoded<Message>* decoded) {
  const Bytes octets = octets_at(where, placement.length);
  if (decoded == nullptr && !shown_) {
    const auto own = decode_message(octets, placement.context());
    return message(placement, where, &own);
  }
  const MessageReport report = report_of(placement);
  Context context = placement.context();
  context.combined = report.combined;
  // Even where no field of ours is wanted, those of RRC in a container may be.
  if (wants_tree_ || (root_ != nullptr && decoded->value.has_container))
    open_protocol(where, placement.length);
  TreeBuilder builder(where.tvb, where.offset, pinfo_, subtree_, report.subscriber);
  if (shown_ || (subtree_ != nullptr && body_is_wanted(*decoded))) {
    return finish_message(placement, builder, report, decode_message(octets, context, &builder));
  }
  if (subtree_ != nullptr) show_header(decoded->value, context.mode, builder);
  for (const Finding& finding : decoded->findings) builder.finding(finding);
  finish_message(placement, builder, report, *decoded);
}

void FrameDisplay::finish_message(const Placement& placement, TreeBuilder& builder,
                                  const MessageReport& report, const Decoded<Message>& decoded) {
  show_tracking(builder, placement, report);
  if (!shown_ && !wants_columns_ && !wants_tap_) return;
  const Message& message = decoded.value;
  const char* name = message.type ? gmm::name_of(*message.type) : "Message without a type";
  const Text details = headline(message);
  if (shown_) label_protocol(name, details.view());
  if (wants_columns_) {
    if (placement.replaced) {
      col_set_str(pinfo_->cinfo, COL_PROTOCOL, "GMM");
      col_append_str(pinfo_->cinfo, COL_INFO, (Text() << "(GMM) " << name << ' ').c_str());
    }
    if (!details.empty())
      col_append_str(pinfo_->cinfo, COL_INFO, (Text() << "- " << details.view() << ' ').c_str());
    flag_violation(report, decoded.findings);
  }
  if (wants_tap_)
    send_to_tap(pinfo_, {placement.tracked, name, details.c_str(), message.direction}, report,
                decoded.findings);
}

void FrameDisplay::element(const Placement& placement, Located where) {
  const Element& element = *main_elements()[placement.element].element;
  const char* carrier = name_of(placement.carrier);
  const MessageReport report = report_of(placement);
  if (wants_tree_ && !placement.joins_previous) {
    open_protocol(where, placement.length);
    if (shown_) label_protocol((Text() << "elements in " << carrier).view(), {});
  }
  TreeBuilder builder(where.tvb, where.offset, pinfo_, subtree_,
                      report.subscriber != 0 ? report.subscriber : subscriber_);
  if (!std::exchange(named_carrier_, true)) builder.field({.field = carrier_field, .text = carrier});
  const auto sent = static_cast<std::uint32_t>(placement.length + placement.uncaptured -
                                               (placement.first_bit != 0 ? 1 : 0));
  const bool walks = shown_ || (subtree_ != nullptr && any_element_is_wanted());
  Findings findings;
  decode_embedded({&element, {placement.first_bit, 8 * sent}}, octets_at(where, placement.length), findings,
                  walks ? &builder : nullptr);
  if (!walks)
    std::for_each(findings.begin(), findings.end(),
                  [&](const Finding& finding) { builder.finding(finding); });
  show_tracking(builder, placement, report);
  if (wants_columns_) flag_violation(report, findings);
  if (wants_tap_) send_to_tap(pinfo_, {}, report, findings);
}

MessageReport FrameDisplay::report_of(const Placement& placement) {
  MessageReport report =
      placement.tracked != 0 && tracker_ != nullptr ? tracker_->message(placement.tracked) : MessageReport();
  if (!placement.joins_previous) subscriber_ = report.subscriber;
  return report;
}

void FrameDisplay::open_protocol(Located where, int length) {
  proto_item* item = proto_tree_add_item(root_, protocol_id(), where.tvb, where.offset, length, ENC_NA);
  subtree_ = proto_item_add_subtree(item, protocol_subtree());
  named_carrier_ = false;
}

void FrameDisplay::label_protocol(std::string_view what, std::string_view details) {
  set_label(
      subtree_, pinfo_,
      (Text() << "GPRS Mobility Management, " << what << (details.empty() ? "" : ": ") << details).view());
}

void FrameDisplay::show_tracking(TreeBuilder& builder, const Placement& placement,
                                 const MessageReport& report) {
  if (report.subscriber != 0 && (shown_ || (wants_tree_ && tracking_is_wanted()))) {
    return tracker_->show(placement.tracked, PINFO_FD_VISITED(pinfo_), builder);
  }
  for (const Finding& finding : report.findings) builder.finding(finding);
}

void FrameDisplay::flag_violation(const MessageReport& report, const Findings& findings) {
  const auto flag_first = [&](const auto& list) {
    const auto* found = std::find_if(
        list.begin(), list.end(), [](const Finding& finding) { return finding.kind() == Kind::violation; });
    if (found != list.end())
      col_append_str(pinfo_->cinfo, COL_INFO, (Text() << "[violates " << found->clause() << "] ").c_str());
    return found != list.end();
  };
  if (!flag_first(findings)) flag_first(report.findings);
}

void show_alone(const Element* element, tvbuff_t* tvb, packet_info* pinfo, proto_tree* tree) {
  const auto captured = std::min<std::size_t>(tvb_captured_length(tvb), longest_message);
  const auto uncaptured = std::min<std::size_t>(tvb_reported_length(tvb) - captured, UINT16_MAX);
  Placement placement{.length = static_cast<std::uint16_t>(captured),
                      .uncaptured = static_cast<std::uint16_t>(uncaptured),
                      .replaced = true,
                      .carrier = Placement::Carrier::named_dissector};
  if (element != nullptr) {
    placement.what = Placement::What::element;
    placement.element = main_index(*element);
  }
  references_may_change();
  FrameDisplay(nullptr, pinfo, tree).show(placement, {tvb, 0});
}

}  // namespace gmm::plugin
