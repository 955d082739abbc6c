// A slip of the hand loses no file and passes no build.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "gmm/keys.h"
#include "support/tshark.h"

namespace gmm::test::slips {
namespace {

using testing::HasSubstr;

class Slips : public testing::Test {
 protected:
  /// Runs in the scratch folder, with gmm-check as `check`.
  Finished shell(const std::string& script) {
    return run({"bash", "-c", R"(cd "$1" || exit; check() { "$0" "$@"; }; )" + script, bin_file("gmm-check"),
                folder / "", testdata("faults")});
  }
  Finished write_report(const std::string& format, const std::string& contents) {
    write_file(target, contents);
    return run({"gmm-check", "--report", format + '=' + target, testdata("faults")});
  }

  ScratchFolder folder;
  const std::string target = folder / "target";
};

TEST_F(Slips, AReportReplacesNothingButAReportOfItsFormat) {
  const auto report = [](const char* format) {
    return run({"gmm-check", "--format", format, testdata("gb")}).out;
  };
  const std::string text = report("text"), junit = report("junit");
  const std::pair<const char*, std::string> others[] = {
      {"html", read_file(testdata("gb"))},
      {"text", read_file(source_file("tests/cases/format_2.baseline"))},
      {"json", "imsi,kc\n001010000000001,dbee0642801c6fb5\n"},
      {"json", junit},
      {"json", R"({"files":["a.cpp"]})"},
      {"html", "<!DOCTYPE html>\n<html><title>Ours</title></html>\n"},
      {"junit", "<?xml version=\"1.0\"?>\n<testsuites name=\"pytest\">\n</testsuites>\n"},
      {"junit", junit + "make: Leaving directory\n"},
      {"text", "make: Entering directory\n" + text},
      {"text", text + text}};
  for (const auto& [format, contents] : others) {
    const Finished result = write_report(format, contents);
    EXPECT_EQ(result.status, 2) << contents;
    EXPECT_EQ(result.out, "") << "it is refused before the work starts";
    EXPECT_THAT(result.errors, HasSubstr("Check the name after --report, or delete the file"));
    EXPECT_EQ(read_file(target), contents);
  }
  for (const char* format : {"text", "json", "junit", "html"}) {
    EXPECT_EQ(write_report(format, report(format)).status, 1) << format;
    EXPECT_EQ(write_report(format, "").status, 1) << format;
  }
}

TEST_F(Slips, TheReportsOfEachReleaseAreOurs) {
  for (const auto& file : std::filesystem::directory_iterator(source_file("tests/cases/released_reports"))) {
    const Finished result = write_report(file.path().extension().string().substr(1), read_file(file));
    EXPECT_EQ(result.status, 1) << file << result.errors;
  }
}

TEST_F(Slips, AnExportReplacesOnlyAnExport) {
  const Finished result = shell(R"sh(
    cp "$2" a.pcap; cp "$2" b.pcap; editcap "$2" c.pcapng; export=(check --subscriber 001010000000012 --write)
    "${export[@]}" *.pcap; echo $?; cmp a.pcap "$2"
    "${export[@]}" c.pcapng a.pcap; echo $?
    for _ in 1 2; do "${export[@]}" own.pcapng a.pcap >/dev/null; echo $?; done
    "${export[@]}" own.pcapng own.pcapng; echo $?
    editcap -a 1:Mine own.pcapng edited.pcapng; "${export[@]}" edited.pcapng a.pcap; echo $?
    capinfos own.pcapng | grep -o 'application: gmm-check')sh");
  EXPECT_EQ(result.out, "2\n2\n1\n1\n2\n2\napplication: gmm-check\n") << result.errors;
}

TEST_F(Slips, AReadOnlyFileStays) {
  const Finished result = shell(R"sh(
    touch empty; check --baseline base --update "$2" >/dev/null; chmod a-w empty base
    check --report json=empty "$2"; echo $?; check --baseline base --update "$2"; echo $?; cat empty)sh");
  EXPECT_EQ(result.out, "2\n2\n");
  EXPECT_THAT(result.errors, HasSubstr("base is read-only"));
}

TEST_F(Slips, ALinkAPipeAndADescriptorAreWrittenThrough) {
  const Finished result = shell(R"sh(
    mkdir real; ln -s real/new link; mkfifo pipe; cat pipe >piped & echo before | tee log >other
    for _ in 1 2; do check --report json=link "$2" >/dev/null; done
    check --report junit=/dev/stdout --report json=/dev/fd/3 --report json=pipe "$2" >>log 3>>other; wait
    [ -L link ] && [ -p pipe ] && cmp real/new piped && tail -n +2 other | cmp - piped && echo same
    head -qn 1 log other; grep -c -e ^FAILED -e '^</testsuites>' log
    check --report json=both "$2" >both; echo $?)sh");
  EXPECT_EQ(result.out, "same\nbefore\nbefore\n2\n2\n") << result.errors;
}

TEST_F(Slips, Status2LeavesTheBaselineAsItWas) {
  for (const std::string failure : {"--report html=/dev/full >/dev/null", ">/dev/full"}) {
    EXPECT_EQ(
        shell(R"sh(rm -f report; echo >base; check --baseline base --update --report json=report "$2" )sh" +
              failure + "; echo $?; cat base; tail -n 1 report")
            .out,
        "2\n\n\"exit_status\":0}\n");
  }
}

TEST_F(Slips, AReaderThatLeavesEarlyCostsNoFile) {
  // The pipe has no reader by the time that anything is written.
  const Finished result = shell(R"sh(
    exec 3> >(true); wait $!
    check --report json=report "$2" >&3; echo $?; tail -n 1 report
    check --baseline base --update "$2" >&3; echo $?; tail -n 1 base
    echo '{"type": 3}' | "${0%check}codec" encode --pcap one.pcap >&3; echo $?; ls one.pcap)sh");
  EXPECT_EQ(result.out, "1\n\"exit_status\":1}\n0\nend\n0\none.pcap\n") << result.errors;
}

TEST_F(Slips, EachOptionNeedsItsValue) {
  const std::string capture = testdata("gb");
  std::vector<Words> slips = {{"--fail-on", ",security"},  {"--ignore", "gea1_offered,"},
                              {"--report", "junit="},      {"--", "-Y", ""},
                              {"--", "--display-filter="}, {"--", ""}};
  for (const std::string option :
       {"--baseline", "--keys", "--accept", "--max-unread", "--side", "--subscriber", "--fail-on", "--ignore",
        "--min-success", "--max-response-time", "--format", "--report", "--tshark", "--jobs"})
    slips.insert(slips.end(), {{option, ""}, {option + '=', capture}, {option, "--allow-empty"}});
  for (const Words& slip : slips) {
    const Finished result = run(Words{"gmm-check", capture} + slip);
    EXPECT_EQ(result.status, 2) << testing::PrintToString(slip);
    EXPECT_THAT(result.errors, testing::ContainsRegex("has no value|has an empty item|and a file"));
  }
}

TEST_F(Slips, ACaptureThatIsMostlyCutIsNotChecked) {
  const Words check = {"gmm-check", source_file("tests/cases/captures/iu_mostly_cut.pcapng")};
  const Finished result = run(check + Words{"--allow-empty"});
  EXPECT_EQ(result.status, 2);
  // From 4.4 on, Wireshark passes on what is left of a cut SCTP chunk, so more can be read.
  const bool is_4_0 = run({"tshark", "--version"}).out.starts_with("TShark (Wireshark) 4.0.");
  EXPECT_THAT(result.errors, HasSubstr(std::string("the snapshot length has cut ") +
                                       (is_4_0 ? "80.0" : "57.1") + "% of the signalling"));
  EXPECT_EQ(run(check + Words{"--max-unread", "80"}).status, 0);
  EXPECT_EQ(run(check + Words{"--max-unread", is_4_0 ? "79" : "57"}).status, 2);
  Recording link;
  link.gb(uplink, attach_request(imsi(1)));
  for (int i = 0; i < 3; ++i) link.gb(downlink, octets_of("5555"), {.ciphered = true});
  link.save(target);
  const auto ciphered = json_report({target});
  EXPECT_EQ(ciphered["totals"]["unread_percent"], 75);
  EXPECT_EQ(ciphered["exit_status"], 0);
}

TEST_F(Slips, TheLimitOnAKeyFileIsItsSize) {
  // Lines so short that anything added for each would pass the limit.
  std::string keys = "kc\ndbee0642801c6fb5\n";
  keys.resize(longest_key_file / 16, '\n');
  write_file(target, keys);
  const Words check = {"gmm-check", "--keys", target, testdata("faults")};
  EXPECT_EQ(run(check).status, 1);
  std::filesystem::resize_file(target, longest_key_file + 1);
  EXPECT_THAT(run(check).errors, HasSubstr("longer than the limit of 256 MiB"));
}

}  // namespace
}  // namespace gmm::test::slips
