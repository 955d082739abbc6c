// The kind of TLLI that a request must come on (4.7.1.4.1).
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

void check_tlli(Step& step, const Claim& claim);

}  // namespace gmm
