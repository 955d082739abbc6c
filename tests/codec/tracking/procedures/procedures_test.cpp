#include <gtest/gtest.h>

#include "support/player.h"

namespace gmm::test::procedures {
namespace {

using Link = Sighting::Link;
using Type = MessageType;
constexpr std::uint32_t tlli = random_tlli;
constexpr std::uint32_t one = first_ptmsi;
constexpr std::uint32_t two = second_ptmsi;
enum Sccp : std::uint8_t { released = 4, data = 6 };

TEST(Procedures, LinkAnswersAndTimeThemFromTheFirstRequest) {
  const Event asked = up(tlli, attach_request(imsi()));
  const Event accept = down(tlli, attach_accept(one));
  Player player;
  player.play(
      {asked, asked.after(15s), accept.after(500ms), accept.after(6s), up(one, bare(Type::attach_complete))});
  EXPECT_EQ(player.outcomes(), "attach:accepted");
  EXPECT_EQ(player.frame(1).response_in, 3U);
  EXPECT_EQ(player.frame(2).retransmission_of, 1U);
  EXPECT_EQ(player.frame(3).response_to, 1U);
  EXPECT_EQ(player.frame(3).response_time, 15500ms);
  EXPECT_EQ(player.frame(4).retransmission_of, 3U);
  EXPECT_EQ(player.frame(4).response_time, std::nullopt);
  EXPECT_EQ(player.frame(5).response_to, 3U);
  EXPECT_EQ(player.frame(5).response_time, 6100ms);
}

TEST(Procedures, HaveEachOutcome) {
  const Event asked = up(tlli, attach_request(imsi()));
  Player waiting(Link::gb, true);
  EXPECT_EQ(waiting.play({asked}).outcomes(), "attach:open");
  waiting.tracker.advance(waiting.sighting.time + 16s);
  EXPECT_EQ(waiting.outcomes(), "attach:unanswered");

  Player rejected;
  EXPECT_EQ(rejected.play({asked, down(tlli, reject(Type::attach_reject, 7))}).outcomes(), "attach:rejected");
  EXPECT_EQ(rejected.tracker.procedure(1).cause, 7);
  EXPECT_EQ(rejected.tracker.procedure(1).area, area());
  EXPECT_EQ(Player().play({asked, up(tlli, ms_detach(true))}).outcomes(),
            "attach:aborted detach:no_answer_due");
  EXPECT_EQ(Player()
                .play({asked, down(tlli, authentication_request(1)),
                       up(tlli, reject(Type::authentication_failure, 20))})
                .outcomes(),
            "attach:open authentication:rejected");
  EXPECT_EQ(Player()
                .play({asked, down(tlli, authentication_request(1)), up(tlli, authentication_response(1)),
                       down(tlli, bare(Type::authentication_reject))})
                .outcomes(),
            "attach:rejected authentication:rejected");
  EXPECT_EQ(Player()
                .play({asked, down(tlli, authentication_request(1, 3)), up(tlli, authentication_response(1)),
                       asked.after(1h)})
                .outcomes(),
            "attach:unseen authentication:accepted attach:open");
}

TEST(Procedures, AServiceRequestEndsAsClause4_7_13_6Says) {
  const auto outcomes = [](const Events& events) {
    return Player(Link::iu).play(Events{up(0, service_request(one))} + events).outcomes();
  };
  EXPECT_EQ(outcomes({up(0, service_request(one))}), "service_request:open");
  EXPECT_EQ(outcomes({up(0, service_request(one, 1))}), "service_request:aborted service_request:open");
  EXPECT_EQ(outcomes({up(0, update_from(one))}), "service_request:aborted routing_area_update:open");
  EXPECT_EQ(outcomes({up(0, attach_request(ptmsi(one)))}), "service_request:aborted attach:open");
  Player secured(Link::iu);
  secured.play({up(0, service_request(one))}).signal(downlink, data, {}, 1, 6);
  EXPECT_EQ(secured.outcomes(), "service_request:unseen");
  secured.signal(downlink, data, {}, 1, 6, IuSignal::Outcome::successful);
  EXPECT_EQ(secured.outcomes(), "service_request:accepted");
  Player dropped(Link::iu);
  dropped.play({up(0, service_request(one))}).signal(downlink, released, 2, 1);
  EXPECT_EQ(dropped.outcomes(), "service_request:unanswered");
}

TEST(Procedures, CountOnceWhenSeenOnTwoLegs) {
  Player player;
  for (const Event& event : attached()) {
    for (const std::uint64_t leg : {1, 2}) {
      player.sighting.leg = leg;
      player.play({leg == 1 ? event : event.copied()});
    }
  }
  EXPECT_EQ(player.subscribers(), "AAAAAA");
  EXPECT_EQ(player.outcomes(), "attach:accepted");
  EXPECT_EQ(player.frame(4).duplicate_of, 3U);
  EXPECT_EQ(player.frame(4).retransmission_of, 0U);
}

TEST(Procedures, TakeAnAnswerThatALogPutFirst) {
  Player player(Link::phone_log);
  player.play({down(0, update_accept()), up(0, update_request())});
  EXPECT_EQ(player.outcomes(), "routing_area_update:accepted");
  EXPECT_EQ(player.frame(1).response_to, 2U);
  EXPECT_EQ(player.frame(1).response_time, 0s);
  EXPECT_EQ(player.tracker.procedure(1).response_time, std::nullopt);
}

TEST(State, IsWhatEachMessageLeaves) {
  Player player;
  player.play(attached() + Events{up(one, update_request()), down(one, reject(Type::update_reject, 13)),
                                  up(one, update_request()), down(one, reject(Type::update_reject, 9))});
  std::string states;
  for (std::uint32_t frame = 1; frame <= 7; ++frame)
    states.append(name_of(player.frame(frame).state))
        .append("/")
        .append(name_of(player.frame(frame).update_status)) += ' ';
  EXPECT_EQ(states,
            "registered_initiated/unknown registered/updated registered/updated "
            "routing_area_updating_initiated/updated registered/roaming_not_allowed "
            "routing_area_updating_initiated/roaming_not_allowed deregistered/not_updated ");
}

TEST(State, OfARequestDoesNotPassToARecordThatLacksTheRequest) {
  Player player;
  player.play(attached() + Events{up(one, ms_detach(false)),
                                  down(two, identity_request(MobileIdentity::imsi)),
                                  up(two, identity_response(imsi())),
                                  down(two, network_detach(DetachType::reattach_not_required, 7))});
  EXPECT_EQ(player.subscribers(), "AAAAAAA");
  EXPECT_EQ(player.frame(6).state, GmmState::unknown);
  EXPECT_EQ(player.frame(7).state, GmmState::deregistered);
}

TEST(State, AStatusExchangeDeactivatesWhatEitherSideLacks) {
  const auto status = [](std::uint8_t nsapis) {
    return [=](Message& message) { message.pdp_context_status = PdpContextStatus{{nsapis, 0}}; };
  };
  Player player;
  player.play(attached() + Events{up(one, update_request(0, status(0xe0))),
                                  down(one, update_accept({}, status(0x60))),
                                  up(one, update_request(0, status(0x20))), down(one, update_accept())});
  EXPECT_EQ(player.frame(5).deactivated_nsapis, 1 << 7);
  EXPECT_EQ(player.frame(7).deactivated_nsapis, 1 << 6);
}

}  // namespace
}  // namespace gmm::test::procedures
