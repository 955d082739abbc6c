#pragma once

#include "carriers/common/scan.h"

namespace gmm {

void scan_rrc(Scan& scan, Pdu pdu, Direction direction);
/// A CN domain identity that another decoder has found in the RRC just scanned.
void scan_rrc_domain(Scan& scan, std::uint32_t domain);
/// For a Security Mode Complete.
void scan_rrc_security_mode(Scan& scan);
/// For a message that another decoder has found, perhaps in the RRC just scanned.
[[nodiscard]] Pdu without_rrc_padding(const Scan& scan, Pdu message);

}  // namespace gmm
