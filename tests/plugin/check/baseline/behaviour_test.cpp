#include <gmock/gmock.h>

#include <random>

#include "baseline/alignment.h"
#include "support/ciphered.h"
#include "support/tshark.h"

namespace gmm::test::behaviour {
namespace {

using testing::HasSubstr;

/// What differs from one run to the next.
struct Script {
  std::uint8_t serial = 1;
  std::uint8_t cause = 11;
  Edit accept{}, request{};
  bool informs = false;
  std::uint32_t phones = 2;
};

std::string capture_of(const Script& how) {
  Recording recording;
  recording.step *= how.serial;
  const auto for_each_phone = [&](Direction direction, bool is_attached,
                                  const std::function<OctetString(std::uint32_t)>& message) {
    for (std::uint32_t i = 1; i <= how.phones; ++i) {
      const std::uint32_t phone = how.serial % 2 != 0 ? i : how.phones + 1 - i;
      recording.gb(direction, message(phone),
                   {.tlli = (is_attached ? 0xc0000000 : 0x78000000) + 256U * how.serial + phone});
    }
  };
  for_each_phone(uplink, false,
                 [&](std::uint32_t phone) { return attach_request(imsi(phone), how.request); });
  for_each_phone(downlink, false, [&](std::uint32_t phone) {
    return challenge(static_cast<std::uint8_t>(4 * how.serial + phone), 0);
  });
  for_each_phone(uplink, false,
                 [&](std::uint32_t phone) { return authentication_response((4 * how.serial + phone) % 16); });
  for_each_phone(downlink, false, [&](std::uint32_t phone) {
    return attach_accept(0xc0000000 + 256U * how.serial + phone, how.accept);
  });
  for_each_phone(uplink, true, [](std::uint32_t /*phone*/) { return bare(MessageType::attach_complete); });
  if (how.informs)
    recording.gb(downlink, bare(MessageType::information), {.tlli = 0xc0000001 + 256U * how.serial});
  for_each_phone(uplink, true, [](std::uint32_t /*phone*/) { return ms_detach(true); });
  // Nothing names this phone.
  recording.gb(uplink, attach_request(ptmsi(0xc7000000 + how.serial)), {.tlli = 0x87000000U + how.serial})
      .gb(downlink, reject(MessageType::attach_reject, how.cause), {.tlli = 0x87000000U + how.serial});
  return recording.contents();
}

class Behaviour : public testing::Test {
 protected:
  Finished check(const Script& how, const Words& options = {}) {
    write_file(folder / "capture", capture_of(how));
    return run(Words{"gmm-check", "--baseline", folder / "baseline", folder / "capture"} + options);
  }
  void SetUp() override { ASSERT_EQ(check({}, {"--update", "--behaviour"}).status, 0); }

