#include <gmock/gmock.h>

#include "support/carriers.h"
#include "support/tshark.h"

namespace gmm::test {
namespace {

using testing::HasSubstr;
using testing::Not;

TEST(Findings, TheModelLabelledCasesPass) {
  const Table cases = read_table(source_file("tests/cases/findings.tsv"));
  Recording recording;
  std::uint32_t phone = 0x78000000;
  Recording logs;
  for (const Words& row : cases) {
    const Direction direction = row[0] == "ul" ? uplink : downlink;
    recording.wait(10min).gb(direction, octets_of(row[1]), {.tlli = ++phone});
    logs.frame(
        datagram(phone, phone, 4729, gsmtap_pdu(cli::GsmtapType::layer_3, direction, octets_of(row[1]))));
  }
  const std::string names = "gmm.finding.kind gmm.finding.clause";
  for (const Table& found :
       {fields(recording, names), fields(recording, names, replacing), fields(logs, names, trusting)}) {
    ASSERT_EQ(found.size(), cases.size());
    for (std::size_t i = 0; i < cases.size(); ++i) {
      const Words kinds = split(found[i][0], ',');
      const Words clauses = split(found[i][1], ',');
      const Words allowed = split(cases[i][3], '|');
      bool matched = cases[i][2] == "clean";
      for (std::size_t k = 0; k < kinds.size(); ++k)
        matched |= kinds[k] == cases[i][2] && std::count(allowed.begin(), allowed.end(), clauses[k]) != 0;
      EXPECT_TRUE(matched) << cases[i][4];
      if (cases[i][2] != "violation") {
        EXPECT_THAT(found[i][0], Not(HasSubstr("violation"))) << cases[i][4];
      }
    }
  }
}

TEST(Findings, HaveTheSeverityOfTheirKindAndPlace) {
  Recording recording;
  std::uint32_t phone = 0x78000000;
  for (const char* hex :
       {"0809204900f1100001018c32020000", "0821490103", "08120100", "0809004900f110000101", "080404"})
    recording.gb(downlink, octets_of(hex), {.tlli = ++phone});
  const auto frames = [&](const char* filter) {
    return column(fields(recording, "frame.number", {"-Y", filter}));
  };
  EXPECT_EQ(frames("_ws.expert.severity == error && gmm.expert.reserved_value"), "1");
  EXPECT_EQ(frames("_ws.expert.severity == warning"), "2 3");
  EXPECT_EQ(frames("_ws.expert.group == \"Security\""), "3");
  EXPECT_EQ(frames("_ws.expert.severity == note"), "4 5");
  EXPECT_EQ(frames("gmm.expert.cell_notification_missing"), "4");
  EXPECT_THAT(tshark({"-r", testdata("faults"), "-q", "-z", "expert"}),
              HasSubstr("10.5.5.6: SPLIT PG CYCLE CODE is 99, which may not be sent; allowed are 0 to 98."));
}

TEST(Findings, OfOneRuleDifferInSeverityUnlessTheUserChoosesOne) {
  // A reserved value in a mandatory element, in an optional one, and in a frame whose FCS is wrong
  const OctetString in_mandatory = octets_of("0809204900f1100001018c32020000");
  OctetString damaged = cli::llc(downlink, {}, in_mandatory).octets();
  damaged.back() ^= 1;
  Recording recording;
  recording.gb(downlink, in_mandatory, {.tlli = 0x78000001})
      .gb(downlink, octets_of("0821490103"), {.tlli = 0x78000002})
      .frame(cli::udp(downlink, 2157, ns_around(downlink, damaged)));
  const auto frames = [&](const std::string& severity, Words options = {}) {
    options.insert(options.end(), {"-Y", "gmm.expert.reserved_value && _ws.expert.severity == " + severity});
    return column(fields(recording, "frame.number", options));
  };
  EXPECT_EQ(frames("error"), "1");
  EXPECT_EQ(frames("warning"), "2");
  EXPECT_EQ(frames("note"), "3");
  EXPECT_EQ(frames("chat", {"-o", R"(uat:expert_severity:"gmm.expert.reserved_value","Chat")"}), "1 2 3");
  EXPECT_EQ(column(fields(recording, "gmm.expert.reserved_value")), "1 1 1");
}

TEST(Findings, ReachEachReaderOfATreeThatIsNotShown) {
  struct Case {
    const char *hex, *severity;
  };
  const ScratchFolder folder;
  for (const auto& [hex, severity] :
       {Case{"080404", "Note"}, {"0821490103", "Warning"}, {"0809204900f1100001018c32020000", "Error"}}) {
    SCOPED_TRACE(severity);
    Recording().gb(downlink, octets_of(hex)).save(folder / "finding");
    const Words read = {"-r", folder / "finding"};
    EXPECT_THAT(tshark(read + Words{"-o", R"(gui.column.format:"Severity","%a")"}), HasSubstr(severity));
    EXPECT_THAT(tshark(read + Words{"-q", "-z", "expert"}), HasSubstr("GMM"));
    for (const char* filter : {"_ws.expert", "_ws.expert.message", "gmm.finding.clause"})
      EXPECT_THAT(tshark(read + Words{"-Y", filter}), HasSubstr("(GMM)")) << filter;
  }
}

TEST(Robustness, ALuaScriptThatLoadsByItselfSeesAllFields) {
  const ScratchFolder folder;
  std::filesystem::create_directories(folder / ".local/lib/wireshark/plugins");
  write_file(folder / ".local/lib/wireshark/plugins/count.lua",
             "local counter = Proto('counter', 'Counter')\n"
             "function counter.dissector()\n"
             "  local count = 0\n"
             "  for _, item in ipairs({all_field_infos()}) do if item.name:find('^gmm%.') then count = count "
             "+ 1 end end\n"
             "  io.stderr:write('fields: ', count, '\\n')\n"
             "end\n"
             "register_postdissector(counter, true)\n");
  const auto count = [&](const Words& output) {
    const std::string errors =
        run(Words{"env", "HOME=" + folder / "", bin_file("gmm-tshark"), "-r", testdata("gb"), "-c", "1"} +
            output)
            .errors;
    return std::stoi(errors.substr(errors.rfind("fields: ") + 8));
  };
  EXPECT_GT(count({"-V"}), 50);
  EXPECT_EQ(count({"-T", "fields", "-e", "gmm.type"}), count({"-V"}));
}

TEST(Findings, AFrameCutByTheSnapshotLengthIsNeverAViolation) {
  Recording recording;
  for (const Sample& sample : full_messages()) {
    const Mode mode = sample.octets[1] >= 0x0c && sample.octets[1] <= 0x0e ? Mode::unknown : Mode::gb;
    const Packet frame = cli::frame_for(sample.direction, mode, 0, sample.octets);
    const std::size_t trailer = mode == Mode::gb ? 3 : 0;
    for (std::size_t lost = 1; lost + 1 < sample.octets.size(); ++lost)
      recording.wait(1h).frame(frame, trailer + lost);
  }
  for (const Words& options : {Words{}, replacing}) {
    for (const Words& row : fields(recording, "gmm.finding.rule gmm.finding.kind frame.number", options)) {
      ASSERT_THAT(row[0], HasSubstr("cut_by_capture")) << row[2];
      ASSERT_THAT(row[1], Not(HasSubstr("violation"))) << row[2];
    }
  }
}

TEST(Findings, AnOverlongMessageIsRefused) {
  OctetString octets = octets_of("0803");
  octets.resize(5000, 0xf1);
  Recording recording;
  recording.gb(uplink, octets);
  EXPECT_EQ(fields(recording, "gmm.type gmm.finding.rule", replacing), (Table{{"0x03", "message_too_long"}}));
}

TEST(Robustness, AHostileNetworkNameStaysText) {
  Recording recording;
  recording.gb(downlink, bare(MessageType::information, [](Message& message) {
                 message.full_name.emplace().coding = NetworkName::ucs2;
                 message.full_name->set_text("%n%s\"<a>\n\x1b[2J");
                 for (const std::uint8_t octet : {0xd8, 0x00}) message.full_name->octets.push_back(octet);
               }));
  const ScratchFolder folder;
  recording.save(folder / "name");
  const auto output = [&](const Words& options) {
    return tshark(Words{"-r", folder / "name"} + replacing + options);
  };
  EXPECT_THAT(output({}), HasSubstr(R"(- %n%s"<a>\u000a\u001b[2J�)"));
  EXPECT_THAT(output({"-V"}), HasSubstr(R"(Full name for network: %n%s"<a>\u000a\u001b[2J�)"));
  EXPECT_THAT(output({"-T", "json"}), HasSubstr(R"("gmm.full_name.text": "%n%s\"<a>\\u000a\\u001b[2J�")"));
  EXPECT_THAT(output({"-T", "pdml"}), HasSubstr("%n%s&quot;&lt;a&gt;"));
}

TEST(Robustness, MutantsNeitherCrashNorGetLost) {
  const ScratchFolder folder;
  ASSERT_EQ(run({"gmm-captures", "mutants", folder / "mutants", "4000"}).status, 0);
  const std::string bug =
      run({"gmm-tshark", "-G", "protocols"}).out.find("_ws.dissector_bug") != std::string::npos
          ? "_ws.dissector_bug"
          : "_ws.malformed.dissector_bug";
  for (const Words& options : {Words{"-2"}, replacing}) {
    const Table table = fields(folder / "mutants", "gmm gmm.direction " + bug, options);
    ASSERT_EQ(table.size(), 4000U);
    for (const Words& row : table) ASSERT_TRUE(!row[1].empty() && row[2].empty()) << row[0];
  }
}

}  // namespace
}  // namespace gmm::test
