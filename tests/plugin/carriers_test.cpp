#include "support/carriers.h"

#include <gmock/gmock.h>

#include "support/scenarios.h"
#include "support/tshark.h"

namespace gmm::test {
namespace {

using cli::core_address;
using cli::GsmtapType;
using cli::radio_address;
using testing::HasSubstr;

OctetString faulty_request() {
  return attach_request(imsi(), [](Message& message) { message.drx_parameter->split_pg_cycle_code = 99; });
}

Packet faulty_unitdata() { return cli::ns_unitdata(uplink, {}, faulty_request()); }

Finished check(const Recording& recording, const Words& options = {}) {
  return run(Words{"gmm-check", "-"} + options, recording.contents());
}

TEST(Quotations, AreShownButNeitherTrackedNorJudgedNorCounted) {
  Recording recording;
  recording.frame(cli::udp(uplink, 2157, faulty_unitdata()))
      .frame(cli::udp(downlink, 2157, ns_status(faulty_unitdata())))
      .frame(cli::udp(downlink, 2157, bssgp_status(faulty_unitdata())))
      .frame(cli::ipv4(core_address, radio_address, 1,
                       Packet().u32(0x03030000).u32(0).add(cli::udp(uplink, 2157, faulty_unitdata()))));
  for (const Words& options : {Words{}, Words{"-2"}, replacing}) {
    EXPECT_EQ(fields(recording, "gmm.type gmm.quoted gmm.subscriber gmm.finding.kind", options),
              (Table{{"0x01", "", "1", "violation"},
                     {"0x01", "ns_status", "", ""},
                     {"0x01", "bssgp_status", "", ""},
                     {"0x01", "icmp_error", "", ""}}));
  }
  EXPECT_THAT(check(recording).out, HasSubstr("1 message: 1 violation"));
  EXPECT_EQ(column(fields(recording, "gmm.summary"), 0).substr(0, 16), "Attach request: ");
  EXPECT_THAT(fields(recording, "gmm.summary")[1][0], testing::StartsWith("[quoted] Attach request"));
}

TEST(Quotations, ARedirectedRejectBindsNobody) {
  const OctetString request = attach_request(ptmsi(first_ptmsi));
  const OctetString refusal = reject(MessageType::attach_reject, 11);
  const IuConnection first{Transport::m3ua, 1, 0x101};
  const IuConnection second{Transport::m3ua, 2, 0x102};
  Recording recording;
  recording.iu_connect(first, request)
      .wait(3s)
      .iu(downlink, {iu_chunk(first, downlink, Signal::data, ranap_redirection(refusal, request))})
      .iu(downlink, {iu_chunk(first, downlink, Signal::release)})
      .iu_connect(second, request)
      .iu_transfer(second, downlink, attach_accept(second_ptmsi));
  const Table table = fields(
      recording, "gmm.redirected gmm.reaction.next_step gmm.procedure.number gmm.response_to", trusting);
  EXPECT_EQ(table[2], (Words{"1", "", "1", ""}));
  EXPECT_EQ(table[6], (Words{"", "", "1", "1"}));
}

// Two RNCs have chosen the same references. Nothing but the point codes tells their connections apart.
TEST(PointCodes, NameTheEndsOfAConnectionInM3uaAndInMtp3) {
  constexpr std::uint32_t sgsn = 9;
  for (const std::string_view carrier : {"m3ua", "mtp3"}) {
    Recording recording(cli::LinkType::exported_pdu);
    const auto send = [&](std::uint32_t rnc, Direction way, Signal signal, Bytes ranap) {
      const std::uint32_t origin = way == uplink ? rnc : sgsn, destination = way == uplink ? sgsn : rnc;
      const Packet message = sccp_message({}, way, signal, ranap);
      // Q.704 2.2: the routing label has 14 bits for each, and is sent with its lowest octet first.
      const std::uint32_t label = origin << 14 | destination;
      recording.frame(exported_pdu(
          carrier, carrier == "m3ua"
                       ? m3ua_data(origin, destination, message)
                       : Packet().u8(3).u8(label).u8(label >> 8).u8(label >> 16).u8(0).add(message)));
    };
    for (const std::uint32_t rnc : {1, 2}) {
      send(rnc, uplink, Signal::request, ranap_initial_message(octets_of(area()), attach_request(imsi(rnc))));
      send(rnc, downlink, Signal::confirm, {});
    }
    for (const std::uint32_t rnc : {1, 2})
      send(rnc, downlink, Signal::data, ranap_direct_transfer(attach_accept(first_ptmsi + rnc)));
    EXPECT_EQ(column(fields(recording, "gmm.response_to")), "1 3") << carrier;
  }
}

TEST(SubscriberTraffic, IsNotThisNetworksGmm) {
  Recording recording;
  for (const Packet& inner : {cli::udp(uplink, 2157, faulty_unitdata()),
                              cli::gsmtap(GsmtapType::layer_3, uplink, faulty_request())}) {
    recording.frame(
        cli::udp(uplink, 2152, Packet().u16(0x30ff).u16(inner.octets().size()).u32(1).add(inner)));
    // SN-UNITDATA in one segment (TS 44.065 7.2)
    recording.gb(uplink, Packet().u32(0x65000000).add(inner), {.sapi = 3});
  }
  const Table table = fields(recording, "gsm_a.dtap.msg_gmm_type gmm.type");
  EXPECT_EQ(column(table), "0x01 0x01 0x01 0x01");
  EXPECT_EQ(column(table, 1), "");
}

TEST(UnsentOctets, ProveNothingUnlessTheCaptureIsTrusted) {
  OctetString damaged = cli::llc(uplink, {}, faulty_request()).octets();
  damaged.back() ^= 1;
  Recording recording;
  recording.frame(cli::udp(uplink, 2157, ns_around(uplink, damaged)))
      .frame(cli::gsmtap(GsmtapType::layer_3, uplink, octets_of("080a 26cb")))
      .frame(cli::frame_for(uplink, Mode::iu, 0, octets_of("0803")), 1);
  EXPECT_EQ(fields(recording, "gmm.finding.kind gmm.finding.doubt"),
            (Table{{"note", "octets"}, {"note", "octets"}, {"note", ""}}));
  EXPECT_EQ(column(fields(recording, "gmm.finding.kind", trusting)), "violation violation violation");
  EXPECT_EQ(check(recording).status, 0);
  EXPECT_EQ(check(recording, {"--trust-capture"}).status, 1);
}

TEST(Gb, IsFoundOnAnyPortWithoutTakingIt) {
  const OctetString query = octets_of("0000 0100 0001 0000 0000 0000 01 61 00 0001 0001");
  Recording recording;
  recording.frame(cli::udp(uplink, 40123, faulty_unitdata()))
      .frame(cli::udp(uplink, 40123, OctetString(40, 0)))
      .frame(cli::udp(uplink, 53, query))
      .frame(cli::udp(uplink, 53, faulty_unitdata()));
  const Table table = fields(recording, "frame.protocols gmm.type");
  EXPECT_THAT(table[0][0], HasSubstr("gprs-ns:bssgp"));
  EXPECT_THAT(table[1][0], testing::EndsWith("udp:data"));
  EXPECT_THAT(table[2][0], testing::EndsWith("udp:dns"));
  EXPECT_THAT(table[3][0], HasSubstr("udp:dns"));
  EXPECT_EQ(column(table, 1), "0x01 0x01");
}

TEST(Gb, NeedsNoOptionOverFrameRelayInGre) {
  Recording recording;
  recording.frame(
      cli::ipv4(radio_address, core_address, 47, Packet().u32(0x6559).u16(0x04f1).add(faulty_unitdata())));
  EXPECT_THAT(check(recording).out, HasSubstr("1 message: 1 violation"));
  EXPECT_EQ(fields(recording, "bssgp.pdu_type gmm.type", {"-o", "fr.encap:GPRS Network Service"}),
            (Table{{"0x01", "0x01"}}));
}

TEST(Llc, IsReadUnderAUserLinkType) {
  Recording recording(cli::LinkType{147});
  recording.frame(cli::llc(uplink, {}, attach_request(imsi())))
      .frame(cli::llc(downlink, {.ciphered = true}, octets_of("a1b2c3")));
  const Table table =
      fields(recording, "gmm.type gmm.ciphered gmm.procedure.outcome",
             {"-2", "-o", R"dlt(uat:user_dlts:"User 0 (DLT=147)","llcgprs","0","","0","")dlt"});
  EXPECT_EQ(table[0][0], "0x01");
  EXPECT_EQ(table[1][1], "1");
}

TEST(Llc, AFrameThatAProbeHasDecipheredIsReadIfWiresharkIsToldTo) {
  Recording recording;
  recording.gb(uplink, bare(MessageType::attach_complete), {.ciphered = true});
  EXPECT_EQ(fields(recording, "gmm.type gmm.ciphered"), (Table{{"", "1"}}));
  EXPECT_EQ(fields(recording, "gmm.type gmm.ciphered", {"-o", "llcgprs.autodetect_cipher_bit:TRUE"}),
            (Table{{"0x03", ""}}));
}

TEST(Iu, AConnectionOnBothSidesOfATransferPointIsOne) {
  constexpr std::uint32_t transfer_point = 0xc0000209;
  SctpAssociation access(radio_address, transfer_point, 0x100);
  SctpAssociation core(transfer_point, core_address, 0x200);
  Recording recording;
  recording.step = 70ms;
  const auto relay = [&](Direction direction, Signal signal, Bytes ranap) {
    for (SctpAssociation* side :
         direction == uplink ? std::array{&access, &core} : std::array{&core, &access})
      recording.frame(side->packet(direction, {iu_chunk({}, direction, signal, ranap)}));
  };
  // Nothing but the connection says whose these messages are.
  relay(uplink, Signal::request, ranap_initial_message(octets_of(area()), ms_detach()));
  relay(downlink, Signal::confirm, {});
  relay(downlink, Signal::data, ranap_direct_transfer(detach_accept(downlink)));
  EXPECT_EQ(fields(recording, "gmm.subscriber gmm.duplicate_of gmm.response_to", {"-Y", "gmm"}),
            (Table{{"1", "", ""}, {"1", "1", ""}, {"1", "", "1"}, {"1", "5", ""}}));
}

TEST(Exports, KeepTheFramesThatTrackingNeeds) {
  const ScratchFolder folder;
  const std::string names = "gmm.type gmm.subscriber.imsi gmm.procedure.outcome";
  const Words second_phone = {"-2", "-Y", "gmm.subscriber == 2"};
  // The confirm, the Common ID and security mode control hold no GMM.
  write_file(folder / "export", tshark(Words{"-r", testdata("iu_sua"), "-w", "-"} + second_phone));
  EXPECT_EQ(fields(folder / "export", names,
                   {"-2", "-Y", "gmm.subscriber.imsi == \"001010000000002\" && gmm.type == 12"}),
            (Table{{"0x0c", "001010000000002", "accepted"}}));

  write_file(folder / "proof",
             tshark({"-r", testdata("faults"), "-2", "-Y", "gmm.expert.cipher_not_offered", "-w", "-"}));
  EXPECT_THAT(column(fields(folder / "proof", "gmm.finding.rule")), HasSubstr("cipher_not_offered"));
}

TEST(ReadFilter, LeavesNoLinkToAWrongFrame) {
  const std::string links = "gmm.response_to gmm.response_in gmm.retransmission_of gmm.duplicate_of";
  for (const char* side : {"gmm.direction == \"ul\"", "gmm.direction == \"dl\""}) {
    for (const Words& row : fields(testdata("gb"), links, {"-2", "-R", side}))
      EXPECT_EQ(row, Words(4)) << side;
  }
  Recording recording;
  recording.gb(uplink, attach_request(imsi()))
      .gb(downlink, authentication_request(1, 4))
      .gb(downlink, attach_accept(first_ptmsi));
  EXPECT_EQ(fields(recording, "gmm.response_in", {"-2", "-R", "gmm.type != 2"}).at(0), Words{""});
  EXPECT_EQ(fields(recording, "gmm.response_in", {"-2", "-R", "gmm.type != 0x12"}).at(0), Words{"2"});
  EXPECT_THAT(fields(recording, "gmm.finding.sentence", {"-2", "-R", "gmm.type != 1"}).at(0).at(0),
              HasSubstr("in a frame that was filtered out"));
}

TEST(Times, AreNotMadeUpWhereAllFramesAreStampedZero) {
  Recording recording;
  recording.step = 0ms;
  recording.wait(-1'704'067'200s);
  recording.gb(uplink, attach_request(imsi()))
      .gb(uplink, attach_request(imsi()))
      .gb(downlink, attach_accept(first_ptmsi));
  EXPECT_EQ(fields(recording, "gmm.retransmission_of gmm.response_to gmm.response_time gmm.finding.rule"),
            (Table{Words(4), {"1", "", "", ""}, {"", "1", "", "accept_without_authentication"}}));
}

TEST(Copies, ShowTheirFindingsButCountThemOnce) {
  Recording recording;
  recording.frame(datagram(radio_address, core_address, 2157, faulty_unitdata()))
      .frame(datagram(core_address, core_address + 1, 2157, faulty_unitdata()));
  const ScratchFolder folder;
  recording.save(folder / "twice");
  EXPECT_EQ(
      fields(folder / "twice", "gmm.finding.kind gmm.finding.repeated", {"-Y", "gmm.expert.forbidden_value"}),
      (Table{{"violation", "0"}, {"violation", "1"}}));
  EXPECT_EQ(Statistics(folder / "twice")["Findings"], 1);
  EXPECT_THAT(tshark({"-r", folder / "twice", "-q", "-z", "expert"}), HasSubstr("Warns (1)"));
  EXPECT_THAT(check(recording).out, HasSubstr(": 1 violation"));
}

TEST(Copies, CountWhatTheFirstSightingCouldNotProve) {
  OctetString damaged = faulty_unitdata().octets();
  damaged.back() ^= 1;
  Recording recording;
  recording.frame(datagram(radio_address, core_address, 2157, damaged))
      .frame(datagram(core_address, core_address + 1, 2157, faulty_unitdata()));
  EXPECT_EQ(column(fields(recording, "gmm.duplicate_of")), "1");
  EXPECT_THAT(check(recording).out, HasSubstr(": 1 violation"));
}

TEST(Elements, OfBssgpStandInATreeOfTheirOwn) {
  const std::string tree = tshark({"-r", testdata("elements"), "-Y", "frame.number == 2", "-O", "gmm"});
  EXPECT_THAT(tree, testing::ContainsRegex(
                        "\nGPRS Mobility Management, Identity request.*\nGPRS Mobility Management, elements "
                        "in BSSGP\n    \\[Carried in: BSSGP\\]\n    MS radio"));
}

}  // namespace
}  // namespace gmm::test
