// The codec's catalogue and rules as Wireshark's fields and expert info.
#pragma once

#include <vector>

#include "gmm/element.h"
#include "wireshark.h"

namespace gmm::plugin {

struct RegisteredField {
  header_field_info* info = nullptr;
  /// The subtree of a group.
  int subtree = 0;

  /// See command_line.h.
  bool printed = false;

  /// By a filter, a column, a tap or the output.
  [[nodiscard]] bool is_wanted() const { return printed || info->ref_type != HF_REF_TYPE_NONE; }
};

/// Fields that are made together or not at all.
struct FieldSet {
  std::vector<const header_field_info*> fields{};
  /// One of them is printed, or leads to another protocol's fields.
  bool always_wanted = false;

  [[nodiscard]] bool is_wanted() const;

 private:
  mutable std::uint64_t checked_in_ = 0;
  mutable bool wanted_ = false;
};

/// With its heading and every field that can stand under it.
struct RegisteredElement : FieldSet {
  RegisteredField heading{};
};

struct RegisteredRule {
  expert_field* field;
  const expert_field_info* info;
};

[[nodiscard]] int severity_of(const Finding& finding);

void register_protocol();
[[nodiscard]] int protocol_id();
[[nodiscard]] int protocol_subtree();
[[nodiscard]] bool is_enabled();

/// Whether somebody will read the labels and the items that nothing refers to.
[[nodiscard]] bool is_shown(proto_tree* tree);
/// Such as that of the protocol hierarchy.
[[nodiscard]] bool a_tap_reads_the_tree();
[[nodiscard]] bool protocol_item_is_wanted(proto_tree* tree);
/// What is referenced stays the same throughout a first pass: a new filter or tap starts a later one.
void references_may_change();
/// Of the fields that a message has outside its elements.
[[nodiscard]] bool more_than_type_is_wanted();
[[nodiscard]] bool any_element_is_wanted();
[[nodiscard]] bool tracking_is_wanted();

[[nodiscard]] const RegisteredField& registered(const Item& item);
[[nodiscard]] const RegisteredElement& registered(const Element& element);
/// Its rule's field for its severity, or for the one that the user has chosen.
[[nodiscard]] RegisteredRule registered(const Finding& finding);

}  // namespace gmm::plugin
