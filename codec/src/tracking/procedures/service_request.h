// Service request (4.7.13).
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

struct ServiceRequest {
  static void on_message(Step& step);
};

/// 4.7.13.3: in idle mode, security mode control stands for the accept. So does any message of session
/// management that the network sends.
void accept_service_unsaid(Ledger& ledger, Phone& phone, Time time);
/// While a Security Mode Command waits for its answer, the MS may take its request as accepted.
void note_security_command(Ledger& ledger, Phone& phone, bool is_waiting);

}  // namespace gmm
