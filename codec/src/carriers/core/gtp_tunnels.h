// Whose a message of GTP-C is. Most name only a tunnel, and an answer only its request.
#pragma once

#include "carriers/common/scan.h"

namespace gmm {

struct GtpMessage {
  CoreMessage core{};
  std::uint32_t sequence = 0;
  /// The receiver's end of the tunnel, from the header; 0 for none.
  std::uint32_t teid = 0;
  /// The sender's own, if the message gives it, with any address for it.
  std::uint32_t own_teid = 0;
  Bytes own_address{};
};

/// Completes the message from earlier ones, and adds it.
void add_gtp_message(Scan& scan, GtpMessage message);

}  // namespace gmm
