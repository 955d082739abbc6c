#pragma once

#include "carriers/common/scan.h"

namespace gmm {

void scan_ns(Scan& scan, Pdu pdu);
void scan_frame_relay(Scan& scan, Pdu frame);

}  // namespace gmm
