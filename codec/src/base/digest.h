#pragma once

#include "gmm/inline_vector.h"
#include "gmm/mix.h"

namespace gmm {

/// A key for the octets. It is no protection against someone who chooses them.
[[nodiscard]] std::uint64_t digest(Bytes octets);

}  // namespace gmm
