// The cause with which a receiver answers a faulty message (clause 8; 4.7.3.1.6 b, 4.7.5.1.6 b, 4.7.13.6 b).
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

/// The last downlink message, if the MS had to discard it.
struct ProtocolError {
  MessageId message = 0;
  std::uint8_t cause = 0;
};

void remember_protocol_error(Step& step, const Findings& findings);
/// For the answer to a request; `cause` is empty for an accept.
void check_protocol_error_handling(Step& step, Code cause);

struct Status {
  static void on_message(Step& step);
};

}  // namespace gmm
