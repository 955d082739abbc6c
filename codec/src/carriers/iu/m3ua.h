#pragma once

#include "carriers/common/scan.h"

namespace gmm {

/// The two ends of the frame, as M3UA or MTP3 names them.
struct PointCodes {
  std::optional<std::uint32_t> origin{}, destination{};
};

void scan_m3ua(Scan& scan, Pdu message);

}  // namespace gmm
