// Layers that Wireshark misreads, or gives to another protocol.
#include <gmock/gmock.h>

#include "support/carriers.h"
#include "support/ciphered.h"
#include "support/tshark.h"

namespace gmm::test::lower_layers {
namespace {

using testing::HasSubstr;

Packet filled(std::size_t size, std::uint8_t value = 0x3c) { return Packet().add(OctetString(size, value)); }
Packet with_length(const Packet& value) { return Packet().u8(value.octets().size()).add(value); }
Packet quintuplet() {
  return filled(16).add(with_length(filled(6))).add(filled(32)).add(with_length(filled(16)));
}
Packet quadruplet() {
  return filled(16).add(with_length(filled(8))).add(with_length(filled(16))).add(filled(32));
}
Packet twice(const Packet& part) { return Packet().add(part).add(part); }

Packet context_response(std::uint8_t type, const Packet& context) {
  const Packet elements =
      Packet().u32(0x02000200).u16(0x1000).u8(type).u16(context.octets().size()).u8(0).add(context);
  return cli::udp(downlink, 2123,
                  Packet().u16(0x4883).u16(8 + elements.octets().size()).u32(1).u32(0x100).add(elements));
}

// TS 29.274 8.38: each with two vectors of its kinds, a DRX parameter and both pairs of bit rates.
TEST(MmContexts, OfGtpv2GiveTheirElementsInEveryType) {
  const auto ending = [](Packet start, std::size_t next_hop = 0) {
    return start.u16(0x0a00)
        .add(filled(next_hop + 16))
        .add(with_length(filled(2, 0xe0)))
        .add(with_length(Packet().u16(0x65e0)))
        .u16(0);
  };
  Recording recording;
  recording.frame(context_response(103, ending(Packet().u16(0x0943).u8(3).add(filled(8 + 2 * 28)))))
      .frame(
          context_response(104, ending(Packet().u16(0x2943).u8(3).add(filled(32)).add(twice(quintuplet())))))
      .frame(
          context_response(105, ending(Packet().u16(0x4943).u8(3).add(filled(8)).add(twice(quintuplet())))))
      .frame(
          context_response(106, ending(Packet().u16(0x6943).u8(0).add(filled(32)).add(twice(quintuplet())))))
      .frame(context_response(
          107,
          ending(
              Packet().u16(0x994a).u8(0x80).add(filled(38)).add(twice(quadruplet())).add(twice(quintuplet())),
              33)))
      .frame(context_response(
          108,
          ending(
              Packet().u16(0xa94b).u8(0).add(filled(32)).add(twice(quadruplet())).add(twice(quintuplet())))));
  EXPECT_EQ(fields(recording, "gmm.drx.split_pg_cycle_code gmm.net_cap.gea3 gmm.finding.rule"),
            Table(6, {"10", "1", ""}));
}

// TS 29.060 7.7.28
TEST(MmContexts, OfGtpv1GiveTheirElementsInEveryMode) {
  const Packet quintuplets = Packet().u16(twice(quintuplet()).octets().size()).add(twice(quintuplet()));
  Recording recording;
  for (Packet context :
       {Packet().u16(0xf913).add(filled(32)).add(quintuplets), Packet().u16(0xf953).add(filled(8 + 2 * 28)),
        Packet().u16(0xf997).add(filled(32)).add(quintuplets),
        Packet().u16(0xf9d3).add(filled(8)).add(quintuplets)}) {
    context.u16(0x0a00).add(with_length(Packet().u16(0x65e0))).u16(0);
    const Packet elements = Packet().u16(0x0180).u8(129).u16(context.octets().size()).add(context);
    recording.frame(
        cli::udp(downlink, 2123,
                 Packet().u16(0x3233).u16(4 + elements.octets().size()).u32(1).u32(0x10000).add(elements)));
  }
  EXPECT_EQ(fields(recording, "gmm.drx.split_pg_cycle_code gmm.net_cap.gea3 gmm.finding.rule"),
            Table(4, {"10", "1", ""}));
}

TEST(MmContexts, GiveTheKeyOfEachTriplet) {
  Packet context = Packet().u16(0x0140).u8(3).add(filled(8));
  for (const std::uint8_t number : {2, 1}) context.add(rand_value(number)).u32(0).add(kc(number));
  Recording recording;
  recording.frame(context_response(103, context.u32(0)))
      .gb(downlink, challenge(1))
      .frame(cli::udp(downlink, 2157, ns_around(downlink, ciphered_llc(downlink, 1, octets_of("0821")))));
  EXPECT_EQ(column(fields(recording, "gmm.type")), "0x12 0x21");
}

TEST(MmContexts, ProveNothingWhereTheirPartsOverrunThem) {
  Recording recording;
  for (const std::uint8_t capability_length : {2, 40})
    recording.frame(context_response(
        103, Packet().u16(0x0900).u8(3).add(filled(8)).u16(0x6300).u8(0).u8(capability_length).u16(0x65e0)));
  const Table found = fields(recording, "gmm.finding.kind gmm.finding.doubt", {"-E", "occurrence=f"});
  EXPECT_EQ(found, (Table{{"violation", ""}, {"note", "octets"}}));
}

Packet from_port(std::uint16_t source, const Packet& datagram) {
  OctetString octets = datagram.octets();
  octets[20] = static_cast<std::uint8_t>(source >> 8);
  octets[21] = static_cast<std::uint8_t>(source);
  return Packet().add(octets);
}

TEST(SourcePorts, OfOtherProtocolsHideNoMessage) {
  const OctetString message = octets_of("08d7");
  Recording recording;
  for (const std::uint16_t port : {53, 123, 2123, 2152, 2157, 3386}) {
    for (const Packet& datagram :
         {cli::gsmtap(cli::GsmtapType::layer_3, uplink, message),
          cli::frame_for(uplink, Mode::iu, 0, message),
          cli::gsmtap(cli::GsmtapType::llc, uplink, cli::llc(uplink, {.sequence = port}, message)),
          cli::udp(uplink, 23000, cli::ns_unitdata(uplink, {.tlli = port}, message))})
      recording.frame(from_port(port, datagram)).wait(1min);
  }
  for (const Words& options : {Words{}, Words{"-2"}, replacing})
    EXPECT_EQ(fields(recording, "gmm.type", options), Table(24, {"0xd7"}));
  const std::string quick = run({"gmm-check", "-"}, recording.contents()).out;
  EXPECT_THAT(quick, HasSubstr("24 messages: 24 violations"));
  EXPECT_EQ(run({"gmm-check", "-", "--", "-o", "gmm.replace_builtin:FALSE"}, recording.contents()).out,
            quick);
}

TEST(SubscriberTraffic, InSndcpOfGsmtapIsNotThisNetworksGmm) {
  const OctetString message = octets_of("08d7");
  constexpr cli::GsmtapType sndcp{9};
  Recording recording;
  for (const Packet& inner : {cli::udp(uplink, 2157, cli::ns_unitdata(uplink, {}, message)),
                              cli::gsmtap(cli::GsmtapType::layer_3, uplink, message)}) {
    const Packet unitdata = Packet().u32(0x65000000).add(inner);
    recording.frame(cli::gsmtap(sndcp, uplink, unitdata))
        .frame(cli::gsmtap(cli::GsmtapType::llc, uplink, cli::llc(uplink, {.sapi = 3}, unitdata)));
  }
  EXPECT_EQ(fields(recording, "gsm_a.dtap.msg_gmm_type gmm.type"), Table(4, {"0xd7", ""}));
  EXPECT_THAT(run({"gmm-check", "--allow-empty", "-"}, recording.contents()).out,
              HasSubstr("PASSED: 1 file, 0 messages"));
}

// The start of one message and the end of the next add up to the right length.
TEST(SccpSegments, ProveNothingAcrossALostChunk) {
  const auto kind_of_last = [](bool loses_two) {
    const IuConnection connection;
    const Packet whole = ranap_direct_transfer(octets_of("08d7 0102 0304"));
    Recording recording;
    recording.iu_connect(connection, attach_request(imsi()));
    const auto send = [&](bool is_first) {
      const Bytes part = is_first ? Bytes(whole).first(10) : Bytes(whole).subspan(10);
      OctetString segment = sccp_message(connection, uplink, Signal::data, part).octets();
      segment[4] = is_first ? 1 : 0;
      recording.iu(uplink, {{Transport::m3ua, m3ua_data(187, 188, segment)}});
    };
    send(true);
    recording.is_blind = loses_two;
    for (int sent = 0; sent < (loses_two ? 2 : 0); ++sent) send(sent != 0);
    recording.is_blind = false;
    send(false);
    return fields(recording, "gmm.finding.kind gmm.finding.doubt").back();
  };
  EXPECT_EQ(kind_of_last(false), (Words{"violation", ""}));
  EXPECT_EQ(kind_of_last(true), (Words{"note", "octets"}));
}

}  // namespace
}  // namespace gmm::test::lower_layers
