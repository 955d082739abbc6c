#pragma once

#include "carriers/scan.h"

namespace gmm {

struct LlcFrame {
  /// A UI frame on the SAPI of GMM and SM.
  bool is_signalling = false;
  /// An XID frame with the parameter Reset.
  bool resets = false;
  /// A UI frame is a command, for which this bit is 1 from the SGSN (6.2.2). Not all SGSNs set it.
  bool command_bit = false;
  bool ciphered = false;
  /// Whether the FCS covers all of the information, and not just its start.
  bool protects_all = true;
  /// N(U)
  std::uint16_t sequence = 0;
  Pdu information{};
};

[[nodiscard]] LlcFrame read_llc(Pdu frame);

}  // namespace gmm
