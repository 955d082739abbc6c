// P-TMSI reallocation (4.7.6).
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

struct Reallocation {
  Exchange exchange{};
  /// The MS was in a procedure that goes first.
  bool is_ignored = false;

  void on_message(Step& step);
  void on_turn(Step& step, Turn turn) const;
};

}  // namespace gmm
