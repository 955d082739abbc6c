#include "display.h"

#include <utility>

#include "gmm/catalogue.h"
#include "statistics.h"
#include "tree_builder.h"

namespace gmm::plugin {
namespace {

const char* name_of(Placement::Carrier carrier) {
  constexpr const char* names[] = {"BSSGP", "GTP", "RLC/MAC"};
  return names[static_cast<std::size_t>(carrier)];
}

Bytes octets_at(Located where, std::size_t length) {
  if (length == 0) return {};
  return {tvb_get_ptr(where.tvb, where.offset, static_cast<int>(length)), length};
}

class FrameDisplay {
 public:
  FrameDisplay(const Tracker* tracker, packet_info* pinfo, proto_tree* tree)
      : tracker_(tracker),
        pinfo_(pinfo),
        root_(tree),
        wants_fields_(proto_field_is_referenced(tree, protocol_id()) ||
                      (tree != nullptr && expert_info_is_wanted(tree))),
        wants_columns_(col_get_writable(pinfo->cinfo, COL_INFO)),
        wants_tap_(tap_is_wanted()) {}

  void message(const Placement& placement, Located where) {
    const MessageReport report = report_of(placement);
    Context context = placement.context();
    context.combined = report.combined;
    if (wants_fields_) open_protocol(where, placement.length);
    TreeBuilder builder(where.tvb, where.offset, pinfo_, subtree_, report.subscriber);
    const Bytes octets = octets_at(where, placement.length);
    const auto decoded = decode_message(octets, context, wants_fields_ ? &builder : nullptr);
    const Message& message = decoded.value;
    if (!wants_fields_ && message.has_container && root_ != nullptr) {
      // No field of ours is wanted, but those of RRC may be.
      wants_fields_ = true;
      return this->message(placement, where);
    }
    finish(builder, placement, report, decoded.findings);

    if (!builder.wants_summaries() && !wants_columns_ && !wants_tap_) return;
    const char* name = message.type ? gmm::name_of(*message.type) : "Message without a type";
    const Text details = headline(message);
    if (builder.wants_summaries()) label_protocol(name, details.view());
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

  void element(const Placement& placement, Located where, const char* carrier) {
    const Element& element = *main_elements()[placement.element].element;
    const MessageReport report = report_of(placement);
    if (wants_fields_ && !placement.joins_previous) {
      open_protocol(where, placement.length);
      if (visible()) label_protocol((Text() << "elements in " << carrier).view(), {});
    }
    TreeBuilder builder(where.tvb, where.offset, pinfo_, subtree_,
                        report.subscriber != 0 ? report.subscriber : subscriber_);
    if (wants_fields_ && !std::exchange(named_carrier_, true))
      builder.field({.field = carrier_field, .text = carrier});
    const auto sent = static_cast<std::uint32_t>(placement.length + placement.uncaptured -
                                                 (placement.first_bit != 0 ? 1 : 0));
    Findings findings;
    decode_embedded({&element, {placement.first_bit, 8 * sent}}, octets_at(where, placement.length), findings,
                    wants_fields_ ? &builder : nullptr);
    finish(builder, placement, report, findings);
    if (wants_columns_) flag_violation(report, findings);
    if (wants_tap_) send_to_tap(pinfo_, {}, report, findings);
  }

  void ciphered(tvbuff_t* frame) {
    // No gmm item is made for it: a filter on the protocol finds only what could be read.
    TreeBuilder(frame, 0, pinfo_, root_).field({.field = ciphered_field, .number = 1});
  }

 private:
  [[nodiscard]] bool visible() const { return subtree_ != nullptr && PTREE_DATA(subtree_)->visible; }

  MessageReport report_of(const Placement& placement) {
    MessageReport report = placement.tracked != 0 && tracker_ != nullptr
                               ? tracker_->message(placement.tracked)
                               : MessageReport();
    if (!placement.joins_previous) subscriber_ = report.subscriber;
    return report;
  }

  void open_protocol(Located where, int length) {
    proto_item* item = proto_tree_add_item(root_, protocol_id(), where.tvb, where.offset, length, ENC_NA);
    subtree_ = proto_item_add_subtree(item, protocol_subtree());
    named_carrier_ = false;
  }

  void label_protocol(std::string_view what, std::string_view details) {
    set_label(
        subtree_, pinfo_,
        (Text() << "GPRS Mobility Management, " << what << (details.empty() ? "" : ": ") << details).view());
  }

  void finish(TreeBuilder& builder, const Placement& placement, const MessageReport& report,
              const Findings& findings) {
    if (wants_fields_) {
      if (report.subscriber != 0) tracker_->show(placement.tracked, PINFO_FD_VISITED(pinfo_), builder);
      return;
    }
    for (const Finding& finding : findings) builder.finding(finding);
    for (const Finding& finding : report.findings) builder.finding(finding);
  }

  void flag_violation(const MessageReport& report, const Findings& findings) {
    const auto flag_first = [&](const auto& list) {
      const auto* found = std::find_if(
          list.begin(), list.end(), [](const Finding& finding) { return finding.kind() == Kind::violation; });
      if (found != list.end())
        col_append_str(pinfo_->cinfo, COL_INFO, (Text() << "[violates " << found->clause() << "] ").c_str());
      return found != list.end();
    };
    if (!flag_first(findings)) flag_first(report.findings);
  }

  const Tracker* tracker_;
  packet_info* pinfo_;
  proto_tree* root_;
  proto_tree* subtree_ = nullptr;
  SubscriberId subscriber_ = 0;
  bool wants_fields_;
  bool wants_columns_;
  bool wants_tap_;
  bool named_carrier_ = false;
};
static_assert(std::is_trivially_destructible_v<FrameDisplay> &&
                  std::is_trivially_destructible_v<MessageReport>,
              "Wireshark's exceptions skip destructors");

}  // namespace

void show_frame(const Session& state, std::size_t first, tvbuff_t* frame, packet_info* pinfo,
                proto_tree* tree) {
  const Session::Placements& placements = state.placements();
  if (first == placements.size() || placements[first].frame != pinfo->num) return;
  FrameDisplay display(state.tracker.get(), pinfo, tree);
  for (std::size_t i = first; i < placements.size() && placements[i].frame == pinfo->num; ++i) {
    const Placement& placement = placements[i];
    const Located where = state.locate(placement, frame, pinfo);
    switch (placement.what) {
      case Placement::What::message: display.message(placement, where); break;
      case Placement::What::element: display.element(placement, where, name_of(placement.carrier)); break;
      case Placement::What::ciphered: display.ciphered(frame); break;
    }
  }
}

void show_alone(const Element* element, tvbuff_t* tvb, packet_info* pinfo, proto_tree* tree) {
  const auto captured = std::min<std::size_t>(tvb_captured_length(tvb), longest_message);
  Placement placement{.length = static_cast<std::uint16_t>(captured),
                      .uncaptured = static_cast<std::uint16_t>(
                          std::min<std::size_t>(tvb_reported_length(tvb) - captured, UINT16_MAX)),
                      .replaced = true};
  FrameDisplay display(nullptr, pinfo, tree);
  if (element == nullptr) return display.message(placement, {tvb, 0});
  placement.element = main_index(*element);
  display.element(placement, {tvb, 0}, "a named dissector");
}

}  // namespace gmm::plugin
