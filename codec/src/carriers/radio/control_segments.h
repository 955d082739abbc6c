// Downlink control messages of RLC/MAC, which may take up to nine blocks (TS 44.060 9.1.12a, 10.3.1).
#pragma once

#include "carriers/common/scan.h"
#include "carriers/radio/um_flows.h"

namespace gmm {

/// Looks for a handover command in the message that this block ends. Passes over any other kind of block.
void scan_control_block(Scan& scan, const BlockPlace& place, Bytes block);

}  // namespace gmm
