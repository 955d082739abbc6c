// Octets as programming languages write them.
#pragma once

#include <optional>

#include "capture.h"

namespace gmm::cli {

/// Strings with escapes, like b'\x08\x04' or "\x08" "\x04", or \x08\x04 without quotes. Empty if there is
/// none. Like the next, it throws InputError if there is one that cannot be read.
[[nodiscard]] std::optional<OctetString> read_escaped(std::string_view text);

struct NumberList {
  OctetString octets;
  /// Its numbers could also have been hex.
  bool is_decimal_by_guess = false;
};
/// What stands between the brackets of an array or a list.
[[nodiscard]] NumberList read_list(std::string_view items);

/// The place of the bracket that opens a list at the end of the text, or one that is still open. Else npos.
[[nodiscard]] std::size_t start_of_list(std::string_view text);

}  // namespace gmm::cli
