#pragma once

#include "carriers/common/scan.h"

namespace gmm {

void scan_gtpv2(Scan& scan, Pdu message);

}  // namespace gmm
