// A suite that records each test anew, and tests one side.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/core_frames.h"
#include "support/scenarios.h"
#include "support/tshark.h"

namespace gmm::test::suite_gate {
namespace {

using Json = nlohmann::json;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

struct Script {
  std::uint16_t old_lac = 1;
  Edit accept{};
  bool asks_hlr = true, tells_hlr_late = false, completes = true, activates = true;
  std::uint8_t sapi = 3, last_octet_of_address = 1;
  int accepts = 1;
};

std::string capture_of(const Script& test) {
  Recording recording;
  recording.gb(uplink,
               attach_request(imsi(), [&](Message& request) { request.old_rai = area(test.old_lac); }),
               {.tlli = random_tlli});
  const auto update = [&] {
    if (test.asks_hlr)
      recording.gsup(downlink, gsup(Gsup::update_request)).gsup(uplink, gsup(Gsup::update_result));
  };
  if (!test.tells_hlr_late) update();
  for (int i = 0; i < test.accepts; ++i)
    recording.gb(downlink, attach_accept(first_ptmsi, test.accept), {.tlli = random_tlli});
  if (test.tells_hlr_late) update();
  if (test.completes) recording.gb(uplink, bare(MessageType::attach_complete), {.tlli = first_ptmsi});
  if (!test.activates) return recording.contents();
  // 9.5.2, with a PDP address
  OctetString accept = octets_of("8a42 03 0323621f 04 2b060121 0a000001");
  accept[2] = test.sapi;
  accept.back() = test.last_octet_of_address;
  return recording.gb(uplink, activation_request(), {.tlli = first_ptmsi})
      .gb(downlink, accept, {.tlli = first_ptmsi})
      .contents();
}

class SuiteGate : public testing::Test {
 protected:
  std::string record(const std::string& name, const Script& test = {}) {
    write_file(folder / name, capture_of(test));
    return folder / name;
  }

  Finished check(const Words& arguments) {
    return run(Words{"gmm-check", "--trust-capture", "--baseline", folder / "baseline"} + arguments);
  }

  /// The names of the differences, with a mark on those that follow.
  Words differences(const Script& stored, const Script& now, const char* side) {
    EXPECT_EQ(check({"--update", "--behaviour", record("test", stored)}).status, 0);
    const Json report = Json::parse(check({"--side", side, "--format", "json", record("test", now)}).out);
    Words names;
    for (const Json& difference : report["differences"])
      names.push_back((difference["follows"] == true ? "then " : "") + difference["name"].get<std::string>());
    return names;
  }

