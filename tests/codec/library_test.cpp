// What a first program meets.
#include <gmock/gmock.h>

#include "gmm/hex.h"
#include "gmm/print.h"
#include "gmm/tracker.h"
#include "support/shown.h"

namespace gmm::test::library {
namespace {

TEST(Library, NoIdCrashesTheTracker) {
  Tracker tracker;
  const OctetString octets = octets_of("0821");
  const MessageId information =
      tracker.observe({.link = Sighting::Link::iu, .connection = 77}, decode_message(octets), octets);
  EXPECT_EQ(tracker.message(information).procedure, 0U);
  for (const std::uint32_t id : {0U, 2U, UINT32_MAX}) {
    Shown shown(Bytes{});
    tracker.show(id, true, shown);
    tracker.show(MessageReport{.subscriber = id, .procedure = id, .cell = id}, true, shown);
    EXPECT_EQ(tracker.procedure(id).request + tracker.message(id).subscriber + tracker.subscriber_of(id), 0U);
    EXPECT_FALSE(tracker.cell(id) || tracker.was_reported(id, {}) || !tracker.frames_needed_by(id).empty());
  }
}

TEST(Library, TellsWhichValuesWereNeverSet) {
  Message refusal(MessageType::attach_reject);
  refusal.cause = GmmCause{7};
  refusal.t3302 = GprsTimer{.value = 3};
  const EncodedVector encoded = encode_to_vector(refusal);
  EXPECT_EQ(to_hex(encoded.octets), "0804072a0103");
  EXPECT_EQ(encoded.unset.sentence().view(), "T3302: Unit has no value, so it is encoded as 0");
  // Only the flags before the last one that is set go on the wire, with the rest of their octet.
  EXPECT_EQ(encode_to_vector(MsNetworkCapability{.gea1 = 0, .gea2 = 1}).unset.count, 7U);
  for (const Sample& sample : full_messages())
    EXPECT_FALSE(encode_to_vector(decode_message(sample.octets, {sample.direction}).value).unset)
        << to_hex(sample.octets);

  std::uint8_t out[8];
  const auto [size, error] = encode(refusal, out);
  EXPECT_TRUE(size == 6 && !error);
}

TEST(Library, ATimerFromSecondsIsExactOrEmpty) {
  const auto octet = [](const auto& timer) {
    return timer ? to_hex(encode_to_vector(*timer).octets) : "none";
  };
  EXPECT_EQ(octet(GprsTimer::from_seconds(44)), "16");
  EXPECT_EQ(octet(GprsTimer::from_seconds(720)), "2c");
  EXPECT_EQ(octet(GprsTimer::from_seconds(3240)), "49");
  EXPECT_EQ(octet(GprsTimer::from_seconds(45)), "none");
  EXPECT_EQ(octet(GprsTimer3::from_seconds(24 * 3600)), "38");
  EXPECT_EQ(octet(GprsTimer3::from_seconds(320 * 3600)), "none");
}

TEST(Library, ReadsHexAndPrintsMessages) {
  EXPECT_EQ(from_hex("08 04:0B\n"), (OctetString{8, 4, 11}));
  for (const char* bad : {"080", "0 8", "0x08"}) EXPECT_FALSE(from_hex(bad)) << bad;
  Message status(MessageType::status);
  EXPECT_THAT(to_text(status), testing::StartsWith("Cannot be encoded: "));
  status.cause = GmmCause{111};
  EXPECT_THAT(to_text(status), testing::StartsWith("GMM status: Protocol error, unspecified (111)\n"));
}

}  // namespace
}  // namespace gmm::test::library
