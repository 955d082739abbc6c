#pragma once

#include "gmm/inline_vector.h"

namespace gmm {

/// Captured octets, and how many more were sent.
struct Pdu {
  Bytes octets{};
  std::size_t uncaptured = 0;

  [[nodiscard]] std::size_t sent() const { return octets.size() + uncaptured; }
  /// `length` octets from `at` on, of which some may not be there.
  [[nodiscard]] Pdu part(std::size_t at, std::size_t length) const {
    const Bytes rest = octets.subspan(std::min(at, octets.size()));
    const Bytes there = rest.first(std::min(length, rest.size()));
    return {there, length - there.size()};
  }
  [[nodiscard]] Pdu from(std::size_t at) const { return part(at, sent() - std::min(at, sent())); }
};

}  // namespace gmm