  ScratchFolder folder;
};

const Edit other_timer = [](Message& accept) { accept.t3312 = {1, 10}; };

TEST_F(SuiteGate, GuardsTheValuesOfOneSide) {
  EXPECT_THAT(differences({}, {.old_lac = 7, .tells_hlr_late = true, .last_octet_of_address = 9}, "network"),
              IsEmpty());
  EXPECT_THAT(differences({}, {.old_lac = 7}, "ms"), testing::Contains("old_rai in ul Attach request"));
  EXPECT_THAT(differences({}, {.accept = other_timer, .asks_hlr = false, .sapi = 5}, "ms"), IsEmpty());
  EXPECT_THAT(differences({}, {.accept = other_timer, .sapi = 5}, "network"),
              ElementsAre("t3312 in dl Attach accept", "then sm.llc_sapi in dl Activate PDP context accept"));
  EXPECT_THAT(differences({}, {.asks_hlr = false}, "network"),
              ElementsAre("UpdateLocation request to the HLR"));
}

TEST_F(SuiteGate, OnlyTheOtherSidesLastAnswerMayBeMissing) {
  const Script whole{.activates = false}, stopped{.completes = false, .activates = false};
  EXPECT_THAT(differences(whole, stopped, "network"), IsEmpty());
  EXPECT_THAT(differences(stopped, whole, "network"), IsEmpty());
  EXPECT_THAT(differences(whole, stopped, "ms"), ElementsAre("ul Attach complete"));
  EXPECT_THAT(differences(stopped, {.completes = false, .activates = false, .accepts = 0}, "network"),
              ElementsAre("dl Attach accept"));
  EXPECT_THAT(differences(stopped, {.completes = false, .activates = false, .accepts = 2}, "network"),
              testing::Contains("dl Attach accept"));
}

TEST_F(SuiteGate, ACaptureThatTheRunLacksIsADifferenceInEachReport) {
  ASSERT_EQ(check({"--update", "--behaviour", record("one"), record("two")}).status, 0);
  for (const char* format : {"text", "json", "jsonl", "junit", "html"}) {
    const Finished result = check({"--format", format, folder / "one"});
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.out, HasSubstr("two")) << format;
  }
  EXPECT_EQ(check({"--allow-missing", folder / "one"}).status, 0);
}

TEST_F(SuiteGate, AnUpdateKeepsWhatItIsNotGiven) {
  for (const Words& format : {Words{}, Words{"--behaviour"}}) {
    std::filesystem::remove(folder / "baseline");
    ASSERT_EQ(check(Words{"--update", record("one"), record("two"), record("three")} + format).status, 0);
    const std::string before = read_file(folder / "baseline");
    ASSERT_EQ(check({"--update", folder / "two"}).status, 0);
    EXPECT_EQ(read_file(folder / "baseline"), before);
    ASSERT_EQ(check({"--update", record("two", {.accept = other_timer}), record("four")}).status, 0);
    EXPECT_EQ(check({folder / "one", folder / "two", folder / "three", folder / "four"}).status, 0);
    ASSERT_EQ(check({"--update", "--prune", folder / "one"}).status, 0);
    ASSERT_EQ(check({"--update", folder / "two"}).status, 0);
    EXPECT_THAT(read_file(folder / "baseline"),
                testing::AllOf(HasSubstr("\"two\""), Not(HasSubstr("\"one\""))));
  }
}

TEST_F(SuiteGate, AnUpdateRefusesWhatItCannotKeep) {
  const std::string old = "gmm-baseline 2\ncapture \"one\"\ncapture \"two\"\nrules edition-2\nend\n";
  for (const std::string& contents : {old, old + "<<<<<<< HEAD\n"}) {
    write_file(folder / "baseline", contents);
    const Finished result = check({"--update", record("one")});
    EXPECT_EQ(result.status, 2);
    EXPECT_THAT(result.errors, HasSubstr("--prune"));
    EXPECT_EQ(read_file(folder / "baseline"), contents);
  }
  write_file(folder / "baseline", old);
  EXPECT_EQ(check({"--update", record("one"), record("two")}).status, 0);
}

TEST_F(SuiteGate, ACaptureThatIsStoredAsEmptyMayBeEmpty) {
  write_file(folder / "empty", Recording().gsup(downlink, gsup(Gsup::update_request)).contents());
  ASSERT_EQ(check({"--update", "--behaviour", "--allow-empty", record("one"), folder / "empty"}).status, 0);
  EXPECT_EQ(check({folder / "one", folder / "empty"}).status, 0);
  write_file(folder / "one", Recording().contents());
  EXPECT_EQ(check({folder / "one", folder / "empty"}).status, 2);
}

std::string last_ten_lines(const std::string& text) {
  const Table lines = rows_of(text);
  std::string tail;
  for (const Words& line : std::span(lines).last(std::min<std::size_t>(lines.size(), 10)))
    tail += (line.empty() ? "" : line[0]) + '\n';
  return tail;
}

TEST_F(SuiteGate, TheEndOfARedLogNamesTheCause) {
  ASSERT_EQ(check({"--update", "--behaviour", record("one"), record("two")}).status, 0);
  const Words captures = {record("one"), record("two", {.accept = other_timer})};
  for (const Words& options : {Words{}, Words{"--quiet"}, Words{"--summary"}})
    EXPECT_THAT(last_ten_lines(check(captures + options).out),
                HasSubstr("t3312 in dl Attach accept was 54 min, is 10 min: " + folder / "two"));
  EXPECT_THAT(last_ten_lines(run({"gmm-check", testdata("faults")}).out),
              HasSubstr("violation cipher_not_offered [4.7.7]: "));
  const std::string junit = check(captures + Words{"--quiet", "--format", "junit"}).out;
  EXPECT_THAT(junit, HasSubstr(R"(tests="3" failures="2")"));
  EXPECT_THAT(junit, testing::ContainsRegex(R"(_?two" name="capture is read"[^>]*>\s*<failure)"));
}

TEST_F(SuiteGate, PassesOsmocomsSecondRunAndFailsEachBugAtItsCause) {
  if (real_data().empty()) GTEST_SKIP() << "GMM_REAL_DATA is not set";
  const auto captures_in = [](const Path& run) {
    Words paths;
    for (const auto& file : std::filesystem::directory_iterator(real_data() / "suite" / run))
      paths.push_back(file.path());
    return paths + Words{"--side", "network", "--quiet"};
  };
  ASSERT_EQ(check(captures_in("first") + Words{"--update", "--behaviour", "--allow-empty"}).status, 0);
  const Finished green = check(captures_in("second"));
  EXPECT_EQ(green.status, 0) << green.out;
  EXPECT_LE(rows_of(green.out).size(), 30U);
  for (const auto& [bug, first] :
       {std::pair{"accept_not_repeated", "finding repeat_missing in dl Attach accept"},
        {"no_autn", "autn in dl Authentication and ciphering request"},
        {"no_detach_accept", "dl Detach accept"},
        {"pdp_qos_edited", "sm.llc_sapi in dl Activate PDP context accept"},
        {"radio_prio", "radio_priority_tom8 in dl Attach accept"},
        {"right_sres_refused", "dl Authentication and ciphering reject"},
        {"withdraw_silent", "dl Detach request"}}) {
    const Json report = Json::parse(
        check(captures_in(Path("bugs") / bug) + Words{"--allow-missing", "--format", "json"}).out);
    EXPECT_EQ(report["exit_status"], 1);
    EXPECT_EQ(report["differences"].at(0)["name"], first);
  }
}

}  // namespace
}  // namespace gmm::test::suite_gate
