#pragma once

#include "gmm/tracker.h"
#include "registry.h"

namespace gmm::plugin {

/// Turns a decode into tree items and expert info. Makes nothing that is neither shown nor referred to.
class TreeBuilder final : public Observer {
 public:
  /// The spans count from `offset` in `tvb`. Without a `parent` there is only expert info.
  TreeBuilder(tvbuff_t* tvb, int offset, packet_info* pinfo, proto_tree* parent);

  /// Whose the findings are, and which of them an earlier sighting had.
  struct Attribution {
    SubscriberId subscriber = 0;
    /// Set for a copy.
    const Tracker* tracker = nullptr;
    MessageId message = 0;
    bool are_repeated = false;
    /// Those of a quotation.
    bool are_dropped = false;
  };
  void attribute_findings(const Attribution& attribution) { attribution_ = attribution; }

  [[nodiscard]] bool wants_summaries() const override { return visible_; }
  bool begin_element(const Element& element, Span bits) override;
  void end_element(std::string_view summary) override;
  void begin_group(const Item& item) override;
  void end_group(Span bits, std::string_view summary) override;
  void field(const Item& item) override;
  void finding(const Finding& finding) override;

 private:
  struct Level {
    proto_tree* tree;
    /// Null for a heading that was left out.
    proto_item* heading;
  };
  struct Place {
    int start;
    int length;
  };

  [[nodiscard]] bool wanted(const RegisteredField& field) const {
    return tree() != nullptr && (visible_ || field.is_wanted());
  }
  [[nodiscard]] proto_tree* tree() const { return levels_.back().tree; }
  [[nodiscard]] Place place_of(Span bits) const;
  void open(const RegisteredField& field, Span bits);
  proto_item* add_value(const Item& item, const RegisteredField& field);
  void decode_container(const Item& item, proto_tree* subtree);
  void add_expert_info(const Finding& finding, const Text& sentence, bool repeated);

  tvbuff_t* tvb_;
  int offset_;
  packet_info* pinfo_;
  Attribution attribution_{};
  bool visible_;
  InlineVector<Level, 8> levels_;
};

/// Like proto_item_set_text, without its format string. For visible trees.
void set_label(proto_item* item, packet_info* pinfo, std::string_view label);

/// Calls one of Wireshark's dissectors. Where that gives up, its fault is shown and the caller goes on.
void call_contained(dissector_handle_t dissector, tvbuff_t* tvb, packet_info* pinfo, proto_tree* tree);

/// Whether anyone reads expert info: the expert dialog, `-z expert`, or a filter on it.
[[nodiscard]] bool expert_info_is_wanted();

}  // namespace gmm::plugin
