#include <gmock/gmock.h>

#include <set>

#include "support/scenarios.h"
#include "support/traffic.h"
#include "support/tshark.h"

namespace gmm::test {
namespace {

using testing::HasSubstr;
using testing::Not;

// All scenarios use the same phone. So each is filled up to one length, after which tshark begins anew.
void check_scenarios(Mode mode, bool trusted) {
  constexpr std::size_t length = 40;
  std::string capture = cli::pcap_header();
  const auto add = [&](const Events& events, std::chrono::seconds wait) {
    Recording recording = record(events, mode);
    recording.is_blind = false;
    if (wait != 0s) recording.wait(wait + 2s).frame(cli::udp(uplink, 9, {}));
    const std::size_t frames = recording.frames();
    while (recording.frames() < length) recording.frame(cli::udp(uplink, 9, {}));
    EXPECT_EQ(recording.frames(), length);
    capture += recording.contents().substr(cli::pcap_header().size());
    return frames;
  };
  std::vector<std::pair<const Scenario*, std::size_t>> played;
  std::set<Rule> seen;
  for (const Scenario& scenario : scenarios()) {
    if ((scenario.only_in != Mode::unknown && scenario.only_in != mode) || !seen.insert(scenario.rule).second)
      continue;
    const bool depends_on_trust = scenario.kind_in(mode, true) != scenario.kind_in(mode, false);
    if (scenario.needs_trust ? !trusted : trusted && !depends_on_trust) continue;
    played.emplace_back(&scenario, add(scenario.faulty, scenario.wait));
    add(scenario.sound, scenario.wait);
  }
  const ScratchFolder folder;
  write_file(folder / "capture", capture);
  const Table rows = fields(folder / "capture", "gmm.finding.rule gmm.finding.kind",
                            Words{"-M", std::to_string(length)} + (trusted ? trusting : Words{}));
  ASSERT_EQ(rows.size(), 2 * length * played.size());
  for (std::size_t i = 0; i < played.size(); ++i) {
    const auto& [scenario, last_frame] = played[i];
    const char* name = info_of(scenario->rule).name;
    const Words& last = rows[2 * length * i + last_frame - 1];
    const Words rules = split(last[0], ','), kinds = split(last[1], ',');
    const auto place = static_cast<std::size_t>(std::ranges::find(rules, name) - rules.begin());
    EXPECT_EQ(place < kinds.size() ? kinds[place] : "none", name_of(scenario->kind_in(mode, trusted)))
        << name;
    for (const Words& sound : std::span(rows).subspan((2 * i + 1) * length, length))
      EXPECT_THAT(sound[1], Not(HasSubstr("violation"))) << name;
  }
}

TEST(Tracking, OnePassGivesEachOutcomeWithItsValuesInStep) {
  const Path capture = source_file("tests/cases/captures/silent_sgsn.pcap");
  const char* names =
      "gmm.ended.procedure gmm.ended.outcome gmm.ended.frame gmm.ended.cause gmm.ended.imsi "
      "gmm.ended.explanation";
  const Table rows = fields(capture, names);
  std::map<std::string, std::set<std::string>> imsis;
  for (const Words& row : rows) {
    const Words kinds = split(row[0], ',');
    for (const std::string& cell : row) ASSERT_EQ(split(cell, ',').size(), kinds.size());
    for (std::size_t i = 0; i < kinds.size() && !row[0].empty(); ++i)
      EXPECT_TRUE(imsis[kinds[i] + ' ' + split(row[1], ',')[i]].insert(split(row[4], ',')[i]).second);
  }
  EXPECT_EQ(imsis["attach accepted"].size(), 10U);
  EXPECT_EQ(imsis["attach unanswered"].size(), 30U);
  EXPECT_EQ(fields(capture, names, Words{"-2"}), rows);
}

TEST(Tracking, AnOutcomeStandsOnAFrameOfAnyProtocol) {
  Recording recording = record(Events{up(random_tlli, attach_request(imsi()))}, Mode::gb);
  recording.wait(3min).frame(cli::udp(uplink, 9, {}));
  EXPECT_EQ(column(fields(recording, "frame.number",
                          Words{"-Y", "gmm.ended.outcome == \"unanswered\" && !gmm"} + trusting)),
            "2");
}

TEST(Tracking, TheRulesFireOnGb) { check_scenarios(Mode::gb, false); }

TEST(Tracking, TheRulesFireOnSccp) { check_scenarios(Mode::iu, false); }

TEST(Tracking, TrustTurnsEachDoubtedFaultIntoAViolation) { check_scenarios(Mode::gb, true); }

TEST(Tracking, BundledChunksKeepTheirConnections) {
  for (const char* name : {"iu_m3ua", "iu_sua", "iu_rua"}) {
    EXPECT_EQ(column(fields(testdata(name), "gmm.subscriber")), "1 2 1,2 1,2 2 2 2") << name;
    const Statistics counts(testdata(name));
    EXPECT_EQ(counts["Procedures/attach/accepted"], 2) << name;
    EXPECT_EQ(counts["Procedures/service_request/accepted"], 1) << name;
  }
}

TEST(Tracking, NoTimerRunsOutBecauseTheStampsAreCenturiesAhead) {
  const ScratchFolder folder;
  // The capture ends 0.3 s after the Attach request, and at the Identity request.
  const Words shift = {"editcap", "-F", "pcapng", "-t", "12000000000", "-r"};
  ASSERT_EQ(run(shift + Words{testdata("gb"), folder / "far", "1-4"}).status, 0);
  EXPECT_EQ(column(fields(folder / "far", "gmm.procedure.outcome", {"-2"})), "open accepted accepted open");
}

TEST(Tracking, TwoPassesFindTheMessagesBeforeTheImsi) {
  const Words filter = {"-Y", "gmm.subscriber.imsi == \"001010000000012\""};
  EXPECT_EQ(column(fields(testdata("faults"), "frame.number", filter)), "9 10 11");
  EXPECT_EQ(column(fields(testdata("faults"), "frame.number", filter + Words{"-2"})), "7 8 9 10 11");
  const Table links = fields(
      testdata("faults"), "gmm.response_in gmm.response_to gmm.response_time gmm.retransmission_of", {"-2"});
  EXPECT_EQ(links[0], (Words{"4", "", "", ""}));
  EXPECT_EQ(links[3], (Words{"6", "1", "0.300000000", ""}));
  EXPECT_EQ(links[4], (Words{"6", "1", "", "4"}));
  EXPECT_EQ(links[5], (Words{"", "4", "6.100000000", ""}));
}

TEST(Tracking, ManyInterleavedSubscribersStayApartOnGb) {
  const ScratchFolder folder;
  gb_traffic(600 * messages_per_visit, 200).save(folder / "gb");
  const Statistics counts(folder / "gb");
  EXPECT_EQ(counts["Subscribers"], 200);
  EXPECT_EQ(counts["Procedures/attach/accepted"], 600);
  EXPECT_EQ(counts["Procedures/routing_area_update/accepted"], 600);
  EXPECT_EQ(counts["Findings/violation"], 0);
  // Each visit begins with the IMSI, which only the first may.
  EXPECT_EQ(counts["Findings/note/ptmsi_not_used"], 400);
}

TEST(Tracking, ManyInterleavedSubscribersStayApartOnSccpWithReusedReferences) {
  constexpr std::uint32_t at_a_time = 20;
  Recording recording;
  recording.step = 1ms;
  for (std::uint32_t first = 0; first < 200; first += at_a_time) {
    const auto each = [&](const auto& step) {
      for (std::uint32_t i = 0; i < at_a_time; ++i)
        step(IuConnection{Transport::m3ua, i, at_a_time - 1 - i}, first + i);
    };
    each([&](auto link, auto phone) {
      recording.iu_connect(link, attach_request(ptmsi(0xc1000000 + phone)));
    });
    each([&](auto link, auto) { recording.iu_transfer(link, Direction::downlink, identity_request(1)); });
    each([&](auto link, auto phone) {
      recording.iu_transfer(link, Direction::uplink, identity_response(imsi(phone)));
    });
    each([&](auto link, auto phone) {
      recording.iu_transfer(link, Direction::downlink, attach_accept(0xc0000000 + phone));
    });
    each([&](auto link, auto) {
      recording.iu_transfer(link, Direction::uplink, bare(MessageType::attach_complete));
    });
  }
  const Table table =
      fields(recording, "gmm.subscriber.imsi gmm.ptmsi gmm.response_to", {"-2", "-Y", "gmm.type == 2"});
  ASSERT_EQ(table.size(), 200U);
  for (const Words& row : table)
    EXPECT_TRUE(row[0] == imsi_digits(std::stoul(row[1], nullptr, 16) - 0xc0000000) && !row[2].empty())
        << row[0];
}

TEST(Tracking, StatisticsAreTheSameInOneAndTwoPasses) {
  for (const Words& options : {Words{}, Words{"-2"}, replacing}) {
    const Statistics counts(testdata("faults"), options);
    EXPECT_EQ(counts["Subscribers"], 2);
    EXPECT_EQ(counts["Procedures/attach"], 3);
    EXPECT_EQ(counts["Procedures/attach/open"], 1);
    EXPECT_EQ(
        counts["Procedures by routing area/001-01, LAC 1, RAC 1/attach/rejected/cause 11: PLMN not allowed"],
        1);
    EXPECT_EQ(counts["Response times (ms)/attach"], 2);
    EXPECT_EQ(counts["Messages/retransmissions"], 1);
    EXPECT_EQ(counts["Findings/violation/deleted_identity_used"], 1);
  }
}

TEST(Tracking, TheFlowGraphHasAnArrowForEachMessage) {
  const std::string graph = tshark({"-r", testdata("faults"), "-q", "-z", "flow,gmm,network"});
  EXPECT_THAT(graph, HasSubstr("SGSN"));
  EXPECT_THAT(graph, HasSubstr("Attach reject: PLMN not allowed (11)"));
  EXPECT_THAT(graph, testing::ContainsRegex("\\(2\\) *<-+ *\\(2\\)"));
}

TEST(Tracking, StartsAfreshUnderSessionResets) {
  // After frame 3, the accept of frame 4 has no request; the statistics still count all.
  EXPECT_EQ(fields(testdata("faults"), "gmm.type gmm.response_to", {"-M", "3"}).at(3), (Words{"0x02", ""}));
  EXPECT_EQ(Statistics(testdata("faults"), {"-M", "3"})["Procedures/attach"], 3);
}

TEST(Tracking, CanBeTurnedOff) {
  const Table table =
      fields(testdata("faults"), "gmm.subscriber gmm.finding.rule", {"-o", "gmm.track_procedures:FALSE"});
  EXPECT_EQ(column(table), "");
  EXPECT_EQ(column(table, 1), "forbidden_value weak_cipher_selected");
}

class RealCaptures : public testing::Test {
 protected:
  void SetUp() override {
    if (real_data().empty()) GTEST_SKIP() << "GMM_REAL_DATA is not set";
  }

