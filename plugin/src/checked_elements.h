// An SGSN repeats a phone's capability in each downlink frame, and a network has few different ones.
#pragma once

#include <vector>

#include "gmm/carriers.h"

namespace gmm::plugin {

class CheckedElements {
 public:
  /// Like decode_embedded() without an observer.
  void check(const EmbeddedElement& element, Bytes octets, Findings& findings);

 private:
  struct Slot {
    EmbeddedElement element{};
    Octets<64> octets{};
    InlineVector<Finding, 4> findings{};
  };

  /// By a hash of the octets; a newcomer takes the place of the one there. About 400 KiB, from the first use
  /// on.
  std::vector<Slot> slots_;
};

}  // namespace gmm::plugin
