#pragma once

#include "carriers/common/scan.h"

namespace gmm {

/// A message of TCAP.
void scan_map(Scan& scan, Pdu message);

}  // namespace gmm
