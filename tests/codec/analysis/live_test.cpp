#include <gmock/gmock.h>

#include "gmm/counts.h"
#include "simulator/score.h"
#include "support/analysed.h"

namespace gmm::test::live_analysis {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

class LiveAnalysis : public testing::Test, public AnalysisListener {
 protected:
  /// What was told since the last call, but for security findings.
  Words news() { return std::exchange(told_, {}); }

  Analysed start(bool trusts_capture = false, Remembering remembering = {}) {
    return Analysed({.trusts_capture = trusts_capture, .live = remembering}, this);
  }

  SubscriberId last_subscriber = 0;

 private:
  void on_finding(const Entry& entry, const MessageReport& /*report*/, const Finding& finding) override {
    if (finding.kind() != Kind::security)
      told_.push_back(std::to_string(entry.frame) + ' ' + name_of(finding.kind()) + ' ' + finding.name());
  }
  void on_procedure(const Entry& request, const MessageReport& report, const ProcedureReport& procedure,
                    const Explanation* /*why*/) override {
    last_subscriber = report.subscriber;
    told_.push_back(std::to_string(request.frame) + ' ' + name_of(procedure.kind) + ' ' +
                    name_of(procedure.outcome));
  }
  void on_forgotten(std::string_view /*imsi*/, std::string_view /*imei*/) override {
    told_.emplace_back("forgotten");
  }

