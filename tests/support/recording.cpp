#include "support/recording.h"

#include "support/files.h"

namespace gmm::test {

Recording& Recording::wait(std::chrono::microseconds time) {
  time_ += time;
  return *this;
}

Recording& Recording::frame(Bytes octets, std::size_t uncaptured) {
  if (is_blind) return wait(step);
  file_ += cli::pcap_record(time_, octets, uncaptured);
  ++frames_;
  return wait(step);
}

Recording& Recording::gb(Direction direction, Bytes message, cli::GbLink link) {
  link.sequence = link.sapi == 1 ? llc_numbers.next(direction, link.tlli, message) : 0;
  return frame(cli::udp(direction, link.port, cli::ns_unitdata(direction, link, message)));
}

Recording& Recording::iu_connect(const IuConnection& connection, Bytes message, const RoutingAreaId& rai) {
  iu(Direction::uplink, {iu_chunk(connection, Direction::uplink, Signal::request,
                                  ranap_initial_message(octets_of(rai), message))});
  return connection.transport == Transport::rua
             ? *this
             : iu(Direction::downlink, {iu_chunk(connection, Direction::downlink, Signal::confirm)});
}

Recording& Recording::iu_transfer(const IuConnection& connection, Direction direction, Bytes message) {
  return iu(direction, {iu_chunk(connection, direction, Signal::data, ranap_direct_transfer(message))});
}

Recording& Recording::gsup(Direction direction, Bytes message) {
  constexpr std::uint32_t hosts[] = {cli::core_address, cli::core_address + 1};
  constexpr std::uint16_t ports[] = {40000, 4222};
  const std::size_t from = direction == downlink ? 0 : 1, to = 1 - from;
  const Packet ipa = Packet().u16(message.size() + 1).u16(0xee05).add(message);
  Packet tcp;
  tcp.u16(ports[from]).u16(ports[to]).u32(tcp_numbers_[from]).u32(tcp_numbers_[to]).u32(0x5018ffff).u32(0);
  tcp_numbers_[from] += static_cast<std::uint32_t>(ipa.octets().size());
  return frame(cli::ipv4(hosts[from], hosts[to], 6, tcp.add(ipa)));
}

void Recording::save(const std::filesystem::path& path) const { write_file(path, file_); }

Packet exported_pdu(std::string_view dissector, Bytes payload) {
  constexpr std::uint16_t dissector_name_tag = 12;
  const std::size_t padded_size = (dissector.size() + 4) / 4 * 4;
  Packet packet;
  packet.u16(dissector_name_tag).u16(padded_size);
  for (std::size_t i = 0; i < padded_size; ++i)
    packet.u8(i < dissector.size() ? static_cast<std::uint8_t>(dissector[i]) : 0);
  return packet.u32(0).add(payload);
}

// TS 48.018 10.4.30
Packet ps_handover_request(std::uint32_t tlli, Bytes nas_container) {
  using cli::bssgp_element;
  const Packet cell = bssgp_element(0x08, Packet().add(octets_of(area())).u16(1));
  Packet packet;
  packet.u16(0)
      .u16(2)
      .u8(0x5c)
      .add(bssgp_element(0x1f, Packet().u32(tlli)))
      .add(bssgp_element(0x0d, octets_of("0910100000000010")));
  packet.add(bssgp_element(0x07, octets_of("31")))
      .add(cell)
      .add(cell)
      .add(bssgp_element(0x64, bssgp_element(0x13, octets_of("1553432b259640"))));
  return cli::udp(Direction::downlink, 2157,
                  packet.add(bssgp_element(0x67, octets_of("00"))).add(bssgp_element(0x66, nas_container)));
}

// TS 44.060 11.2.43
Packet ps_handover_command(Bytes nas_container) {
  Packet block;
  block.u8(0x40).bits(0x15, 6).bits(0, 2);  // MAC header, message type, page mode
  block.bits(0, 2).bits(1, 5).bits(0, 2);   // Uplink TFI 1, container 0
  block.bits(0, 5);                         // To A/Gb mode, with radio resources and no handover reference
  block.bits(1, 10).bits(0, 3).bits(1, 6).bits(0, 3);  // ARFCN, SI, NCI, BSIC, no CCN
  block.bits(0, 5).bits(1, 10);                        // Frequency parameters
  block.bits(0, 11);                                   // GPRS mode, with every option absent
  block.bits(1, 1).bits(nas_container.size(), 7).add(nas_container);
  while (block.octets().size() < 23) block.u8(0x2b);
  constexpr std::uint8_t pacch = 0x0b;
  return cli::udp(Direction::downlink, 4729,
                  Packet().u32(0x02040100).u32(0).u32(0).u8(pacch).bits(0, 24).add(block));
}

// TS 29.060 7.5.4 and 7.7.28
Packet gtp_context(Bytes drx, Bytes network_capability) {
  Packet context;
  context.u8(0xf9)
      .u8(0x43)
      .bits(0x0102030405060708, 64)
      .add(drx)
      .u8(network_capability.size())
      .add(network_capability)
      .u16(0);
  const Packet elements = Packet().u16(0x0180).u8(129).u16(context.octets().size()).add(context);
  return cli::udp(
      Direction::downlink, 2123,
      Packet().u16(0x3233).u16(4 + elements.octets().size()).u32(1).u32(0x00010000).add(elements));
}

// TS 29.274 7.3.6 and 8.38
Packet gtpv2_context(Bytes drx, Bytes network_capability) {
  Packet context;
  context.u8(0x09)
      .u8(0)
      .u8(3)
      .bits(0x0102030405060708, 64)
      .add(drx)
      .u8(0)
      .u8(network_capability.size())
      .add(network_capability)
      .u16(0);
  const Packet elements =
      Packet().u32(0x02000200).u16(0x1000).u8(103).u16(context.octets().size()).u8(0).add(context);
  return cli::udp(
      Direction::downlink, 2123,
      Packet().u16(0x4883).u16(8 + elements.octets().size()).u32(1).u32(0x00000100).add(elements));
}

}  // namespace gmm::test
