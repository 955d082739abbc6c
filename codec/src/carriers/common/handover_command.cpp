#include "carriers/common/handover_command.h"

#include "carriers/common/gb_elements.h"
#include "carriers/common/handover_resources.h"
#include "messages/roles.h"

namespace gmm {
namespace {

std::optional<Span> container_in(Bytes message) {
  constexpr std::uint32_t message_type = 0x15, to_gb_mode = 0;
  CsnReader bits(message);
  if (bits.take(6) != message_type) return {};
  bits.skip(2);  // PAGE_MODE
  if (bits.flag()) return {};
  bits.skip(6 + 2);  // Global TFI, CONTAINER_ID
  if (bits.take(2) != to_gb_mode) return {};
  skip_ps_handover_resources(bits);
  const std::uint32_t size = bits.flag() ? 8 * bits.take(7) : 0;
  // With any other length we have more likely lost our place.
  if (size != 8 * NasContainerForPsHo::element_type.max_length || bits.remaining() < size) return {};
  return Span{bits.position(), size};
}

}  // namespace

bool scan_ps_handover_command(Scan& scan, Bytes message) {
  const std::optional<Span> bits = container_in(message);
  if (bits) scan.add_element({&role::nas_container_for_ps_ho, *bits}, message, ElementCarrier::rlcmac);
  return bits.has_value();
}

void scan_bss_container(Scan& scan, Bytes elements) {
  constexpr std::uint8_t command_iei = 0x74;
  for (auto element = gb_element_at(elements, 0); element;
       element = gb_element_at(elements, element->end())) {
    if (element->iei == command_iei)
      scan_ps_handover_command(scan, Pdu{elements}.part(element->start, element->length).octets);
  }
}

}  // namespace gmm
