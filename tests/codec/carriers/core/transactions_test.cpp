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
  Words refuse_context() {
    return gb(downlink, first_ptmsi, octets_of("8a431e")).outcomes(ProcedureKind::pdp_activation);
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
