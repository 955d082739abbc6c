#include "pipe/layer_pipe.h"

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "gmm/hex.h"
#include "support/tshark.h"
#include "text_input.h"

namespace gmm::test::piping {
namespace {

using testing::HasSubstr;

constexpr std::string_view mark = "0badcafe";

std::string piped(const std::function<void(pipe::Writer&, std::FILE*)>& write) {
  char* text = nullptr;
  std::size_t size = 0;
  std::FILE* file = ::open_memstream(&text, &size);
  pipe::Writer writer(mark, file);
  write(writer, file);
  std::fclose(file);
  const std::unique_ptr<char, void (*)(void*)> owner(text, std::free);
  return {text, size};
}

/// Writes each layer with its distance from the first.
struct Transcript final : pipe::Records {
  std::string text;

  void start(const pipe::Preferences& preferences) override { text += preferences.key_file.value_or("none"); }
  void frame(const Envelope& envelope, std::span<const Layer> layers) override {
    text += " frame " + std::to_string(envelope.frame);
    for (const Layer& layer : layers)
      text +=
          ' ' + to_hex(layer.octets) + '@' + std::to_string(layer.octets.data() - layers[0].octets.data());
  }
  void drop() override { text += " drop"; }
  void match(const pipe::Match& /*match*/) override {}
  void reset() override {}
  void failure(std::string_view /*reason*/) override {}
  void protocol(std::string_view /*name*/, std::uint64_t /*frames*/) override {}
  void end() override { text += " end"; }
};

std::string transcript_of(const std::string& records, std::size_t piece) {
  Transcript transcript;
  pipe::read(
      mark,
      [source = cli::read_from(records), piece](char* buffer, std::size_t size) {
        return source(buffer, std::min(size, piece));
      },
      transcript);
  return transcript.text;
}

TEST(LayerPipe, KeepsWhereLayersLieInOneAnotherAndPassesOverOtherOutput) {
  const OctetString octets = octets_of("0001020304");
  const Layer layers[] = {{LayerKind::udp, Bytes(octets).subspan(1, 3)},
                          {LayerKind::ns, Bytes(octets).subspan(2)},
                          {LayerKind::llc, Bytes(octets).first(2)}};
  const std::string keys(100000, 'k');
  const std::string records = piped([&](pipe::Writer& writer, std::FILE* file) {
    writer.start({.key_file = keys});
    std::fputs("A script says 0badcaf\n", file);
    writer.frame({7}, layers);
    writer.drop();
    writer.end();
  });
  for (const std::size_t piece : {1, 5, 1 << 20})
    EXPECT_EQ(transcript_of(records, piece), keys + " frame 7 010203@0 020304@1 0001@-1 drop end");
  EXPECT_THAT(transcript_of(records.substr(0, records.size() - 1), 99), testing::EndsWith("drop"));
}

TEST(LayerPipe, RefusesAnotherBuild) {
  std::string records = piped([](pipe::Writer& writer, std::FILE* /*file*/) { writer.start({}); });
  records[records.find("layers")] = 'L';
  EXPECT_THROW(transcript_of(records, 99), cli::InputError);
  EXPECT_THROW(transcript_of(piped([](pipe::Writer& writer, std::FILE* /*file*/) { writer.end(); }), 99),
               cli::InputError);
}

class TsharkArguments : public testing::Test {
 protected:
  ScratchFolder folder;
  const std::string life = core_case("life.pcap");
};

TEST_F(TsharkArguments, TwoPassesGiveTheSameExportAndTheSameFields) {
  const auto exported = [&](const Words& arguments) {
    EXPECT_EQ(
        run(Words{"gmm-check", "--subscriber", "001010110003026", "--write", folder / "export", life, "--"} +
            arguments)
            .status,
        0);
    return read_file(folder / "export");
  };
  const std::string in_one_pass = exported({});
  EXPECT_FALSE(column(fields(folder / "export", "gmm.type")).empty());
  EXPECT_EQ(exported({"-2"}), in_one_pass);

  const Words check = {"gmm-check", "--baseline", folder / "baseline", life};
  ASSERT_EQ(run(check + Words{"--update"}).status, 0);
  EXPECT_EQ(run(check + Words{"--", "-2"}).status, 0);
  EXPECT_EQ(run(check + Words{"--report", "html=" + folder / "page"}).status, 0);
}

TEST_F(TsharkArguments, AFilterOnOurFieldsChoosesWhatIsReportedAndStored) {
  for (const Words& filter : {Words{"-Y", "gmm.subscriber == 2"},
                              {"-2", "-Y", "gmm.subscriber == 2"},
                              {"-2", "-R", "gmm.subscriber == 2"}}) {
    const Words arguments = Words{testdata("faults"), "--"} + filter;
    const Table chosen = fields(testdata("faults"), "frame.number", filter);
    const auto report = json_report(Words{"--baseline", folder / "baseline", "--update"} + arguments);
    EXPECT_EQ(report["totals"]["messages"], chosen.size());
    ASSERT_EQ(report["subscribers"].size(), 1U);
    EXPECT_EQ(report["subscribers"][0]["imsi"], "001010000000012");
    // The last frame has the violation, under the number that tshark gives it.
    EXPECT_EQ(report["totals"]["violation"], 1);
    EXPECT_EQ(report["findings"].back()["frame"].dump(), chosen.back()[0]);
    Table stored;
    for (const std::string& line : split(read_file(folder / "baseline"), '\n')) {
      if (line.starts_with("frame ")) stored.push_back({line.substr(6)});
    }
    EXPECT_EQ(stored, chosen);
  }
}

TEST_F(TsharkArguments, AReadFilterCanDropTheLastFrame) {
  const auto report = json_report({testdata("faults"), "--", "-2", "-R", "gmm.subscriber == 1"});
  for (const auto& finding : report["findings"]) EXPECT_EQ(finding["imsi"], "001010000000011");
  EXPECT_EQ(report["totals"]["violation"], 2);
}

TEST_F(TsharkArguments, AResetBeginsWithNewSubscribers) {
  Recording recording;
  for (std::uint32_t phone = 1; phone <= 3; ++phone)
    recording.gb(uplink, attach_request(imsi(phone))).gb(downlink, reject(MessageType::attach_reject, 11));
  recording.save(folder / "capture");
  const auto procedures = json_report({folder / "capture", "--", "-M", "2"})["procedures"];
  ASSERT_EQ(procedures.size(), 3U);
  EXPECT_EQ(procedures[2]["subscriber"], 3);
  EXPECT_EQ(procedures[2]["imsi"], imsi_digits(3));
}

TEST_F(TsharkArguments, KeysFromAPipeServeBothAnalyses) {
  const std::string stem = source_file("tests/cases/lab/um_cs2_gea3");
  const auto read_with = [&](const std::string& options) {
    return run({"bash", "-c", R"("$0" "$1.pcap" --summary )" + options, bin_file("gmm-check"), stem}).out;
  };
  const std::string expected = read_with(R"(--keys "$1.keys.tsv" -- -Y gmm.deciphered)");
  EXPECT_THAT(expected, HasSubstr("PASSED"));
  EXPECT_EQ(read_with(R"(-- -Y gmm.deciphered -o gmm.key_file:<(cat "$1.keys.tsv"))"), expected);
  EXPECT_THAT(read_with("-- -o gmm.key_file:/nonexistent"), HasSubstr("NOT CHECKED"));
}

}  // namespace
}  // namespace gmm::test::piping
