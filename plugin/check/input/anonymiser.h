// Replaces what names a phone or its user. Equal values stay equal, so the messages still fit together.
#pragma once

#include "input/results.h"

namespace gmm::check {

/// A value is replaced by the count of those seen before it, from which it cannot be worked out.
class Anonymiser {
 public:
  void rewrite(Results& results);
  /// For text that may hold any value of any element.
  [[nodiscard]] std::string without_values(std::string_view text);

 private:
  using Value = std::span<std::uint8_t>;

  std::uint64_t number_of(char kind, std::string_view value);
  std::string imsi(std::string_view digits);
  std::string imei(std::string_view digits);
  std::uint32_t temporary(std::uint32_t identity);
  void replace(Value value);
  void replace_identity(Value value);
  void replace_address(Value value);
  void rewrite_gmm(Value octets, const Context& context);
  /// Returns its new size.
  std::size_t rewrite_session(Value octets);
  std::string sentence(std::string_view text, std::size_t shortest_value);

  std::map<char, std::map<std::string, std::uint64_t, std::less<>>> numbers_;
};

}  // namespace gmm::check
