// The decoding of an element that stands in a carrier.
#include "gmm/carriers.h"
#include "layout/reader.h"
#include "messages/roles.h"

namespace gmm {

void decode_embedded(const EmbeddedElement& embedded, Bytes carrier, Findings& findings, Observer* observer,
                     CapabilityCache* cache) {
  const auto size = static_cast<std::uint32_t>(8 * carrier.size());
  const std::uint32_t start = std::min(embedded.bits.start, size);
  const Span bits{start, std::min(embedded.bits.size, size - start) / 8 * 8};
  Frame frame{
      .element = embedded.element, .whole = bits, .value = bits, .cut = bits.size < embedded.bits.size};
  // Whether the capture or the carrier's sender cut it, the fault is not one of GMM.
  if (frame.cut)
    frame.fault = Finding{.rule = rule_of_cut(embedded.carrier_damaged),
                          .bits = bits,
                          .seen = (embedded.bits.size - bits.size) / 8};
  Reader reader(carrier, {.capability_cache = cache, .carrier_damaged = embedded.carrier_damaged}, findings,
                observer);
  // The others are the MS's own words.
  reader.blame(embedded.element == &role::nas_container_for_ps_ho ? Side::network : Side::ms);
  with_empty_value(*frame.element, [&](void* value) { reader.read(frame, value); });
}

}  // namespace gmm
