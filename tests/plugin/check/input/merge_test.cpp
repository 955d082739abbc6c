#include <gmock/gmock.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "support/tshark.h"

namespace gmm::test::merging {
namespace {

using testing::HasSubstr;

Words files_in(const ScratchFolder& folder) {
  Words files;
  for (const auto& file : std::filesystem::directory_iterator(folder / "")) files.push_back(file.path());
  std::ranges::sort(files);
  return files;
}

Words rotate(const Path& capture, int frames, const ScratchFolder& folder) {
  EXPECT_EQ(run({"editcap", "-c", std::to_string(frames), capture, folder / "ring.pcapng"}).status, 0);
  return files_in(folder);
}

TEST(Merge, RotatedFilesGiveWhatOneFileGivesWithTheirOwnFrameNumbers) {
  const ScratchFolder folder;
  const Words ring = rotate(core_case("life.pcap"), 50, folder);
  const auto whole = json_report({core_case("life.pcap")});
  const auto merged = json_report(Words{"--merge"} + Words(ring.rbegin(), ring.rend()));
  EXPECT_EQ(merged["totals"], whole["totals"]);
  EXPECT_EQ(merged["summary"]["procedures"], whole["summary"]["procedures"]);
  for (const char* list : {"findings", "procedures"}) {
    ASSERT_EQ(merged[list].size(), whole[list].size());
    for (std::size_t i = 0; i < whole[list].size(); ++i) {
      const std::size_t before = whole[list][i]["frame"].get<std::size_t>() - 1;
      EXPECT_EQ(merged[list][i]["file"], ring[before / 50]);
      EXPECT_EQ(merged[list][i]["frame"], before % 50 + 1);
    }
  }
  // Frame 498 is explained by frame 298, and its finding rests on frame 150.
  const std::string story = run(Words{"gmm-check", "--merge", "--subscriber", "001010110008826"} + ring).out;
  EXPECT_THAT(story, HasSubstr("See frame 48 of " + ring[5]));
  EXPECT_THAT(story, HasSubstr("the accept in frame 50 of " + ring[2]));
}

TEST(Merge, AnonymisingLeavesTheNamesOfFilesAlone) {
  const ScratchFolder folder;
  const Words ring = rotate(core_case("life.pcap"), 50, folder);
  const std::string report = run(Words{"gmm-check", "--merge", "--anonymise"} + ring).out;
  EXPECT_THAT(report, HasSubstr("the accept in frame 50 of " + ring[2]));
  EXPECT_THAT(report, testing::Not(HasSubstr("00101011")));
}

TEST(Merge, KeepsTwoLogsApartAndJoinsTheRotatedFilesOfEach) {
  const ScratchFolder folder;
  for (const std::uint32_t phone : {1, 2}) {
    const auto logged = [&](const char* part, std::chrono::milliseconds time, Direction direction,
                            Bytes message) {
      Recording()
          .wait(time + phone * 10ms)
          .frame(cli::gsmtap(cli::GsmtapType::layer_3, direction, message))
          .save(folder / (std::string(phone == 1 ? "left" : "right") + ".pcap" + part));
    };
    logged("0", 0s, uplink, attach_request(imsi(phone)));
    logged("1", 80s, downlink,
           phone == 1 ? attach_accept(0xc0000001) : reject(MessageType::attach_reject, 11));
  }
  const auto report = json_report(Words{"--merge"} + files_in(folder));
  ASSERT_EQ(report["procedures"].size(), 2U);
  EXPECT_EQ(report["procedures"][0]["outcome"], "accepted");
  EXPECT_EQ(report["procedures"][1]["outcome"], "rejected");
}

TEST(Merge, TakesTwoProbesOfDifferentLinkTypes) {
  const ScratchFolder folder;
  Recording up, down(cli::LinkType::exported_pdu);
  up.gb(uplink, attach_request(imsi()))
      .wait(1s)
      .gb(uplink, bare(MessageType::attach_complete), {.tlli = 0xc0000001});
  down.wait(500ms).frame(
      exported_pdu("ip", cli::frame_for(downlink, Mode::gb, 0, attach_accept(0xc0000001))));
  up.save(folder / "up");
  down.save(folder / "down");
  const auto procedures = json_report({"--merge", folder / "down", folder / "up"})["procedures"];
  ASSERT_EQ(procedures.size(), 1U);
  EXPECT_EQ(procedures[0]["outcome"], "accepted");
  EXPECT_EQ(procedures[0]["response_time"], 0.5);
}

TEST(Merge, TakesTwoThousandFilesThatOverlapUnderALimitOfDescriptorsAndLeavesNoCopy) {
  const ScratchFolder folder;
  for (std::uint32_t phone = 1; phone <= 2000; ++phone) {
    Recording recording;
    recording.step = 3s;
    recording.wait(phone * 1ms)
        .gb(uplink, attach_request(imsi(phone)), {.tlli = 0x78000000 + phone})
        .gb(downlink, reject(MessageType::attach_reject, 11), {.tlli = 0x78000000 + phone});
    write_file(folder / std::to_string(phone), recording.contents());
  }
  const Finished result = run(Words{"sh", "-c", R"(ulimit -n 1024 && TMPDIR=/nonexistent exec "$@")", "sh",
                                    bin_file("gmm-check"), "--merge", "--summary"} +
                              files_in(folder));
  EXPECT_EQ(result.errors, "");
  EXPECT_THAT(result.out, testing::ContainsRegex("attach +2000 +0 +2000 "));
  EXPECT_THAT(result.out, HasSubstr("PASSED: 2000 files, 4000 messages"));
}

TEST(Merge, NamesABadFileAndStillReadsTheOthers) {
  const ScratchFolder folder;
  const std::string sound = testdata("gb"), whole = read_file(testdata("iu_rua"));
  write_file(folder / "cut", whole.substr(0, whole.size() - 5));
  write_file(folder / "text", "This is no capture, and long enough to tell.");
  write_file(folder / "empty", "");
  for (const char* name : {"cut", "text", "missing"}) {
    const Finished result = run({"gmm-check", "--merge", folder / name, sound});
    EXPECT_EQ(result.status, 2) << name;
    EXPECT_THAT(result.errors, HasSubstr(folder / name + ": "));
    EXPECT_THAT(result.out, HasSubstr("gb.pcap: frame 1: "));
  }
  EXPECT_EQ(run({"gmm-check", "--merge", "--allow-partial", folder / "cut", folder / "empty", sound}).status,
            0);
  EXPECT_EQ(run({"gmm-check", "--merge", "--tshark", "false", core_case("life.pcap"), sound}).status, 2);
}

TEST(Merge, IsSuggestedForARingAlone) {
  const ScratchFolder folder;
  const Words ring = rotate(testdata("faults"), 6, folder);
  EXPECT_THAT(run(Words{"gmm-check"} + ring).errors, HasSubstr("--merge"));
  EXPECT_EQ(run(Words{"gmm-check", "--merge"} + ring).errors, "");
  EXPECT_EQ(run({"gmm-check", source_file("tests/cases/recordings/run1.pcap"),
                 source_file("tests/cases/recordings/run2.pcap")})
                .errors,
            "");
}

}  // namespace
}  // namespace gmm::test::merging
