// The codec's catalogue and rules as Wireshark's fields and expert info.
#pragma once

#include "gmm/element.h"
#include "wireshark.h"

namespace gmm::plugin {

struct RegisteredField {
  header_field_info* info = nullptr;
  /// The subtree of a group.
  int subtree = 0;

  /// By a filter, a column or a tap.
  [[nodiscard]] bool is_referenced() const { return info->ref_type != HF_REF_TYPE_NONE; }
};

struct RegisteredElement {
  RegisteredField heading{};
  /// Its heading and every field that can stand under it.
  std::span<const header_field_info* const> fields{};
  bool has_container = false;

  [[nodiscard]] bool is_referenced() const;
};

struct RegisteredRule {
  expert_field* field;
  expert_field_info* info;
};

[[nodiscard]] int severity_of(const Finding& finding);

void register_protocol();
[[nodiscard]] int protocol_id();
[[nodiscard]] int protocol_subtree();

[[nodiscard]] const RegisteredField& registered(const Item& item);
[[nodiscard]] const RegisteredElement& registered(const Element& element);
[[nodiscard]] RegisteredRule registered(Rule rule);

}  // namespace gmm::plugin
