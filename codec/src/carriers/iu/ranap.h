#pragma once

#include "carriers/common/scan.h"

namespace gmm {

void scan_ranap(Scan& scan, Pdu pdu);

}  // namespace gmm
