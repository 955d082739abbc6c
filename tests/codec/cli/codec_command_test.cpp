#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "subject.h"
#include "support/files.h"
#include "support/messages.h"

namespace gmm::test {
namespace {

using Json = nlohmann::ordered_json;
using testing::HasSubstr;

Finished decode(const Words& options, const std::string& input = {}) {
  return run(Words{"gmm-codec", "decode"} + options, input);
}
Finished encode(const std::string& json) { return run({"gmm-codec", "encode"}, json); }

void expect_error(const Finished& result, const std::string& words) {
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.errors, HasSubstr(words));
}

std::string utf16(const std::string& ascii, bool little) {
  std::string wide = little ? "\xff\xfe" : "\xfe\xff";
  for (const char letter : ascii) wide += little ? std::string{letter, '\0'} : std::string{'\0', letter};
  return wide;
}

TEST(CodecCommand, PrintsTheTreeAndTheFindings) {
  const Finished result = decode({"--direction", "ul", "080407"});
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.out, HasSubstr("    GMM cause: GPRS services not allowed (7)\n"));
  EXPECT_THAT(result.out, HasSubstr("violation wrong_direction [8.4] at octet 2: "));
  EXPECT_THAT(decode({"--element", "MS-network-capability", "e5e0"}).out,
              HasSubstr("MS network capability: GEA/1, GEA/2, GEA/3\n"));
  EXPECT_THAT(decode({"--mode", "gb", "080d"}).out, HasSubstr("service_message_on_gb"));
}

TEST(CodecCommand, TakesHexAsPeoplePasteIt) {
  const std::string expected = decode({"08040b"}).out;
  for (const std::string& input :
       {std::string("08 04 0B\r\n"), std::string("08:04:0b"), std::string("0x08, 0x4,0X0B\n\n"),
        std::string("\xef\xbb\xbf"
                    "0x08040b\r"),
        utf16("08 04 0b\r\n", true), utf16("08040b", false)}) {
    EXPECT_EQ(decode({}, input).out, expected) << input;
  }
  EXPECT_EQ(decode({"08", "04", "0b"}).out, expected);
}

TEST(CodecCommand, NamesThePlaceOfBadInputAndGoesOn) {
  const Finished result = decode({"--json"}, "0803\n08 0g\n080\n0811\n");
  expect_error(result, "line 2, column 5: 'g' is not a hex digit");
  expect_error(result, "line 3, column 3: an odd number");
  EXPECT_EQ(rows_of(result.out).size(), 2U);
  expect_error(decode({"08\x1b"}), "column 3: '\\u001b'");
  expect_error(decode({"--element", "nothing", "00"}), "the names are ms_network_capability");
  expect_error(decode({}, "\n"), "no hex digits");
  expect_error(decode({"--direction", "sideways", "0803"}), "--direction");
}

TEST(CodecCommand, NamesTheLineAndTheCauseOfWhatIsNoText) {
  expect_error(decode({}, utf16("08040b\n", true).substr(2)), "line 1, it has a zero byte");
  expect_error(decode({}, "0803\n08\xfc"), "line 2, it has a character that is not valid");
  expect_error(decode({}, utf16("0803\n08", false) + std::string("\xd8\0\0\n", 4)),
               "line 2, it has a character that is not valid");
  expect_error(encode(utf16("{\"type\": 3}", true).substr(2)), "line 1: it has a zero byte");
  EXPECT_EQ(decode({},
                   "0803 # Pr\xfc"
                   "fung")
                .out,
            decode({"0803"}).out);
}

TEST(CodecCommand, ReplacesOnlyItsOwnCapture) {
  const ScratchFolder folder;
  const std::string target = folder / "target", json = decode({"--json", "--mode", "gb", "08040b"}).out;
  for (const std::string& other : {json, read_file(source_file("testdata/gsmtap.pcap")), std::string("\n")}) {
    write_file(target, other);
    expect_error(run({"gmm-codec", "encode", "--pcap", target}, json), "Check the name after --pcap");
    EXPECT_EQ(read_file(target), other);
  }
  write_file(target, "");
  EXPECT_EQ(run({"gmm-codec", "encode", "--pcap", target}, json + decode({"--json", "0803"}).out).status, 0);
  EXPECT_EQ(run({"gmm-codec", "encode", "--pcap", target}, json).status, 0);
  EXPECT_EQ(read_file(target), run({"gmm-codec", "encode", "--pcap", "/dev/stdout"}, json).out);
}

