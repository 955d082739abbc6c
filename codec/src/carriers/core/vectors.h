#pragma once

#include "carriers/common/scan.h"

namespace gmm {

void scan_vector_part(Scan& scan, LayerKind kind, Bytes octets);
/// At the end of the frame.
void finish_vector(Scan& scan);

}  // namespace gmm
