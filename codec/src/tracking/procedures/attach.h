// GPRS attach, plain and combined (4.7.3).
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

struct Attach {
  /// A random TLLI serves one attempt of an MS that has no P-TMSI (4.7.1.4.1).
  bool on_random_tlli = false;
  bool is_for_emergency = false;
};

void on_attach_request(Step& step, const Claim& claim);
void on_attach_accept(Step& step);
void on_attach_complete(Step& step);

}  // namespace gmm
