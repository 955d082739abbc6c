#pragma once

#include "carriers/common/scan.h"

namespace gmm {

void scan_rrc(Scan& scan, Pdu pdu, Direction direction);
/// Looks for a handover command behind the ASN.1, which has at least `known_bits`.
void scan_behind_rrc(Scan& scan, Bytes pdu, std::uint32_t known_bits);
/// For a message that another decoder has found, perhaps in the RRC just scanned.
[[nodiscard]] Pdu without_rrc_padding(const Scan& scan, Pdu message);

}  // namespace gmm
