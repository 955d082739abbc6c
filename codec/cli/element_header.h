#pragma once

#include "subject.h"

namespace gmm::cli {

struct ElementHeader {
  /// Like "its length (0x03)".
  std::string words;
  OctetString value;
  /// The octets make at least as much sense without it.
  bool is_likely;
};

/// What could be an identifier, a length or both at the start of an element's octets.
[[nodiscard]] std::optional<ElementHeader> header_of(const Element& element, Bytes octets,
                                                     const Context& context);

}  // namespace gmm::cli
