#pragma once

#include <set>

#include "gmm/results.h"

namespace gmm::check {

/// What a phone last said that it can do.
struct Abilities {
  /// Empty if no message says. Bit n stands for GEA/n.
  std::optional<std::uint8_t> ciphers{};
  Code gprs_class{}, egprs_class{};
  /// Of all its requests, since a phone may leave out a radio that it has switched off.
  Radios radios{};
  /// In MHz, rising.
  std::set<unsigned> bands{};
  /// Of GMSK, in the band where it is strongest.
  Code power_class{}, power_dbm{};
  /// Whether it says that it can use the core network of LTE.
  std::optional<bool> epc{};
  /// What the network last chose for it outside Iu, which ciphers below GMM.
  Code chosen_cipher{};

  /// Like "GEA/1".
  [[nodiscard]] std::vector<std::string> cipher_names() const;
};

/// Like "GEA/3", or "none".
[[nodiscard]] std::string name_of_cipher(unsigned algorithm);

/// By subscriber. The results must have the octets.
[[nodiscard]] std::vector<Abilities> abilities_in(const Results& results);

}  // namespace gmm::check
