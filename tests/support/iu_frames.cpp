#include "support/iu_frames.h"

namespace gmm::test {
namespace {

using cli::information_element;
using cli::padded;
using cli::procedure;
using cli::with_per_length;

// M3UA and SUA share their header and parameter formats.
Packet parameter(std::uint16_t tag, Bytes value) {
  return padded(Packet().u16(tag).u16(4 + value.size()).add(value));
}

Packet sigtran(std::uint8_t message_class, std::uint8_t type, Bytes parameters) {
  return Packet().u16(0x0100).u8(message_class).u8(type).u32(8 + parameters.size()).add(parameters);
}

Packet sccp(Signal signal, std::uint32_t own, std::uint32_t peer, Bytes ranap) {
  const auto reference = [](std::uint32_t value) {
    return Packet().u8(value).u8(value >> 8).u8(value >> 16);
  };
  switch (signal) {
    // Class 2, called subsystem 142, and the data as an optional parameter
    case Signal::request:
      return Packet()
          .u8(1)
          .add(reference(own))
          .u8(2)
          .u16(0x0204)
          .bits(0x02428e, 24)
          .u8(0x0f)
          .u8(ranap.size())
          .add(ranap)
          .u8(0);
    case Signal::confirm: return Packet().u8(2).add(reference(peer)).add(reference(own)).u8(2).u8(0);
    case Signal::data: return Packet().u8(6).add(reference(peer)).u8(0).u8(1).u8(ranap.size()).add(ranap);
    default: return Packet().u8(4).add(reference(peer)).add(reference(own)).u8(0).u8(0);
  }
}

Packet sua(Signal signal, std::uint32_t own, std::uint32_t peer, Bytes ranap) {
  constexpr std::uint8_t types[] = {1, 2, 8, 4};
  Packet parameters = parameter(0x0006, Packet().u32(0));
  if (signal != Signal::request) parameters.add(parameter(0x0105, Packet().u32(peer)));
  if (signal != Signal::data) parameters.add(parameter(0x0104, Packet().u32(own)));
  if (signal == Signal::request)
    parameters.add(parameter(0x0103, Packet().u16(2).u16(1).add(parameter(0x8003, Packet().u32(142)))));
  if (!ranap.empty()) parameters.add(parameter(0x010b, ranap));
  return sigtran(8, types[static_cast<std::size_t>(signal)], parameters);
}

}  // namespace

Packet ranap_initial_message(Bytes routing_area, Bytes message) {
  return procedure(
      19, {information_element(3, Packet().u8(0x80)),
           information_element(15, Packet().u8(0).add(routing_area.first(5))),
           information_element(55, routing_area.last(1)), information_element(16, with_per_length(message))});
}

Packet ranap_paging(Bytes packed_imsi, bool is_of_packet_domain) {
  return procedure(14,
                   {information_element(3, Packet().u8(is_of_packet_domain ? 0x80 : 0)),
                    information_element(23, Packet().u8((packed_imsi.size() - 3) << 4).add(packed_imsi))});
}

Packet ranap_direct_transfer(Bytes message) {
  return procedure(20, {information_element(16, with_per_length(message))});
}

Packet ranap_redirection(Bytes reject, Bytes request) {
  const Packet indication = Packet()
                                .u16(2)
                                .add(information_element(16, with_per_length(request)))
                                .add(information_element(131, Packet().u8(0)));
  return procedure(20, {information_element(16, with_per_length(reject))}, 0,
                   {information_element(129, indication)});
}

Packet ranap_common_id(std::string_view imsi) {
  Packet identity;
  identity.u8(0x50);
  for (std::size_t i = 0; i < 16; i += 2)
    identity.bits(i + 1 < imsi.size() ? imsi[i + 1] - '0' : 0xf, 4).bits(imsi[i] - '0', 4);
  return procedure(15, {information_element(23, identity)});
}

// With the key status alone
Packet ranap_security_mode_command() { return procedure(6, {information_element(75, Packet().u8(0x40))}); }

// For the cause "radio connection with UE lost"
Packet ranap_release_request() { return procedure(11, {information_element(4, Packet().u16(0x0b40))}); }

// For the cause "normal release"
Packet ranap_release_command() { return procedure(1, {information_element(4, Packet().u8(0x22))}); }

Packet ranap_release_complete() { return procedure(1, {}, 0x20); }

Packet ranap_security_mode_complete() { return procedure(6, {information_element(6, Packet().u8(0))}, 0x20); }

Packet sccp_message(const IuConnection& connection, Direction direction, Signal signal, Bytes ranap) {
  return direction == Direction::uplink
             ? sccp(signal, connection.radio_reference, connection.core_reference, ranap)
             : sccp(signal, connection.core_reference, connection.radio_reference, ranap);
}

Packet m3ua_data(std::uint32_t origin, std::uint32_t destination, Bytes sccp_message) {
  return sigtran(1, 1,
                 parameter(0x0210, Packet().u32(origin).u32(destination).u32(0x03000000).add(sccp_message)));
}

Chunk iu_chunk(const IuConnection& connection, Direction direction, Signal signal, Bytes ranap) {
  constexpr std::uint32_t radio_point_code = 187;
  constexpr std::uint32_t core_point_code = 188;
  const bool up = direction == Direction::uplink;
  const std::uint32_t own = up ? connection.radio_reference : connection.core_reference;
  const std::uint32_t peer = up ? connection.core_reference : connection.radio_reference;
  if (connection.transport == Transport::rua)
    return {Transport::rua, rua(signal, connection.radio_reference, ranap)};
  if (connection.transport == Transport::sua) return {Transport::sua, sua(signal, own, peer, ranap)};
  return {Transport::m3ua,
          m3ua_data(up ? radio_point_code : core_point_code, up ? core_point_code : radio_point_code,
                    sccp_message(connection, direction, signal, ranap))};
}

}  // namespace gmm::test
