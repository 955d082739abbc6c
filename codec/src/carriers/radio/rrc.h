#pragma once

#include "carriers/common/scan.h"

namespace gmm {

void scan_rrc(Scan& scan, Pdu pdu, Direction direction);
/// For a message that another decoder has found, perhaps in the RRC just scanned.
[[nodiscard]] Pdu without_rrc_padding(const Scan& scan, Pdu message);

}  // namespace gmm