TEST(CodecCommand, RefusesAnOptionWithoutAValue) {
  for (const Words& words : {Words{"encode", "--pcap", ""},
                             {"encode", "--pcap", "--strict"},
                             {"decode", "--mode=", "gb", "0803"},
                             {"decode", "--element", "", "0803"}})
    expect_error(run(Words{"gmm-codec"} + words, "{\"type\": 3}"), "has no value");
}

TEST(CodecCommand, RefusesWhatIsOverTheLimits) {
  expect_error(decode({}, "0803" + std::string(std::size_t{2} * 4095, 'f')),
               "4097 octets; the limit is 4096");
  expect_error(decode({}, std::string((1 << 20) + 1, '0')), "longer than the limit of 1 MiB");
  expect_error(encode(std::string(100000, '[')), "nested too deeply");
}

TEST(CodecCommand, JsonEncodesToTheSameOctets) {
  std::string hex;
  for (const Sample& sample : full_messages()) hex += to_hex(sample.octets) + '\n';
  const std::string sound = decode({"--json"}, hex).out;
  EXPECT_THAT(sound, testing::Not(HasSubstr("\"raw\"")));
  EXPECT_EQ(encode(sound).out, hex);
  hex = "08\n0503\n0807aabb\n";
  for (const Words& row : read_table(source_file("tests/cases/findings.tsv"))) hex += row[1] + '\n';
  EXPECT_EQ(encode(decode({"--json"}, hex).out).out, hex);
  EXPECT_EQ(encode(utf16(Json::parse(decode({"--json", "--element", "drx", "4173"}).out).dump(2), true)).out,
            "4173\n");
}

TEST(CodecCommand, RealMessagesSurviveJson) {
  if (real_data().empty()) GTEST_SKIP() << "GMM_REAL_DATA is not set";
  for (const Words& row : read_table(real_data() / "messages.tsv"))
    EXPECT_EQ(encode(decode({"--json", "--direction", row[0], row[1]}).out).out, row[1] + '\n');
}

TEST(CodecCommand, AnEditRecomputesLengthsAndFillers) {
  Json identity = Json::parse(decode({"--json", "0816080910101032547698"}).out);
  identity["elements"][0]["gmm.imsi"] = "001010123456";
  EXPECT_EQ(encode(identity.dump()).out, "081607011010103254f6\n");
  Json name = Json::parse(decode({"--json", "0821430584d4f29c0e"}).out);
  name["elements"][0]["gmm.full_name.text"] = "A";
  EXPECT_EQ(encode(name.dump()).out, "082143028141\n");
}

TEST(CodecCommand, ABadEditIsAnErrorThatNamesIt) {
  const auto edited = [](const char* key, const Json& value) {
    Json message = Json::parse(decode({"--json", "0804072a012c"}).out);
    message["elements"][1][key] = value;
    return encode(message.dump());
  };
  expect_error(edited("gmm.t3302.value", 32),
               "elements[1]: T3302: Timer value is 32, but its field holds at most 31");
  expect_error(edited("gmm.t3302.value", 256), "at most 31");
  expect_error(edited("gmm.t3302.value", -1), "must be a whole number");
  expect_error(edited("gmm.t3302.valeu", 1), "\"gmm.t3302.valeu\" has no place here");
  expect_error(edited("element", "t3312"), "has no place here");
  expect_error(encode("{\"type\": 3,"), "ends inside");
  expect_error(encode("{\"type\" 3}"), "not valid JSON");
  expect_error(encode("0803"), "expected JSON");
}

}  // namespace
}  // namespace gmm::test
