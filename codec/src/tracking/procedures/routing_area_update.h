// Routing area updating: normal, periodic and combined (4.7.5).
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

struct RoutingAreaUpdate {
  static void on_message(Step& step);
};

}  // namespace gmm
