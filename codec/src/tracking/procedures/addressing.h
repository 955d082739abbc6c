// The kind of TLLI that a request must come on (4.7.1.4.1).
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

void check_tlli(Step& step, const Claim& claim);
/// Whether the carrier shows that the cell is not in the routing area of the old RAI.
[[nodiscard]] bool has_left_old_area(const Step& step, const Claim& claim);

}  // namespace gmm
