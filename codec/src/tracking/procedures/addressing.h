// The TLLI (4.7.1.4.1) and the routing area that a message must come in.
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

/// For any message, before its procedure sees it.
void check_area(Step& step);
void check_tlli(Step& step, const Claim& claim);
/// Whether the carrier shows that the cell is not in the routing area of the old RAI.
[[nodiscard]] bool has_left_old_area(const Step& step, const Claim& claim);

}  // namespace gmm
