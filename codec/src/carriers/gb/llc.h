#pragma once

#include "carriers/common/llc_frame.h"
#include "carriers/common/scan.h"

namespace gmm {

void scan_llc(Scan& scan, Pdu frame);
/// For a frame that BSSGP does not carry. `is_downlink` outranks the C/R bit, which not all SGSNs set.
void scan_bare_llc(Scan& scan, Pdu frame, const LlcFrame& header, bool is_downlink);
/// Scans a frame that was put together from blocks. Unless `is_sure`, the blocks may not belong together, so
/// a frame that stays ciphered counts for nothing. Returns whether it was a frame.
bool scan_reassembled_llc(Scan& scan, Bytes frame, const LlcFrame& header, bool is_sure);
/// For a message that another decoder has found in the ciphered frame just scanned.
void take_as_deciphered(Scan& scan, Pdu message);

}  // namespace gmm
