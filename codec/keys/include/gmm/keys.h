// The ciphers and the key table for Scanner::decipher_with(). Link gmm::keys.
#pragma once

#include <string>
#include <vector>

#include "gmm/ciphering.h"

namespace gmm {

/// GEA3, GEA4, Milenage and the XOR test algorithms, on top of libgcrypt and libtomcrypt.
[[nodiscard]] const Ciphers& standard_ciphers();

[[nodiscard]] Key128 derive_opc(const Key128& k, const Key128& op);

struct KeyTable {
  std::vector<KeyEntry> entries{};
  /// Like "line 3: kc has 15 hex digits, not 16". None quotes the file. The sound parts of a row are kept.
  std::vector<std::string> bad_rows{};
  /// Why there is no table at all; else empty.
  std::string error{};
};

inline constexpr std::size_t longest_key_file = 256 << 20;

/// Reads the contents of a file, as a spreadsheet saves it. docs/deciphering.md has the format.
[[nodiscard]] KeyTable parse_key_table(std::string_view contents);
[[nodiscard]] KeyTable read_key_table(const std::string& path);

}  // namespace gmm
