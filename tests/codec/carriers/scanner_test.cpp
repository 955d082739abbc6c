#include "gmm/scanner.h"

#include <gtest/gtest.h>

#include "support/carriers.h"
#include "support/scenarios.h"

namespace gmm::test::scanning {
namespace {

using Kind = LayerKind;
using What = Carried::What;

const OctetString request = attach_request(imsi());

/// Like "message ul gb N(U) 5; ciphered dl gb N(U) 0".
std::string describe(std::span<const Carried> all) {
  constexpr const char* names[] = {"message", "element", "ciphered", "other", "reset", "signal", "security"};
  std::string line;
  for (const Carried& carried : all) {
    // These two only say whose frame it is.
    if (carried.what == What::contact || carried.what == What::user_data) continue;
    line.append(line.empty() ? "" : "; ")
        .append(carried.what > What::security_mode ? "related"
                                                   : names[static_cast<std::size_t>(carried.what)]);
    if (carried.what == What::element || carried.what == What::iu_signal) continue;
    if (carried.quoted_in != Quotation::none) {
      line.append(" in ").append(name_of(carried.quoted_in));
      continue;
    }
    line.append(" ")
        .append(name_of(carried.sighting.direction))
        .append(" ")
        .append(name_of(carried.context.mode));
    if (carried.sighting.llc_sequence) line += " N(U) " + std::to_string(*carried.sighting.llc_sequence);
    if (carried.sighting.redirected) line += " redirected";
    if (carried.context.checksum_wrong) line += " damaged";
  }
  return line;
}

std::string scanned(Kind kind, Bytes pdu, bool trusted = false) {
  return describe(Scanner(trusted).scan({}, {kind, pdu}));
}

/// The same LLC frame alone, in GSMTAP, in BSSGP and in NS must read alike.
std::string scanned_everywhere(Direction direction, Bytes frame, bool trusted = false) {
  const Packet in_ns = ns_around(direction, frame);
  std::string alone = scanned(Kind::llc, frame, trusted);
  EXPECT_EQ(scanned(Kind::gsmtap, gsmtap_pdu(cli::GsmtapType::llc, direction, frame), trusted), alone);
  EXPECT_EQ(scanned(Kind::bssgp, Bytes(in_ns).subspan(4), trusted), alone);
  EXPECT_EQ(scanned(Kind::ns, in_ns, trusted), alone);
  return alone;
}

TEST(Llc, IsReadAlikeUnderEachCarrier) {
  EXPECT_EQ(scanned_everywhere(uplink, cli::llc(uplink, {.sequence = 511}, request)),
            "message ul gb N(U) 511");
  EXPECT_EQ(scanned_everywhere(downlink, cli::llc(downlink, {.sequence = 64, .ciphered = true}, request)),
            "ciphered dl gb N(U) 64");
  EXPECT_EQ(scanned_everywhere(uplink, cli::llc(uplink, {.sequence = 3}, octets_of("0a4624"))),
            "other ul gb N(U) 3");
  EXPECT_EQ(scanned_everywhere(uplink, cli::llc(uplink, {.sapi = 3}, request)), "");
}

TEST(Llc, AnXidResetIsFoundWhereverItStands) {
  EXPECT_EQ(scanned_everywhere(downlink, with_fcs("41fb 30 8410 01020304")), "reset dl gb");
  EXPECT_EQ(scanned_everywhere(downlink, with_fcs("41fb 8410 01020304 30")), "reset dl gb");
  // The code of Reset is only a value here.
  EXPECT_EQ(scanned_everywhere(downlink, with_fcs("41fb 8410 30303030")), "related dl gb");
}

TEST(Llc, TheFcsIsThatOfARealFrame) {
  // An Identity request of osmo-sgsn.
  EXPECT_EQ(scanned(Kind::llc, octets_of("41c001081502de8e9a")), "message dl gb N(U) 0");
}

TEST(Llc, AWrongFcsIsNoticedUnlessTheCaptureIsTrusted) {
  OctetString frame = cli::llc(uplink, {}, request).octets();
  frame[20] ^= 1;
  EXPECT_EQ(scanned_everywhere(uplink, frame), "message ul gb N(U) 0 damaged");
  EXPECT_EQ(scanned_everywhere(uplink, frame, true), "message ul gb N(U) 0");
}

TEST(Llc, InUnprotectedModeTheFcsCoversFourOctets) {
  OctetString frame = with_fcs("01c000 0816 05f4").octets();
  frame.insert(frame.end() - 3, {0xc0, 0, 0, 1});
  EXPECT_EQ(scanned(Kind::llc, frame), "message ul gb N(U) 0");
  frame[6] ^= 1;
  EXPECT_EQ(scanned(Kind::llc, frame), "message ul gb N(U) 0 damaged");
}

TEST(Gb, NamesThePhoneAndItsCell) {
  const Packet pdu = cli::ns_unitdata(uplink, {.tlli = 0x81234567, .bvci = 9}, request);
  Scanner scanner;
  const auto found = scanner.scan({.frame = 7, .time = 3s}, {Kind::ns, pdu});
  ASSERT_EQ(found.size(), 1U);
  EXPECT_EQ(OctetString(found[0].octets.begin(), found[0].octets.end()), request);
  EXPECT_EQ(found[0].sighting.tlli, 0x81234567U);
  EXPECT_EQ(found[0].sighting.bvci, 9);
  EXPECT_EQ(found[0].sighting.area, (std::array<std::uint8_t, 6>{0x00, 0xf1, 0x10, 0, 1, 1}));
  Tracker tracker;
  EXPECT_EQ(tracker.message(TrackerFeed(tracker).add(found[0])).imsi, "001010000000001");
}

TEST(Quotations, AreNoMessages) {
  const Packet unitdata = cli::ns_unitdata(uplink, {}, request);
  EXPECT_EQ(scanned(Kind::ns, ns_status(unitdata)), "message in ns_status; related in ns_status");
  EXPECT_EQ(scanned(Kind::ns, bssgp_status(unitdata)), "message in bssgp_status; related in bssgp_status");
  EXPECT_EQ(scanned(Kind::ns, ns_status(ns_status(unitdata))), "");
  const Layer in_icmp[] = {{Kind::icmp_error}, {Kind::ns, unitdata}};
  Scanner scanner;
  const auto found = scanner.scan({}, in_icmp);
  ASSERT_EQ(describe(found), "message in icmp_error; related in icmp_error");
  Tracker tracker;
  EXPECT_EQ(TrackerFeed(tracker).add(found[0]), 0U);
}

TEST(Quotations, ARedirectionReturnsTheRequestAndKeepsTheReject) {
  const OctetString refusal = reject(MessageType::attach_reject, 11);
  EXPECT_EQ(scanned(Kind::ns, bssgp_redirection(refusal, request)),
            "message dl gb N(U) 0 redirected; message in redirection");
  EXPECT_EQ(scanned(Kind::ranap, ranap_redirection(refusal, request)),
            "signal; message unknown iu redirected; message in redirection");
}

TEST(Scanner, LeavesOtherTrafficAlone) {
  const Packet unitdata = cli::ns_unitdata(uplink, {}, request);
  const Packet user_data = cli::ns_unitdata(uplink, {.sapi = 3}, octets_of("6500"));
  const Layer tunnelled[] = {{Kind::user_plane}, {Kind::ns, unitdata}};
  const Layer in_user_data[] = {{Kind::ns, user_data}, {Kind::ns, unitdata}, {Kind::layer_3, request}};
  const Layer on_lapdm[] = {{Kind::circuit_channel}, {Kind::layer_3, request}};
  EXPECT_EQ(describe(Scanner().scan({}, tunnelled)), "");
  EXPECT_EQ(describe(Scanner().scan({}, in_user_data)), "");
  EXPECT_EQ(describe(Scanner().scan({}, on_lapdm)), "");
}

TEST(GbHeuristic, TakesOnlyWhatFitsExactly) {
  const OctetString pdu = cli::ns_unitdata(uplink, {}, request).octets();
  EXPECT_TRUE(is_gb(pdu));
  EXPECT_TRUE(is_gb(ns_status(pdu)));
  EXPECT_TRUE(is_gb(Bytes(pdu).first(30), pdu.size() - 30));
  EXPECT_FALSE(is_gb(Bytes(pdu).first(30)));
  EXPECT_FALSE(is_gb(Packet().add(pdu).u8(0)));
  EXPECT_FALSE(is_gb(OctetString(64, 0)));
  // The type, the control bits, the BSSGP type, and the identifier and length of the cell and of the frame
  for (const std::size_t at : {0, 1, 4, 12, 13, 22, 23}) {
    OctetString changed = pdu;
    changed[at] ^= 0x20;
    EXPECT_FALSE(is_gb(changed)) << at;
  }
}

TEST(PlainDatagrams, AreWholeAndHoldGbOrABareMessageOnGsmtapsPort) {
  const auto udp = [](std::uint16_t port, const Packet& payload) {
    return Packet().u16(50000).u16(port).u16(8 + payload.octets().size()).u16(0).add(payload).octets();
  };
  const OctetString gb = udp(7, cli::ns_unitdata(uplink, {}, request));
  const PlainDatagram plain = as_plain_datagram(gb).value();
  EXPECT_EQ(std::tuple(plain.source_port, plain.destination_port, plain.kind),
            std::tuple(50000, 7, Kind::ns));
  EXPECT_EQ(plain.payload.data(), gb.data() + 8);
  EXPECT_FALSE(as_plain_datagram(Bytes(gb).first(gb.size() - 1)));
  EXPECT_FALSE(as_plain_datagram(udp(2157, Packet().u8(0x0a))));

  const Packet bare_message = gsmtap_pdu(cli::GsmtapType::layer_3, uplink, request);
  EXPECT_EQ(as_plain_datagram(udp(4729, bare_message)).value().kind, Kind::gsmtap);
  EXPECT_FALSE(as_plain_datagram(udp(4730, bare_message)));
  EXPECT_FALSE(as_plain_datagram(udp(4729, gsmtap_pdu(cli::GsmtapType::umts_rrc, uplink, request))));
}

TEST(GbHeuristic, LooksIntoFrameRelayWithOrWithoutItsFcs) {
  Packet frame = Packet().u16(0x04f1).add(cli::ns_unitdata(uplink, {}, request));
  EXPECT_EQ(scanned(Kind::frame_relay, frame), "message ul gb N(U) 0");
  EXPECT_EQ(scanned(Kind::frame_relay, frame.u16(0xabcd)), "message ul gb N(U) 0");
  EXPECT_EQ(scanned(Kind::frame_relay, octets_of("04f1 03cc 4500")), "");
}

TEST(Rrc, TheLastOctetOfACutFrameIsNotTakenAsSent) {
  const OctetString message = reject(MessageType::attach_reject, 0xff);
  const Packet whole = cli::rrc_direct_transfer(uplink, message);
  const OctetString padded = octets_of("0804e0");
  const Layer cut[] = {{Kind::rrc_uplink, Bytes(whole).first(whole.octets().size() - 1), 1},
                       {Kind::layer_3, padded}};
  const Layer cut_behind[] = {{Kind::rrc_uplink, whole, 4}, {Kind::layer_3, message}};
  EXPECT_EQ(Scanner().scan({}, cut)[0].context.uncaptured, 1U);
  EXPECT_EQ(Scanner().scan({}, cut_behind)[0].context.uncaptured, 0U);
  EXPECT_EQ(Scanner(true).scan({}, cut)[0].context.uncaptured, 0U);
}

class Sctp : public testing::Test {
 protected:
  /// The leg of a RUA message for context 1. The hosts are single octets.
  std::uint64_t leg(std::uint8_t from, std::uint8_t to, std::uint32_t tag, Signal signal) {
    const Packet header = Packet().u16(29169).u16(29169).u32(tag).u32(0);
    const Packet rua = iu_chunk({Transport::rua}, uplink, signal).payload;
    const Layer layers[] = {{Kind::sctp, header}, {Kind::rua, rua}};
    return scanner_.scan({.from = {{&from, 1}}, .to = {{&to, 1}}}, layers)[0].sighting.leg;
  }

