// The parameters of M3UA and SUA, which share their format (RFC 4666 3.2, RFC 3868 3.1).
#pragma once

#include "carriers/common/numbers.h"

namespace gmm {

/// Hands `take` each parameter's tag, and the place of its value in the message.
template <class Take>
void take_sigtran_parameters(Bytes message, Take take) {
  constexpr std::size_t common_header = 8, tag_and_length = 4;
  for (std::size_t at = common_header; number_at(message, at + 2, 2) >= tag_and_length;
       at += (*number_at(message, at + 2, 2) + 3) / 4 * std::size_t{4})
    take(*number_at(message, at, 2), at + tag_and_length);
}

}  // namespace gmm
