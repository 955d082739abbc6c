// What the scanner needs to decipher LLC. The codec has no cipher of its own: gmm::keys supplies them.
#pragma once

#include <array>
#include <optional>

#include "gmm/context.h"
#include "gmm/inline_vector.h"

namespace gmm {

using Key64 = std::array<std::uint8_t, 8>;
using Key128 = std::array<std::uint8_t, 16>;

/// What one authentication gives. GEA3 takes Kc and GEA4 takes Kc128; CK and IK together give either.
struct SessionKeys {
  std::optional<Key64> kc{};
  std::optional<Key128> kc128{}, ck{}, ik{};

  [[nodiscard]] bool is_usable() const { return kc || kc128 || (ck && ik); }
  bool operator==(const SessionKeys&) const = default;
};

struct Sim {
  enum class Algorithm : std::uint8_t { milenage, xor3g, xor2g };

  Algorithm algorithm{};
  Key128 k{};
  /// For Milenage only.
  Key128 opc{};

  bool operator==(const Sim&) const = default;
};

/// A row of a key table. It needs `keys` or `sim`; the IMSI and the RAND say where to try them first.
struct KeyEntry {
  InlineString<17> imsi{};
  std::optional<Key128> rand{};
  SessionKeys keys{};
  std::optional<Sim> sim{};
};

class Ciphers {
 public:
  /// Adds the keystream of GEA4 to the octets. That of GEA3 is the same, with Kc twice as the key.
  virtual void apply_keystream(const Key128& key, std::uint32_t input, Direction direction,
                               std::span<std::uint8_t> octets) const = 0;
  [[nodiscard]] virtual Key128 derive_kc128(const Key128& ck, const Key128& ik) const = 0;
  [[nodiscard]] virtual SessionKeys answer(const Sim& sim, const Key128& rand) const = 0;

 protected:
  ~Ciphers() = default;
};

/// Why a ciphered frame could not be read. The names are stable; the numbers are not.
enum class Closed : std::uint8_t { no_key, wrong_key, gea1, gea2, other_algorithm, cut };
[[nodiscard]] const char* name_of(Closed reason);

}  // namespace gmm
