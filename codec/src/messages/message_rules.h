#pragma once

#include "gmm/message.h"
#include "layout/layout.h"

namespace gmm {

/// The rules that need more than one element of a message, or its mode.
void check_message(Layout& walk, const Message& message, bool is_misframed);

}  // namespace gmm
