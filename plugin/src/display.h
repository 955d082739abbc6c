// The one way in which messages and elements reach the tree, the columns and the tap.
#pragma once

#include "session.h"
#include "tree_builder.h"

namespace gmm::plugin {

/// Shows the placements of one frame, in order.
class FrameDisplay {
 public:
  FrameDisplay(const Tracker* tracker, packet_info* pinfo, proto_tree* tree);

  /// `decoded` is the message, if the caller has it already.
  void show(const Placement& placement, Located where, const Decoded<Message>* decoded = nullptr);

 private:
  void message(const Placement& placement, Located where, const Decoded<Message>* decoded);
  void element(const Placement& placement, Located where);
  void finish_message(const Placement& placement, TreeBuilder& builder, const MessageReport& report,
                      const Decoded<Message>& decoded);
  MessageReport report_of(const Placement& placement);
  void open_protocol(Located where, int length);
  void label_protocol(std::string_view what, std::string_view details);
  void show_tracking(TreeBuilder& builder, const Placement& placement, const MessageReport& report);
  void flag_violation(const MessageReport& report, const Findings& findings);

  const Tracker* tracker_;
  packet_info* pinfo_;
  proto_tree* root_;
  proto_tree* subtree_ = nullptr;
  SubscriberId subscriber_ = 0;
  bool shown_;
  bool wants_tree_;
  bool wants_columns_;
  bool wants_tap_;
  bool named_carrier_ = false;
};

/// For the named dissectors: the whole buffer is one element's value, or with null, one message.
void show_alone(const Element* element, tvbuff_t* tvb, packet_info* pinfo, proto_tree* tree);

}  // namespace gmm::plugin
