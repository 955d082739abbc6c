#pragma once

#include "base/aging_map.h"
#include "carriers/common/llc_frame.h"
#include "carriers/common/scan.h"

namespace gmm {

/// What deciphering keeps that is no single phone's.
struct DecipheringMemory {
  /// A wide search draws on this, and each ciphered frame adds a little. So missing keys cost bounded time.
  static constexpr std::uint32_t most_saved_tries = 1 << 18;
  std::uint32_t saved_tries = most_saved_tries;
  /// A PS HANDOVER COMMAND on the radio does not name its TLLI.
  std::uint32_t iov_of_last_handover = 0;
  /// By cell. The frame may have been an accept, whose complete comes on a TLLI that nobody has seen.
  AgingMap<Closed, 4096> last_closed_downlink;
};

/// Leaves the plain frame in scan.recover(), or says why not.
[[nodiscard]] std::optional<Closed> decipher(Scan& scan, Pdu frame, const LlcFrame& header, bool is_sure);

}  // namespace gmm
