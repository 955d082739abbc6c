// The one way in which entries reach the tree, the columns and the tap.
#pragma once

#include "gmm/analysis.h"
#include "tree_builder.h"

namespace gmm::plugin {

/// Shows the entries of one frame, in order.
class FrameDisplay final : public AnalysisListener {
 public:
  /// The offsets of the entries count from the start of `frame`, unless they have a data source of their own.
  FrameDisplay(Analysis& analysis, tvbuff_t* frame, packet_info* pinfo, proto_tree* tree)
      : analysis_(analysis), frame_(frame), pinfo_(pinfo), root_(tree) {}

  void on_entry(const Entry& entry, const EntryContents& contents) override;
  /// The procedures whose outcomes this frame makes final, whatever it holds.
  void show_ended();
  /// On the frame of an RLC block.
  void show_block_links();
  [[nodiscard]] bool has_gmm() const { return has_gmm_; }

 private:
  void look_at_readers();
  void locate(const Entry& entry, const EntryContents& contents);
  void depend_on_sources(const Entry& entry, const RecoveredView& recovered);
  void show_message(const Entry& entry, const EntryContents& contents);
  void show_element(const Entry& entry, const EntryContents& contents);
  void show_unread_frame(const Entry& entry, const EntryContents& contents);
  void show_related(const MessageReport& report);
  void show_tracking(TreeBuilder& builder, const MessageReport& report);
  void open_protocol(const Entry& entry, const EntryContents& contents);
  void add_hidden_fields(const Entry& entry, const EntryContents& contents);

  Analysis& analysis_;
  tvbuff_t* frame_;
  packet_info* pinfo_;
  proto_tree* root_;
  proto_tree* subtree_ = nullptr;
  /// Where the entry at hand lies.
  tvbuff_t* source_ = nullptr;
  int offset_ = 0;
  bool has_gmm_ = false, knows_readers_ = false;
  bool shown_ = false, wants_tree_ = false, wants_columns_ = false, wants_tap_ = false;
};

/// For the named dissectors: the layer is the whole buffer.
void show_alone(const Layer& layer, tvbuff_t* tvb, packet_info* pinfo, proto_tree* tree);

}  // namespace gmm::plugin
