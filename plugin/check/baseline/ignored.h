#pragma once

#include <set>
#include <string>

#include "gmm/finding.h"

namespace gmm::check {

/// How a baseline of behaviour names the elements of session management, by SessionElement.
inline constexpr std::string_view session_names[] = {
    "sm.other",          "sm.nsapi",       "sm.llc_sapi",           "sm.qos",
    "sm.radio_priority", "sm.address",     "sm.linked_transaction", "sm.apn",
    "sm.cause",          "sm.packet_flow", "sm.back_off_timer",     "sm.tear_down"};
inline constexpr std::string_view session_type_name = "sm.type", session_transaction_name = "sm.transaction";

/// What --ignore names: rules, and fields for a comparison with a baseline.
class Ignored {
 public:
  /// Takes a rule, a field, an element, or the part of a field's name before a dot. Returns whether it is
  /// one.
  bool add(const std::string& name);

  [[nodiscard]] bool has(Rule rule) const { return has_rule(info_of(rule).name); }
  [[nodiscard]] bool has_rule(std::string_view name) const { return rules_.contains(name); }
  [[nodiscard]] bool has_field(std::string_view name) const { return fields_.contains(name); }
  /// Whether all that is stored under this name belongs to an element that is ignored.
  [[nodiscard]] bool has_field_by_element(std::string_view name) const {
    return fields_of_elements_.contains(name);
  }
  /// As they were given.
  [[nodiscard]] const std::set<std::string>& names() const { return names_; }

 private:
  std::set<std::string> names_;
  std::set<std::string, std::less<>> rules_, fields_, fields_of_elements_;
};

}  // namespace gmm::check
