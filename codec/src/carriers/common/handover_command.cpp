#include "carriers/common/handover_command.h"

#include "carriers/common/gb_elements.h"
#include "carriers/common/handover_resources.h"
#include "messages/roles.h"

namespace gmm {
namespace {

std::optional<Span> container_in(Bytes message, std::uint32_t first_bit) {
  constexpr std::uint32_t ps_handover = 0x15, dtm_handover = 0x17, to_gb_mode = 0;
  CsnReader bits(message);
  bits.skip(first_bit);
  const std::uint32_t type = bits.take(6);
  if (type != ps_handover && type != dtm_handover) return {};
  bits.skip(2);  // PAGE_MODE
  if (bits.flag()) return {};
  bits.skip(type == ps_handover ? 6 + 2 : 6);  // Global TFI, CONTAINER_ID
  if (bits.take(2) != to_gb_mode) return {};
  type == ps_handover ? skip_ps_handover_resources(bits) : skip_dtm_handover_resources(bits);
  const std::uint32_t size = bits.flag() ? 8 * bits.take(7) : 0;
  // A container of the usual size may be cut. With any other that does not fit, we have lost our place.
  const bool is_usual = size == 8 * NasContainerForPsHo::element_type.max_length;
  if (size == 0 || (size > bits.remaining() && !is_usual)) return {};
  return Span{bits.position(), size};
}

}  // namespace

void scan_handover_command(Scan& scan, Bytes message, std::uint32_t first_bit) {
  if (const std::optional<Span> bits = container_in(message, first_bit))
    scan.add_element({&role::nas_container_for_ps_ho, *bits}, message, ElementCarrier::rlcmac);
}

void scan_bss_container(Scan& scan, Bytes elements) {
  constexpr std::uint8_t ps_handover_command = 0x74, dtm_handover_command = 0x79;
  for (auto element = gb_element_at(elements, 0); element;
       element = gb_element_at(elements, element->end())) {
    if (element->iei == ps_handover_command || element->iei == dtm_handover_command)
      scan_handover_command(scan, Pdu{elements}.part(element->start, element->length).octets);
  }
}

}  // namespace gmm
