#pragma once

#include "gmm/field.h"

namespace gmm {

/// The fields of Tracker::show, for the catalogue.
[[nodiscard]] std::span<const Field> tracker_fields();

}  // namespace gmm
