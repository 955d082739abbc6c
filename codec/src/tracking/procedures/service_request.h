// Service request (4.7.13). It keeps no state beyond that of any request.
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

struct Phone;

void on_service_request(Step& step, const Claim& claim);
void on_service_accept(Step& step);
/// 4.7.13.3: in idle mode, security mode control stands for the accept.
void accept_service_by_security_mode(Ledger& ledger, Phone& phone, Time time);

}  // namespace gmm
