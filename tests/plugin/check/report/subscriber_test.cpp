// --subscriber, --write and --anonymise
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include <random>
#include <set>

#include "gmm/hex.h"
#include "simulator/simulation.h"
#include "support/carriers.h"
#include "support/scenarios.h"
#include "support/secrets.h"
#include "support/tshark.h"

namespace gmm::test::one_subscriber {
namespace {

using testing::HasSubstr;
using testing::Not;

const std::string life = core_case("life.pcap");

Words outcomes_in(const nlohmann::json& report) {
  Words outcomes;
  for (const auto& one : report["procedures"]) {
    if (one["procedure"] != "paging")
      outcomes.push_back(nlohmann::json{one["procedure"], one["outcome"], one["cause"], one["time"]}.dump());
  }
  return outcomes;
}

TEST(Subscriber, GetsALadderWithTheCoreAndTheExplanation) {
  const Finished result = run({"gmm-check", "--subscriber", "001010110003026", life});
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.out,
              testing::ContainsRegex(R"(218 +[0-9:.]+ +\|---->\| +\| +Activate PDP context request, APN )"));
  EXPECT_THAT(result.out, testing::ContainsRegex(R"(220 +[0-9:.]+ +\| +\|<----\| +GGSN: )"));
  EXPECT_THAT(result.out,
              HasSubstr("The GGSN refused Create PDP context: Missing or unknown APN (219). See frame 220."));
  EXPECT_THAT(result.out, Not(HasSubstr("001010110008826")));
  EXPECT_EQ(run({"gmm-check", "--subscriber", "001010110009624", life}).status, 1);
}

TEST(Subscriber, ThatIsNotThereIsAnErrorAndWritesNothing) {
  const ScratchFolder folder;
  for (const char* imsi : {"001019999999999", "abc"})
    EXPECT_EQ(run({"gmm-check", "--subscriber", imsi, "--write", folder / "out", life}).status, 2);
  EXPECT_TRUE(std::filesystem::is_empty(folder / ""));
}

TEST(Export, HasTheSameOutcomesForEachPhone) {
  const ScratchFolder folder;
  const std::pair<std::string, Words> cases[] = {
      {life, {"001010110009624", "001010110007795", "001010110008826", "001010110007403"}},
      {core_case("two_sgsns.pcap"), {"001010210004609"}},
      {testdata("iu_rua"), {imsi_digits(1), imsi_digits(2)}},
      {testdata("iu_m3ua"), {imsi_digits(1)}},
      {source_file("tests/cases/captures/ok_lower_layer_failure.pcap"), {imsi_digits(1)}},
      {testdata("faults"), {imsi_digits(12)}}};
  for (const auto& [capture, imsis] : cases) {
    for (const std::string& imsi : imsis) {
      const Words expected =
          outcomes_in(json_report({"--subscriber", imsi, "--write", folder / "out", capture}));
      const auto exported = json_report({folder / "out"});
      EXPECT_FALSE(expected.empty());
      EXPECT_EQ(outcomes_in(exported), expected) << imsi;
      EXPECT_EQ(exported["subscribers"].size(), 1U) << imsi;
    }
  }
}

/// Expects these outcomes of phone 1, in the recording and in its export.
void expect_outcomes(const Recording& recording, const Words& expected) {
  const ScratchFolder folder;
  recording.save(folder / "all");
  for (const auto& report :
       {json_report({"--subscriber", imsi_digits(1), "--write", folder / "one", folder / "all"}),
        json_report({folder / "one"})}) {
    Words outcomes;
    for (const auto& procedure : report["procedures"]) outcomes.push_back(procedure["outcome"]);
    EXPECT_EQ(outcomes, expected);
    ASSERT_EQ(report["subscribers"].size(), 1U);
    EXPECT_EQ(report["subscribers"][0]["imsi"], imsi_digits(1));
  }
  EXPECT_EQ(
      column(fields(folder / "one", "frame.number", {"--disable-protocol", "gmm", "-Y", "_ws.malformed"})),
      "");
}

TEST(Export, KeepsWhatAnIuConnectionShows) {
  Recording recording;
  const auto connect = [&](std::uint32_t number, Bytes request) {
    const IuConnection connection{Transport::m3ua, number, 0x100 + number};
    recording.wait(1min).iu_connect(connection, request);
    recording.iu(downlink, {iu_chunk(connection, downlink, Signal::data, ranap_common_id(imsi_digits(1)))});
    return connection;
  };
  const IuConnection secured = connect(1, service_request(first_ptmsi));
  recording.iu(downlink, {iu_chunk(secured, downlink, Signal::data, ranap_security_mode_command())})
      .iu(uplink, {iu_chunk(secured, uplink, Signal::data, ranap_security_mode_complete())})
      .iu(downlink, {iu_chunk(secured, downlink, Signal::release)});
  // The release shows that no answer came, unless SCTP shows that the capture may lack it.
  for (const bool loses_answer : {false, true}) {
    const IuConnection connection = connect(loses_answer ? 3 : 2, update_request());
    recording.is_blind = true;
    if (loses_answer) recording.iu_transfer(connection, downlink, update_accept());
    recording.is_blind = false;
    recording.wait(20s).iu(downlink, {iu_chunk(connection, downlink, Signal::release)});
  }
  expect_outcomes(recording, {"accepted", "unanswered", "unseen"});
}

TEST(Export, HasEachMessageOfSeveralCapturesAndOneThatComesInARelease) {
  const ScratchFolder folder;
  const IuConnection rua{Transport::rua};
  Recording recording;
  recording.iu_connect(rua, attach_request(imsi(1)))
      .iu(downlink, {iu_chunk(rua, downlink, Signal::release,
                              ranap_direct_transfer(reject(MessageType::attach_reject, 7)))});
  recording.save(folder / "first");
  recording.wait(1h).iu_connect(rua, attach_request(imsi(1))).save(folder / "second");
  static_cast<void>(json_report(
      {"--subscriber", imsi_digits(1), "--write", folder / "one", folder / "first", folder / "second"}));
  EXPECT_EQ(column(fields(folder / "one", "gmm.type", {"-Y", "gmm.type"})), "0x01 0x04 0x01 0x04 0x01");
}

// TS 23.251 7.1.4
TEST(Export, KeepsARedirectionFromLookingLikeAReject) {
  const OctetString request = attach_request(imsi(1)), refusal = reject(MessageType::attach_reject, 11);
  const IuConnection first{Transport::m3ua, 1, 0x101}, second{Transport::m3ua, 2, 0x102};
  Recording on_iu, on_gb;
  on_iu.iu_connect(first, request)
      .iu(downlink, {iu_chunk(first, downlink, Signal::data, ranap_redirection(refusal, request))})
      .iu(downlink, {iu_chunk(first, downlink, Signal::release)})
      .iu_connect(second, request)
      .iu_transfer(second, downlink, attach_accept({}));
  expect_outcomes(on_iu, {"accepted"});
  on_gb.gb(uplink, request).frame(cli::udp(downlink, 2157, bssgp_redirection(refusal, request)));
  on_gb.frame(cli::udp(uplink, 2158, cli::ns_unitdata(uplink, {}, request)))
      .gb(downlink, attach_accept({}), {.port = 2158});
  expect_outcomes(on_gb, {"accepted"});
}

TEST(Export, MarksAFrameThatStaysCipheredWithoutItsOctets) {
  Recording recording;
  recording.gb(uplink, attach_request(imsi(1))).gb(downlink, octets_of("c1f3e2d4"), {.ciphered = true});
  expect_outcomes(recording, {"unseen"});
  const ScratchFolder folder;
  ASSERT_NE(
      run({"gmm-check", "--subscriber", imsi_digits(1), "--write", folder / "one", "-"}, recording.contents())
          .status,
      1);
  EXPECT_THAT(read_file(folder / "one"), Not(HasSubstr("\xc1\xf3\xe2\xd4")));
}

TEST(Export, DoesNotVouchForAFrameWithAWrongChecksum) {
  const ScratchFolder folder;
  const Words damaged = {"--subscriber", imsi_digits(11),
                         source_file("tests/cases/captures/llc_bad_fcs.pcap")};
  EXPECT_EQ(run(Words{"gmm-check", "--write", folder / "one"} + damaged).status, 0);
  EXPECT_EQ(run({"gmm-check", folder / "one"}).status, 0);
}

TEST(Export, IsDecipheredForStockWiresharkAndHasNoKey) {
  const ScratchFolder folder;
  const std::string imsi = "001010110009624";
  static_cast<void>(json_report({"--subscriber", imsi, "--write", folder / "out", life}));
  const Words stock = {"--disable-protocol", "gmm"};
  EXPECT_EQ(column(fields(folder / "out", "gsm_a.dtap.msg_gmm_type", stock)),
            column(fields(life, "gmm.type", {"-2", "-Y", "gmm.subscriber.imsi == \"" + imsi + '"'})));
  EXPECT_EQ(
      column(fields(folder / "out", "frame.number", stock + Words{"-Y", "_ws.malformed || gsup || gtp"})),
      "");
  const std::string written = read_file(folder / "out"),
                    in_hex = to_hex(OctetString(written.begin(), written.end()));
  const Table keys = fields(life, "gsup.kc", {"-Y", "gsup.kc && e212.imsi == \"" + imsi + '"'});
  ASSERT_FALSE(keys.empty());
  for (const std::string& key : split(keys[0][0], ',')) EXPECT_THAT(in_hex, Not(HasSubstr(key)));
}

TEST(Export, HasEachFindingAndExplanationAsACommentThatStockWiresharkShows) {
  const ScratchFolder folder;
  const auto report = json_report({"--subscriber", "001010110009624", "--write", folder / "out", life});
  const Table frames = fields(folder / "out", "frame.comment", {"--disable-protocol", "gmm"});
  const auto comments_of = [&](const nlohmann::json& frame) {
    const std::string origin = "gmm: original frame " + frame.dump() + ',';
    const auto found =
        std::ranges::find_if(frames, [&](const Words& row) { return row[0].starts_with(origin); });
    return found != frames.end() ? (*found)[0] : "";
  };
  ASSERT_EQ(std::ranges::count_if(report["findings"], [](auto& one) { return one["kind"] == "violation"; }),
            5);
  for (const auto& finding : report["findings"])
    EXPECT_THAT(comments_of(finding["frame"]),
                HasSubstr(finding["kind"].get<std::string>() + ' ' + finding["rule"].get<std::string>()));
  for (const auto& procedure : report["procedures"]) {
    if (procedure["explanation"].is_null()) continue;
    EXPECT_THAT(comments_of(procedure["frame"]), HasSubstr(procedure["explanation"].get<std::string>()));
  }
}

TEST(Export, RaisesNoChargeThatTheOriginalLacks) {
  const ScratchFolder folder;
  write_file(folder / "simulated",
             as_pcap(simulator::simulate({.seed = 2, .frames = 3000, .phones = 6, .reuses_ptmsis = false})));
  const auto charges = [](const nlohmann::json& report) {
    std::multiset<std::string> found;
    for (const auto& finding : report["findings"]) {
      if (finding["kind"] == "violation" || finding["kind"] == "security")
        found.insert(finding["kind"].dump() + finding["rule"].dump());
    }
    return found;
  };
  for (const auto& [capture, imsi] :
       std::initializer_list<std::pair<std::string, std::string>>{{life, "001010110008826"},
                                                                  {life, "001010110007795"},
                                                                  {life, "001010110007403"},
                                                                  {folder / "simulated", imsi_digits(2)},
                                                                  {folder / "simulated", imsi_digits(3)}}) {
    const auto original = charges(json_report({"--subscriber", imsi, "--write", folder / "out", capture}));
    EXPECT_THAT(charges(json_report({folder / "out"})), testing::IsSubsetOf(original)) << imsi;
  }
}

TEST(Anonymise, HasNoSecretInAnyOutputWhicheverOctetIsWrong) {
  std::mt19937 random(2);
  Recording recording;
  recording.gb(uplink, attach_request(imsi()));
  for (const auto& [direction, sound] : messages_with_secrets()) {
    for (std::size_t at = 0; at < sound.size(); ++at) {
      OctetString wrong = sound;
      wrong[at] = static_cast<std::uint8_t>(random() % 2 == 0 ? wrong[at] + 1 + random() % 24 : random());
      // Each attach gives the TLLI back to phone 1.
      recording.gb(uplink, attach_request(imsi())).gb(direction, wrong);
    }
  }
  const ScratchFolder folder;
  recording.save(folder / "capture");
  for (const Words& chosen : {Words{}, Words{"--subscriber", imsi_digits(1), "--write", folder / "export"}}) {
    Words options = Words{"gmm-check", "--anonymise", folder / "capture"} + chosen;
    for (const std::string format : {"json", "junit", "html"})
      options = options + Words{"--report", format + '=' + folder / format};
    const Finished result = run(options);
    EXPECT_EQ(result.status, 1);
    EXPECT_EQ(secret_in(result.out + result.errors), "");
    for (const char* format : {"json", "junit", "html"})
      EXPECT_EQ(secret_in(read_file(folder / format)), "") << format;
  }
  EXPECT_EQ(secret_in(read_file(folder / "export")), "");
  EXPECT_NE(secret_in(recording.contents()), "");
}

TEST(Anonymise, LeavesNoRealValueInTheExportOrAnyReportAndKeepsTheStory) {
  const ScratchFolder folder;
  const Words phone = {"--subscriber", "001010110008321", life};
  const Words outcomes = outcomes_in(json_report(phone + Words{"--write", folder / "plain"}));
  Words options = {"gmm-check", "--anonymise", "--write", folder / "export"};
  for (const std::string format : {"json", "junit", "html"})
    options = options + Words{"--report", format + '=' + folder / format};
  std::string all = run(options + phone).out;
  for (const char* format : {"json", "junit", "html"}) all += read_file(folder / format);
  all += tshark({"-r", folder / "export", "-V"});

  for (const char* field :
       {"e212.imsi", "gsm_a.imei", "gsm_a.imeisv", "gmm.ptmsi", "gsm_a.rr.tlli", "gsm_a.dtap.rand",
        "gsm_a.dtap.autn", "gsm_a.dtap.sres", "gsm_a.gm.sm.ip4_address"}) {
    const Words values = split(column(fields(folder / "plain", field, {"-E", "aggregator=/s"})), ' ');
    ASSERT_FALSE(values.empty() || values[0].empty()) << field;
    for (const std::string& value : values)
      EXPECT_EQ(all.find(value), std::string::npos) << field << ' ' << value;
  }
  const auto exported = json_report({folder / "export"});
  EXPECT_EQ(outcomes_in(exported), outcomes);
  ASSERT_EQ(exported["subscribers"].size(), 1U);
  EXPECT_EQ(exported["subscribers"][0]["tac"], "00440111");
  EXPECT_EQ(exported["subscribers"][0]["imsi"],
            nlohmann::json::parse(read_file(folder / "json"))["subscribers"][0]["imsi"]);
}

TEST(Anonymise, ReachesSentencesAndDifferences) {
  const ScratchFolder folder;
  Recording recording;
  recording.gb(uplink, attach_request(imsi(4711)))
      .gb(downlink, attach_accept(0x8badf00d))
      .save(folder / "capture");
  Recording().gb(uplink, attach_request(imsi(815))).save(folder / "other");
  for (const Words& kind : {Words{}, Words{"--behaviour"}}) {
    ASSERT_EQ(run(Words{"gmm-check", "--update", "--baseline", folder / "baseline", folder / "other"} + kind)
                  .status,
              0);
    const Words command = {"gmm-check", "--baseline", folder / "baseline", folder / "capture"};
    ASSERT_THAT(run(command).out, testing::AllOf(HasSubstr("8badf00d"), HasSubstr(imsi_digits(4711))));
    const std::string hidden = run(command + Words{"--anonymise"}).out;
    for (const std::string& value :
         Words{"8badf00d", std::to_string(0x8badf00dU), imsi_digits(4711), imsi_digits(815)})
      EXPECT_THAT(hidden, Not(HasSubstr(value)));
  }
}

}  // namespace
}  // namespace gmm::test::one_subscriber
