// Service request (4.7.13).
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

struct ServiceRequest {
  static void on_message(Step& step);
};

/// 4.7.13.3: in idle mode, security mode control stands for the accept.
void accept_service_by_security_mode(Ledger& ledger, Phone& phone, Time time);

}  // namespace gmm
