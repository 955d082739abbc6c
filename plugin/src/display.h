// The one way in which messages and elements reach the tree, the columns and the tap.
#pragma once

#include "session.h"
#include "tree_builder.h"

namespace gmm::plugin {

/// Shows the placements of one frame, in order.
class FrameDisplay {
 public:
  FrameDisplay(const Tracker* tracker, packet_info* pinfo, proto_tree* tree);

  void show(const Placement& placement, const Located& where);
  /// For the first pass: the one decode of the message also serves the tracker.
  void show_new(Placement& placement, const Located& where, TrackerFeed& feed, const Carried& message);

  /// `session_message` is for the tap, on the first pass only.
  void show_related(const Placement& placement, tvbuff_t* frame, Bytes session_message);

 private:
  template <class Track>
  void message(const Placement& placement, const Located& where, Track track);
  void add_summary(const Placement& placement, const Located& where, const MessageReport& report,
                   const Message& message);
  void summarise(const Placement& placement, const MessageReport& report, const Decoded<Message>& decoded);
  void element(const Placement& placement, const Located& where);
  void unread_frame(const Placement& placement, const Located& where);
  MessageReport report_of(MessageId id);
  void open_protocol(const Located& where, int length);
  void label_protocol(std::string_view what, std::string_view details);
  void add_related_fields(const Located& where, const MessageReport& report);
  void show_tracking(TreeBuilder& builder, const MessageReport& report);

  const Tracker* tracker_;
  packet_info* pinfo_;
  proto_tree* root_;
  proto_tree* subtree_ = nullptr;
  /// Of the last message, which also holds for the elements of its carrier.
  SubscriberId subscriber_ = 0;
  MessageId last_message_ = 0;
  bool is_copy_ = false;
  bool shown_;
  bool wants_tree_;
  bool wants_columns_;
  bool wants_tap_;
  bool wants_results_;
  bool in_elements_ = false;
};

/// For the named dissectors: the whole buffer is one element's value, or with null, one message.
void show_alone(const Element* element, tvbuff_t* tvb, packet_info* pinfo, proto_tree* tree);

}  // namespace gmm::plugin
