// What the parts of the LLC carrier ask of each other.
#pragma once

#include "carriers/common/llc_frame.h"
#include "carriers/common/scan.h"

namespace gmm {

/// Scans a frame that was put together from blocks. Unless `is_sure`, the blocks may not belong together, so
/// a frame that stays ciphered counts for nothing. Returns whether it was a frame.
bool scan_reassembled_llc(Scan& scan, Bytes frame, const LlcFrame& header, bool is_sure);

// deciphering.cpp
/// Leaves the plain frame in scan.recover(), or says why not.
[[nodiscard]] std::optional<Closed> decipher(Scan& scan, Pdu frame, const LlcFrame& header, bool is_sure);

// cipher_setup.cpp
void learn_from_clear_frame(Scan& scan, const LlcFrame& frame);
void learn_from_xid(Scan& scan, const LlcFrame& frame);
/// `link` may be null.
void learn_from_message(Scan& scan, const CipherLinks::Link& link, Bytes octets);

}  // namespace gmm
