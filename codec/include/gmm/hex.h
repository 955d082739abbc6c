#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gmm/inline_vector.h"

namespace gmm {

/// In lower case, with nothing between the octets.
[[nodiscard]] std::string to_hex(Bytes octets);

}  // namespace gmm