  ScratchFolder folder;
  const Edit other_timer = [](Message& message) { message.t3312 = GprsTimer{1, 10}; };
};

TEST_F(Behaviour, AnotherSoundRunPassesAndWritesTheSameShortFile) {
  const std::string first = read_file(folder / "baseline");
  const Finished again = check({.serial = 2});
  EXPECT_EQ(again.status, 0) << again.out;
  ASSERT_EQ(check({.serial = 2}, {"--update"}).status, 0);
  EXPECT_EQ(read_file(folder / "baseline"), first);
  EXPECT_THAT(first, HasSubstr("subscriber imsi 001010000000001\nsubscriber imsi 001010000000002\n"));
  EXPECT_LT(split(first, '\n').size(), 70U);
}

TEST_F(Behaviour, EachChangeIsOneDifferenceThatNamesIt) {
  const auto expect = [&](const Script& how, const std::string& words,
                          const std::string& count = "1 difference ") {
    const Finished result = check(how);
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.out, testing::AllOf(HasSubstr(words), HasSubstr("; " + count)));
  };
  expect({.serial = 2, .cause = 13},
         "cause in dl Attach reject was PLMN not allowed (11), is Roaming not allowed");
  expect({.serial = 2, .informs = true},
         "\n      ul Attach complete\n    + dl GMM information\n      ul Detach request\n");
  expect({.accept = other_timer},
         "IMSI 001010000000002: differs from the baseline: t3312 in dl Attach accept was 54 min, is 10 min",
         "2 diff");
  expect({.request =
              [](Message& message) { message.ms_radio_access_capability->entries[0].capabilities.vgcs = 1; }},
         "gmm.ra_cap.vgcs = 1", "2 diff");
  expect({.phones = 1},
         "IMSI 001010000000002: differs from the baseline: the subscriber was present, with 6 messages, is "
         "absent");
}

TEST_F(Behaviour, AFieldCanBeIgnoredForOneRunOrForGood) {
  for (const char* name : {"gmm.t3312.seconds", "gmm.t3312", "t3312", "gmm.element.t3312"})
    EXPECT_EQ(check({.accept = other_timer}, {"--ignore", name}).status, 0) << name;
  EXPECT_EQ(check({.accept = other_timer}, {"--ignore", "gmm.t3312.unit"}).status, 1);
  ASSERT_EQ(check({}, {"--update", "--ignore", "gmm.cause"}).status, 0);
  ASSERT_EQ(check({}, {"--update"}).status, 0);
  EXPECT_EQ(check({.cause = 13}).status, 0);
}

TEST(BehaviourFile, OfFormat2StillOpensAndHoldsForOtherRecordings) {
  for (const char* name : {"run1", "run2", "run1_alive"}) {
    const ScratchFolder folder;
    std::filesystem::copy(source_file("tests/cases/recordings/" + std::string(name) + ".pcap"),
                          folder / "run1.pcap");
    const Finished result = run({"gmm-check", "--baseline", source_file("tests/cases/format_2.baseline"),
                                 folder / "run1.pcap", testdata("faults")});
    EXPECT_EQ(result.status, 0) << result.out << result.errors;
  }
}

TEST(Baselines, OfAnEarlierEditionDoNotFailOnANewOrStricterRule) {
  for (const Words& kind : {Words{}, Words{"--behaviour"}}) {
    const ScratchFolder folder;
    const std::string baseline = folder / "baseline",
                      capture = source_file("tests/cases/captures/bug_no_t3311.pcap");
    const Words compare = {"gmm-check", "--trust-capture", "--baseline", baseline, capture};
    ASSERT_EQ(run(compare + kind + Words{"--update"}).status, 0);
    std::string without_finding;
    for (const std::string& line : split(read_file(baseline), '\n')) {
      if (line.find("  finding retry_before_t3311") == std::string::npos) without_finding += line + '\n';
    }
    write_file(baseline, without_finding);
    EXPECT_EQ(run(compare).status, 1);
    write_file(baseline, without_finding.replace(without_finding.find("edition-3"), 9, "edition-1"));
    const Finished result = run(compare);
    EXPECT_EQ(result.status, 0) << result.out;
    EXPECT_THAT(result.errors, testing::HasSubstr("--update"));
  }
}

TEST(Baselines, OfAnEarlierEditionDoNotFailOnANewExplanation) {
  const ScratchFolder folder;
  const Words compare = {"gmm-check", "--baseline", folder / "baseline",
                         source_file("tests/cases/captures/rab_failed.pcap")};
  ASSERT_EQ(run(compare + Words{"--update"}).status, 0);
  std::string unexplained;
  for (const std::string& line : split(read_file(folder / "baseline"), '\n')) {
    if (!line.starts_with("  gmm.procedure.expla")) unexplained += line + '\n';
  }
  write_file(folder / "baseline", unexplained);
  EXPECT_EQ(run(compare).status, 1);
  write_file(folder / "baseline", unexplained.replace(unexplained.find("edition-3"), 9, "edition-2"));
  EXPECT_EQ(run(compare).status, 0);
}

TEST(Alignment, IsAsLongAsTheLongestCommonSubsequence) {
  std::mt19937 random(1986);
  for (int round = 0; round < 500; ++round) {
    std::vector<std::uint32_t> one(random() % 12), other(random() % 12);
    for (auto* items : {&one, &other})
      std::generate(items->begin(), items->end(), [&] { return random() % 3; });
    std::vector longest(one.size() + 1, std::vector<std::size_t>(other.size() + 1));
    for (std::size_t i = 0; i < one.size(); ++i) {
      for (std::size_t j = 0; j < other.size(); ++j)
        longest[i + 1][j + 1] =
            one[i] == other[j] ? longest[i][j] + 1 : std::max(longest[i][j + 1], longest[i + 1][j]);
    }
    const std::vector<check::Match> matches = check::align(one, other);
    ASSERT_EQ(matches.size(), longest.back().back());
    for (std::size_t i = 0; i < matches.size(); ++i) {
      ASSERT_EQ(one.at(matches[i].old_place), other.at(matches[i].new_place));
      ASSERT_TRUE(i == 0 || (matches[i - 1].old_place < matches[i].old_place &&
                             matches[i - 1].new_place < matches[i].new_place));
    }
  }
}

}  // namespace
}  // namespace gmm::test::behaviour
