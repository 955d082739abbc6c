// The outcome of a procedure whose answer is missing or out of order.
#include <gmock/gmock.h>

#include "events.h"

namespace gmm::test::evidence {
namespace {

TEST(Outcomes, AnAcceptMayComeBeforeARequestThatFollowsAGap) {
  Player player;
  player.play(attached_through_two_probes() +
              Events{status_of_ms().lost(), down(one, update_accept(two)).after(1min),
                     up(one, update_from(one)), up(two, bare(Type::update_complete))});
  EXPECT_EQ(player.outcomes(), "attach:accepted routing_area_update:accepted");
  EXPECT_EQ(player.subscribers(), "AAAAAAA");
}

TEST(Outcomes, ARequestThatASlowProbeBringsAfterItsAnswerIsNotUnanswered) {
  const auto outcomes = [](const Event& before) {
    return Player()
        .play(attached_through_two_probes() +
              Events{before, down(one, identity_request(MobileIdentity::imei)).after(2500ms),
                     status_of_ms().after(1min)})
        .outcomes();
  };
  EXPECT_EQ(outcomes(up(one, identity_response(imei()))), "attach:accepted identification:unseen");
  EXPECT_EQ(outcomes(status_of_ms()), "attach:accepted identification:unanswered");
}

TEST(Outcomes, AResponseToALostRetransmissionLeavesNoChallengeUnanswered) {
  const Events events = attached() + Events{down(one, authentication_request(1)),
                                            down(one, authentication_request(2)).after(6s).lost(),
                                            up(one, authentication_response(2)), status_of_ms().after(1min)};
  EXPECT_EQ(Player().play(events).outcomes(), "attach:accepted authentication:unseen");
}

// 4.7.8.2: it answers either a request that the capture lacks, or wrongly this one.
TEST(Outcomes, AResponseWithAnotherIdentityLeavesNoRequestUnanswered) {
  const auto outcomes = [](const Events& between) {
    return Player()
        .play(attached() + Events{down(one, identity_request(MobileIdentity::imsi))} + between +
              Events{status_of_ms().after(1min)})
        .outcomes();
  };
  const Event lost_request = down(one, identity_request(MobileIdentity::imei)).after(6s).lost();
  EXPECT_EQ(outcomes({lost_request, up(one, identity_response(imei()))}),
            "attach:accepted identification:unseen");
  EXPECT_EQ(outcomes({lost_request}), "attach:accepted identification:unanswered");
}

TEST(Outcomes, UnansweredNeedsEvidence) {
  const auto outcome = [](const Events& events) {
    Player player;
    player.play(events).tracker.advance(player.sighting.time + 1h);
    return player.outcomes();
  };
  EXPECT_EQ(outcome({request()}), "attach:unseen");
  EXPECT_EQ(outcome(Events{request()} + Events(4, request().after(15s))), "attach:unanswered");
  Event ciphered = down(tlli, attach_accept(one));
  ciphered.what = Event::What::ciphered;
  EXPECT_EQ(outcome({request(), ciphered}), "attach:unseen");
}

TEST(Outcomes, AnAcceptWhoseCompleteNeverComesIsIncomplete) {
  const Event accept = down(tlli, attach_accept(one));
  Player player;
  player.play(Events{request(), accept} + Events(4, accept.after(6s)));
  player.tracker.advance(player.sighting.time + 1min);
  EXPECT_EQ(player.outcomes(), "attach:incomplete");

  Player missed;
  missed.play({request(), accept, up(one, bare(Type::attach_complete)).lost()});
  missed.tracker.advance(missed.sighting.time + 1min);
  EXPECT_EQ(missed.outcomes(), "attach:accepted");
}

TEST(Outcomes, AFailedAuthenticationFailsItsAttachAndKeepsItsCause) {
  Player player;
  player.play({request(), down(tlli, authentication_request(1)),
               up(tlli, reject(Type::authentication_failure, 20)),
               down(tlli, bare(Type::authentication_reject))});
  EXPECT_EQ(player.outcomes(), "attach:rejected authentication:rejected");
  EXPECT_EQ(player.tracker.procedure(1).cause, 20);
  EXPECT_EQ(player.tracker.procedure(2).cause, 20);
}

// 4.7.2.12
TEST(Outcomes, TimersRunThreeTimesAsLongInExtendedCoverage) {
  for (const bool extended : {false, true}) {
    Player player(Link::gb, true);
    player.sighting.extended_coverage = extended;
    player.play({request()}).tracker.advance(player.sighting.time + 40s);
    EXPECT_EQ(player.outcomes(), extended ? "attach:open" : "attach:unanswered");
  }
}

}  // namespace
}  // namespace gmm::test::evidence