  Words told_;
};

const Event asking = up(random_tlli, attach_request(imsi()));

TEST_F(LiveAnalysis, AnAttachIsFinalWithItsComplete) {
  const Events events = attached();
  Analysed run = start();
  run.play({events.begin(), events.end() - 1});
  EXPECT_THAT(news(), Not(testing::Contains(testing::HasSubstr("attach"))));
  run.play({events.back()});
  EXPECT_THAT(news(), ElementsAre("1 attach accepted"));
  run.wait(1h).results();
  EXPECT_THAT(news(), ElementsAre("forgotten"));
}

// 4.7.7.5
TEST_F(LiveAnalysis, AResponseIsNoSuccessUntilTheNetworkGoesOn) {
  const Events challenge = {asking, down(random_tlli, authentication_request(1)),
                            up(random_tlli, authentication_response(1))};
  Analysed refused = start();
  refused.play(challenge);
  EXPECT_THAT(news(), IsEmpty());
  refused.play({down(random_tlli, octets_of("0814"))});
  EXPECT_THAT(news(), testing::UnorderedElementsAre("2 authentication rejected", "1 attach rejected"));
  start().play(challenge + Events{down(random_tlli, reject(MessageType::attach_reject, 11))});
  EXPECT_THAT(news(), testing::UnorderedElementsAre("2 authentication accepted", "1 attach rejected"));
}

// 4.7.3.1.5 c
TEST_F(LiveAnalysis, SilenceIsFinalWhenTheFifthTimerHasRunOut) {
  Analysed run = start(true);
  run.play({asking, asking.after(15s), asking.after(15s), asking.after(15s), asking.after(15s)}).wait(14s);
  EXPECT_THAT(news(), IsEmpty());
  run.wait(3s);
  EXPECT_THAT(news(), ElementsAre("1 attach unanswered", "5 violation answer_missing"));
  run.play({down(random_tlli, reject(MessageType::attach_reject, 7))}).wait(10min);
  EXPECT_THAT(news(), IsEmpty());
}

TEST_F(LiveAnalysis, ALateAnswerStillCountsAndSilenceWithoutProofIsUnseen) {
  start(true)
      .play({asking, asking.after(15s), asking.after(15s)})
      .wait(20s)
      .play({down(random_tlli, reject(MessageType::attach_reject, 17))});
  EXPECT_THAT(news(), ElementsAre("1 attach rejected"));
  start().play({asking}).wait(2min);
  EXPECT_THAT(news(), ElementsAre("1 attach unseen"));
}

TEST_F(LiveAnalysis, ASilenceThatWasToldIsNotFoundAgain) {
  start(true).play({asking}).wait(3min).play({asking});
  EXPECT_THAT(news(),
              ElementsAre("1 attach unanswered", "1 violation answer_missing", "1 violation repeat_missing"));
}

TEST_F(LiveAnalysis, TellsEachScenarioAsTheWholeCaptureDoes) {
  for (const Scenario& scenario : scenarios()) {
    const auto is_message = [](const Event& event) {
      return event.what == Event::What::message && !event.is_copy;
    };
    if (scenario.only_in == Mode::iu || !std::ranges::all_of(scenario.faulty, is_message)) continue;
    for (const bool trusts : {false, true}) {
      Analysed whole({.trusts_capture = trusts});
      whole.play(scenario.faulty).wait(10min);
      start(trusts, {.recent_messages = 1}).play(scenario.faulty).wait(10min);
      Words violations;
      for (std::string line : news()) {
        if (const auto place = line.find("violation "); place != line.npos)
          violations.push_back(line.erase(place, 10));
      }
      EXPECT_THAT(violations, testing::UnorderedElementsAreArray(whole.findings())) << scenario.name;
    }
  }
}

TEST_F(LiveAnalysis, AForgottenPhoneReturnsAsANewSubscriberWithoutBlame) {
  // 4.7.1.3: a phone that is remembered is at fault with another signature than it was given.
  const Events given =
      attached([](Message& accept) { accept.new_ptmsi_signature = PtmsiSignature{0x010203}; });
  const Event wrong = up(first_ptmsi, update_from(first_ptmsi, UpdateType::periodic));
  const Event answer = down(first_ptmsi, reject(MessageType::update_reject, 17));
  Analysed run = start(true, {.silence = 1h});
  run.play(given).wait(59min);
  const SubscriberId before = last_subscriber;
  EXPECT_EQ(run.tracker().remembered(), 1U);
  run.wait(2min);
  EXPECT_EQ(run.tracker().remembered(), 0U);
  news();
  run.play({wrong, answer});
  EXPECT_THAT(news(), Not(testing::Contains(testing::HasSubstr("violation"))));
  EXPECT_NE(last_subscriber, before);
  start(true).play(given).wait(61min).play({wrong, answer});
  EXPECT_THAT(news(), testing::Contains(testing::HasSubstr("violation")));
}

TEST_F(LiveAnalysis, APhoneWithALongT3312IsRememberedLonger) {
  // 10.5.7.4a: ten hours
  Analysed run = start();
  run.play(attached([](Message& accept) { accept.t3312_extended = {2, 1}; })).wait(12h);
  EXPECT_EQ(run.tracker().remembered(), 1U);
  EXPECT_EQ(run.wait(1h).tracker().remembered(), 0U);
}

TEST(LiveSimulation, TellsEachOutcomeOnceAndAsTheWholeCaptureDoes) {
  for (const std::uint32_t seed : {1, 2}) {
    const auto capture =
        simulator::simulate({.seed = seed, .frames = 30'000, .probe_loss = 0.01, .reuses_ptmsis = seed == 1});
    const auto result = simulator::score_live(capture, {.recent_messages = 64});
    EXPECT_GT(result.told, 5000U);
    EXPECT_LE(100 * result.other_outcomes.size(), result.told);
    EXPECT_EQ(result.told_twice, 0U);
    EXPECT_LE(1000 * result.never_told, result.told);
    EXPECT_THAT(result.added_violations, IsEmpty());
  }
}

TEST(LiveSimulation, ForgettingBlamesNobody) {
  const auto capture = simulator::simulate(
      {.seed = 4, .frames = 30'000, .probe_loss = 0, .test_bench = true, .reuses_ptmsis = false});
  for (const Time silence : {Time(1s), Time(3min), Time(2h)})
    EXPECT_THAT(simulator::score_live(capture, {silence, 16}, true).added_violations, IsEmpty());
}

TEST(ResponseTimes, CondensingKeepsThreeDigits) {
  ResponseTimes times;
  for (int i = 1; i <= 100'000; ++i) {
    times.add(i * 10us + 1ns);
    times.condense();
  }
  times.sort();
  EXPECT_LT(times.all().size(), 20'000U);
  EXPECT_EQ(times.percentile(50), 501ms);
  EXPECT_EQ(times.percentile(100), 1s + 1ns);
  EXPECT_EQ(times.count_up_to(200ms), 19'999U);
}

}  // namespace
}  // namespace gmm::test::live_analysis
