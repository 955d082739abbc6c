#include "iu_transport.h"

namespace gmm::cli {

Packet with_per_length(Bytes value) {
  return Packet()
      .bits(value.size() < 128 ? value.size() : 0x8000 | value.size(), value.size() < 128 ? 8 : 16)
      .add(value);
}

Packet information_element(std::uint16_t id, Bytes value) {
  return Packet().u16(id).u8(0x40).add(with_per_length(value));
}

Packet procedure(std::uint8_t code, const std::vector<Packet>& elements, std::uint8_t outcome,
                 const std::vector<Packet>& extensions) {
  Packet body;
  body.u8(extensions.empty() ? 0 : 0x40).u16(elements.size());
  for (const Packet& element : elements) body.add(element);
  if (!extensions.empty()) body.u16(extensions.size() - 1);
  for (const Packet& extension : extensions) body.add(extension);
  return Packet().u8(outcome).u8(code).u8(0x40).add(with_per_length(body));
}

Packet padded(Packet packet) {
  while (packet.octets().size() % 4 != 0) packet.u8(0);
  return packet;
}

Packet rua(Signal signal, std::uint32_t context, Bytes ranap) {
  std::vector<Packet> elements = {information_element(7, Packet().u8(0x80)),
                                  information_element(3, Packet().bits(context, 24))};
  if (signal == Signal::request) elements.push_back(information_element(6, Packet().u8(0x40)));
  if (!ranap.empty()) elements.push_back(information_element(4, with_per_length(ranap)));
  return procedure(signal == Signal::request ? 1 : signal == Signal::release ? 3 : 2, elements);
}

void SctpAssociation::skip(Transport transport, Direction direction, std::uint32_t chunks) {
  sequences_[static_cast<std::size_t>(transport)][direction == Direction::uplink ? 0 : 1] += chunks;
}

Packet SctpAssociation::packet(Direction direction, const std::vector<Chunk>& chunks) {
  constexpr std::uint16_t ports[] = {2905, 14001, 29169};
  constexpr std::uint32_t payload_protocols[] = {3, 4, 19};
  const auto transport = static_cast<std::size_t>(chunks.front().transport);
  const bool up = direction == Direction::uplink;
  Packet packet;
  packet.u16(ports[transport]).u16(ports[transport]).u32(first_tag_ + 2 * transport + (up ? 1 : 2)).u32(0);
  for (const Chunk& chunk : chunks) {
    packet.add(padded(Packet()
                          .u16(3)
                          .u16(16 + chunk.payload.octets().size())
                          .u32(++sequences_[transport][up ? 0 : 1])
                          .u32(0)
                          .u32(payload_protocols[transport])
                          .add(chunk.payload)));
  }
  return ipv4(up ? radio_side_ : core_side_, up ? core_side_ : radio_side_, 132, packet);
}

}  // namespace gmm::cli
