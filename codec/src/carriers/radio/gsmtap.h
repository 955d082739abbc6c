#pragma once

#include "carriers/common/scan.h"

namespace gmm {

void scan_gsmtap(Scan& scan, Pdu pdu);
/// For what stands in the GSMTAP frame just scanned.
void scan_logged_llc(Scan& scan, Pdu frame);
void scan_logged_message(Scan& scan, Pdu message);

[[nodiscard]] bool is_gsmtap(Bytes pdu);
[[nodiscard]] bool is_gsmtap_of_bare_message(Bytes pdu);

}  // namespace gmm
