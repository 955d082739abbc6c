// Replaces what names a phone or its user. Equal values stay equal, so the messages still fit together.
#pragma once

#include "gmm/catalogue.h"
#include "gmm/results.h"

namespace gmm {

/// A value is replaced by the count of those seen before it, from which it cannot be worked out.
class Anonymiser {
 public:
  void rewrite(Results& results);
  void rewrite(Finding& finding);
  [[nodiscard]] SubscriberName rewritten(const SubscriberName& name);
  /// Like "(value 3)", for a value of a field or an element that is not harmless.
  [[nodiscard]] std::string placeholder_for(std::string_view value);

  [[nodiscard]] static bool is_harmless(const Element& element);
  [[nodiscard]] static bool is_harmless(const CatalogueEntry& field);

 private:
  using Value = std::span<std::uint8_t>;
  enum class Sort : std::uint8_t { imsi, imei, temporary, other };

  std::uint64_t number_of(Sort sort, std::string_view value);
  std::string imsi(std::string_view digits);
  std::string imei(std::string_view digits);
  std::uint32_t temporary(std::uint32_t identity);
  void replace(Value value);
  void replace_identity(Value value);
  void replace_address(Value value);
  void rewrite_gmm(Value octets, const Context& context);
  /// Returns its new size.
  std::size_t rewrite_session(Value octets);

  std::map<Sort, std::map<std::string, std::uint64_t, std::less<>>> numbers_;
};

}  // namespace gmm
