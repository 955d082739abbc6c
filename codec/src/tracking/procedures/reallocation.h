// P-TMSI reallocation (4.7.6).
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

struct Reallocation {
  Exchange exchange{};
  /// The MS was in a procedure that goes first.
  bool is_ignored = false;
};

void on_reallocation_command(Step& step);
void on_reallocation_complete(Step& step);

}  // namespace gmm
