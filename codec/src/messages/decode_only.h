#pragma once

#include "gmm/message_table.h"

namespace gmm {

/// For a caller that needs one element: the others are passed over, and no rule of the message is checked.
[[nodiscard]] Decoded<Message> decode_only(const Element& wanted, Bytes octets, const Context& context);

}  // namespace gmm
