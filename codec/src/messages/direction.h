#pragma once

#include "gmm/context.h"
#include "gmm/inline_vector.h"

namespace gmm {

/// What the carrier is sure of; else what the type and the shape of the message allow; else its hint.
[[nodiscard]] Direction direction_of(Bytes octets, const Context& context);

}  // namespace gmm
