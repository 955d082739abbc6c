// GMM's elements in the MM contexts of GTP and in RLC/MAC, and the decoding of any element in a carrier.
#include "gmm/carriers.h"
#include "layout/reader.h"
#include "messages/roles.h"

namespace gmm {

EmbeddedElements elements_at(Anchor anchor, Bytes octets, std::uint32_t bit) {
  EmbeddedElements found;
  const auto after_length = [&](const Element& element, std::uint32_t width) {
    if (bit + width > 8 * octets.size()) return;
    const std::uint32_t length = BitCursor(octets.data(), {bit, width}).peek(bit, width);
    if (length != 0) found.push_back({&element, {bit + width, 8 * length}});
  };
  switch (anchor) {
    case Anchor::gtp_network_capability_length:
      if (bit >= 16) found.push_back({&role::drx_parameter, {bit - 16, 16}});
      after_length(role::ms_network_capability, 8);
      break;
    case Anchor::gtpv2_network_capability_length: after_length(role::ms_network_capability, 8); break;
    case Anchor::gtpv2_drx_parameter: found.push_back({&role::drx_parameter, {bit, 16}}); break;
    case Anchor::rlcmac_nas_container_length: after_length(role::nas_container_for_ps_ho, 7); break;
  }
  return found;
}

void decode_embedded(const EmbeddedElement& embedded, Bytes carrier, Findings& findings, Observer* observer,
                     CapabilityCache* cache) {
  const auto size = static_cast<std::uint32_t>(8 * carrier.size());
  const std::uint32_t start = std::min(embedded.bits.start, size);
  const Span bits{start, std::min(embedded.bits.size, size - start) / 8 * 8};
  Frame frame{
      .element = embedded.element, .whole = bits, .value = bits, .cut = bits.size < embedded.bits.size};
  // Whether the capture or the carrier's sender cut it, the fault is not one of GMM.
  if (frame.cut)
    frame.fault =
        Finding{.rule = Rule::cut_by_capture, .bits = bits, .seen = (embedded.bits.size - bits.size) / 8};
  Reader reader(carrier, {.capability_cache = cache, .carrier_damaged = embedded.carrier_damaged}, findings,
                observer);
  // The others are the MS's own words.
  reader.blame(embedded.element == &role::nas_container_for_ps_ho ? Side::network : Side::ms);
  with_empty_value(*frame.element, [&](void* value) { reader.read(frame, value); });
}

}  // namespace gmm
