// GPRS detach, by the MS (4.7.4.1) and by the network (4.7.4.2).
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

struct Detach {
  Exchange by_network{};
  /// It needs no answer, so it leaves an earlier detach of the MS waiting for its own.
  Exchange for_power_off{};
  /// The MS ignores the network's, as it is in a procedure that goes first.
  bool is_ignored = false;
  /// It calls for a new attach, and found the MS able to make one.
  bool owes_attach = false;
  /// The carrier did not say which way the last request went, and its shape allows both.
  bool direction_guessed = false;

  void on_message(Step& step);
  void on_turn(Step& step, Turn turn) const;
};

}  // namespace gmm
