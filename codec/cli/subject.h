#pragma once

#include "capture.h"
#include "gmm/hex.h"
#include "gmm/print.h"

namespace gmm::cli {

/// Octets and what is known about them.
struct Subject {
  OctetString octets;
  Context context{};
  /// Null for a whole message.
  const Element* element = nullptr;
};

[[nodiscard]] inline std::string describe_as_text(const Subject& subject, Length length = Length::full) {
  return subject.element != nullptr ? to_text(*subject.element, subject.octets, subject.context, length)
                                    : to_text(subject.octets, subject.context, length);
}
/// One line of JSON.
[[nodiscard]] std::string describe_as_json(const Subject& subject);

}  // namespace gmm::cli
