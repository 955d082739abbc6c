// --report, and what CI servers need of JUnit
#include <gmock/gmock.h>

#include <pugixml.hpp>
#include <set>

#include "support/tshark.h"

namespace gmm::test::outputs {
namespace {

TEST(Outputs, OneRunWritesWhatSeveralWould) {
  const ScratchFolder folder;
  const Words command = {"gmm-check", testdata("faults")};
  const Finished all =
      run(command + Words{"--report", "junit=" + folder / "junit", "--report", "html=" + folder / "a=b,c",
                          "--report", "json=" + folder / "json"});
  EXPECT_EQ(all.status, 1);
  EXPECT_EQ(all.out, run(command).out);
  for (const auto& [format, name] : {std::pair{"junit", "junit"}, {"html", "a=b,c"}, {"json", "json"}})
    EXPECT_EQ(read_file(folder / name), run(command + Words{"--format", format}).out) << format;
}

TEST(Outputs, NeverReplaceAnInputOrEachOther) {
  const ScratchFolder folder;
  const std::string capture = folder / "capture", contents = read_file(testdata("gb"));
  write_file(capture, contents);
  std::filesystem::create_symlink(capture, folder / "link");
  for (const Words& options : {Words{"--report", "html=" + folder / "link"},
                               {"--subscriber", imsi_digits(1), "--write", capture},
                               {"--report", "html=" + folder / "new", "--report", "json=" + folder / "./new"},
                               {"--report", "pdf=" + folder / "new"},
                               {"--report", "html"},
                               {"--report", "html=/dev/full"},
                               {"--report", "html=" + folder / "no/folder"}})
    EXPECT_EQ(run(Words{"gmm-check", capture} + options).status, 2) << options.back();
  EXPECT_EQ(read_file(capture), contents);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder / ""), {}), 2);
}

TEST(Junit, NamesAreUniqueAndOutlastAShiftOfFrames) {
  const ScratchFolder folder;
  const auto names_after = [&](int other_frames) {
    Recording recording;
    while (other_frames-- > 0) recording.frame(cli::udp(uplink, 9, octets_of("00")));
    // Two unknown elements in each of two frames
    for (int i = 0; i < 2; ++i) recording.gb(downlink, octets_of("0821 7e0100 7f0100"));
    recording.save(folder / "a.b.pcap");
    pugi::xml_document xml;
    xml.load_string(run({"gmm-check", "--format", "junit", folder / "a.b.pcap"}).out.c_str());
    Words names;
    for (const auto& test : xml.select_nodes("//testcase")) {
      EXPECT_THAT(test.node().attribute("classname").value(), testing::EndsWith("a_b_pcap"));
      names.emplace_back(test.node().attribute("name").value());
    }
    return names;
  };
  const Words names = names_after(0);
  EXPECT_GE(names.size(), 3U);
  EXPECT_EQ(std::set(names.begin(), names.end()).size(), names.size());
  EXPECT_EQ(names_after(7), names);
}

}  // namespace
}  // namespace gmm::test::outputs
