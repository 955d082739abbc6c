#pragma once

#include "capture_check.h"

namespace gmm::check {

/// Checks captures in parallel and reports them in the order given. With a `record`, adds their baseline to
/// it.
[[nodiscard]] Totals check_all(const Policy& policy, const std::vector<Capture>& captures, unsigned jobs,
                               Report& report, Spool* record);

}  // namespace gmm::check
