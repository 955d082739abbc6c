#include "support/carriers.h"

#include "gmm/carriers.h"
#include "support/messages.h"

namespace gmm::test {

using cli::bssgp_element;

Packet with_fcs(std::string_view hex) {
  Packet frame;
  const std::uint32_t check = llc_check_sequence(frame.add(octets_of(hex)));
  return frame.u8(check).u8(check >> 8).u8(check >> 16);
}

Packet ns_around(Direction direction, Bytes llc_frame, const cli::GbLink& link) {
  const Packet with_empty_frame = cli::ns_unitdata(direction, link, {});
  constexpr std::size_t empty_frame_element = 8;
  return Packet()
      .add(Bytes(with_empty_frame).first(with_empty_frame.octets().size() - empty_frame_element))
      .add(bssgp_element(0x0e, llc_frame));
}

// TS 48.016 9.2.7
Packet ns_paging(std::uint32_t phone, std::uint32_t own_ptmsi, std::uint16_t bvci) {
  const OctetString response = identity_response(imsi(phone));
  Packet paging;
  paging.u32(0).u8(0x06).add(cli::bssgp_element(0x0d, Bytes(response).subspan(3)));
  paging.add(cli::bssgp_element(0x04, Packet().u16(bvci))).add(cli::bssgp_element(0x18, octets_of("000020")));
  if (own_ptmsi != 0) paging.add(cli::bssgp_element(0x20, Packet().u32(own_ptmsi)));
  return paging;
}

Packet ns_suspend(Direction direction, std::uint32_t tlli) {
  Packet pdu;
  pdu.u32(0).u8(direction == uplink ? 0x0b : 0x0c).add(cli::bssgp_element(0x1f, Packet().u32(tlli)));
  pdu.add(cli::bssgp_element(0x1b, octets_of(area())));
  if (direction == downlink) pdu.add(cli::bssgp_element(0x1d, octets_of("01")));
  return pdu;
}

Packet ns_status(Bytes ns_pdu) {
  return Packet().u8(0x08).add(bssgp_element(0x00, octets_of("0b"))).add(bssgp_element(0x02, ns_pdu));
}

// TS 48.018 10.4.14
Packet bssgp_status(Bytes ns_pdu) {
  return Packet()
      .u32(0)
      .u8(0x41)
      .add(bssgp_element(0x07, octets_of("27")))
      .add(bssgp_element(0x15, ns_pdu.subspan(4)));
}

// TS 48.018 10.2.1
Packet bssgp_redirection(Bytes reject, Bytes request) {
  return cli::ns_unitdata(downlink, {.elements = bssgp_element(0x88, octets_of("0b")).octets()}, reject)
      .add(bssgp_element(0x0e, cli::llc(uplink, {}, request)));
}

Packet gsmtap_pdu(cli::GsmtapType type, Direction direction, Bytes payload) {
  constexpr std::size_t ip_and_udp = 28;
  return Packet().add(Bytes(cli::gsmtap(type, direction, payload)).subspan(ip_and_udp));
}

Packet datagram(std::uint32_t from, std::uint32_t to, std::uint16_t port, Bytes payload) {
  return cli::ipv4(from, to, 17, Packet().u16(port).u16(port).u16(8 + payload.size()).u16(0).add(payload));
}

}  // namespace gmm::test
