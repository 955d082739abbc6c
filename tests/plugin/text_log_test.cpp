// Lines of text, made into captures by text2pcap and by gmm-codec.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "gmm/hex.h"
#include "support/tshark.h"

namespace gmm::test::text_logs {
namespace {

const std::string request = to_hex(attach_request(imsi())),
                  refusal = to_hex(reject(MessageType::attach_reject, 11));

class TextLog : public testing::Test {
 protected:
  void convert(const std::string& lines) {
    write_file(folder / "log", lines);
    ASSERT_EQ(run({"text2pcap", "-q", "-t", "%T.%f", "-r", R"(^(?<time>\S+) (?<dir>[IO]) (?<data>\w+)$)",
                   "-P", "gsm_a_dtap", folder / "log", capture})
                  .status,
              0);
  }

  ScratchFolder folder;
  std::string capture = folder / "capture";
};

TEST_F(TextLog, IsOnePhoneAndOutboundIsUplink) {
  // The octets of this detach are sound in both directions.
  convert("10:00:00.100 O " + request + "\n10:00:01.350 I " + refusal +
          "\n10:01:00.0 I 080501\n10:02:00.0 O 080501\n");
  for (const Words& options : {Words{}, Words{"-2"}, replacing}) {
    const Table table = fields(capture, "gmm.direction gmm.subscriber", options);
    EXPECT_EQ(column(table), "ul dl dl ul");
    EXPECT_EQ(column(table, 1), "1 1 1 1");
  }
  const auto attach = json_report({capture})["procedures"].at(0);
  EXPECT_EQ(attach["outcome"], "rejected");
  EXPECT_EQ(attach["response_time"], 1.25);
}

TEST_F(TextLog, WhoseStampsCannotMeasureHasNoResponseTimes) {
  for (const auto& [asked, answered] : {std::pair{"00.0", "01.0"}, {"00.500", "00.501"}}) {
    convert(std::string("10:00:") + asked + " O " + request + "\n10:00:" + answered + " I " + refusal + '\n');
    EXPECT_EQ(json_report({capture})["procedures"].at(0)["response_time"], nullptr) << answered;
    EXPECT_THAT(run({"gmm-check", capture}).out, testing::HasSubstr("Left out: 1 response time from a log"));
  }
}

TEST_F(TextLog, EncodeInventsNoTimeAndNoGap) {
  const auto in_other_area = [](Message& message) { message.new_rai = area(7); };
  std::string lines;
  for (const OctetString& message :
       {attach_request(imsi()), attach_request(imsi()), authentication_request(1, 3),
        authentication_response(1), attach_accept(0xc0000001, in_other_area),
        bare(MessageType::attach_complete)})
    lines += to_hex(message) + '\n';
  ASSERT_EQ(run({"gmm-codec", "encode", "--pcap", capture},
                run({"gmm-codec", "decode", "--json", "--mode", "gb"}, lines).out)
                .status,
            0);
  const Table table = fields(capture, "llcgprs.nu gmm.response_time gmm.finding.rule gmm.retransmission_of");
  EXPECT_EQ(column(table), "0 1 0 2 1 3");
  EXPECT_EQ(column(table, 1), "");
  EXPECT_THAT(column(table, 2), testing::Not(testing::ContainsRegex("early|rai_|tlli")));
  EXPECT_EQ(column(table, 3), "1");
}

}  // namespace
}  // namespace gmm::test::text_logs
