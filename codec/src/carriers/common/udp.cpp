// UDP (RFC 768), which may hold Gb on any port.
#include "carriers/common/numbers.h"
#include "carriers/common/scan.h"

namespace gmm {
namespace {

constexpr std::uint32_t udp_header = 8;
constexpr std::uint16_t gsmtap_port = 4729;

}  // namespace

void scan_udp(Scan& scan, Pdu datagram) {
  const std::uint32_t length = number_at(datagram.octets, 4, 2).value_or(0);
  if (length <= udp_header) return;
  const Pdu payload = datagram.part(udp_header, length - udp_header);
  scan.datagram = payload;
  if (is_gb(payload.octets, payload.uncaptured)) scan_ns(scan, payload);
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
