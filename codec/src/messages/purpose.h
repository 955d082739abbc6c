// What a message is for.
#pragma once

#include "gmm/message.h"

namespace gmm {

[[nodiscard]] constexpr bool is_registration_accept(MessageType type) {
  return type == MessageType::attach_accept || type == MessageType::update_accept;
}

[[nodiscard]] inline bool is_emergency(const Message& request) {
  return request.attach_type && request.attach_type->type == AttachType::emergency;
}

}  // namespace gmm
