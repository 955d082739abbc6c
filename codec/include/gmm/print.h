// Messages and elements as a tree of text, with their findings. It allocates.
#pragma once

#include <string>

#include "gmm/message.h"

namespace gmm {

/// A brief text has one line for each element.
enum class Length : std::uint8_t { full, brief };

[[nodiscard]] std::string to_text(Bytes message, const Context& context = {}, Length length = Length::full);
/// As a receiver would read it; or why it does not encode.
[[nodiscard]] std::string to_text(const Message& message);
/// `value` is without identifier and length.
[[nodiscard]] std::string to_text(const Element& element, Bytes value, const Context& context = {},
                                  Length length = Length::full);

}  // namespace gmm
