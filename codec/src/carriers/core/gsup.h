#pragma once

#include "carriers/common/scan.h"

namespace gmm {

/// A message of GSUP, behind its IPA header.
void scan_gsup(Scan& scan, Pdu message);
/// Finds the connections that an HLR refuses or accepts.
void scan_tcp(Scan& scan, Pdu header);

}  // namespace gmm
