// What of a message may be handed on. One wrong length or identifier moves a secret into another element, so
// an element counts as harmless only where it is plainly in its place.
#pragma once

#include "gmm/message.h"

namespace gmm {

/// Places count octets.
struct Unsafe {
  /// Where the last element ends that shows itself to be in its place.
  std::size_t start = 0;
  /// Where the first element ends that is not well formed. Nothing is known of what follows.
  std::size_t end = 0;
  /// The finding that names that element's fault, if there is one.
  std::optional<Rule> fault{};
  /// The short optional elements just before it, which may be a signature behind a wrong identifier.
  std::size_t shed_start = 0, shed_end = 0;
};

/// Whether it says nothing of who the phone or its user is.
[[nodiscard]] bool is_harmless_element(const Element& element);
/// Empty for a message that is well formed throughout.
[[nodiscard]] std::optional<Unsafe> unsafe_part_of(const Decoded<Message>& decoded, Bytes octets);
[[nodiscard]] std::optional<Unsafe> unsafe_part_of_session(Bytes octets);

template <class... Values>
[[nodiscard]] bool is_one_of(const Element& element) {
  return ((std::string_view(element.type.label) == Values::element_type.label) || ...);
}

}  // namespace gmm
