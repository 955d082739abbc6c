#pragma once

#include "carriers/common/scan.h"

namespace gmm {

/// A message of GSUP, behind its IPA header.
void scan_gsup(Scan& scan, Pdu message);

}  // namespace gmm
