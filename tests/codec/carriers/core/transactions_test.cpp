// Which answer of the core network belongs to which request, and what it explains.
#include <gmock/gmock.h>

#include "support/analysed.h"

namespace gmm::test::transactions {
namespace {

using testing::ElementsAre;
using testing::StartsWith;
using enum MapOperation;

constexpr MapNode sgsn{1, 149}, other_sgsn{2, 149}, vlr{1, 7}, hlr{3, 6}, other_hlr{4, 6};
constexpr Socket gn{1, 2123}, gn_again{1, 40000}, ggsn{2, 2123}, other_ggsn{3, 2123};
constexpr AnalysisSettings with_all_frames{.keeps_background = true};

class Core : public testing::Test, public Analysed {
 protected:
  Core() : Analysed(with_all_frames) {}

  /// All through one transfer point, so that only the titles tell the nodes apart.
  void map(MapNode from, MapNode to, Bytes message, Code return_cause = {}) {
    const Packet sccp = sccp_by_title(from, to, message, return_cause);
    frame({{LayerKind::sccp, sccp}, {LayerKind::tcap, message}}, {7, 2905}, {8, 2905});
  }
  void send(Socket from, Socket to, Bytes message) {
    frame({{message[0] >> 5 == 2 ? LayerKind::gtpv2 : LayerKind::gtp, message}}, from, to);
  }
  void ask() { gb(uplink, random_tlli, attach_request(imsi())); }
  Words refuse() {
    return gb(downlink, random_tlli, reject(MessageType::attach_reject, 17)).outcomes(ProcedureKind::attach);
  }
  void activate() { play(attached()).gb(uplink, first_ptmsi, activation_request()); }
  Words refuse_context(std::uint8_t cause = 30) {
    return gb(downlink, first_ptmsi, Packet().u16(0x8a43).u8(cause)).outcomes(ProcedureKind::pdp_activation);
  }
  void set_up_context() {
    activate();
    send(gn, ggsn, gtp_create(7, 0x11));
    send(ggsn, gn, gtp_created(7, 0x11, 128, 0x22));
    gb(downlink, first_ptmsi, activation_accept());
  }
  /// Each behind the frame that explains it.
  Words losses() {
    Words all;
    for (const Procedure& procedure : results().procedures) {
      if (procedure.loss)
        all.push_back(std::to_string(procedure.loss->explained_in) + ": " + procedure.explained_loss());
    }
    return all;
  }
};

TEST_F(Core, AnErrorToAnotherNodeOrSubsystemAnswersNothing) {
  ask();
  map(sgsn, hlr, tcap(Tcap::begin, 1, 0, map_invoke(1, update)));
  map(hlr, other_sgsn, tcap(Tcap::end, 0, 1, map_refusal(1, 8)));
  map(hlr, vlr, tcap(Tcap::end, 0, 1, map_refusal(1, 8)));
  EXPECT_THAT(refuse(), ElementsAre("rejected in 2: The HLR did not answer UpdateLocation."));
}

TEST_F(Core, OnceADialogueIsUpOnlyItsPeerCanEndIt) {
  ask();
  map(sgsn, other_hlr, tcap(Tcap::begin, 1, 0, map_invoke(1, update)));
  map(hlr, sgsn, tcap(Tcap::go_on, 9, 1, map_invoke(1, insert_data)));
  map(other_hlr, sgsn, tcap(Tcap::end, 0, 1, map_refusal(1, 8)));
  map(hlr, sgsn, tcap(Tcap::end, 0, 1, map_refusal(1, 34)));
  EXPECT_THAT(refuse(), ElementsAre("rejected in 5: The HLR refused UpdateLocation: System failure (34)."));
}

TEST_F(Core, AnErrorBelongsToItsOwnInvoke) {
  ask();
  map(sgsn, hlr, tcap(Tcap::begin, 1, 0, map_invoke(1, update).add(map_invoke(2, vectors))));
  map(hlr, sgsn, tcap(Tcap::end, 0, 1, map_refusal(1, 8).add(map_result(2))));
  EXPECT_THAT(refuse(), ElementsAre(StartsWith("rejected in 3: The HLR refused UpdateLocation")));
}

TEST_F(Core, AnAbortRefusesWhatIsStillOpen) {
  ask();
  map(sgsn, hlr, tcap(Tcap::begin, 1, 0, map_invoke(1, update)));
  map(hlr, sgsn, tcap(Tcap::abort, 0, 1));
  EXPECT_THAT(refuse(), ElementsAre("rejected in 3: The HLR refused UpdateLocation."));
}

TEST_F(Core, VectorsThatWereAskedInAdvanceExplainNothing) {
  ask();
  play({down(random_tlli, authentication_request(1)), up(random_tlli, authentication_response(1))});
  map(sgsn, hlr, tcap(Tcap::begin, 1, 0, map_invoke(1, vectors)));
  map(hlr, sgsn, tcap(Tcap::end, 0, 1, map_refusal(1, 34)));
  EXPECT_THAT(refuse(), ElementsAre("rejected"));
}

TEST_F(Core, WhatAnotherSgsnIsToldExplainsNothingHere) {
  ask();
  map(sgsn, hlr, tcap(Tcap::begin, 1, 0, map_invoke(1, update)));
  map(hlr, sgsn, tcap(Tcap::end, 0, 1, map_result(1)));
  play({down(random_tlli, attach_accept(first_ptmsi)), up(first_ptmsi, bare(MessageType::attach_complete))});
  map(hlr, other_sgsn, tcap(Tcap::begin, 2, 0, map_invoke(1, cancel)));
  wait(5s);
  map(other_sgsn, hlr, tcap(Tcap::begin, 1, 0, map_invoke(1, update)));
  map(hlr, other_sgsn, tcap(Tcap::end, 0, 1, map_refusal(1, 8)));
  play(
      {up(first_ptmsi, update_from(first_ptmsi)), down(first_ptmsi, reject(MessageType::update_reject, 10))});
  EXPECT_THAT(outcomes(ProcedureKind::routing_area_update), ElementsAre("rejected"));
  EXPECT_THAT(findings(Kind::security), testing::Not(testing::Contains(testing::HasSubstr("despite"))));
}

TEST_F(Core, ARequestThatSccpReturnsDidNotReachTheHlr) {
  ask();
  const Packet request = tcap(Tcap::begin, 1, 0, map_invoke(1, update));
  map(sgsn, hlr, request);
  map(hlr, sgsn, request, 3);
  EXPECT_THAT(
      refuse(),
      ElementsAre(
          "rejected in 3: UpdateLocation did not reach the HLR, and came back: Subsystem failure (3)."));
}

TEST_F(Core, AnAnswerWithoutVectorsExplainsTheReject) {
  ask();
  gsup(downlink, test::gsup(Gsup::vectors_request)).gsup(uplink, test::gsup(Gsup::vectors_result));
  EXPECT_THAT(refuse(), ElementsAre(StartsWith("rejected in 3: The HLR answered, but gave nothing")));
}

// Osmocom's GSUP: Check IMEI is 0x30, its result 0x32, and 1 in the element 0x51 is a refusal.
TEST_F(Core, AnImeiThatTheHlrRefusesExplainsTheReject) {
  ask();
  gsup(downlink, test::gsup(Gsup{0x30})).gsup(uplink, test::gsup(Gsup{0x32}, octets_of("510101")));
  EXPECT_THAT(refuse(), ElementsAre(testing::MatchesRegex("rejected in 3: The EIR refused .*black list.")));
}

TEST(HlrLink, ExplainsARejectOnlyWhileItIsDown) {
  constexpr std::uint8_t syn = 0x02, syn_ack = 0x12, reset = 0x14;
  const auto outcome = [&](const OctetString& answers, std::uint8_t cause) {
    Analysed capture(with_all_frames);
    const auto send = [&](std::uint8_t flags, Socket from, Socket to) {
      const Packet header =
          Packet().u16(from.port).u16(to.port).u32(0).u32(0).u8(0x50).u8(flags).u16(0).u32(0);
      capture.frame({{LayerKind::tcp, header}}, from, to);
    };
    for (const std::uint8_t answer : answers) {
      send(syn, {1, 40000}, {2, 4222});
      send(answer, {2, 4222}, {1, 40000});
    }
    capture.gb(uplink, random_tlli, attach_request(imsi()))
        .gb(downlink, random_tlli, reject(MessageType::attach_reject, cause));
    return capture.outcomes(ProcedureKind::attach).at(0);
  };
  EXPECT_EQ(outcome({reset}, 17), "rejected in 2: The link to the HLR is down: it refuses connections.");
  EXPECT_EQ(outcome({reset, syn_ack}, 17), "rejected");
  EXPECT_EQ(outcome({reset}, 7), "rejected");
}

// TS 29.002 17.7.1: operatorDeterminedBarring, and bit 15 of the general data.
const OctetString barring_of_packets = octets_of("830101 a807 0305 03 00010000"),
                  no_barring = octets_of("830100");

TEST_F(Core, BarredPacketServicesExplainAReject) {
  play(attached());
  map(hlr, sgsn, tcap(Tcap::begin, 1, 0, map_invoke(1, insert_data, 1, barring_of_packets)));
  gb(uplink, first_ptmsi, activation_request());
  EXPECT_THAT(
      refuse_context(8),
      ElementsAre("rejected in 4: The HLR has restricted the subscription: packet services are barred."));
}

TEST_F(Core, ABarringThatWasLiftedExplainsNothing) {
  play(attached());
  map(hlr, sgsn, tcap(Tcap::begin, 1, 0, map_invoke(1, insert_data, 1, barring_of_packets)));
  map(hlr, sgsn, tcap(Tcap::begin, 2, 0, map_invoke(1, insert_data, 1, no_barring)));
  gb(uplink, first_ptmsi, activation_request());
  EXPECT_THAT(refuse_context(8), ElementsAre("rejected"));
}

TEST_F(Core, AnOldSgsnThatIsSilentExplainsTheReject) {
  gb(uplink, foreign(first_ptmsi),
     update_from(first_ptmsi, UpdateType::normal, [](Message& request) { request.old_rai = area(9); }));
  send(gn, ggsn, gtpv2_context_request(first_ptmsi, area(9)));
  wait(6s).gb(downlink, foreign(first_ptmsi), reject(MessageType::update_reject, 9));
  EXPECT_THAT(outcomes(ProcedureKind::routing_area_update),
              ElementsAre(StartsWith("rejected in 2: The old SGSN or MME did not answer")));
}

// TS 29.060 7.3.1: a secondary context goes through the tunnel of the first, and has no IMSI.
TEST_F(Core, AGatewayThatRefusesASecondaryContextExplainsItsReject) {
  set_up_context();
  gb(uplink, first_ptmsi, octets_of("1a4d 06 03 03000000 0100"));
  send(gn, ggsn, gtp(16, 0x22, 8, octets_of("10 00000112 14 06 14 05")));
  send(ggsn, gn, gtp_created(8, 0x11, 199));
  gb(downlink, first_ptmsi, octets_of("9a4f1a"));
  EXPECT_THAT(outcomes(ProcedureKind::pdp_activation),
              ElementsAre("accepted", StartsWith("rejected in 10: The GGSN refused Create PDP context")));
}

TEST_F(Core, ADetachAfterACancellationIsALossWithThatReason) {
  play(attached());
  map(hlr, sgsn, tcap(Tcap::begin, 1, 0, map_invoke(1, cancel)));
  gb(downlink, first_ptmsi, network_detach(DetachType::reattach_not_required, 7));
  EXPECT_THAT(
      losses(),
      ElementsAre("4: registration lost: GPRS services not allowed (7). The HLR cancelled the subscriber."));
}

TEST_F(Core, AnImsiDetachIsALossOnlyAfterACancellation) {
  play(attached() + Events{down(first_ptmsi, network_detach(DetachType::imsi_after_vlr_failure)),
                           up(first_ptmsi, detach_accept(uplink))});
  map(hlr, sgsn, tcap(Tcap::begin, 1, 0, map_invoke(1, cancel)));
  gb(downlink, first_ptmsi, network_detach(DetachType::imsi_after_vlr_failure, 10));
  EXPECT_THAT(losses(), ElementsAre(StartsWith("6: registration lost")));
}

TEST_F(Core, WhatTheMsEndsItselfIsNoLoss) {
  set_up_context();
  gb(uplink, first_ptmsi, octets_of("0a4624")).gb(downlink, first_ptmsi, octets_of("8a4624"));
  gb(uplink, first_ptmsi, ms_detach())
      .gb(downlink, first_ptmsi, network_detach(DetachType::reattach_required));
  EXPECT_THAT(losses(), testing::IsEmpty());
}

// TS 29.060 7.2.2: an Echo Response has the restart counter.
TEST_F(Core, OnlyTheRestartOfItsOwnGatewayExplainsALoss) {
  for (const Socket node : {ggsn, other_ggsn}) send(node, gn, gtp(2, 0, 1, octets_of("0e01")));
  set_up_context();
  send(other_ggsn, gn, gtp(2, 0, 2, octets_of("0e02")));
  send(ggsn, gn, gtp(2, 0, 2, octets_of("0e01")));
  gb(downlink, first_ptmsi, octets_of("8a4626"));
  EXPECT_THAT(losses(), ElementsAre("0: context lost: Network failure (38)"));
}

TEST_F(Core, ASequenceNumberCountsOnOnePath) {
  activate();
  send(gn, ggsn, gtp_create(7, 0x11));
  send(gn, other_ggsn, gtp_create(7, 0x22, 2));
  send(gn_again, ggsn, gtp_create(7, 0x33, 3));
  send(other_ggsn, gn, gtp_created(7, 0, 199));
  send(ggsn, gn_again, gtp_created(7, 0, 211));
  send(ggsn, gn, gtp_created(7, 0, 219));
  EXPECT_THAT(refuse_context(), ElementsAre(testing::EndsWith("Missing or unknown APN (219).")));
}

TEST_F(Core, ATeidThatIsUsedAgainAfterItsDeletionIsNobodys) {
  play(attached());
  const std::size_t before = attached().size();
  send(gn, ggsn, gtp_create(1, 0x11));
  send(ggsn, gn, gtp_created(1, 0x11, 128, 0x99));
  send(gn, ggsn, gtp(20, 0x99, 2, octets_of("1405")));
  send(ggsn, gn, gtp(21, 0x11, 2, octets_of("0180")));
  send(gn, ggsn, gtp(20, 0x99, 2, octets_of("1405")));
  send(gn, ggsn, gtp(18, 0x99, 3, octets_of("1405")));
  EXPECT_EQ(owners().substr(before), "11111");
}

TEST_F(Core, AGgsnWithAnotherVersionSendsTheRequestBack) {
  activate();
  send(gn, ggsn, gtpv2(32, 0, gtpv2_element(1, packed_imsi())));
  send(ggsn, gn, gtp(3, 0, 0, {}));
  EXPECT_THAT(refuse_context(),
              ElementsAre(testing::EndsWith("and came back: Version not supported (198).")));
}

TEST_F(Core, ARequestInAnIcmpErrorDidNotReachTheGgsn) {
  activate();
  const Packet request = gtp_create(7, 0x11);
  send(gn, ggsn, request);
  frame({{LayerKind::icmp_error}, {LayerKind::gtp, Bytes(request).first(14)}}, gn, ggsn);
  EXPECT_THAT(refuse_context(),
              ElementsAre(testing::EndsWith("Create PDP context did not reach the GGSN, and came back.")));
}

// TS 29.060 7.7.1, TS 29.274 8.4
TEST(Causes, OfGtpAllHaveAName) {
  const std::string unknown = cause_name(CauseList::gtp, 250);
  for (std::uint8_t cause = 192; cause <= 233; ++cause) EXPECT_NE(cause_name(CauseList::gtp, cause), unknown);
  for (std::uint8_t cause = 64; cause <= 131; ++cause) {
    const bool is_spare = cause == 71 || cause == 79 || cause == 99 || cause == 118;
    EXPECT_EQ(cause_name(CauseList::gtpv2, cause) == unknown, is_spare) << int{cause};
  }
}

}  // namespace
}  // namespace gmm::test::transactions
