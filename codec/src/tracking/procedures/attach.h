// GPRS attach, plain and combined (4.7.3).
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

struct Attach {
  static void on_message(Step& step);
};

}  // namespace gmm
