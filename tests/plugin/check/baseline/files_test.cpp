// gmm-check harms no file, and leaves no file or process behind.
#include <gmock/gmock.h>

#include <csignal>

#include "support/tshark.h"

namespace gmm::test::users_files {
namespace {

using testing::HasSubstr;

Words names_in(const ScratchFolder& folder) {
  Words names;
  for (const auto& entry : std::filesystem::directory_iterator(folder / ""))
    names.push_back(entry.path().filename());
  return names;
}

TEST(Update, ReplacesOnlyABaselineOrAnEmptyFile) {
  const ScratchFolder folder;
  const auto update_over = [&](const std::string& contents) {
    write_file(folder / "file", contents);
    const int status =
        run({"gmm-check", "--baseline", folder / "file", "--update", "--prune", testdata("gb")}).status;
    EXPECT_EQ(read_file(folder / "file") == contents, status == 2);
    return status;
  };
  for (const char* other : {"kc\n6b635ec23791a401\n", "# my keys\n", "\n\nnotes on gmm-baseline 1\n"})
    EXPECT_EQ(update_over(other), 2) << other;
  for (const char* own : {"", "\n", "\xef\xbb\xbf# ours\r\ngmm-baseline 1\r\n", "gmm-baseline 2\ncut"})
    EXPECT_EQ(update_over(own), 0) << own;
}

// The second capture is a pipe that never ends, so the baseline is half written and its tshark waits.
TEST(Signals, LeaveNeitherAFileNorATshark) {
  constexpr const char* script = R"sh(
    cd "$1" && mkfifo pipe && exec 3<>pipe && set -m
    printf '#!/bin/sh\necho $$ >pid\nexec "%s" "$@"\n' "$2/gmm-tshark" >tshark && chmod +x tshark
    "$2/gmm-check" --tshark ./tshark -j 1 --baseline "$3/baseline" --update "$4" - <&3 >/dev/null &
    for _ in $(seq 600); do
      [ -n "$(ls "$3")" ] && grep -aqs -e '-r.-.-z' "/proc/$(cat pid)/cmdline" && break
      sleep 0.05
    done
    ls "$3"; kill "-$5" $!; wait $!; echo "status $?"
    [ -d "/proc/$(cat pid)" ] && echo "tshark runs on")sh";
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    const ScratchFolder work, output;
    const std::string said = run({"env", "--default-signal", "bash", "-c", script, "bash", work / "",
                                  bin_file(""), output / "", testdata("gb"), std::to_string(signal)})
                                 .out;
    EXPECT_THAT(said, testing::EndsWith(".partial\nstatus " + std::to_string(128 + signal) + '\n'));
    EXPECT_THAT(names_in(output), testing::IsEmpty());
  }
}

TEST(StandardOutput, ThatIsClosedOrFullGives2InEveryFormat) {
  for (const char* format : {"text", "json", "junit", "html"}) {
    for (const std::string redirection : {">&-", ">/dev/full"}) {
      const Finished result = run({"sh", "-c", R"("$@" )" + redirection, "sh", bin_file("gmm-check"),
                                   "--format", format, testdata("gb")});
      EXPECT_EQ(result.status, 2) << format << redirection;
      EXPECT_THAT(result.errors, HasSubstr("cannot write to standard output"));
    }
  }
}

TEST(BaselineOfFields, IsComparedWithoutBeingHeldInMemory) {
  const ScratchFolder folder;
  ASSERT_EQ(run({"gmm-captures", "traffic", folder / "capture", "60000", "100"}).status, 0);
  ASSERT_EQ(run({"gmm-check", "--baseline", folder / "baseline", "--update", folder / "capture"}).status, 0);
  // The wrapper asks its parent, gmm-check, for its peak once tshark has ended.
  write_file(folder / "tshark", "#!/bin/sh\n'" + bin_file("gmm-tshark").string() +
                                    "' \"$@\"\nawk '/VmHWM/ { print $2 }' /proc/$PPID/status >'" +
                                    folder / "peak" + "'\n");
  std::filesystem::permissions(folder / "tshark", std::filesystem::perms(0755));
  EXPECT_EQ(
      run({"gmm-check", "--tshark", folder / "tshark", "--baseline", folder / "baseline", folder / "capture"})
          .status,
      0);
  EXPECT_LT(1024 * std::stoul(read_file(folder / "peak")),
            std::filesystem::file_size(folder / "baseline") / 2);
}

}  // namespace
}  // namespace gmm::test::users_files
