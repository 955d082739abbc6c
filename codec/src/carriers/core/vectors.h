#pragma once

#include "carriers/common/scan.h"

namespace gmm {

/// The parts that a vector or a key lacks are empty.
struct VectorParts {
  Bytes rand{}, sres{}, xres{}, kc{}, ck{}, ik{};
};
/// Keeps its keys for deciphering, and its response for the tracker.
void add_vector(Scan& scan, CoreMessage& message, const VectorParts& parts);

}  // namespace gmm
