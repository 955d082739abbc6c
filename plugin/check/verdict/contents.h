#pragma once

#include "tshark/results.h"

namespace gmm::check {

/// For a capture without a message: what it holds instead, and the cure that fits.
[[nodiscard]] std::string why_empty(const Results& results);

}  // namespace gmm::check
