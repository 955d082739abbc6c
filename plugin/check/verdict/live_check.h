// Checks an input that never ends, and hands over each result soon after it has become final.
#pragma once

#include "input/relay.h"
#include "verdict/capture_check.h"

namespace gmm::check {

/// `take` gets the parts in order. While it works, the input waits.
void check_live(const Policy& policy, const Capture& capture, Relay& input,
                const std::function<void(const CaptureResult&)>& take);

}  // namespace gmm::check
