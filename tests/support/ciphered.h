// Ciphered LLC frames, and exchanges in which the SGSN strays from TS 44.064.
#pragma once

#include "gmm/scanner.h"
#include "support/carriers.h"
#include "support/messages.h"

namespace gmm::test {

template <class Key>
[[nodiscard]] Key key_of(std::string_view hex) {
  const OctetString octets = octets_of(hex);
  Key key{};
  std::copy_n(octets.begin(), std::min(key.size(), octets.size()), key.begin());
  return key;
}

/// Made-up values that differ with `number`.
[[nodiscard]] Key64 kc(std::uint8_t number);
[[nodiscard]] Key128 rand_value(std::uint8_t number);
[[nodiscard]] OctetString challenge(std::uint8_t number, std::uint8_t algorithm = 3);

struct Ciphering {
  Key64 kc = test::kc(1);
  std::uint32_t iov = 0;
  std::uint32_t overflow = 0;
  std::uint8_t sapi = 1;
};
/// A UI frame under GEA3.
[[nodiscard]] Packet ciphered_llc(Direction direction, std::uint16_t sequence, Bytes information,
                                  const Ciphering& how = {});
/// Reset, then IOV-UI.
[[nodiscard]] Packet xid_reset(std::uint32_t iov);

/// A scanner on Gb that has kc(n) for rand_value(n), for n of 1 and 2.
class CipheredGb {
 public:
  explicit CipheredGb(std::vector<KeyEntry> table = {{.rand = rand_value(1), .keys = {kc(1)}},
                                                     {.rand = rand_value(2), .keys = {kc(2)}}});

  /// The information in hex, or why the frame stays closed.
  std::string read(Direction direction, Bytes llc_frame);
  void clear(Direction direction, std::uint16_t sequence, Bytes message) {
    read(direction, cli::llc(direction, {.sequence = sequence}, message));
  }

  Scanner scanner;
  cli::GbLink link;
  /// Of all frames so far.
  std::vector<Finding> findings;

 private:
  std::uint32_t frame_ = 0;
};

struct CipherCase {
  Rule rule;
  /// Without `faulty` it plays the near miss.
  void (*play)(CipheredGb& gb, bool faulty);

  [[nodiscard]] std::vector<Finding> findings(bool faulty) const;
};
[[nodiscard]] std::span<const CipherCase> cipher_cases();

}  // namespace gmm::test
