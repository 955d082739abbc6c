// gmm-captures: makes the captures in testdata/, and larger ones for benchmarks and stress tests.
#include <fstream>
#include <iostream>
#include <sstream>

#include "support/traffic.h"

namespace gmm::test {
namespace {

using cli::GsmtapType;

bool is_service_message(const Sample& sample) { return sample.octets[1] >= 0x0c && sample.octets[1] <= 0x0e; }

// Each from a phone of its own, on the carrier that it belongs to.
Recording every_message() {
  Recording recording;
  std::uint32_t phone = 0;
  for (const Sample& sample : full_messages()) {
    if (is_service_message(sample)) {
      recording.iu_transfer({.radio_reference = ++phone, .core_reference = phone}, sample.direction,
                            sample.octets);
    } else {
      recording.gb(sample.direction, sample.octets, {.tlli = 0x78000000 + ++phone});
    }
  }
  return recording;
}

// One sound visit, as a probe that deciphers shows it, then an SM and an SMS message on the same link.
Recording gb() {
  Recording recording;
  for (const PhoneMessage& message : visit(1, 1))
    recording.gb(message.direction, message.octets, {.tlli = message.tlli});
  recording.gb(uplink, octets_of("0a4105030b00000000000000000000000201 21"), {.tlli = 0xc0000003});
  recording.gb(uplink, octets_of("090401"), {.tlli = 0xc0000003, .sapi = 7});
  return recording;
}

// The bundled example: two phones and a network that get things wrong.
Recording faults() {
  const cli::GbLink first{.tlli = 0x78000011};
  const cli::GbLink second{.tlli = 0x81000002};
  const auto combined = [](Message& message) { message.attach_type->type = AttachType::combined; };
  Recording recording;
  recording.gb(
      uplink,
      attach_request(imsi(11), [](Message& message) { message.drx_parameter->split_pg_cycle_code = 99; }),
      first);
  recording.gb(downlink, authentication_request(1, 1), first).gb(uplink, authentication_response(1), first);
  recording.gb(downlink, attach_accept(0xc0000011), first)
      .wait(5900ms)
      .gb(downlink, attach_accept(0xc0000011), first);
  recording.gb(uplink, bare(MessageType::attach_complete), {.tlli = 0xc0000011});
  recording.gb(uplink, attach_request(ptmsi(0xc1000002), combined), second);
  recording.gb(downlink, identity_request(MobileIdentity::imsi), second)
      .gb(uplink, identity_response(imsi(12)), second);
  recording.gb(downlink, reject(MessageType::attach_reject, 11), second)
      .wait(3s)
      .gb(uplink, attach_request(ptmsi(0xc1000002), combined), second);
  return recording;
}

Recording iu(Transport transport) {
  const auto for_iu = [](Message& message) { message.cell_notification.reset(); };
  const IuConnection first{transport, 1, 0x101};
  const IuConnection second{transport, 2, 0x102};
  const IuConnection later{transport, 1, 0x103};
  const auto both = [&](Direction direction, Bytes one, Bytes other) {
    return std::vector{iu_chunk(first, direction, Signal::data, ranap_direct_transfer(one)),
                       iu_chunk(second, direction, Signal::data, ranap_direct_transfer(other))};
  };
  Recording recording;
  recording.iu_connect(first, attach_request(imsi(1))).iu_connect(second, attach_request(ptmsi(0xc1000002)));
  recording.iu(downlink, {iu_chunk(second, downlink, Signal::data, ranap_common_id(imsi_digits(2)))});
  recording.iu(downlink,
               both(downlink, attach_accept(0xc0000001, for_iu), attach_accept(0xc0000002, for_iu)));
  recording.iu(uplink, both(uplink, bare(MessageType::attach_complete), bare(MessageType::attach_complete)));
  recording.iu_transfer(first, uplink, octets_of("0a4105030b00000000000000000000000201 21"));
  recording.iu(downlink,
               {iu_chunk(first, downlink, Signal::release), iu_chunk(second, downlink, Signal::release)});
  // The second phone comes back with the reference that the first one had.
  recording.iu_connect(later, service_request(0xc0000002));
  recording.iu(uplink, {iu_chunk(later, uplink, Signal::data, ranap_security_mode_complete())});
  return recording.iu_transfer(later, downlink, network_detach(DetachType::reattach_required))
      .iu_transfer(later, uplink, detach_accept(uplink));
}

Recording gsmtap() {
  const auto over_rrc = [](Direction direction, Bytes message) {
    return cli::gsmtap(GsmtapType::umts_rrc, direction, cli::rrc_direct_transfer(direction, message));
  };
  Recording recording;
  recording.frame(over_rrc(uplink, attach_request(imsi(1))));
  recording.frame(over_rrc(
      downlink, attach_accept(0xc0000001, [](Message& message) { message.cell_notification.reset(); })));
  recording.frame(over_rrc(uplink, bare(MessageType::attach_complete)));
  // As modem logs do, this one has the complete before its accept.
  recording.frame(cli::gsmtap(GsmtapType::layer_3, uplink, update_request()));
  recording.frame(cli::gsmtap(GsmtapType::layer_3, uplink, bare(MessageType::update_complete)));
  recording.frame(cli::gsmtap(GsmtapType::layer_3, downlink, update_accept(0xc0000002)));
  return recording.frame(cli::gsmtap(GsmtapType::llc, uplink, cli::llc(uplink, {}, ms_detach())));
}

Recording exported() {
  Recording recording(cli::LinkType::exported_pdu);
  recording.frame(exported_pdu("gsm_a_dtap", attach_request(imsi(1))))
      .frame(exported_pdu("gsm_a_dtap", ms_detach()));
  recording.frame(
      exported_pdu("ranap", ranap_initial_message(octets_of(area()), service_request(0xc0000001))));
  recording.frame(
      exported_pdu("llcgprs", cli::llc(downlink, {}, network_detach(DetachType::reattach_required))));
  recording.frame(exported_pdu("gmm", reject(MessageType::attach_reject, 7)));
  for (const auto& [name, hex] : {std::pair{"net_cap", "e5e004"},
                                  {"ra_cap", "1613422b259eb980"},
                                  {"drx", "4173"},
                                  {"rai", "00f110000101"},
                                  {"pdp_status", "2080"},
                                  {"ps_ho", "1312345678"}}) {
    recording.frame(exported_pdu(std::string("gmm.") + name, octets_of(hex)));
  }
  return recording;
}

Recording elements() {
  const Packet in_bssgp =
      cli::bssgp_element(0x13, octets_of("1553432b259640")).add(cli::bssgp_element(0x0a, octets_of("4173")));
  Recording recording;
  recording.frame(ps_handover_request(0xc0000001, octets_of("1312345678")));
  recording.gb(downlink, identity_request(MobileIdentity::imsi), {.elements = in_bssgp.octets()});
  recording.frame(ps_handover_command(octets_of("11cafef00d")));
  return recording.frame(gtp_context(octets_of("4173"), octets_of("e5e004")))
      .frame(gtpv2_context(octets_of("6273"), octets_of("6560")));
}

// Mutants go on every carrier, among few phones, so that the tracker meets them in its procedures too.
Recording mutants(std::size_t count) {
  std::mt19937 random(24008);
  std::vector<Sample> seeds = full_messages();
  for (const PhoneMessage& message : visit(1, 1)) seeds.push_back({message.direction, message.octets});
  Recording recording;
  for (std::size_t i = 0; i < count; ++i) {
    const Sample& seed = seeds[random() % seeds.size()];
    const OctetString message = mutate(seed.octets, random);
    const auto phone = static_cast<std::uint32_t>(1 + random() % 8);
    switch (i % 4) {
      case 0:
        recording.frame(
            cli::frame_for(seed.direction, random() % 2 == 0 ? Mode::iu : Mode::unknown, 0, message));
        break;
      case 1: recording.iu_transfer({Transport::rua, phone}, seed.direction, message); break;
      default:
        recording.gb(
            seed.direction, message,
            {.tlli = 0xc0000000 + phone,
             .elements =
                 i % 8 == 2 && seed.direction == downlink
                     ? cli::bssgp_element(0x13, mutate(octets_of("1613422b259eb980"), random)).octets()
                     : OctetString()});
    }
  }
  return recording;
}

Recording without_gmm(std::size_t count) {
  const OctetString query =
      octets_of("0001 0100 0001 0000 0000 0000 07 6578616d706c65 03 636f6d 00 0001 0001");
  Recording recording;
  for (std::size_t i = 0; i < count; ++i) recording.frame(cli::udp(uplink, i % 2 == 0 ? 53 : 40000, query));
  return recording;
}

void write_testdata(const std::filesystem::path& folder) {
  every_message().save(folder / "every_message.pcap");
  gb().save(folder / "gb.pcap");
  faults().save(folder / "faults.pcap");
  iu(Transport::m3ua).save(folder / "iu_m3ua.pcap");
  iu(Transport::sua).save(folder / "iu_sua.pcap");
  iu(Transport::rua).save(folder / "iu_rua.pcap");
  gsmtap().save(folder / "gsmtap.pcap");
  exported().save(folder / "exported_pdus.pcap");
  elements().save(folder / "elements.pcap");
}

int run(const std::vector<std::string>& words) {
  const auto is = [&](std::string_view command, std::size_t arguments) {
    return words.size() == arguments + 1 && words[0] == command;
  };
  if (is("testdata", 1)) {
    write_testdata(words[1]);
  } else if (is("traffic", 3)) {
    gb_traffic(std::stoul(words[2]), static_cast<std::uint32_t>(std::stoul(words[3]))).save(words[1]);
  } else if (is("mutants", 2)) {
    mutants(std::stoul(words[2])).save(words[1]);
  } else if (is("other", 2)) {
    without_gmm(std::stoul(words[2])).save(words[1]);
  } else {
    throw std::runtime_error(
        "usage: gmm-captures testdata FOLDER | traffic FILE MESSAGES SUBSCRIBERS | "
        "mutants FILE MESSAGES | other FILE FRAMES");
  }
  return 0;
}

}  // namespace
}  // namespace gmm::test

int main(int argc, char** argv) {
  try {
    return gmm::test::run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
