// What a UDP datagram holds, for a caller who must choose its decoder.
#include "carriers/common/numbers.h"
#include "carriers/common/udp.h"
#include "carriers/radio/gsmtap.h"

namespace gmm {

Bytes gsmtap_payload_of(Bytes datagram) {
  if (number_at(datagram, 0, 2) != gsmtap_port && number_at(datagram, 2, 2) != gsmtap_port) return {};
  const std::size_t length = std::max<std::size_t>(number_at(datagram, 4, 2).value_or(0), udp_header);
  const Bytes payload = Pdu{datagram}.part(udp_header, length - udp_header).octets;
  return is_gsmtap(payload) ? payload : Bytes();
}

std::optional<PlainDatagram> as_plain_datagram(Bytes datagram) {
  if (datagram.size() <= udp_header || number_at(datagram, 4, 2) != datagram.size()) return {};
  PlainDatagram plain{static_cast<std::uint16_t>(*number_at(datagram, 0, 2)),
                      static_cast<std::uint16_t>(*number_at(datagram, 2, 2)), LayerKind::ns,
                      datagram.subspan(udp_header)};
  if (is_gb(plain.payload)) return plain;
  plain.kind = LayerKind::gsmtap;
  if (plain.destination_port == gsmtap_port && is_gsmtap_of_bare_message(plain.payload)) return plain;
  return {};
}

}  // namespace gmm
