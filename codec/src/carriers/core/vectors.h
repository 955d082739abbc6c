#pragma once

#include "carriers/common/scan.h"

namespace gmm {

void scan_vector_part(Scan& scan, LayerKind kind, Bytes octets);
/// The parts that a vector or a key lacks are empty.
struct VectorParts {
  Bytes rand{}, sres{}, xres{}, kc{}, ck{}, ik{};
};
/// Keeps its keys for deciphering, and its response for the tracker.
void add_vector(Scan& scan, CoreMessage& message, const VectorParts& parts);

/// At the end of the frame.
void finish_vector(Scan& scan);

}  // namespace gmm
