#pragma once

#include "carriers/common/scan.h"

namespace gmm {

/// Says what the next capability container holds.
void scan_lte_rat_type(Scan& scan, std::uint32_t type);
void scan_lte_capability(Scan& scan, Pdu container);
/// Says which radio the next handover goes to.
void scan_lte_target_type(Scan& scan, std::uint32_t type);
void scan_lte_target(Scan& scan, Pdu container);
void scan_eps_nas(Scan& scan, Pdu pdu);

}  // namespace gmm
