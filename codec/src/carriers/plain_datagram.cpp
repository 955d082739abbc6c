// The datagrams that the scanner can read with no other decoder.
#include "carriers/common/numbers.h"
#include "carriers/common/udp.h"
#include "carriers/radio/gsmtap.h"

namespace gmm {

std::optional<PlainDatagram> as_plain_datagram(Bytes datagram) {
  constexpr std::uint16_t gsmtap_port = 4729;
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
