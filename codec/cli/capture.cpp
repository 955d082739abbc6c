#include "capture.h"

#include "gmm/carriers.h"

namespace gmm::cli {
namespace {

std::string as_string(const Packet& packet) { return {packet.octets().begin(), packet.octets().end()}; }

Packet& pad_to_word(Packet& packet) {
  while (packet.octets().size() % 4 != 0) packet.u8(0);
  return packet;
}

Packet& add_option(Packet& block, std::uint16_t code, std::string_view text) {
  block.u16(code).u16(text.size());
  for (const char letter : text) block.u8(static_cast<std::uint8_t>(letter));
  return pad_to_word(block);
}

std::string pcapng_block(std::uint32_t type, Packet body) {
  while (body.octets().size() % 4 != 0) body.u8(0);
  const std::size_t size = body.octets().size() + 12;
  return as_string(Packet().u32(type).u32(size).add(body).u32(size));
}

}  // namespace

Packet& Packet::bits(std::uint64_t value, unsigned width) {
  while (width > 0) {
    if (free_bits_ == 0) {
      octets_.push_back(0);
      free_bits_ = 8;
    }
    const unsigned taken = std::min(width, free_bits_);
    width -= taken;
    free_bits_ -= taken;
    octets_.back() |= static_cast<std::uint8_t>((value >> width & ((1U << taken) - 1)) << free_bits_);
  }
  return *this;
}

Packet& Packet::add(Bytes octets) {
  for (const std::uint8_t octet : octets) u8(octet);
  return *this;
}

Packet ipv4(std::uint32_t from, std::uint32_t to, std::uint8_t protocol, Bytes payload) {
  const std::size_t length = 20 + payload.size();
  std::size_t sum =
      0x4500 + length + 0x4000 + protocol + (from >> 16) + (from & 0xffff) + (to >> 16) + (to & 0xffff);
  while (sum > 0xffff) sum = (sum >> 16) + (sum & 0xffff);
  return Packet().u16(0x4500).u16(length).u32(0).u8(64).u8(protocol).u16(~sum).u32(from).u32(to).add(payload);
}

Packet udp(Direction direction, std::uint16_t port, Bytes payload) {
  const bool down = direction == Direction::downlink;
  return ipv4(down ? core_address : radio_address, down ? radio_address : core_address, 17,
              Packet().u16(port).u16(port).u16(8 + payload.size()).u16(0).add(payload));
}

Packet gsmtap(GsmtapType type, Direction direction, Bytes payload) {
  const bool up = direction == Direction::uplink;
  const unsigned rrc_channel = type == GsmtapType::umts_rrc && up ? 1 : 0;
  Packet packet;
  packet.u8(2)
      .u8(4)
      .u8(static_cast<std::uint8_t>(type))
      .u8(0)
      .u16(up ? 0x4000 : 0)
      .u16(0)
      .u32(0)
      .u8(rrc_channel)
      .bits(0, 24);
  return udp(direction, 4729, packet.add(payload));
}

Packet rrc_direct_transfer(Direction direction, Bytes message) {
  Packet packet;
  packet.bits(0, 1);  // No integrity check info
  if (direction == Direction::uplink) {
    packet.bits(27, 5).bits(0, 2);  // The message type; no optional parts
  } else {
    packet.bits(5, 5).bits(0, 2).bits(0, 2);  // The type; Release 3 without extensions; transaction 0
  }
  return packet.bits(1, 1).bits(message.size() - 1, 12).add(message);  // The PS domain
}

Packet llc(Direction direction, const GbLink& link, Bytes message) {
  Packet frame;
  frame.u8((direction == Direction::downlink ? 0x40 : 0) | link.sapi);
  frame.bits(6, 3).bits(0, 2).bits(link.sequence, 9).bits(link.ciphered ? 1 : 0, 1).bits(1, 1).add(message);
  const std::uint32_t check = llc_check_sequence(frame);
  return frame.u8(check).u8(check >> 8).u8(check >> 16);
}

Packet bssgp_element(std::uint8_t iei, Bytes value) {
  Packet element;
  element.u8(iei);
  return (value.size() < 128 ? element.u8(0x80 | value.size()) : element.u16(value.size())).add(value);
}

Packet ns_unitdata(Direction direction, const GbLink& link, Bytes message) {
  const bool down = direction == Direction::downlink;
  Packet packet;
  packet.u16(0).u16(link.bvci).u8(down ? 0 : 1).u32(link.tlli).bits(0, 24);
  // The PDU lifetime, or the cell identifier
  packet.add(down ? bssgp_element(0x16, Packet().u16(1000))
                  : bssgp_element(0x08, Packet().add(link.routing_area).u16(link.cell)));
  return packet.add(link.elements).add(bssgp_element(0x0e, llc(direction, link, message)));
}

// TS 48.018 10.3.5
Packet ns_radio_status(const GbLink& link, std::uint8_t cause) {
  return Packet()
      .u16(0)
      .u16(link.bvci)
      .u8(0x0a)
      .add(bssgp_element(0x1f, Packet().u32(link.tlli)))
      .add(bssgp_element(0x19, Packet().u8(cause)));
}

Packet frame_for(Direction direction, Mode mode, std::uint16_t sequence, Bytes message) {
  constexpr std::size_t longest_in_rrc = 4095;
  if (direction != Direction::unknown && mode == Mode::gb) {
    const GbLink link{.sequence = sequence};
    return udp(direction, link.port, ns_unitdata(direction, link, message));
  }
  if (direction != Direction::unknown && mode == Mode::iu && !message.empty() &&
      message.size() <= longest_in_rrc) {
    return gsmtap(GsmtapType::umts_rrc, direction, rrc_direct_transfer(direction, message));
  }
  return gsmtap(GsmtapType::layer_3, direction, message);
}

Packet logged_frame_for(Direction direction, Mode mode, std::uint16_t sequence, Bytes message) {
  if (direction == Direction::unknown || mode != Mode::gb)
    return frame_for(direction, mode, sequence, message);
  return gsmtap(GsmtapType::llc, direction, llc(direction, {.sequence = sequence}, message));
}

std::string pcap_header(LinkType link_type) {
  return as_string(Packet()
                       .u32(0xa1b2c3d4)
                       .u16(2)
                       .u16(4)
                       .u32(0)
                       .u32(0)
                       .u32(65535)
                       .u32(static_cast<std::uint16_t>(link_type)));
}

std::string pcap_record(std::chrono::microseconds time, Bytes frame, std::size_t uncaptured) {
  const auto count = static_cast<std::uint64_t>(time.count());
  const std::size_t captured = frame.size() - uncaptured;
  return as_string(Packet()
                       .u32(count / 1000000)
                       .u32(count % 1000000)
                       .u32(captured)
                       .u32(frame.size())
                       .add(frame.first(captured)));
}

std::string pcapng_header(std::string_view application) {
  constexpr std::uint32_t section = 0x0a0d0d0a, interface = 1, resolution_option = 0x00090001,
                          nanoseconds = 9 << 24, application_option = 4;
  Packet start = Packet().u32(0x1a2b3c4d).u16(1).u16(0).bits(UINT64_MAX, 64);
  if (!application.empty()) add_option(start, application_option, application).u32(0);
  return pcapng_block(section, start) +
         pcapng_block(interface, Packet()
                                     .u16(static_cast<std::uint16_t>(LinkType::raw_ip))
                                     .u16(0)
                                     .u32(0)
                                     .u32(resolution_option)
                                     .u32(nanoseconds)
                                     .u32(0));
}

std::string pcapng_record(std::chrono::nanoseconds time, Bytes frame, std::size_t uncaptured,
                          std::span<const std::string> comments) {
  constexpr std::uint32_t enhanced_packet = 6;
  constexpr std::uint16_t comment_option = 1;
  const std::size_t captured = frame.size() - uncaptured;
  Packet record =
      Packet().u32(0).bits(static_cast<std::uint64_t>(time.count()), 64).u32(captured).u32(frame.size());
  pad_to_word(record.add(frame.first(captured)));
  for (const std::string& comment : comments) add_option(record, comment_option, comment);
  return pcapng_block(enhanced_packet, comments.empty() ? record : record.u32(0));
}

}  // namespace gmm::cli
