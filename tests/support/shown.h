#pragma once

#include <map>

#include "support/messages.h"

namespace gmm::test {

/// Gathers what a decode shows, as tshark's "-T fields" would print it, but with numbers in decimal.
class Shown final : public Observer {
 public:
  /// Of a message, or of the element with this name.
  explicit Shown(Bytes octets, const Context& context = {}, std::string_view element = {});

  /// The name is without "gmm.". Several values are joined by commas.
  [[nodiscard]] std::string operator[](const std::string& name) const;

  std::map<std::string, std::string> values;
  /// The last of each name that is on the wire.
  std::map<std::string, Span> spans;
  std::vector<std::string> headings;
  std::vector<Finding> findings;
  /// The furthest bit that anything was shown at.
  std::uint32_t last_bit = 0;

  [[nodiscard]] bool wants_summaries() const override { return true; }
  bool begin_element(const Element& element, Span bits) override;
  void end_element(std::string_view summary) override {
    headings.back() = heading(headings.back(), summary).view();
  }
  void begin_group(const Item& item) override { values.try_emplace(item.name().c_str()); }
  void end_group(Span bits, std::string_view /*summary*/) override {
    last_bit = std::max(last_bit, bits.end());
  }
  void field(const Item& item) override;
  void finding(const Finding& finding) override;
};

}  // namespace gmm::test
