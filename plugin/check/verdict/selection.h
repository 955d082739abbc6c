// What is left out of the results before they are judged.
#pragma once

#include "input/results.h"

namespace gmm::check {

void keep_only_subscriber(Results& results, const std::string& imsi);

/// Drops the response times of a log whose stamps are not those of the radio. Returns how many.
std::uint64_t drop_unmeasured_times(Results& results);

}  // namespace gmm::check
