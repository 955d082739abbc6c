// Identification (4.7.8).
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

struct Identification {
  struct Request {
    Exchange exchange{};
    /// Empty where the capture has cut it off.
    Code type{};
  };

  /// The latest first. A network may ask for two identities at once.
  Request requests[2]{};

  void on_message(Step& step);
  void on_turn(Step& step, Turn turn) const;
};

}  // namespace gmm