  static Statistics counts_of(const char* name, std::size_t messages, const std::string& violations) {
    const Path capture = real_data() / name;
    for (const Words& options : {Words{}, Words{"-2"}, replacing}) {
      const Table table = fields(capture, "gmm.type gmm.response_time", options + Words{"-Y", "gmm"});
      EXPECT_EQ(table.size(), messages);
      EXPECT_THAT(column(table, 1), Not(HasSubstr("-")));
    }
    EXPECT_EQ(column(fields(capture, "frame.number", {"-Y", "gmm.finding.kind == \"violation\""})),
              violations);
    return Statistics(capture);
  }
};

TEST_F(RealCaptures, SgsnOnGb) {
  const Statistics counts = counts_of("sgsn_gb.pcap", 38, "");
  EXPECT_EQ(counts["Subscribers"], 4);
  EXPECT_EQ(counts["Procedures/attach"], 5);
  EXPECT_EQ(counts["Procedures/attach/accepted"], 3);
  EXPECT_EQ(counts["Procedures/attach/incomplete"], 1);
  EXPECT_EQ(counts["Procedures/attach/rejected"], 1);
  EXPECT_EQ(counts["Messages/retransmissions"], 4);
}

TEST_F(RealCaptures, FemtocellOnTwoLegs) {
  const Statistics counts = counts_of("femtocell_iu.pcap", 30, "");
  EXPECT_EQ(counts["Subscribers"], 1);
  EXPECT_EQ(counts["Procedures/attach"], 1);
  EXPECT_EQ(counts["Procedures/routing_area_update"], 1);
  EXPECT_EQ(counts["Procedures/routing_area_update/unanswered"], 1);
}

TEST_F(RealCaptures, HandsetLog) {
  // The IMEISV of frame 5 has its filler before the last digit.
  const Statistics counts = counts_of("handset_gsmtap.pcap", 20, "5");
  EXPECT_EQ(counts["Subscribers"], 1);
  EXPECT_EQ(counts["Procedures/attach"], 1);
  EXPECT_EQ(counts["Procedures/routing_area_update/accepted"], 3);
}

}  // namespace
}  // namespace gmm::test
