#pragma once

#include "carriers/common/scan.h"

namespace gmm {

void scan_ns(Scan& scan, Pdu pdu);
/// For a payload that nothing has named. Returns whether it is Gb.
bool scan_if_gb(Scan& scan, Pdu payload);
void scan_frame_relay(Scan& scan, Pdu frame);

}  // namespace gmm
