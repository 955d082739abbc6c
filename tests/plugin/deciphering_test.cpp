#include <gmock/gmock.h>

#include "support/blocks.h"
#include "support/core_frames.h"
#include "support/tshark.h"

namespace gmm::test::ciphered_captures {
namespace {

using testing::HasSubstr;

Packet on_gb(Direction direction, Bytes frame) {
  return cli::udp(direction, 2157, ns_around(direction, frame));
}

Packet triplet(std::uint8_t number) { return Packet().add(rand_value(number)).u32(0).add(kc(number)); }

// TS 29.060 7.7.28: the key in use, and one triplet
Packet gtp_vectors() {
  const Packet context =
      Packet().u8(0xf9).u8(0x4b).add(kc(1)).add(triplet(2)).u16(0).u8(2).u16(0xe5e0).u16(0);
  const Packet elements = Packet().u16(0x0180).u8(129).u16(context.octets().size()).add(context);
  return cli::udp(
      downlink, 2123,
      Packet().u16(0x3233).u16(4 + elements.octets().size()).u32(1).u32(0x00010000).add(elements));
}

// TS 29.274 8.38, likewise
Packet gtpv2_vectors() {
  const Packet context = Packet().u8(1).u8(0x20).u8(3).add(kc(1)).add(triplet(2)).u32(0);
  const Packet elements =
      Packet().u32(0x02000200).u16(0x1000).u8(103).u16(context.octets().size()).u8(0).add(context);
  return cli::udp(
      downlink, 2123,
      Packet().u16(0x4883).u16(8 + elements.octets().size()).u32(1).u32(0x00000100).add(elements));
}

// TS 29.002: the result of sendAuthenticationInfo
Packet map_vectors(bool version_3) {
  Packet sets;
  for (const std::uint8_t number : {2, 1})
    sets.add(tlv(0x30, tlv(4, rand_value(number)).add(tlv(4, Packet().u32(0))).add(tlv(4, kc(number)))));
  const Packet result = version_3 ? tlv(0xa3, tlv(0xa0, sets)) : tlv(0x30, sets);
  const Packet component = tlv(
      0xa2, Packet().add(octets_of("020101")).add(tlv(0x30, Packet().add(octets_of("020138")).add(result))));
  return exported_pdu("gsm_map", component);
}

/// One frame under each of kc(1) and kc(2).
std::string read_with(Recording recording, const std::function<Packet(Bytes)>& wrap,
                      const Words& options = {}) {
  const OctetString status = octets_of("08206f");
  recording.frame(wrap(on_gb(uplink, ciphered_llc(uplink, 7, status))))
      .frame(wrap(on_gb(downlink, cli::llc(downlink, {}, challenge(2)))))
      .frame(wrap(on_gb(uplink, ciphered_llc(uplink, 8, status, {.kc = kc(2)}))));
  const Table table = fields(recording, "gmm.deciphered gmm.ciphered.reason", options);
  return column(table) + column(table, 1);
}

Packet as_it_is(Bytes packet) { return Packet().add(packet); }

TEST(CipheredCaptures, TheVectorsOfGtpAndMapNeedNoSetUp) {
  EXPECT_EQ(read_with(Recording(), as_it_is), "no_key no_key");
  EXPECT_EQ(read_with(Recording().frame(gtp_vectors()), as_it_is), "3 3");
  EXPECT_EQ(read_with(Recording().frame(gtpv2_vectors()), as_it_is), "3 3");
  for (const bool version_3 : {false, true}) {
    EXPECT_EQ(read_with(Recording(cli::LinkType::exported_pdu).frame(map_vectors(version_3)),
                        [](Bytes packet) { return exported_pdu("ip", packet); }),
              "3 3");
  }
}

TEST(CipheredCaptures, SmAndSmsGoToWiresharksDissectors) {
  Recording recording;
  recording.frame(gtp_vectors())
      .frame(on_gb(uplink, ciphered_llc(uplink, 0, octets_of("0a4624"))))
      .frame(on_gb(downlink, ciphered_llc(downlink, 0, octets_of("0904"), {.sapi = 7})));
  for (const Words& options : {Words{}, Words{"-2"}, replacing}) {
    EXPECT_EQ(fields(recording, "gmm.deciphered gsm_a.dtap.msg_sm_type gsm_a.dtap.msg_sms_type",
                     options + Words{"-Y", "!gmm && llcgprs"}),
              (Table{{"3", "0x46", ""}, {"3", "", "0x04"}}));
  }
}

TEST(CipheredCaptures, APsHandoverSetsTheInputOffset) {
  Recording recording;
  recording.frame(gtp_vectors())
      .frame(ps_handover_request(cli::GbLink().tlli, octets_of("1312345678")))
      .frame(on_gb(uplink, ciphered_llc(uplink, 0, update_request(), {.iov = 0x12345678})));
  EXPECT_EQ(fields(recording, "gmm.deciphered gmm.type").back(), (Words{"3", "0x08"}));
}

TEST(CipheredCaptures, GmmCheckTakesKeysAndReportsBadRows) {
  const ScratchFolder folder;
  Recording().frame(on_gb(uplink, ciphered_llc(uplink, 7, octets_of("08206f")))).save(folder / "capture");
  const std::string table = "kc\n6b635ec23791a4\n6b635ec23791a401\n", odd_name = folder / " a \"b\", #c.csv ";
  write_file(odd_name, table);
  for (const Finished& result :
       {run({"gmm-check", "--keys", odd_name, folder / "capture"}),
        run({"sh", "-c", "cat | \"$0\" --keys /dev/stdin \"$1\"", bin_file("gmm-check"), folder / "capture"},
            table)}) {
    EXPECT_EQ(result.status, 0) << result.errors;
    EXPECT_THAT(result.errors, testing::EndsWith(": line 2: kc has 14 hex digits, not 16.\n"));
  }
  EXPECT_THAT(run({"gmm-check", folder / "capture"}).errors, HasSubstr("--keys"));
  EXPECT_EQ(run({"gmm-check", "--keys", folder / "missing", folder / "capture"}).status, 2);
  write_file(folder / "keys", table);
  EXPECT_THAT(run({"gmm-tshark", "-r", folder / "capture", "-o", "gmm.key_file:" + folder / "keys"}).errors,
              HasSubstr("GMM key file, line 2: kc has 14 hex digits"));
}

TEST(RadioCaptures, AFrameThatALoggerSendsWholeAndInBlocksCountsOnce) {
  const Packet frame = cli::llc(uplink, {}, attach_request(imsi()));
  const Packet whole = cli::gsmtap(cli::GsmtapType::llc, uplink, frame);
  for (const bool whole_first : {false, true}) {
    Recording recording;
    if (whole_first) recording.frame(whole);
    for (const RlcUnit& unit : segment({frame.octets()}, {false, 1}, 0x78000001))
      recording.frame(cli::udp(uplink, 4729, on_um(uplink, data_block({uplink}, {unit}))).u32(0xdeadbeef));
    if (!whole_first) recording.frame(whole);
    const Table table = fields(recording, "gmm.subscriber gmm.duplicate_of");
    EXPECT_EQ(column(table), "1 1");
    EXPECT_NE(column(table, 1), "");
  }
}

TEST(Lte, TheElementsOfEmmRequestsAreRead) {
  // TS 24.301 8.2.4 and 8.2.29. The last visited TAI holds both identifiers.
  const std::string optional = "52 5c3110 5c31 5c 6300 31 03 e5e034 90";
  const std::string attach = "0741 71 08 0910100000000010 02 e0e0 0004 0201d011" + optional;
  const std::string update = "0748 00 0b f600f110000101c0000001 19 315c31" + optional;
  Recording recording(cli::LinkType::exported_pdu);
  for (const std::string& hex : {attach, "17 01020304 05" + update, "27 01020304 05" + update + "31"})
    recording.frame(exported_pdu("nas-eps", octets_of(hex)));
  const Words read = {"EPS NAS", "99", "1", "forbidden_value,gea1_offered"};
  EXPECT_EQ(fields(recording, "gmm.carrier gmm.drx.split_pg_cycle_code gmm.net_cap.gea1 gmm.finding.rule"),
            (Table{read, read, {"", "", "", ""}}));
}

TEST(Lte, TheRadioCapabilityIsReadInRrcAndS1ap) {
  // TS 36.331: UECapabilityInformation with a geran-cs and a geran-ps container
  const auto with_containers = [](Packet head) {
    const OctetString capability = octets_of("1613422b259eb980");
    head.bits(0, 7).bits(2, 4).bits(2, 4).u8(10).add(octets_of("33035758a66014040040"));
    return head.bits(3, 4).u8(capability.size()).add(capability);
  };
  const Packet rrc = with_containers(Packet().bits(0, 1).bits(7, 4));
  // UERadioAccessCapabilityInformation, in the UE CAPABILITY INFO INDICATION of TS 36.413
  const Packet information = with_containers({});
  const Packet container = Packet().bits(0, 5).u8(information.octets().size()).add(information);
  const Packet element =
      Packet().u16(74).add(tlv(0x40, Packet().u8(container.octets().size()).add(container)));
  const Packet s1ap = Packet().u16(22).add(tlv(0x40, Packet().u8(0).u16(1).add(element)));
  Recording recording(cli::LinkType::exported_pdu);
  recording.frame(exported_pdu("lte-rrc.ul.dcch", rrc)).frame(exported_pdu("s1ap", s1ap));
  for (const Words& options : {Words{}, Words{"-2"}})
    EXPECT_EQ(fields(recording, "gmm.carrier gmm.ra_cap.technology", options),
              (Table{{"LTE RRC", "1"}, {"LTE RRC", "1"}}));
}

TEST(Lte, RealCapabilitiesAreFoundAndSound) {
  if (real_data().empty()) GTEST_SKIP() << "GMM_REAL_DATA is not set";
  const Table table =
      fields(real_data() / "lte_capabilities.pcap", "frame.number gmm.finding.kind", {"-Y", "gmm.carrier"});
  EXPECT_EQ(table.size(), 9U);
  EXPECT_THAT(column(table, 1), testing::Not(HasSubstr("violation")));
}

}  // namespace
}  // namespace gmm::test::ciphered_captures
