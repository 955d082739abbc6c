#pragma once

#include "tshark/results.h"

namespace gmm::check {

/// What a phone last said that it can do.
struct Abilities {
  /// Empty if no message says. Bit n stands for GEA/n.
  std::optional<std::uint8_t> ciphers{};
  Code gprs_class{}, egprs_class{};

  /// Like "GEA/1".
  [[nodiscard]] std::vector<std::string> cipher_names() const;
  bool operator<(const Abilities& other) const {
    return std::tie(ciphers, gprs_class, egprs_class) <
           std::tie(other.ciphers, other.gprs_class, other.egprs_class);
  }
};

/// By subscriber. The results must have the octets.
[[nodiscard]] std::vector<Abilities> abilities_in(const Results& results);

}  // namespace gmm::check
