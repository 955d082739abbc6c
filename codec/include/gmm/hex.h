#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gmm/inline_vector.h"

namespace gmm {

/// Takes pairs of digits in either case, with white space or colons between them. Empty for anything else.
[[nodiscard]] std::optional<std::vector<std::uint8_t>> from_hex(std::string_view hex);

/// In lower case, with nothing between the octets.
[[nodiscard]] std::string to_hex(Bytes octets);

}  // namespace gmm
