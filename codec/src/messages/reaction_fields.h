#pragma once

#include "gmm/message.h"
#include "layout/layout.h"

namespace gmm {

/// Shows the message's Reaction, if it has one, as derived fields.
void show_reaction(Layout& walk, const Message& message, Span bits);

}  // namespace gmm
