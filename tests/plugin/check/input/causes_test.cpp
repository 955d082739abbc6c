// What gmm-check says about all that it could not read.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "gmm/hex.h"
#include "support/ciphered.h"
#include "support/tshark.h"

namespace gmm::test::causes {
namespace {

using testing::HasSubstr;

std::string case_file(const std::string& name) { return source_file("tests/cases/captures/" + name); }

void expect_cause(const Finished& result, const std::string& words) {
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.errors, HasSubstr(words));
}

Recording three_of_four_ciphered() {
  Recording recording;
  recording.gb(downlink, challenge(1));
  for (const std::uint16_t number : {1, 2, 3})
    recording.frame(
        cli::udp(downlink, 2157, ns_around(downlink, ciphered_llc(downlink, number, octets_of("0821")))));
  return recording;
}

TEST(Unread, IsGivenAsAShareAndCanBeLimited) {
  const std::string capture = three_of_four_ciphered().contents();
  const auto check = [&](const Words& options) { return run(Words{"gmm-check", "-"} + options, capture); };
  EXPECT_THAT(check({}).out, testing::EndsWith("; 75.0% of the signalling not read\n"));
  EXPECT_THAT(check({"--format", "junit"}).out, HasSubstr("75.0% of the signalling not read"));
  EXPECT_EQ(nlohmann::json::parse(check({"--format", "json"}).out)["totals"]["unread_percent"], 75);
  EXPECT_EQ(check({"--max-unread", "75"}).status, 0);
  expect_cause(check({"--max-unread", "74.9%"}), "give their keys with --keys");
  expect_cause(check({"--max-unread", "many"}), "needs a percentage");
  expect_cause(run({"gmm-check", "--max-unread", "50", case_file("iu_mostly_cut.pcapng")}),
               "cut by the snapshot length");
}

TEST(Unread, CountsCutSignallingButNotCutUserData) {
  Recording recording;
  recording.gb(uplink, attach_request(imsi()))
      .frame(cli::udp(uplink, 23000, cli::ns_unitdata(uplink, {.sapi = 3}, OctetString(500, 0x65))), 400);
  const Words strict = {"gmm-check", "--max-unread", "0", "-"};
  EXPECT_EQ(run(strict, recording.contents()).status, 0);
  const Packet request =
      cli::udp(uplink, 23000, cli::ns_unitdata(uplink, {.tlli = 0x78000002}, attach_request(imsi(2))));
  // Within the message, and before LLC.
  recording.frame(request, 10).frame(request, request.octets().size() - 46).frame(request);
  expect_cause(run(strict, recording.contents()), "50.0% of the signalling");
}

TEST(Unread, KeysThatOpenNothingCannotCheck) {
  const ScratchFolder folder;
  three_of_four_ciphered().save(folder / "capture");
  const auto check_with = [&](std::uint8_t key, const std::string& capture) {
    write_file(folder / "keys", "kc\n" + to_hex(kc(key)) + '\n');
    return run({"gmm-check", "--keys", folder / "keys", capture});
  };
  EXPECT_EQ(check_with(1, folder / "capture").status, 0);
  expect_cause(check_with(2, folder / "capture"), "the keys open none");
  EXPECT_EQ(check_with(2, testdata("gb")).status, 0);
}

TEST(Causes, ARunWithElementsAloneSaysSo) {
  const Packet context = gtpv2_context(octets_of("0a00"), octets_of("65e0"));
  EXPECT_THAT(run({"gmm-check", "-"}, Recording().frame(context).contents()).out,
              HasSubstr("no GMM message, only its elements"));
}

TEST(Causes, IuOverAtmHasACureThatWorks) {
  const std::string setting = "sscop.payload:SSCF-NNI (MTP3-b)";
  expect_cause(run({"gmm-check", case_file("iu_atm.pcap")}), setting);
  EXPECT_THAT(run({"gmm-check", case_file("iu_atm.pcap"), "--", "-o", setting}).out, HasSubstr("4 messages"));
}

TEST(Causes, GbThatNeverCameUpIsToldFromGbWithoutPhones) {
  expect_cause(run({"gmm-check", case_file("ns_reset_unanswered.pcap")}),
               "Gb never came up: NS-RESET or SNS-SIZE was sent 5 times");
  Recording recording;
  recording.frame(cli::udp(uplink, 23000, octets_of("02 008101 01820001 04820001")))
      .frame(cli::udp(downlink, 23000, octets_of("03 01820001 04820001")));
  expect_cause(run({"gmm-check", "-"}, recording.contents()), "It has Gb, but no signalling");
}

TEST(Causes, AFilterThatLeavesNoMessageIsNamed) {
  expect_cause(run({"gmm-check", testdata("gb"), "--", "-Y", "dns"}), "matches no frame");
  Recording recording;
  recording.gb(uplink, attach_request(imsi())).frame(cli::udp(uplink, 40000, octets_of("ffff")));
  expect_cause(run({"gmm-check", "-", "--", "-Y", "frame.number == 2"}, recording.contents()),
               "leaves it out");
}

TEST(Causes, StandardInputIsReadUnderItsOtherNames) {
  for (const char* name : {"/dev/stdin", "/dev/fd/0"})
    EXPECT_THAT(
        run({"sh", "-c", R"(cat | "$0" "$1")", bin_file("gmm-check"), name}, read_file(testdata("faults")))
            .out,
        HasSubstr("11 messages"));
}

// A limit on the size of files fails each write, as a full disk does.
TEST(Causes, AFullTemporaryFolderHidesNoOtherCauseAndIsBlamedOnNoOtherFile) {
  const ScratchFolder folder;
  ASSERT_EQ(run({"gmm-check", "--baseline", folder / "baseline", "--update", testdata("gb")}).status, 0);
  write_file(folder / "text", "this is no capture, and long enough to say so\n");
  const auto without_room = [](const Words& arguments) {
    return run(Words{"sh", "-c", R"(trap '' XFSZ; (ulimit -f 0; exec "$@") 2>&1 | cat)", "sh",
                     bin_file("gmm-check")} +
               arguments)
        .out;
  };
  EXPECT_THAT(without_room({folder / "text"}), HasSubstr("not a capture file"));
  const std::string said = without_room({"--baseline", folder / "baseline", testdata("gb")});
  EXPECT_THAT(said, HasSubstr("Set TMPDIR"));
  EXPECT_THAT(said, testing::Not(HasSubstr("--update")));
}

TEST(Causes, AreFoundBehindAnyAmountOfOtherComplaints) {
  const ScratchFolder folder;
  write_file(folder / "tshark",
             "#!/bin/sh\nseq 100000 >&2\nexec '" + bin_file("gmm-tshark").string() + "' \"$@\"\n");
  std::filesystem::permissions(folder / "tshark", std::filesystem::perms(0755));
  const std::string whole = read_file(testdata("gb"));
  write_file(folder / "cut", whole.substr(0, whole.size() - 5));
  EXPECT_EQ(run({"gmm-check", "--allow-partial", "--tshark", folder / "tshark", folder / "cut"}).status, 0);
  const std::string misleading = folder / "appears to have been cut short";
  write_file(misleading, whole + std::string(64, '\x7f'));
  expect_cause(run({"gmm-check", "--allow-partial", misleading}), "the file is damaged");
}

TEST(Causes, AnotherInputOrOutputForTsharkIsRefused) {
  const ScratchFolder folder;
  for (const Words& words :
       {Words{"-r", testdata("gb")}, {"--read-file=x"}, {"-w", folder / "out"}, {"-2w" + folder / "out"}})
    expect_cause(run(Words{"gmm-check", testdata("faults"), "--"} + words), "cannot stand after --");
  EXPECT_FALSE(std::filesystem::exists(folder / "out"));
}

}  // namespace
}  // namespace gmm::test::causes
