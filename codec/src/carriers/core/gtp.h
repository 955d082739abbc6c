#pragma once

#include "carriers/common/scan.h"

namespace gmm {

/// A message of GTPv1, from its first octet.
void scan_gtp(Scan& scan, Pdu message);

}  // namespace gmm
