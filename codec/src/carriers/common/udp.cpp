// UDP (RFC 768).
#include "carriers/common/udp.h"

#include "carriers/common/numbers.h"

namespace gmm {
namespace {

struct LastDatagram {
  Pdu payload{};
};

}  // namespace

std::optional<Pdu> scan_udp(Scan& scan, Pdu datagram) {
  const std::uint32_t length = number_at(datagram.octets, 4, 2).value_or(0);
  if (length <= udp_header) return {};
  return scan.state_of_frame<LastDatagram>().payload = datagram.part(udp_header, length - udp_header);
}

Pdu within_datagram(const Scan& scan, Pdu pdu) {
  const Pdu& payload = scan.state_of_frame<LastDatagram>().payload;
  return payload.octets.data() == pdu.octets.data() && payload.octets.size() <= pdu.octets.size() ? payload
                                                                                                  : pdu;
}

}  // namespace gmm