 private:
  Scanner scanner_;
};

TEST_F(Sctp, AnAssociationIsOneOnAllItsPaths) {
  const std::uint64_t first = leg(1, 2, 0xaa, Signal::request);
  EXPECT_EQ(leg(22, 21, 0xbb, Signal::data), first);
  EXPECT_EQ(leg(31, 32, 0xaa, Signal::data), first);
  EXPECT_EQ(leg(2, 1, 0xbb, Signal::data), first);
}

TEST_F(Sctp, TwoAssociationsWithTheSamePortsAndContextStayApart) {
  const std::uint64_t first = leg(1, 2, 0xaa, Signal::request);
  const std::uint64_t second = leg(3, 2, 0xcc, Signal::request);
  EXPECT_NE(first, second);
  EXPECT_EQ(leg(3, 2, 0xcc, Signal::data), second);
  EXPECT_EQ(leg(2, 1, 0xbb, Signal::data), first);
  EXPECT_EQ(leg(2, 3, 0xdd, Signal::data), second);
  EXPECT_NE(leg(5, 6, 0, Signal::request), leg(7, 8, 0, Signal::request));
}

TEST(StaleMemory, MakesNotesOfAFramingFaultAndOfAllBehindIt) {
  const auto violations = [](const std::string& tail, bool length_unstated) {
    const OctetString octets = octets_of("0809004900f110000101" + tail);
    std::string names;
    for (const Finding& finding : decode_message(octets, {.length_unstated = length_unstated}).findings) {
      if (finding.kind() == gmm::Kind::violation) names.append(finding.name()) += ' ';
    }
    return names;
  };
  // Cut short; out of sequence; to be understood; behind an unknown one; one octet that happens to fit
  for (const char* tail : {"4a20", "8c1705", "0e0100", "7e00 32020100", "a3 4a20"}) {
    EXPECT_NE(violations(tail, false), "") << tail;
    EXPECT_EQ(violations(tail, true), "") << tail;
  }
  EXPECT_EQ(violations("32020100", true), "nsapi_reserved ");
  EXPECT_EQ(violations("32020100 0e20", true), "nsapi_reserved ");
}

}  // namespace
}  // namespace gmm::test::scanning
