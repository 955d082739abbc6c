#include <gtest/gtest.h>

#include "support/player.h"

namespace gmm::test::subscribers {
namespace {

using Link = Sighting::Link;
using Type = MessageType;
constexpr std::uint32_t tlli = random_tlli;
constexpr std::uint32_t one = first_ptmsi;
constexpr std::uint32_t two = second_ptmsi;
enum Sccp : std::uint8_t { request = 1, confirm = 2, released = 4, data = 6 };

Events identified(std::uint32_t link, std::uint32_t number) {
  return {down(link, identity_request(MobileIdentity::imsi)), up(link, identity_response(imsi(number)))};
}

Edit from_area(std::uint16_t lac) {
  return [=](Message& message) { message.old_rai = area(lac); };
}

TEST(Subscribers, AreFollowedFromRandomToLocalToForeignTlli) {
  Player player;
  player.play(attached() + Events{up(foreign(one), update_request()).in_area(2),
                                  down(foreign(one), update_accept(two)),
                                  up(two, bare(Type::update_complete)).in_area(2)});
  EXPECT_EQ(player.subscribers(), "AAAAAA");
  EXPECT_EQ(player.frame(6).imsi, "001010000000001");
}

TEST(Subscribers, GetTheirImsiAndImeiInHindsight) {
  Player player;
  player.play(Events{up(foreign(one), attach_request(ptmsi(one)))} + identified(foreign(one), 7) +
              Events{up(foreign(one), identity_response(imeisv()))});
  EXPECT_EQ(player.frame(1).imsi, "001010000000007");
  EXPECT_EQ(player.frame(1).imei, "00440000000012");
}

TEST(Subscribers, AreJoinedByTheirImsi) {
  EXPECT_EQ(Player()
                .play(attached() + Events{up(foreign(two), attach_request(ptmsi(two), from_area(5)))} +
                      identified(foreign(two), 1))
                .subscribers(),
            "AAAAAA");
}

TEST(Subscribers, AreNotMergedByAReusedRandomTlli) {
  EXPECT_EQ(Player()
                .play(attached() + Events{up(tlli, attach_request(imsi(2))), down(tlli, attach_accept(two))})
                .subscribers(),
            "AAABB");
  EXPECT_EQ(Player().play(attached() + Events{down(tlli, identity_request(2)).after(60s)}).subscribers(),
            "AAAB");
}

TEST(Subscribers, AreNotMergedByTheSamePtmsiFromAnotherArea) {
  const Events stranger = {up(foreign(one), update_request(UpdateType::normal, from_area(2))),
                           down(foreign(one), reject(Type::update_reject, 9))};
  EXPECT_EQ(Player().play(attached() + stranger + Events{up(one, ms_detach())}).subscribers(), "AAABBA");
}

TEST(Subscribers, StayOneWhenTheyCountOnWithTheirLocalTlliInAnotherArea) {
  EXPECT_EQ(Player().play(attached() + Events{up(one, ms_detach()).in_area(2)}).subscribers(), "AAAA");
}

TEST(Subscribers, AreNotMergedByTheSameTlliInAnotherArea) {
  Player player;
  player.play(attached());
  player.sighting.bvci = 3;
  player.play(
      {up(one, update_request(UpdateType::periodic, from_area(2))).in_area(2), down(one, update_accept())});
  player.sighting.bvci = 2;
  EXPECT_EQ(player.play({down(one, bare(Type::information))}).subscribers(), "AAABBA");
}

TEST(Subscribers, AreNotMergedByAPtmsiThatWasReplacedOrGivenAgain) {
  const Events replaced =
      attached() + Events{down(one, reallocation_command(two)), up(two, bare(Type::reallocation_complete))};
  EXPECT_EQ(Player()
                .play(replaced + Events{up(foreign(one), attach_request(ptmsi(one))).restarted()})
                .subscribers(),
            "AAAAAB");
  const Events given_again = {up(tlli + 1, attach_request(imsi(2))), down(tlli + 1, attach_accept(one)),
                              up(one, bare(Type::attach_complete)), up(one, update_request())};
  EXPECT_EQ(Player().play(attached() + Events{up(one, ms_detach(true))} + given_again).subscribers(),
            "AAAABBBB");
}

TEST(Subscribers, ArePartedWhenTheImsiBeliesThePtmsi) {
  Player player;
  player.play(attached() + Events{up(one, ms_detach(true)), up(foreign(one), attach_request(ptmsi(one)))} +
              identified(foreign(one), 2) + Events{down(foreign(one), attach_accept(two))});
  EXPECT_EQ(player.subscribers(), "AAAABBBB");
  EXPECT_EQ(player.frame(8).response_to, 5U);
  EXPECT_EQ(player.frame(1).imsi, "001010000000001");
}

Event attach_with(std::uint32_t own, std::uint32_t signature) {
  return up(foreign(own), attach_request(ptmsi(own), [=](Message& request) {
              request.old_ptmsi_signature = PtmsiSignature{signature};
            }));
}

Event update_with(std::uint32_t own, std::uint32_t signature) {
  return up(foreign(own), update_from(own, UpdateType::normal, [=](Message& request) {
              request.old_ptmsi_signature = PtmsiSignature{signature};
            }));
}

Events attached_with_signature(std::uint32_t signature) {
  return attached([=](Message& accept) { accept.new_ptmsi_signature = PtmsiSignature{signature}; });
}

/// Plays each event with the N(U) beside it.
Player& play_numbered(Player& player, std::initializer_list<std::pair<std::uint16_t, Event>> events) {
  for (const auto& [number, event] : events) {
    player.sighting.llc_sequence = number;
    player.play({event.copied()});
  }
  return player;
}

TEST(Subscribers, OnOneForeignTlliAreToldApartByTheirNumbers) {
  const std::uint32_t shared = foreign(one);
  Player player;
  play_numbered(player, {{20, update_with(one, 5)},
                         {30, down(shared, authentication_request(1))},
                         {0, attach_with(one, 7)},
                         {0, down(shared, identity_request(MobileIdentity::imsi))},
                         {21, up(shared, authentication_response(1))},
                         {1, up(shared, identity_response(imsi(2)))}});
  EXPECT_EQ(player.subscribers(), "AABBAB");
  EXPECT_EQ(player.frame(1).imsi, "");
}

TEST(Subscribers, OnOneForeignTlliGetNoFrameThatFitsBoth) {
  const std::uint32_t shared = foreign(one);
  Player player;
  play_numbered(
      player,
      {{0, update_with(one, 5)}, {0, attach_with(one, 7)}, {1, up(shared, identity_response(imsi(2)))}});
  EXPECT_EQ(player.subscribers(), "ABC");
}

TEST(Subscribers, StayWholeWhenOnePhoneStartsAgainOnItsForeignTlli) {
  const std::uint32_t own = foreign(one);
  Player player;
  play_numbered(player, {{0, up(own, update_from(one))},
                         {0, up(own, attach_request(ptmsi(one)))},
                         {1, down(own, identity_request(MobileIdentity::imsi))},
                         {1, up(own, identity_response(imsi(1)))}});
  EXPECT_EQ(player.frame(2).imsi, "001010000000001");
  EXPECT_EQ(player.frame(4).response_to, 3U);
}

TEST(Subscribers, AreNotJoinedByAnUnpromptedMessageJustBeforeARequest) {
  EXPECT_EQ(Player().play({down(foreign(one), bare(Type::information)), attach_with(one, 7)}).subscribers(),
            "AB");
  EXPECT_EQ(Player()
                .play({down(foreign(one), identity_request(MobileIdentity::imsi)), attach_with(one, 7)})
                .subscribers(),
            "AA");
}

TEST(Subscribers, AreNotJoinedByALowNumberAgainstBothPtmsiAndSignature) {
  const Events replaced = attached_with_signature(5) + Events{down(one, reallocation_command(two)),
                                                              up(two, bare(Type::reallocation_complete))};
  EXPECT_EQ(Player().play(replaced + Events{attach_with(one, 7)}).subscribers(), "AAAAAB");
  EXPECT_EQ(Player().play(replaced + Events{attach_with(one, 5)}).subscribers(), "AAAAAA");
}

TEST(Subscribers, AreNotJoinedByAnotherSignatureThanTheOneThatADetachUsedUp) {
  const Events left = attached_with_signature(5) + Events{up(one, ms_detach(true))};
  EXPECT_EQ(Player().play(left + Events{attach_with(one, 7).restarted()}).subscribers(), "AAAAB");
  EXPECT_EQ(Player().play(left + Events{attach_with(one, 5).restarted()}).subscribers(), "AAAAA");
}

TEST(Subscribers, KeepTheirDetachThoughItNamesAStalePtmsi) {
  const OctetString power_off = bare(Type::detach_request, [](Message& detach) {
    detach.detach_type = DetachType{DetachType::gprs, 1};
    detach.ptmsi = ptmsi(one);
  });
  Player player;
  player.play(attached_with_signature(5) + Events{attach_with(one, 7).after(20s).restarted()} +
              identified(foreign(one), 2) + Events{up(foreign(one), power_off)});
  EXPECT_EQ(player.subscribers(), "AAABBBB");
}

TEST(Subscribers, AreNotJoinedByAnAcceptInALogThatMayLackTheIdentification) {
  Player player;
  player.play(attached_with_signature(5)).sighting = {.frame = 3, .time = 1060s, .link = Link::phone_log};
  EXPECT_EQ(player.play({attach_with(one, 7), down(0, attach_accept(two))}).subscribers(), "AAABB");
}

TEST(Subscribers, OnIuFollowBothReferencesAndNoStaleOne) {
  Player player(Link::iu);
  player.signal(uplink, request, 1, {});
  player.play({up(0, attach_request(imsi(1)))});
  player.signal(downlink, confirm, 2, 1);
  // The second connection has the same two numbers, the other way round.
  player.signal(uplink, request, 2, {});
  player.play({up(0, attach_request(imsi(2)))});
  player.signal(downlink, confirm, 1, 2);
  player.signal(downlink, data, {}, 1);
  player.play({down(0, attach_accept(one))});
  player.signal(uplink, data, {}, 1);
  player.play({up(0, identity_response(imei()))});
  player.signal(downlink, released, 2, 1);
  player.signal(downlink, data, {}, 1);
  player.play({down(0, identity_request(2))});
  // Without a release, a new request still ends the old connection.
  player.signal(uplink, request, 2, {});
  EXPECT_EQ(player.play({up(0, service_request(one))}).subscribers(), "ABABCA");
}

TEST(Subscribers, OfALogAreOnePhoneUntilItsSimChanges) {
  EXPECT_EQ(
      Player(Link::phone_log)
          .play(attached() + Events{up(0, update_from(two, 0, from_area(9))), up(0, attach_request(imsi(2)))})
          .subscribers(),
      "AAAAB");
}

TEST(Subscribers, NumbersThatFitTwoPhonesProveNothingAboutEither) {
  const Event stale = attach_with(one, 7);
  Player player;
  play_numbered(player, {{0, stale},
                         {0, down(stale.tlli, identity_request(MobileIdentity::imsi))},
                         {1, up(stale.tlli, identity_response(imsi(2)))},
                         {0, attached_with_signature(5)[0]},
                         {0, attached_with_signature(5)[1]},
                         {1, attached_with_signature(5)[2]},
                         {2, stale.after(15s)}});
  EXPECT_EQ(player.violations(), "");
}

TEST(Subscribers, OfALogStayOneAcrossAPowerOff) {
  const Events again = {up(0, ms_detach(true)), up(0, attach_request(ptmsi(one), from_area(9))).after(1min)};
  EXPECT_EQ(Player(Link::phone_log).play(attached() + again + again).subscribers(), "AAAAAAA");
  const Events other_sim = {up(0, ms_detach(true)), up(0, attach_request(ptmsi(two))).after(1min)};
  EXPECT_EQ(Player(Link::phone_log).play(attached() + other_sim).subscribers(), "AAAAB");
}

TEST(IuRoles, NeedAnInitialMessageAndTrafficBothWays) {
  IuRoles roles;
  EXPECT_EQ(roles.observe({.from = 1, .to = 2, .ranap_procedure = 20}).direction, Direction::unknown);
  EXPECT_EQ(roles.observe({.from = 1, .to = 2, .ranap_procedure = 19}).direction, uplink);
  EXPECT_EQ(roles.observe({.from = 1, .to = 2, .ranap_procedure = 20}).direction, Direction::unknown);
  EXPECT_EQ(roles.observe({.from = 2, .to = 1, .ranap_procedure = 20}).direction, downlink);
  EXPECT_EQ(roles.observe({.from = 1, .to = 2, .ranap_procedure = 20}).direction, uplink);
}

}  // namespace
}  // namespace gmm::test::subscribers
