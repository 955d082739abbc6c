#include <gmock/gmock.h>

#include "gmm/results.h"
#include "support/messages.h"

namespace gmm::test::analysing {
namespace {

using namespace std::chrono_literals;

class AnalysisTest : public testing::Test {
 protected:
  void add(Direction direction, Bytes message) {
    const cli::Packet pdu =
        cli::ns_unitdata(direction, {.sequence = next_[direction == uplink ? 0 : 1]++}, message);
    analysis.add_frame({.time = time_ += 100ms}, {LayerKind::ns, pdu}, results);
  }

  Analysis analysis;
  Results results;

 private:
  Time time_{};
  std::uint16_t next_[2] = {};
};

TEST_F(AnalysisTest, TellsEachResultOnceWithWhatLaterFramesShow) {
  add(uplink, attach_request(ptmsi(0xc1000002),
                             [](Message& message) { message.drx_parameter->split_pg_cycle_code = 99; }));
  add(downlink, identity_request(MobileIdentity::imsi));
  add(uplink, identity_response(imsi(7)));
  add(downlink, reject(MessageType::attach_reject, 11));
  analysis.finish(results);
  analysis.finish(results);
  ASSERT_EQ(results.entries.size(), 4U);
  EXPECT_EQ(results.entries[3].frame, 4U);
  EXPECT_EQ(results.subscriber(results.entries[0].subscriber).imsi, imsi_digits(7));
  EXPECT_EQ(std::ranges::count(results.findings_of(0), Rule::forbidden_value, &Finding::rule), 1);
  ASSERT_EQ(results.procedures.size(), 2U);
  EXPECT_EQ(results.procedures[0].reason(), "rejected: PLMN not allowed (11)");
  EXPECT_EQ(results.procedures[0].response_time, 300ms);
}

TEST_F(AnalysisTest, ADroppedFrameStillCountsButHasNoResults) {
  add(uplink, attach_request(imsi()));
  add(downlink, octets_of("08040b 7e0100"));
  analysis.drop_last_frame();
  analysis.finish(results);
  EXPECT_EQ(results.entries.size(), 1U);
  EXPECT_EQ(std::ranges::count(results.findings, Rule::unknown_element, &Finding::rule), 0);
  EXPECT_EQ(results.procedures.at(0).outcome, Outcome::rejected);
}

TEST_F(AnalysisTest, AMessageWithoutACarrierIsCheckedAndIsNobodys) {
  const OctetString octets = octets_of("08040b 7e0100");
  analysis.add_frame({}, {LayerKind::message_alone, octets}, results);
  analysis.add_frame({}, {.kind = LayerKind::element_alone, .octets = octets, .value = 99}, results);
  analysis.finish(results);
  ASSERT_EQ(results.entries.size(), 1U);
  EXPECT_EQ(results.entries[0].subscriber, 0U);
  EXPECT_EQ(results.findings.at(0).rule, Rule::unknown_element);
}

TEST(AFinding, HoldsItsFrameAndItsIdentityAsValues) {
  const Finding finding{.rule = Rule::ptmsi_not_used, .seen = 0xc0000001, .wanted = 7};
  EXPECT_EQ(finding.frame(), 7U);
  EXPECT_TRUE(info_of(finding.rule).names.seen_is_identity);
  EXPECT_THAT(finding.sentence("2 of b.pcap").c_str(),
              testing::HasSubstr("0xc0000001 from frame 2 of b.pcap "));
  EXPECT_EQ((Finding{.rule = Rule::mandatory_element_cut, .wanted = 7}).frame(), 0U);
}

}  // namespace
}  // namespace gmm::test::analysing
