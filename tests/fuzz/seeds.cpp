// Writes a starting corpus for each fuzzer into FOLDER/TARGET.
#include <cstring>
#include <iostream>

#include "gmm/message_table.h"
#include "gmm/scanner.h"
#include "subject.h"
#include "support/blocks.h"
#include "support/core_frames.h"
#include "support/files.h"
#include "support/scenarios.h"

namespace gmm::test {
namespace {

std::vector<Packet> layer_seeds() {
  const auto layer = [](LayerKind kind, Bytes octets, bool more = false) {
    return Packet().u8(static_cast<std::uint8_t>(kind)).u8(more ? 0x84 : 0x04).u8(octets.size()).add(octets);
  };
  const OctetString request = attach_request(imsi());
  const OctetString refusal = reject(MessageType::attach_reject, 11);
  const Packet unitdata = cli::ns_unitdata(uplink, {}, request);
  const Packet initial = ranap_initial_message(octets_of(area()), request);
  std::vector<Packet> seeds = {
      layer(LayerKind::ns, unitdata).add(layer(LayerKind::ns, bssgp_redirection(refusal, request))),
      layer(LayerKind::ns, ns_status(unitdata)).add(layer(LayerKind::ns, bssgp_status(unitdata))),
      layer(LayerKind::udp, Bytes(cli::udp(uplink, 1, unitdata)).subspan(20)),
      layer(LayerKind::udp, Bytes(ps_handover_request(1, octets_of("1312345678"))).subspan(20)),
      layer(LayerKind::frame_relay, Packet().u16(0x04f1).add(unitdata)),
      layer(LayerKind::gsmtap, gsmtap_pdu(cli::GsmtapType::llc, downlink, with_fcs("41fb 8410 01020304 30"))),
      layer(LayerKind::gsmtap, gsmtap_pdu(cli::GsmtapType::layer_3, uplink, request)),
      layer(LayerKind::rrc_uplink, cli::rrc_direct_transfer(uplink, request), true)
          .add(layer(LayerKind::layer_3, request)),
      layer(LayerKind::ranap, ranap_redirection(refusal, request))};
  for (const auto& [transport, kind] :
       {std::pair{Transport::sua, LayerKind::sua}, {Transport::rua, LayerKind::rua}}) {
    const Chunk chunk = iu_chunk({transport}, uplink, Signal::request, initial);
    seeds.push_back(layer(LayerKind::sctp, Bytes(SctpAssociation().packet(uplink, {chunk})).subspan(20), true)
                        .add(layer(kind, chunk.payload, true))
                        .add(layer(LayerKind::ranap, initial)));
  }
  seeds.push_back(
      layer(LayerKind::m3ua, iu_chunk({Transport::m3ua}, uplink, Signal::request, initial).payload));
  const auto on_gb = [&](Direction direction, std::uint16_t sequence, Bytes message) {
    return layer(LayerKind::ns, cli::ns_unitdata(direction, {.sequence = sequence}, message));
  };
  const OctetString handover_command = octets_of("5402000100800020041a20310a0795fde01b");
  const OctetString activation = octets_of("0a41 05 03 03000000 020121 2804 03617069");
  for (const Packet& core :
       {layer(LayerKind::gsup, gsup(Gsup::vectors_result, gsup_triplet(1, octets_of("01020304")))),
        layer(LayerKind::gsup, gsup(Gsup::update_error, gsup_cause(7))),
        layer(LayerKind::tcap, map_vectors_request(1)).add(layer(LayerKind::tcap, map_error(1, 1))),
        layer(LayerKind::tcap, tcap(Tcap::begin, 1, 0,
                                    map_invoke(1, MapOperation::insert_data, 1,
                                               octets_of("810391 2143 b00b 0500 a107 3005 9403026162")))),
        layer(LayerKind::gtp, gtp_create(7, 0x11))
            .add(layer(LayerKind::gtp, gtp_created(7, 0x11, 128, 0x22)))
            .add(layer(LayerKind::gtp, gtp(26, 0, 0, octets_of("1000000122"))))
            .add(layer(LayerKind::gtp, gtp(2, 0, 1, octets_of("0e01")))),
        layer(LayerKind::gtpv2, gtpv2_context_request(1, area()))
            .add(layer(LayerKind::gtpv2, gtpv2_context_response(1))),
        layer(LayerKind::gtp, Bytes(gtp_context(octets_of("0a00"), octets_of("e5e0"))).subspan(28)),
        layer(LayerKind::ranap, ranap_paging(packed_imsi(), true)),
        layer(LayerKind::ps_handover_command, handover_command),
        on_gb(uplink, 1, activation)
            .add(on_gb(downlink, 0, octets_of("8a431b")))
            .add(on_gb(uplink, 2, octets_of("0a462491")))})
    seeds.push_back(on_gb(uplink, 0, request).add(core).add(on_gb(downlink, 1, refusal)));
  // A handover command in two control blocks, and behind the ASN.1 of a Handover from UTRAN command
  const auto control_block = [&](std::uint8_t segment, Bytes contents) {
    return layer(LayerKind::gsmtap, Packet()
                                        .u32(0x02040107)
                                        .u32(0)
                                        .u32(0)
                                        .u32(0x0b000000)
                                        .u8(0x80)
                                        .u8(segment)
                                        .add(contents)
                                        .add(OctetString(21 - contents.size(), 0x2b)));
  };
  seeds.push_back(control_block(0x04, handover_command).add(control_block(0x86, {})));
  seeds.push_back(layer(LayerKind::rrc_downlink, Packet().bits(6, 6).bits(0, 7).add(handover_command)));
  // Each form of radio resources, of both commands
  for (const char* start : {"540204", "540208", "5c00018000000", "5c00018000002", "5c00018000004"})
    seeds.push_back(layer(LayerKind::ps_handover_command,
                          octets_of(std::string(start).append(120 - std::strlen(start), '8'))));
  const Packet ciphered = ciphered_llc(downlink, 1, attach_accept(0xc0000001), {.iov = 5});
  const Packet clear = cli::llc(downlink, {}, challenge(1));
  seeds.emplace_back();
  for (const Packet& frame : {clear, xid_reset(5), ciphered})
    seeds.back().add(layer(LayerKind::ns, ns_around(downlink, frame)));
  for (const Scheme scheme : {Scheme{false, 1}, {true, 3}, {true, 6}, {true, 8}}) {
    for (const Direction direction : {uplink, downlink}) {
      Packet& seed = seeds.emplace_back(layer(LayerKind::gsmtap, on_um(downlink, uplink_assignment(1, 0))));
      seed.add(layer(LayerKind::gsmtap, on_um(downlink, downlink_assignment(0, 0, 7, true))));
      for (const RlcUnit& unit :
           segment({clear.octets(), xid_reset(5).octets(), ciphered.octets()}, scheme)) {
        const Packet block = data_block({direction, scheme}, std::vector(scheme.number < 7 ? 1 : 2, unit));
        seed.add(layer(LayerKind::gsmtap, on_um(direction, block)));
      }
    }
  }
  seeds.push_back(
      layer(LayerKind::gsmtap,
            octets_of("02040100000000000000000004000000 2d063f300fe3677f0000 0000 dc00000018002b2b")));
  seeds.push_back(
      layer(LayerKind::eps_nas, octets_of("0748 00 0b f600f110000101c0000001 5c0a00 3103e5e034")));
  return seeds;
}

void write_seeds(const Path& folder) {
  int count = 0;
  const auto add = [&](const char* target, const auto& contents) {
    std::filesystem::create_directories(folder / target);
    write_file(folder / target / std::to_string(++count), {contents.begin(), contents.end()});
  };
  for (const Sample& sample : full_messages()) {
    add("message", Packet().u8(0).add(sample.octets).octets());
    for (const int context : {0, 0xf3}) add("round_trip", Packet().u8(context).add(sample.octets).octets());
    add("json", cli::describe_as_json({sample.octets}));
    add("hex", "0x" + to_hex(sample.octets) + " ,08:01\r\n");
    const auto decoded = decode_message(sample.octets);
    for (const Part& part : decoded.value.parts) {
      const auto index =
          std::find(all_elements().begin(), all_elements().end(), part.row->element) - all_elements().begin();
      add("element",
          Packet()
              .u8(index)
              .add(Bytes(sample.octets).subspan(part.value_bits.start / 8, part.value_bits.size / 8))
              .octets());
    }
  }
  add("message", octets_of("00 0a41 05 03 03000000 0601210a000001 2804 03617069 2701 80"));
  for (const Packet& seed : layer_seeds()) add("scanner", seed.octets());
  for (const char* name : {"mixed", "iov_made_up"})
    add("keys", read_file(source_file("tests/cases/lab/" + std::string(name) + ".keys.tsv")));
  add("keys", std::string("IMSI;\"Kc\"\r\n=\"001\";\"db ee\n\"\"\""));
  for (const auto& file : std::filesystem::directory_iterator(source_file("tests/cases/pasted")))
    file.path().extension() == ".json" ? add("json", read_file(file))
                                       : add("paste", "0" + read_file(file) + "0804072a012c\n");
  add("keys", std::string("Rule;Reason;Capture\nno_ciphering;\"a;b\";*.pcap\n"));
  add("paste", std::string("00000000 0408 000b\n*\n0000010\n[8, -4, 11]\n"));
  add("ra_capability", octets_of("1613422b259eb980"));
  add("net_capability", octets_of("e5e00481"));
  add("classmark3", octets_of("6014040040"));
  add("baseline", std::string("gmm-baseline 1\nknown gmm.type\ncapture \"a\"\nframe 1\n  gmm.type = "
                              "0x01\nframe 2\n  gmm.cause = 7\ncapture \"b\"\nend\n"));
  add("baseline", read_file(source_file("tests/cases/format_2.baseline")));
  for (const Scenario& scenario : scenarios()) {
    Packet records;
    for (const Event& event : scenario.faulty) {
      records.u8(0x14 | (event.direction == Direction::downlink ? 1 : 0))
          .u8((event.tlli >> 24 & 0xf8) | (event.tlli & 7))
          .u8(20)
          .u8(event.octets.size())
          .add(event.octets);
    }
    add("tracker", records.octets());
  }
}

}  // namespace
}  // namespace gmm::test

int main(int argc, char** argv) {
  try {
    if (argc != 2) throw std::runtime_error("usage: gmm-fuzz-seeds FOLDER");
    gmm::test::write_seeds(argv[1]);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
