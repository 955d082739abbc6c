// GMM's messages and elements within other protocols. scanner.h finds them.
#pragma once

#include "gmm/tracker.h"

namespace gmm {

/// The value part of an element within its carrier's octets.
struct EmbeddedElement {
  const Element* element = nullptr;
  /// Need not start at an octet. May reach past the octets, if they are cut short.
  Span bits{};
  /// As in Context.
  bool carrier_damaged = false;
};

using EmbeddedElements = InlineVector<EmbeddedElement, 4>;

/// Decodes an embedded element. The spans count from the start of `carrier`.
void decode_embedded(const EmbeddedElement& embedded, Bytes carrier, Findings& findings,
                     Observer* observer = nullptr, CapabilityCache* cache = nullptr);

/// Whether a message of layer 3 is one of GMM.
[[nodiscard]] bool holds_gmm(Bytes message);

/// The FCS of an LLC frame with this header and information (TS 44.064 5.5). Its low octet is sent first.
[[nodiscard]] std::uint32_t llc_check_sequence(Bytes octets);

}  // namespace gmm
