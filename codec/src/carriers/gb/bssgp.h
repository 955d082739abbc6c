#pragma once

#include "carriers/common/scan.h"

namespace gmm {

/// A quotation may hold only the start of a PDU.
enum class Fit : std::uint8_t { whole, start };

/// Whether the PDU has a type that can hold GMM or its elements, starts as that type must, and is filled
/// exactly by its elements.
[[nodiscard]] bool is_bssgp(Pdu pdu, Fit fit);
[[nodiscard]] bool starts_as_unitdata(Pdu pdu);
void scan_bssgp_on(Scan& scan, Pdu pdu, std::uint16_t bvci);

}  // namespace gmm
