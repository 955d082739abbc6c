#include <gmock/gmock.h>

#include "simulator/score.h"

namespace gmm::test::simulator {
namespace {

using testing::IsEmpty;

class SoundNetwork : public testing::TestWithParam<Options> {};

TEST_P(SoundNetwork, RaisesNoViolationJoinsNoPhonesAndKeepsItsSuccesses) {
  const Score result = score(simulate(GetParam()), GetParam());
  EXPECT_THAT(result.false_violations, IsEmpty());
  // Two phones that bring one P-TMSI to one cell at the same time cannot always be told apart.
  EXPECT_LE(result.joined_frames.size(), GetParam().reuses_ptmsis ? 1U : 0U);
  EXPECT_LE(100 * result.maligned_successes.size(), result.successes);
  // Calling everything unseen would pass the checks above.
  EXPECT_GT(4 * result.successes_shown_accepted, 3 * result.successes);
}

INSTANTIATE_TEST_SUITE_P(
    Simulator, SoundNetwork,
    testing::Values(Options{.seed = 1, .frames = 40'000, .probe_loss = 0.1},
                    Options{.seed = 2, .frames = 40'000, .probe_loss = 0.1, .reuses_ptmsis = false},
                    Options{.seed = 3, .frames = 40'000, .probe_loss = 0.01},
                    Options{.seed = 4, .frames = 40'000, .probe_loss = 0, .reuses_ptmsis = false}),
    [](const auto& row) { return "seed_" + std::to_string(row.param.seed); });

TEST(Simulator, AnUplinkClockThatIsBehindMakesNoSuccessAFailure) {
  Options options{.seed = 6, .frames = 40'000, .probe_loss = 0, .air_loss = 0, .reuses_ptmsis = false};
  const std::size_t in_order = score(simulate(options), options).maligned_successes.size();
  options.uplink_skew = std::chrono::milliseconds(-300);
  const Score result = score(simulate(options), options);
  EXPECT_THAT(result.false_violations, IsEmpty());
  EXPECT_LE(result.maligned_successes.size(), in_order + result.successes / 2000);
}

TEST(Simulator, ASoundTestBenchRaisesNoViolationEvenWhenTrusted) {
  const Options options{.frames = 40'000, .test_bench = true, .reuses_ptmsis = false};
  const Score result = score(simulate(options), options, true);
  EXPECT_THAT(result.false_violations, IsEmpty());
  // A success can still look aborted where its last message crosses the next request.
  EXPECT_LE(1000 * result.maligned_successes.size(), result.successes);
}

TEST(Simulator, EachPlantedFaultIsAViolationWhenTrustedAndNoneIsTakenBack) {
  for (const Rule rule : plantable_faults()) {
    SCOPED_TRACE(info_of(rule).name);
    const Options options{.frames = 20'000, .test_bench = true, .reuses_ptmsis = false, .fault = rule};
    const Capture capture = simulate(options);
    const Score trusted = score(capture, options, true);
    EXPECT_GT(trusted.faults, 0U);
    EXPECT_THAT(trusted.unproven_faults, IsEmpty());
    EXPECT_EQ(score(capture, options).retracted, 0U);
  }
}

}  // namespace
}  // namespace gmm::test::simulator
