#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <pugixml.hpp>

#include "support/carriers.h"
#include "support/tshark.h"

namespace gmm::test {
namespace {

using testing::HasSubstr;

Finished check(const Words& arguments, const std::string& input = {}) {
  return run(Words{"gmm-check"} + arguments, input);
}

void expect_unchecked(const Finished& result, const std::string& words) {
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.errors, HasSubstr(words));
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

class CheckCommand : public testing::Test {
 protected:
  std::string file(const std::string& name, const std::string& contents) {
    write_file(folder / name, contents);
    return folder / name;
  }
  std::string script(const std::string& body) {
    std::filesystem::permissions(file("tshark", "#!/bin/sh\n" + body), std::filesystem::perms(0755));
    return folder / "tshark";
  }

  ScratchFolder folder;
  std::string sound = testdata("gb");
  std::string faulty = testdata("faults");
  std::string baseline = folder / "baseline";
};

TEST_F(CheckCommand, PassesSoundAndFailsFaultyCaptures) {
  EXPECT_EQ(check({sound}).status, 0);
  const Finished result = check({faulty});
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, HasSubstr("faults.pcap: frame 11: subscriber 2 (IMSI 001010000000012): violation "
                                    "deleted_identity_used [4.7.3.2.4]: The MS uses its P-TMSI again"));
  EXPECT_THAT(result.out,
              HasSubstr("FAILED: 1 file, 11 messages: 3 violations, 2 security, 0 legacy, 3 notes\n"));
}

TEST_F(CheckCommand, FailsOnTheKindsNamedLessTheRulesIgnored) {
  EXPECT_EQ(check({"--fail-on", "legacy", sound}).status, 1);
  EXPECT_EQ(check({"--fail-on", "legacy", "--ignore", "gea1_offered,pdp_status_not_returned", sound}).status,
            0);
  EXPECT_EQ(check({"--fail-on", "gea1_offered", sound}).status, 1);
  EXPECT_EQ(check({"--fail-on", "a5_2_offered", sound}).status, 0);
  EXPECT_EQ(check({"--fail-on", "legacy", faulty}).status, 1);
  EXPECT_EQ(
      check({"--ignore", "forbidden_value,cipher_not_offered", "--ignore", "deleted_identity_used", faulty})
          .status,
      0);
  expect_unchecked(check({"--ignore", "no_such_rule", sound}), "there is no rule 'no_such_rule'");
}

TEST_F(CheckCommand, ReadsOtherFormatsStandardInputAndAnyPort) {
  ASSERT_EQ(run({"editcap", "-F", "pcapng", faulty, folder / "ng"}).status, 0);
  const std::string compressed = run({"gzip", "-c", faulty}).out;
  const std::string summary = "11 messages: 3 violations";
  for (const std::string& path : {folder / "ng", file("gz", compressed)})
    EXPECT_THAT(check({path}).out, HasSubstr(summary));
  EXPECT_THAT(run({"sh", "-c", "cat | \"$0\" -", bin_file("gmm-check")}, compressed).out, HasSubstr(summary));
  EXPECT_EQ(
      check({file("osmocom", Recording().gb(Direction::uplink, ms_detach(), {.port = 23000}).contents())})
          .status,
      0);
  EXPECT_EQ(check({file("other", Recording().gb(Direction::uplink, ms_detach(), {.port = 23001}).contents())})
                .status,
            0);
  const Packet logged = gsmtap_pdu(cli::GsmtapType::layer_3, uplink, ms_detach());
  const std::string elsewhere =
      file("elsewhere", Recording().frame(cli::udp(uplink, 40000, logged)).contents());
  expect_unchecked(check({elsewhere}), "no GMM message was found");
  EXPECT_EQ(check({elsewhere, "--", "-d", "udp.port==40000,gsmtap"}).status, 0);
  EXPECT_EQ(check({"--allow-empty", elsewhere}).status, 0);
}

TEST_F(CheckCommand, SaysWhyAFileCouldNotBeChecked) {
  const std::string whole = read_file(faulty);
  expect_unchecked(check({folder / "missing"}), "No such file");
  expect_unchecked(check({folder / ""}), "is a folder");
  expect_unchecked(check({file("text", "this is no capture, and long enough to say so\n")}), "not a capture");
  expect_unchecked(check({file("damaged", whole + std::string(64, '\x7f'))}), "damaged");
  expect_unchecked(
      check(
          {file("ciphered", Recording().gb(Direction::uplink, ms_detach(), {.ciphered = true}).contents())}),
      "1 signalling frames are ciphered");
  const Finished cut = check({file("cut", whole.substr(0, whole.size() - 5)), sound});
  expect_unchecked(cut, "cut short");
  EXPECT_THAT(cut.out, HasSubstr("forbidden_value"));
  EXPECT_THAT(cut.out, HasSubstr("gea1_offered"));
}

TEST_F(CheckCommand, SaysWhatIsWrongWithTshark) {
  expect_unchecked(check({"--tshark", folder / "missing", sound}), "Install tshark");
  // The wrapper in a folder with no plugin beside it, and then with one that cannot be loaded.
  std::filesystem::create_directories(folder / "bin");
  std::filesystem::copy(bin_file("gmm-tshark"), folder / "bin");
  std::filesystem::create_directories(folder / "plugins");
  expect_unchecked(check({"--tshark", folder / "bin/gmm-tshark", sound}), "gmm.so is not loaded");
  const std::string complaint =
      "echo \"tshark: The plugin 'gmm.so' was compiled for Wireshark version 3.6\" >&2; exit 1";
  expect_unchecked(check({"--tshark", script(complaint), sound}), "built for another version");
  expect_unchecked(check({"--allow-empty", "--tshark", script("exit 0"), sound}), "not loaded");
  expect_unchecked(check({"--tshark", script("kill -SEGV $$"), sound}),
                   "killed by signal 11 (Segmentation fault)");
}

TEST_F(CheckCommand, TheVerdictHeedsNeitherPersonalSettingsNorOutputOptions) {
  std::filesystem::create_directories(folder / "config/profiles/Blind");
  for (const char* name : {"config/preferences", "config/profiles/Blind/preferences"})
    file(name, "gmm.track_procedures: FALSE\n");
  file("config/disabled_protos", "gmm\n");
  const auto report = [&](const Words& more) {
    return run(Words{"env", "WIRESHARK_CONFIG_DIR=" + folder / "config", bin_file("gmm-check"), faulty,
                     "--"} +
               more)
        .out;
  };
  const std::string plain = check({faulty}).out;
  for (const Words& options :
       {Words{}, {"-E", "quote=d"}, {"-e", "ip.src", "-Vx", "-Tjson", "--hexdump", "all"}, {"-2"}})
    EXPECT_EQ(report(options), plain);
  for (const Words& options : {Words{"-C", "Blind"},
                               {"-o", "gmm.track_procedures:FALSE"},
                               {"-Y", "bssgp && frame.number in {1, 3}"}})
    EXPECT_THAT(report(options), HasSubstr(": 1 violation, "));
}

TEST_F(CheckCommand, GivesTheSameReportWithAndWithoutWiresharksOwnDecoders) {
  Words captures = {folder / "network"};
  ASSERT_EQ(run({"gmm-simulate", "write", "3", "6000", "5", captures[0]}).status, 0);
  for (const char* name : {"ns_status", "ranap_redirect", "rua_multihomed", "mixed_ports"})
    captures.push_back(source_file("tests/cases/captures/" + std::string(name) + ".pcap"));
  const Words options = Words{"--format", "json"} + captures;
  const std::string quick = check(options).out;
  EXPECT_GT(nlohmann::json::parse(quick)["totals"]["messages"], 4000);
  EXPECT_TRUE(quick == check(options + Words{"--", "-o", "gmm.replace_builtin:FALSE"}).out);
}

TEST_F(CheckCommand, AFindingGetsTheImsiThatComesLater) {
  Recording recording;
  recording
      .gb(uplink, attach_request(ptmsi(0xc1000002),
                                 [](Message& message) { message.drx_parameter->split_pg_cycle_code = 99; }))
      .gb(downlink, identity_request(MobileIdentity::imsi))
      .gb(uplink, identity_response(imsi(7)));
  EXPECT_THAT(check({file("late", recording.contents())}).out,
              HasSubstr("frame 1: subscriber 1 (IMSI 001010000000007): violation"));
}

TEST_F(CheckCommand, AFileCutAtItsEndIsPartlyChecked) {
  const std::string whole = read_file(sound), cut = file("cut", whole.substr(0, whole.size() - 5));
  EXPECT_THAT(check({cut}).out, HasSubstr("\nPARTLY CHECKED: "));
  const Finished accepted = check({"--allow-partial", cut});
  EXPECT_EQ(accepted.status, 0);
  EXPECT_THAT(accepted.out, testing::EndsWith("1 file partly checked\n"));
  expect_unchecked(check({"--allow-partial", file("damaged", whole + std::string(64, '\x7f'))}), "damaged");
}

TEST_F(CheckCommand, SaysWhatAFileWithoutGmmHolds) {
  expect_unchecked(check({file("empty", Recording().contents())}), "The file is empty");
  expect_unchecked(check({file("data", Recording().gb(uplink, octets_of("6500"), {.sapi = 3}).contents())}),
                   "gprs-ns (1)");
  expect_unchecked(check({folder / "data"}), "It has Gb, but no signalling");
  expect_unchecked(check({file("lte", Recording(cli::LinkType::exported_pdu)
                                          .frame(exported_pdu("nas-eps", octets_of("0746")))
                                          .contents())}),
                   "LTE or 5G");
  expect_unchecked(check({file("packed",
                               "\xfd"
                               "7zXZ" +
                                   std::string(64, '\0'))}),
                   "xzcat");
}

TEST_F(CheckCommand, ShowsAProgressBarOnlyOnATerminal) {
  const std::string slow = script("sleep 1; exec '" + bin_file("gmm-tshark").string() + "' \"$@\"");
  const std::string command =
      "'" + bin_file("gmm-check").string() + "' --tshark '" + slow + "' '" + sound + "'";
  EXPECT_THAT(run({"script", "-qec", command, "/dev/null"}).out,
              testing::ContainsRegex("Checking \\[ +\\] 0%"));
  EXPECT_EQ(check({"--tshark", slow, sound}).errors, "");
}

TEST_F(CheckCommand, ReportsFilesInTheOrderGivenHoweverManyRunAtOnce) {
  ASSERT_EQ(run({"gmm-captures", "traffic", folder / "slow", "6000", "100"}).status, 0);
  const Words files = {folder / "slow", faulty, sound, testdata("elements")};
  const std::string in_turn = check(Words{"-j", "1"} + files).out;
  EXPECT_LT(in_turn.rfind("slow:"), in_turn.find("faults.pcap:"));
  EXPECT_EQ(check(Words{"-j", "4"} + files).out, in_turn);
}

TEST_F(CheckCommand, AHostileFileNameStaysTextInEveryFormat) {
  const std::string path = file("-a b'\"<&>%n$(false)\n\x1b[2J\xff", read_file(faulty));
  const std::string shown = folder / "-a b'\"<&>%n$(false)\\u000a\\u001b[2J�";
  EXPECT_THAT(check({path}).out, HasSubstr(shown + ": frame 1: "));

  const auto json = nlohmann::json::parse(check({"--format", "json", path, folder / "missing"}).out);
  EXPECT_EQ(json["findings"][0]["file"], shown);
  EXPECT_EQ(json["findings"][0]["clause"], "10.5.5.6");
  EXPECT_EQ(json["totals"]["violation"], 3);
  EXPECT_TRUE(json["files"][1]["error"].is_string());
  EXPECT_EQ(json["exit_status"], 2);

  pugi::xml_document xml;
  ASSERT_TRUE(xml.load_string(check({"--format", "junit", path, folder / "missing"}).out.c_str()));
  const pugi::xml_node suite = xml.child("testsuites").child("testsuite");
  EXPECT_EQ(suite.child("testcase").attribute("file").value(), shown);
  EXPECT_EQ(suite.attribute("tests").as_ullong(), suite.select_nodes("testcase").size());
  EXPECT_EQ(suite.attribute("failures").as_int(), 4);
  EXPECT_EQ(suite.select_nodes("testcase/failure").size(), 4U);
  EXPECT_EQ(suite.select_nodes("testcase/error").size(), 1U);
}

TEST_F(CheckCommand, ABaselineHoldsKnownViolationsAndShowsWhatChanged) {
  const auto rejected = [&](std::uint8_t cause) {
    return file("reject",
                Recording().gb(Direction::downlink, reject(MessageType::attach_reject, cause)).contents());
  };
  ASSERT_EQ(check({"--baseline", baseline, "--update", faulty, rejected(7)}).status, 0);
  EXPECT_EQ(check({"--baseline", baseline, rejected(7), faulty}).status, 0);
  const Finished changed = check({"--baseline", baseline, rejected(4)});
  EXPECT_EQ(changed.status, 1);
  EXPECT_THAT(changed.out, HasSubstr("frame 1: differs from the baseline: gmm.cause was 7, is 4\n"));
  EXPECT_THAT(changed.out, HasSubstr("finding fallback_value was absent, is note 10.5.5.14\n"));
  EXPECT_THAT(check({"--baseline", baseline, faulty, "--", "-c", "10"}).out,
              HasSubstr("frame 11: differs from the baseline: gmm.type was 0x01, is absent\n"));
  EXPECT_EQ(check({"--baseline", baseline, sound}).status, 1);
  EXPECT_THAT(check({"--baseline", baseline, "--ignore", "gmm.cause", rejected(4)}).out,
              testing::Not(HasSubstr("gmm.cause was")));
}

TEST_F(CheckCommand, WhatALaterReleaseAddsDoesNotFailAnOldBaseline) {
  ASSERT_EQ(check({"--baseline", baseline, "--update", sound}).status, 0);
  std::string older;
  for (const std::string& line : split(read_file(baseline), '\n')) {
    if (line.find("gmm.rai.lac") == std::string::npos && line.find("gea1_offered") == std::string::npos)
      older += line + "\r\n";
  }
  EXPECT_EQ(check({"--baseline", file("older", "\xef\xbb\xbf" + older), sound}).status, 0);
  EXPECT_EQ(
      check({"--baseline",
             file("known", replaced(older, "known gmm.type", "known gmm.type\nknown gmm.rai.lac")), sound})
          .status,
      1);
}

TEST_F(CheckCommand, TheBaselineOfFormat1StillOpens) {
  const Finished result = check({"--baseline", source_file("tests/cases/format_1.baseline"),
                                 source_file("tests/cases/bssgp_elements.pcap")});
  EXPECT_EQ(result.status, 0) << result.out << result.errors;
}

TEST_F(CheckCommand, ABadBaselineIsNamedAndAGoodOneIsNotLost) {
  ASSERT_EQ(check({"--baseline", baseline, "--update", sound}).status, 0);
  const std::string good = read_file(baseline);
  expect_unchecked(check({"--baseline", baseline, "--update", faulty, folder / "missing"}), "left as it was");
  EXPECT_EQ(read_file(baseline), good);
  expect_unchecked(check({"--baseline", folder / "missing", sound}), "--update");
  expect_unchecked(check({"--baseline", file("cut", good.substr(0, good.rfind("frame "))), sound}),
                   "cut short");
  expect_unchecked(
      check({"--baseline", file("later", replaced(good, "gmm-baseline 1", "gmm-baseline 3")), sound}),
      "needs a later gmm-check");
  expect_unchecked(
      check({"--baseline", file("merged", replaced(good, "frame 2\n", "<<<<<<< HEAD\n")), sound}),
      "not a line of a baseline");
  expect_unchecked(check({"--update", "--baseline", file("capture", read_file(sound)), faulty}),
                   "is not replaced");
}

TEST_F(CheckCommand, TheCapturesInTestdataHaveTheirExpectedFields) {
  const std::vector<Path> captures = all_testdata();
  const Finished result = check(Words{"--baseline", source_file("testdata/expected.baseline")} +
                                Words(captures.begin(), captures.end()));
  EXPECT_EQ(result.status, 0) << result.out << result.errors;
}

TEST_F(CheckCommand, ReadsWhatGmmCodecWrites) {
  std::string json;
  for (const char* mode : {"gb", "iu"})
    json += run({"gmm-codec", "decode", "--json", "--mode", mode, "081511"}).out;
  json += run({"gmm-codec", "decode", "--json", "080509"}).out;
  ASSERT_EQ(run({"gmm-codec", "encode", "--pcap", folder / "made"}, json).out, "081511\n081511\n080509\n");
  EXPECT_EQ(fields(folder / "made", "gmm.mode gmm.direction gmm.finding.rule"),
            (Table{{"gb", "dl", ""}, {"iu", "dl", "force_to_standby_in_iu"}, {"unknown", "ul", ""}}));
  EXPECT_THAT(tshark({"-r", folder / "made", "-V"}), HasSubstr("(correct)"));
}

}  // namespace
}  // namespace gmm::test
