// The NAS container for PS HO in each carrier, through real tshark.
#include <gmock/gmock.h>

#include <random>

#include "support/core_frames.h"
#include "support/tshark.h"

namespace gmm::test::handover {
namespace {

using cli::bssgp_element;
using cli::information_element;
using cli::with_per_length;

// TS 44.060 11.2.43, with a downlink TBF that has no PFI. Wireshark loses its place there.
const OctetString command = octets_of("5402000100800020041a20310a0795fde01b");
const std::string iov = "0xcafef00d";

/// TS 48.018 11.3.80
Packet bss_container() { return bssgp_element(0x74, command); }

void expect_container(const Recording& recording) {
  for (const Words& options : {Words{}, Words{"-2"}})
    EXPECT_EQ(column(fields(recording, "gmm.ps_ho.iov_ui", options)), iov);
  EXPECT_EQ(column(fields(recording, "frame.number", {"-Y", "gmm.type"})), "");
  EXPECT_THAT(run({"gmm-check", "-"}, recording.contents()).out, testing::HasSubstr("0 violations"));
}

Recording as_exported(const char* dissector, Bytes pdu) {
  return Recording(cli::LinkType::exported_pdu).frame(exported_pdu(dissector, pdu));
}

// TS 48.018 10.4.28, 10.4.31
TEST(Handover, InTheAcknowledgementsOfBssgp) {
  for (const std::uint8_t type : {0x5a, 0x5d}) {
    const Packet ns = Packet().u32(2).u8(type).add(bssgp_element(0x1f, Packet().u32(0xc0000001)));
    expect_container(Recording().frame(cli::udp(
        uplink, 2157,
        Packet(ns).add(bssgp_element(0x68, octets_of("00"))).add(bssgp_element(0x65, bss_container())))));
  }
}

// TS 29.060 7.5.7
TEST(Handover, InAForwardRelocationResponseOfGtp) {
  const Packet elements =
      Packet().u16(0x0180).u8(173).u16(bss_container().octets().size()).add(bss_container());
  expect_container(Recording().frame(
      cli::udp(uplink, 2123,
               Packet().u16(0x3236).u16(4 + elements.octets().size()).u32(1).u32(0x00010000).add(elements))));
}

// TS 29.274 7.3.2, 8.48
TEST(Handover, InAForwardRelocationResponseOfGtpv2) {
  const Packet elements =
      gtpv2_element(2, octets_of("1000")).add(gtpv2_element(118, Packet().u8(2).add(bss_container())));
  expect_container(Recording().frame(cli::udp(uplink, 2123, gtpv2(134, 1, elements))));
}

// TS 25.413 9.1.12: the container is an extension.
TEST(Handover, InARelocationCommandOfRanap) {
  const Packet body =
      Packet().u8(0x40).u16(0).u16(0).add(information_element(162, with_per_length(bss_container())));
  const Packet ranap = Packet().u8(0x20).u8(2).u8(0).add(with_per_length(body));
  Recording recording;
  recording.iu(downlink, {iu_chunk({}, downlink, Signal::data, ranap)});
  ASSERT_NE(column(fields(recording, "ranap.TargetBSS_ToSourceBSS_TransparentContainer")), "");
  expect_container(recording);
}

// TS 36.413 9.1.5.2, with the handover type ltetogeran
TEST(Handover, InAHandoverCommandOfS1ap) {
  Packet body = Packet()
                    .u8(0)
                    .u16(4)
                    .add(information_element(0, octets_of("0001")))
                    .add(information_element(8, octets_of("0001")));
  body.add(information_element(1, octets_of("20")))
      .add(information_element(123, with_per_length(bss_container())));
  expect_container(as_exported("s1ap", Packet().u8(0x20).u16(0).add(with_per_length(body))));
}

// TS 25.331 10.2.15: the command follows the message, or stands in a list.
TEST(Handover, InAHandoverFromUtranCommand) {
  // No integrity check, the type, Release 3 without extensions, no options, the transaction, DCS 1800
  const Packet release_3 = Packet().bits(0, 1).bits(6, 5).bits(0, 2).bits(0, 2).bits(0, 2).bits(0, 1);
  // An integrity check, the type, the transaction, Release 6 without extensions, only system information
  Packet release_6 = Packet().bits(1, 1).bits(0x123456789, 36).bits(6, 5).bits(4, 3).bits(0, 3).bits(1, 3);
  // DCS 1800, a single message, and one SI 13 of 18 octets. The bits before it look like the start of GMM.
  release_6.bits(0, 2).bits(0, 1).bits(0, 3).bits(17, 5).u16(0x0600).add(OctetString(16, 0x2b));
  for (const Packet& message :
       {Packet(release_3).bits(0, 1).add(command), release_6.add(command),
        Packet(release_3).bits(1, 1).bits(0, 2).bits(8 * command.size() - 1, 9).add(command)}) {
    expect_container(Recording().frame(cli::gsmtap(cli::GsmtapType::umts_rrc, downlink, message)));
  }
}

/// TS 25.331 11.2: a HandoverFromUTRANCommand-GSM for a single message, with any of its options.
Packet handover_to_gsm(std::mt19937& random) {
  Packet rrc;
  const auto flag = [&] {
    const bool is_set = random() % 2 != 0;
    rrc.bits(is_set ? 1 : 0, 1);
    return is_set;
  };
  if (flag()) rrc.bits(random(), 36);
  rrc.bits(6, 5);
  const bool is_release_6 = flag();
  is_release_6 ? rrc.bits(random(), 2).bits(0, 3) : rrc.bits(0, 1);
  const bool has_time = flag(), has_bearers = flag(), has_information = is_release_6 && flag();
  rrc.bits(random(), (is_release_6 ? 0 : 2) + (has_time ? 8 : 0));
  const unsigned bearers = !has_bearers ? 0 : is_release_6 ? 1 + random() % 4 : 1;
  if (has_bearers && is_release_6) rrc.bits(bearers - 1, 4);
  for (unsigned i = 0; i < bearers; ++i) {
    const bool has_session = is_release_6 && flag(), has_synchronisation = flag();
    rrc.bits(random(), 11 + (has_session ? 8 : 0) + (has_synchronisation ? 4 : 0));
  }
  rrc.bits(random(), 1).bits(0, 1);
  // One PSI of eight octets
  return has_information ? rrc.bits(1, 1).bits(0, 3).bits(7, 5).add(OctetString(8, 0xff)) : rrc;
}

// Wireshark finds the circuit-switched command where we look, so both read the ASN.1 alike.
TEST(Handover, FromUtranHasItsContainerBehindAnyOptionsAndAVoiceCallHasNone) {
  constexpr std::size_t count = 300;
  std::mt19937 random(1);
  Recording recording;
  for (std::size_t i = 0; i < count; ++i) {
    Packet voice = Packet().u16(0x062b);
    for (int octets = 0; octets < 20; ++octets) voice.u8(random());
    const Packet rrc = handover_to_gsm(random);
    for (const Bytes message : {Bytes(command), Bytes(voice)})
      recording.frame(cli::gsmtap(cli::GsmtapType::umts_rrc, downlink, Packet(rrc).add(message)));
  }
  const Table rows = fields(recording, "gmm.ps_ho.iov_ui gmm.carrier gsm_a.dtap.msg_rr_type rrc.pSI");
  for (std::size_t i = 0; i < count; ++i) {
    EXPECT_EQ(rows.at(2 * i)[0], iov) << i;
    const Words& voice = rows.at(2 * i + 1);
    EXPECT_EQ(voice[0] + voice[1], "") << i;
    // It takes system information for the message.
    EXPECT_TRUE(voice[2] == "0x2b" || voice[3] == "1") << i;
  }
}

TEST(Handover, InAControlBlockThatOnlyWiresharkFinds) {
  Packet block = Packet().u8(0x40).add(command);
  while (block.octets().size() < 23) block.u8(0x2b);
  expect_container(as_exported("gsm_rlcmac_dl", block));
}

// TS 36.331 6.2.2
TEST(Handover, InAMobilityFromEutraCommand) {
  // The type, the transaction, Release 8, no extension, no CS fallback, a handover without options, to GERAN
  const Packet message =
      Packet().bits(3, 5).bits(0, 2).bits(0, 3).bits(0, 2).bits(0, 1).bits(0, 2).bits(1, 4).add(
          with_per_length(command));
  expect_container(as_exported("lte-rrc.dl.dcch", message));
  constexpr std::uint32_t lte_rrc = 0x02040d00, downlink_dcch = 0x01000000;
  expect_container(Recording().frame(
      cli::udp(downlink, 4729, Packet().u32(lte_rrc).u32(0).u32(0).u32(downlink_dcch).add(message))));
}

// TS 44.060 9.1.12a, 10.3.1
TEST(Handover, InTwoBlocksOfRlcMac) {
  const auto block = [](std::uint8_t second_octet, Bytes contents) {
    Packet packet =
        Packet().u32(0x02040107).u32(0).u32(0).u32(0x0b000000).u8(0x80).u8(second_octet).add(contents);
    while (packet.octets().size() < 16 + 23) packet.u8(0x2b);
    return cli::udp(downlink, 4729, packet);
  };
  Recording recording;
  recording.frame(block(0x04, command)).frame(block(0x86, {}));
  EXPECT_EQ(fields(recording, "gmm.ps_ho.iov_ui"), (Table{{""}, {iov}}));
}

}  // namespace
}  // namespace gmm::test::handover
