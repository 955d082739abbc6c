#include "support/core_frames.h"

namespace gmm::test {
namespace {

constexpr std::uint32_t own_teid = 0x77;

}  // namespace

Packet gtpv2_element(std::uint8_t type, Bytes value) {
  return Packet().u8(type).u16(value.size()).u8(0).add(value);
}

Packet gtpv2(std::uint8_t type, std::uint32_t teid, Bytes elements) {
  return Packet().u8(0x48).u8(type).u16(8 + elements.size()).u32(teid).u32(0x00000900).add(elements);
}

Packet tlv(std::uint8_t tag, Bytes value) { return Packet().u8(tag).u8(value.size()).add(value); }

Packet packed_imsi(std::uint32_t number) {
  std::string digits = imsi_digits(number) + 'f';
  for (std::size_t i = 0; i < digits.size(); i += 2) std::swap(digits[i], digits[i + 1]);
  return Packet().add(octets_of(digits));
}

OctetString gsup(Gsup type, Bytes elements, std::uint32_t phone) {
  return Packet().u8(static_cast<std::uint8_t>(type)).add(tlv(1, packed_imsi(phone))).add(elements).octets();
}

Packet gsup_cause(std::uint8_t cause) { return tlv(2, Packet().u8(cause)); }

Packet gsup_triplet(std::uint8_t number, Bytes sres) {
  return tlv(3, tlv(0x20, rand_value(number)).add(tlv(0x21, sres)).add(tlv(0x22, kc(number))));
}

Packet map_vectors_request(std::uint8_t dialogue, std::uint32_t phone) {
  const OctetString info_retrieval_v3 =
      octets_of("6b1e 281c 0607 00118605010101 a011 600f 80020780 a109 0607 04000001000e03");
  const Packet argument = tlv(0x30, tlv(0x80, packed_imsi(phone)).add(octets_of("020101")));
  return tlv(0x62, tlv(0x48, Packet().u32(dialogue))
                       .add(info_retrieval_v3)
                       .add(tlv(0x6c, tlv(0xa1, Packet().add(octets_of("020101 020138")).add(argument)))));
}

Packet map_error(std::uint8_t dialogue, std::uint8_t error) {
  return tlv(0x64, tlv(0x49, Packet().u32(dialogue))
                       .add(tlv(0x6c, tlv(0xa3, Packet().add(octets_of("020101 0201")).u8(error)))));
}

Packet sccp_unitdata(std::uint8_t from, std::uint8_t to, Bytes data) {
  return Packet()
      .add(octets_of("0900 030507"))
      .u16(0x0242)
      .u8(to)
      .u16(0x0242)
      .u8(from)
      .u8(data.size())
      .add(data);
}

Packet sccp_by_title(MapNode from, MapNode to, Bytes data, Code return_cause) {
  Packet message = Packet().u8(return_cause ? 0x0a : 0x09).u8(return_cause.value_or(0)).u8(3).u8(10).u8(17);
  for (const MapNode node : {to, from})
    message.u8(7).u8(0x12).u8(node.subsystem).u8(0).u16(0x1204).u8(0x99).u8(node.title);
  return message.u8(data.size()).add(data);
}

Packet tcap(Tcap type, std::uint8_t own_id, std::uint8_t peer_id, Bytes components) {
  Packet parts;
  if (own_id != 0) parts.add(tlv(0x48, Packet().u32(own_id)));
  if (peer_id != 0) parts.add(tlv(0x49, Packet().u32(peer_id)));
  return tlv(static_cast<std::uint8_t>(type), components.empty() ? parts : parts.add(tlv(0x6c, components)));
}

Packet map_invoke(std::uint8_t id, MapOperation operation, std::uint32_t phone, Bytes more_members) {
  return tlv(0xa1, Packet()
                       .u16(0x0201)
                       .u8(id)
                       .u16(0x0201)
                       .u8(static_cast<std::uint8_t>(operation))
                       .add(tlv(0x30, tlv(4, packed_imsi(phone)).add(more_members))));
}

Packet map_result(std::uint8_t id) { return tlv(0xa2, Packet().u16(0x0201).u8(id)); }

Packet map_refusal(std::uint8_t id, std::uint8_t error, Bytes parameter) {
  return tlv(0xa3, Packet().u16(0x0201).u8(id).u16(0x0201).u8(error).add(parameter));
}

Packet gtp(std::uint8_t type, std::uint32_t teid, std::uint16_t sequence, Bytes elements) {
  return Packet().u8(0x32).u8(type).u16(4 + elements.size()).u32(teid).u16(sequence).u16(0).add(elements);
}

Packet gtp_create(std::uint16_t sequence, std::uint32_t own, std::uint32_t phone, std::uint8_t nsapi) {
  return gtp(16, 0, sequence,
             Packet().u8(2).add(packed_imsi(phone)).u8(16).u32(own + 0x100).u8(17).u32(own).u8(20).u8(nsapi));
}

Packet gtp_created(std::uint16_t sequence, std::uint32_t teid, std::uint8_t cause, std::uint32_t own) {
  Packet elements = Packet().u8(1).u8(cause);
  return gtp(17, teid, sequence, own != 0 ? elements.u8(16).u32(own + 0x100).u8(17).u32(own) : elements);
}

OctetString activation_request(std::uint8_t first_octet, std::uint8_t nsapi) {
  return Packet()
      .u8(first_octet)
      .u8(0x41)
      .u8(nsapi)
      .add(octets_of("03 03000000 020121 2804 036c6162"))
      .octets();
}

OctetString activation_accept(std::uint8_t first_octet) {
  return Packet().u8(first_octet).add(octets_of("42 03 0323621f 02 2b06 0121 0a000001")).octets();
}

Packet gtpv2_context_request(std::uint32_t old_ptmsi, const RoutingAreaId& old_rai) {
  return gtpv2(130, 0,
               gtpv2_element(86, Packet().u8(4).add(octets_of(old_rai)).u8(0xff))
                   .add(gtpv2_element(111, Packet().u32(old_ptmsi)))
                   .add(gtpv2_element(87, Packet().u8(0x8e).u32(own_teid).u32(cli::core_address))));
}

Packet gtpv2_context_response(std::uint32_t phone) {
  return gtpv2(131, own_teid, gtpv2_element(2, octets_of("1000")).add(gtpv2_element(1, packed_imsi(phone))));
}

}  // namespace gmm::test
