#pragma once

#include "carriers/common/scan.h"

namespace gmm {

void scan_um(Scan& scan, Bytes gsmtap_header, Pdu block);
/// For a whole LLC frame in GSMTAP, which may also have come in blocks.
void match_with_blocks(Scan& scan, Bytes frame);

}  // namespace gmm
