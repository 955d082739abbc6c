// gmm-load: writes the captures that the benchmarks read.
#include <iostream>

#include "simulator/score.h"
#include "support/blocks.h"
#include "support/ciphered.h"
#include "support/files.h"
#include "support/traffic.h"

namespace gmm::test::simulator {
namespace {

Options network_of_2000_phones() {
  Options options{.seed = 2, .phones = 2000, .probe_loss = 0, .reuses_ptmsis = false};
  if (!real_data().empty()) {
    for (const Words& row : read_table(real_data() / "ra_capabilities.tsv"))
      options.radio_capabilities.push_back(octets_of(row[0]));
  }
  return options;
}

Capture signalling(std::size_t messages) {
  Options options = network_of_2000_phones();
  options.frames = messages;
  options.frames = messages * messages / score(simulate(options), options).messages;
  return simulate(options);
}

// A TCP segment in SNDCP. In the downlink an SGSN adds the phone's radio capability and DRX.
Frame user_frame(const Frame& signalling, std::size_t serial, const Options& options) {
  // BSSGP has its TLLI behind the type of a UNITDATA, and else in its first element.
  const Bytes pdu = Bytes(signalling.payload).subspan(4);
  std::uint32_t tlli = 0;
  for (const std::uint8_t octet : pdu[0] <= 1      ? pdu.subspan(1, 4)
                                  : pdu[1] == 0x1f ? pdu.subspan(3, 4)
                                                   : Bytes())
    tlli = tlli << 8 | octet;
  const std::uint32_t phone = 0x0a000000 | (tlli & 0xffff), server = 0xc6336401;
  const bool down = pdu[0] == 0;
  const Packet segment = Packet()
                             .u16(down ? 8444 : 50000)
                             .u16(down ? 50000 : 8444)
                             .u32(serial * 400)
                             .u32(1)
                             .u32(0x5010ffff)
                             .u32(0)
                             .add(OctetString(down ? 400 : 0, 0x55));
  const Packet sndcp = Packet()
                           .u16(0x6500)
                           .u16(serial & 0xfff)
                           .add(cli::ipv4(down ? server : phone, down ? phone : server, 6, segment));
  Packet elements;
  if (down && !options.radio_capabilities.empty()) {
    elements.add(
        cli::bssgp_element(0x13, options.radio_capabilities[tlli % options.radio_capabilities.size()]));
    elements.add(cli::bssgp_element(0x0a, octets_of("0a00")));
  }
  Frame frame = signalling;
  frame.payload = cli::ns_unitdata(down ? downlink : uplink,
                                   {.tlli = tlli,
                                    .sequence = static_cast<std::uint16_t>(serial % 512),
                                    .sapi = 3,
                                    .elements = elements.octets()},
                                   sndcp)
                      .octets();
  return frame;
}

Capture busy(std::size_t frames) {
  constexpr std::size_t frames_for_each_of_signalling = 20;
  Options options = network_of_2000_phones();
  options.frames = frames / 2;
  Capture capture;
  for (const Frame& frame : simulate(options).frames) {
    if (frame.carrier != Frame::Carrier::gb || capture.frames.size() >= frames) continue;
    capture.frames.push_back(frame);
    while (capture.frames.size() % frames_for_each_of_signalling != 0)
      capture.frames.push_back(user_frame(frame, capture.frames.size(), options));
  }
  return capture;
}

enum class Form : std::uint8_t { clear, ciphered, in_blocks };

// The same visits in each form. The key of each is kc(1).
Recording visits(std::size_t messages, Form form) {
  Recording recording;
  recording.step = 5ms;
  for (std::uint32_t serial = 0; serial * messages_per_visit < messages; ++serial) {
    std::uint16_t next[2] = {};
    bool is_authenticated = false;
    for (const PhoneMessage& message : visit(1 + serial % 2000, serial)) {
      const Direction way = message.direction;
      const std::uint16_t sequence = next[way == uplink ? 0 : 1]++;
      const Packet frame = form == Form::ciphered && is_authenticated
                               ? ciphered_llc(way, sequence, message.octets)
                               : cli::llc(way, {.sequence = sequence}, message.octets);
      is_authenticated |=
          message.octets[1] == static_cast<std::uint8_t>(MessageType::authentication_response);
      if (form != Form::in_blocks) {
        recording.frame(cli::udp(way, 2157, ns_around(way, frame, {.tlli = message.tlli})));
        continue;
      }
      const BlockHeader header{way, {false, 2}, (serial * 12 + sequence) % 32};
      if (way == downlink)
        recording.frame(cli::udp(way, 4729, on_um(way, downlink_assignment(message.tlli, header.tfi))));
      for (const RlcUnit& unit : segment({frame.octets()}, header.scheme,
                                         way == uplink ? std::optional(message.tlli) : std::nullopt))
        recording.frame(cli::udp(way, 4729, on_um(way, data_block(header, {unit}))));
    }
  }
  return recording;
}

void write(const std::string& kind, std::size_t size, const Path& file) {
  if (kind == "signalling") return write_file(file, as_pcap(signalling(size)));
  if (kind == "busy") return write_file(file, as_pcap(busy(size)));
  if (kind != "clear" && kind != "ciphered" && kind != "blocks")
    throw std::runtime_error("there is no kind " + kind);
  visits(size, kind == "clear"      ? Form::clear
               : kind == "ciphered" ? Form::ciphered
                                    : Form::in_blocks)
      .save(file);
}

}  // namespace
}  // namespace gmm::test::simulator

int main(int argc, char** argv) {
  try {
    if (argc != 4)
      throw std::runtime_error("usage: gmm-load signalling|busy|clear|ciphered|blocks SIZE FILE");
    gmm::test::simulator::write(argv[1], std::stoul(argv[2]), argv[3]);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
