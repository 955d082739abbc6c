#pragma once

#include "verdict/capture_check.h"

namespace gmm::check {

/// Checks captures in parallel, and hands over their results in the order given.
void check_all(const Policy& policy, const std::vector<Capture>& captures, unsigned jobs,
               const std::function<void(CaptureResult&)>& take);

}  // namespace gmm::check
