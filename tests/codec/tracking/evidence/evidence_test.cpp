// What the capture proves: which doubts make a note of a violation.
#include <gmock/gmock.h>

#include "events.h"

namespace gmm::test::evidence {
namespace {

using testing::EndsWith;

Finding only_finding(const Player& player, std::uint32_t frame) {
  const MessageReport report = player.frame(frame);
  if (report.findings.size() != 1) throw std::runtime_error("not one finding");
  return report.findings[0];
}

Edit signed_with(std::uint32_t value) {
  return [=](Message& message) {
    (message.type == Type::update_request ? message.old_ptmsi_signature : message.new_ptmsi_signature) =
        PtmsiSignature{value};
  };
}

TEST(Evidence, AGapInNuMakesANoteThatGivesItsReason) {
  const Events events = {request(), down(tlli, identity_request(MobileIdentity::imei)).lost(),
                         down(tlli, identity_request(MobileIdentity::imeisv)),
                         up(tlli, identity_response(imei()))};
  const Finding doubted = only_finding(Player().play(events), 4);
  EXPECT_EQ(doubted.kind(), Kind::note);
  EXPECT_EQ(doubted.excuse.doubt, Doubt::loss);
  EXPECT_THAT(doubted.sentence().c_str(), EndsWith("Not proven: one downlink frame is missing."));
  EXPECT_EQ(only_finding(Player(Link::gb, true).play(events), 4).kind(), Kind::violation);
}

TEST(Evidence, TheNextFrameCanProveThatNoRetransmissionWasMissed) {
  const Events start = {request(), down(tlli, authentication_request(1))};
  const Event response = up(tlli, authentication_response(2)).after(7s);
  const Event accept = down(tlli, attach_accept(one));
  Player player;
  EXPECT_EQ(only_finding(player.play(start + Events{response}), 3).kind(), Kind::note);
  EXPECT_EQ(only_finding(player.play({accept}), 3).kind(), Kind::violation);

  const Events missed = {down(tlli, authentication_request(2)).lost(), response, accept};
  EXPECT_EQ(only_finding(Player().play(start + missed), 4).kind(), Kind::note);
  const Events swapped = {response, down(tlli, authentication_request(2)), accept};
  EXPECT_EQ(only_finding(Player().play(start + swapped), 3).kind(), Kind::note);
}

TEST(Evidence, ALateCopyShowsThatTimesProveNothing) {
  const Events answered_wrongly = {down(tlli, authentication_request(1)),
                                   up(tlli, authentication_response(2))};
  EXPECT_EQ(Player().play(Events{request(), request().copied()} + answered_wrongly).violations(),
            "reference_not_echoed ");
  EXPECT_EQ(Player().play(Events{request(), request().copied().after(2s)} + answered_wrongly).violations(),
            "");
}

TEST(Evidence, AStayOnAnotherCellExcusesAnotherSignature) {
  const Events start = attached(signed_with(1));
  const Event claim = up(one, update_from(one, UpdateType::normal, signed_with(2))).after(10s);
  EXPECT_EQ(Player().play(start + Events{claim}).violations(), "signature_not_as_given ");
  const Events unseen = {up(one, update_from(one, UpdateType::normal, signed_with(1))).lost(),
                         down(one, update_accept({}, signed_with(2))).lost()};
  EXPECT_EQ(Player().play(start + unseen + Events{claim}).violations(), "");
}

TEST(Evidence, AReallocationKeepsTheSignature) {
  const Events start = attached(signed_with(1)) + Events{down(one, reallocation_command(two)),
                                                         up(two, bare(Type::reallocation_complete))};
  const auto violations = [&](std::uint32_t signature) {
    return Player()
        .play(start + Events{up(two, update_from(two, UpdateType::normal, signed_with(signature)))})
        .violations();
  };
  EXPECT_EQ(violations(1), "");
  EXPECT_EQ(violations(2), "signature_not_as_given ");
}

TEST(Evidence, AConfirmedReallocationBindsAfterAnAcceptThatNeededNoComplete) {
  const Events events =
      attached() + Events{up(one, update_from(one)), down(one, update_accept()),
                          down(one, reallocation_command(two)), up(two, bare(Type::reallocation_complete)),
                          up(two, update_from(one))};
  EXPECT_EQ(Player().play(events).violations(), "ptmsi_not_as_given ");
}

TEST(Evidence, AnMsWhoseRequestCrossedTheAcceptMayIgnoreTheSecond) {
  const Event asks = up(foreign(one), attach_request(ptmsi(one)));
  const Events events = {asks, down(foreign(one), attach_accept({}, signed_with(1))), asks,
                         down(foreign(one), attach_accept({}, signed_with(2))),
                         up(one, update_from(one, UpdateType::normal, signed_with(1)))};
  EXPECT_EQ(Player().play(events).violations(), "");
}

TEST(Evidence, TheCauseOfADetachDoesNotBindAnMsWhoseOwnDetachHasTimedOut) {
  const Event order = down(one, network_detach(DetachType::reattach_not_required, 7));
  const Events rest = {up(one, detach_accept(uplink)),
                       up(foreign(one), attach_request(ptmsi(one))).after(5s)};
  const Events crossing = attached() + Events{up(one, ms_detach(false)), order} + rest;
  EXPECT_THAT(Player(Link::gb, true).play(crossing).violations(),
              testing::HasSubstr("deleted_identity_used"));
  const Events late = attached() + Events{up(one, ms_detach(false)), order.after(100s)} + rest;
  EXPECT_EQ(Player(Link::gb, true).play(late).violations(), "answer_missing ");
}

TEST(Evidence, AnAttachAfterALongSilenceMayFollowAStayElsewhereWhateverItsNumber) {
  const Events start = attached() + Events(5, status_of_ms());
  const Event again = up(one, attach_request(ptmsi(two)));
  EXPECT_EQ(Player().play(start + Events{again}).violations(), "ptmsi_not_as_given ");
  EXPECT_EQ(Player().play(start + Events{again.after(110s)}).violations(), "");
}

TEST(Evidence, AnAnswerMayBeToARequestThatWasLostAFewFramesBefore) {
  const Events later = {down(tlli, bare(Type::information)), down(tlli, authentication_request(2)),
                        up(tlli, authentication_response(1))};
  const Event first = down(tlli, authentication_request(1));
  EXPECT_EQ(Player().play(Events{request(), first.lost()} + later).violations(), "");
  EXPECT_EQ(Player().play(Events{request()} + later).violations(), "reference_not_echoed ");
}

TEST(Evidence, TheNetworkMayCountItsTransmissionsAnewAfterAnyFrameOfTheMs) {
  const Event order = down(one, network_detach(DetachType::imsi_after_vlr_failure)).after(6s);
  const Events five(5, order);
  EXPECT_EQ(Player(Link::gb, true).play(attached() + Events{order} + five).violations(),
            "too_many_retransmissions ");
  EXPECT_EQ(Player(Link::gb, true).play(attached() + Events{order, status_of_ms()} + five).violations(), "");
}

TEST(Evidence, SilenceIsProvenWhenTheLastTimerHasRunOut) {
  const Events five(5, down(one, identity_request(MobileIdentity::imei)).after(6s));
  const auto last = static_cast<std::uint32_t>(attached().size() + five.size());
  const auto findings_after = [&](Time wait, const Events& then) {
    return Player(Link::gb, true).play(attached() + five).wait(wait).play(then).frame(last).findings.size();
  };
  EXPECT_EQ(findings_after(5900ms, {}), 0U);
  EXPECT_EQ(findings_after(6100ms, {}), 1U);
  EXPECT_EQ(findings_after(5s, {up(one, identity_response(imei()))}), 0U);
}

TEST(Evidence, AnOldPtmsiAfterALongSilenceMayComeFromAPowerCut) {
  const Events replaced =
      attached() + Events{down(one, reallocation_command(two)), up(two, bare(Type::reallocation_complete))};
  const Event old = up(one, update_from(one));
  EXPECT_EQ(Player().play(replaced + Events{old.after(20s)}).violations(), "ptmsi_not_as_given ");
  EXPECT_EQ(Player().play(replaced + Events{old.after(10min)}).violations(), "");
}

TEST(Evidence, AMissingPeriodicUpdateShowsAStayElsewhere) {
  const auto give = [](Message& accept) {
    accept.new_ptmsi_signature = PtmsiSignature{5};
    accept.t3312 = GprsTimer{1, 10};
  };
  const Events start = attached(give) + Events(5, status_of_ms());
  const Event update = up(one, update_from(one, UpdateType::normal, signed_with(6)));
  EXPECT_EQ(Player().play(start + Events{update.after(9min)}).violations(), "signature_not_as_given ");
  EXPECT_EQ(Player().play(start + Events{update.after(15min)}).violations(), "");
}

TEST(Evidence, AFailureMayBeMeantForTheChallengeBefore) {
  const auto challenge = [](std::uint8_t reference) {
    return down(tlli, authentication_request(reference, 0,
                                             [=](Message& asked) { asked.rand->octets[0] = reference; }));
  };
  const Event failure =
      up(tlli, bare(Type::authentication_failure, [](Message& answer) { answer.cause = GmmCause{20}; }));
  const Events crossing = {request(), challenge(1), challenge(2), failure, challenge(3)};
  EXPECT_EQ(Player(Link::gb, true).play(crossing + Events{up(tlli, authentication_response(2))}).violations(),
            "");
  EXPECT_EQ(Player(Link::gb, true).play(crossing + Events{up(tlli, authentication_response(4))}).violations(),
            "reference_not_echoed ");
}

/// Another phone's attach, in which N(U) shows that the probe misses frames.
Events with_a_loss() {
  constexpr std::uint32_t other = tlli + 1;
  const Event question = down(other, identity_request(MobileIdentity::imei));
  return {up(other, attach_request(imsi(2))), question, question.after(6s).lost(), question.after(6s)};
}

TEST(Evidence, ALossyProbeMayMissARejectAndTheAttachThatFollowsIt) {
  const Events exchange = {up(foreign(one), update_from(one)), down(foreign(one), attach_accept(two))};
  EXPECT_EQ(Player().play(exchange).violations(), "accept_of_other_procedure ");
  EXPECT_EQ(Player().play(with_a_loss() + exchange).violations(), "");
}

TEST(Evidence, OnALinkThatLosesFramesOnlyTheNextFrameProvesAWrongAnswer) {
  const Events exchange = {request(), down(tlli, identity_request(MobileIdentity::imei)),
                           up(tlli, identity_response(imsi()))};
  EXPECT_EQ(Player().play(exchange).violations(), "identity_not_as_requested ");
  Player lossy;
  EXPECT_EQ(lossy.play(with_a_loss() + exchange).violations(), "");
  lossy.play({down(tlli, attach_accept(one))});
  EXPECT_EQ(only_finding(lossy, 7).kind(), Kind::violation);
}

TEST(Evidence, WhatOneLinkShowsAboutLossOrClocksCountsForThatLinkAlone) {
  const std::uint32_t own = tlli + 2;
  const Events wrong_answer = {up(own, attach_request(imsi(3))),
                               down(own, identity_request(MobileIdentity::imei)),
                               up(own, identity_response(imsi(3)))};
  const Events with_a_late_copy = {request(), request().copied().after(2500ms)};
  for (const Events& flaw : {with_a_loss(), with_a_late_copy}) {
    const auto violations_on = [&](std::uint64_t leg) {
      Player player;
      player.play(flaw).sighting.leg = leg;
      return player.play(wrong_answer).violations();
    };
    EXPECT_EQ(violations_on(0), "");
    EXPECT_EQ(violations_on(1), "identity_not_as_requested ");
  }
}

TEST(Evidence, ALateProbeMayBringTheLastFrameFromBeforeANewStart) {
  // Each run has three uplink frames before the update.
  const Events both_runs =
      attached() + Events{up(one, ms_detach(true)),
                          up(foreign(one), attach_request(ptmsi(one))).after(20s).restarted(),
                          down(foreign(one), attach_accept(two)), up(two, bare(Type::attach_complete)),
                          up(two, status_of_ms().octets)};
  const Event update = up(two, update_from(one));
  EXPECT_EQ(Player().play(both_runs + Events{update}).violations(), "ptmsi_not_as_given ");
  EXPECT_EQ(Player().play(both_runs + Events{both_runs.back().copied().after(2500ms), update}).violations(),
            "");
}

TEST(Evidence, ALateFrameMayBeFromBeforeANewStartThatOnlyTheImsiRevealed) {
  const std::uint32_t unknown = 0xc0000777;
  const Events both_runs =
      attached() + Events{up(one, ms_detach(true)),
                          up(foreign(unknown), attach_request(ptmsi(unknown))).after(20s).restarted(),
                          down(foreign(unknown), identity_request(MobileIdentity::imsi)),
                          up(foreign(unknown), identity_response(imsi())),
                          down(foreign(unknown), attach_accept(two)),
                          up(two, bare(Type::attach_complete))};
  const Event update = up(two, update_from(one));
  EXPECT_EQ(Player().play(both_runs + Events{update}).violations(), "ptmsi_not_as_given ");
  EXPECT_EQ(Player().play(both_runs + Events{both_runs.back().copied().after(2500ms), update}).violations(),
            "");
}

TEST(Evidence, AnAcceptWithoutAPtmsiMayAnswerALaterRequestThanTheOneSeen) {
  const Event asked = up(one, update_from(one));
  const Events unseen = {down(one, update_accept(two)).lost(), up(two, bare(Type::update_complete)).lost(),
                         up(two, update_from(two)).lost()};
  const Events rest = {down(two, authentication_request(1)), up(two, authentication_response(1)),
                       down(two, update_accept({})), up(two, update_from(two))};
  EXPECT_EQ(Player(Link::iu).play(Events{asked} + unseen + rest).violations(), "");
  EXPECT_EQ(Player(Link::iu).play(Events{asked} + rest).violations(), "ptmsi_not_as_given ");
}

TEST(Evidence, KeepingItsPtmsiDoesNotShowThatAnAcceptWithoutOneArrived) {
  const Events events =
      attached(signed_with(1)) +
      Events{up(one, update_from(one, UpdateType::normal, signed_with(1))),
             down(one, reallocation_command(two)), down(one, bare(Type::information)).lost(),
             down(one, update_accept({}, signed_with(2))),
             up(one, update_from(one, UpdateType::normal, signed_with(1))).after(15s)};
  EXPECT_EQ(Player().play(events).violations(), "");
}

TEST(Evidence, OnIuOnlyTheNextChunkShowsAReallocationWhoseCompleteWasLostOnTheAir) {
  const Events start =
      Events{down(tlli, bare(Type::information)).lost(), down(tlli, bare(Type::information))} + attached();
  const Events rest = {up(two, update_from(two)).after(7s), down(two, update_accept({}))};
  const auto kind_after = [&](const Events& between) {
    Player player(Link::iu);
    player.play(start + between + rest);
    EXPECT_EQ(player.violations(), "");
    return only_finding(player, player.sighting.frame - 1).kind();
  };
  EXPECT_EQ(kind_after({down(one, reallocation_command(two)).lost()}), Kind::note);
  EXPECT_EQ(kind_after({}), Kind::violation);
}

TEST(Evidence, WhereClocksDifferARequestMayBeOlderThanTheGrantJustBeforeIt) {
  const auto violations = [](const Events& start, std::chrono::milliseconds delay) {
    return Player()
        .play(start + Events{down(one, reallocation_command(two)).after(20s),
                             up(two, bare(Type::reallocation_complete)),
                             up(two, update_from(one)).after(delay)})
        .violations();
  };
  EXPECT_EQ(violations(attached(), 200ms), "ptmsi_not_as_given ");
  EXPECT_EQ(violations(attached_through_two_probes(), 200ms), "");
}

TEST(Evidence, ARequestMayCrossAnAcceptThatFollowsAGap) {
  const std::uint32_t link = foreign(one);
  const Event asked = up(link, update_from(one, UpdateType::normal, signed_with(1)));
  // The MS takes the first accept after it has asked again, and misses the second.
  const Events events = {asked,
                         down(link, bare(Type::information)).lost(),
                         down(link, update_accept({}, signed_with(2))),
                         asked,
                         down(one, update_accept(two, signed_with(3))),
                         down(one, update_accept(two, signed_with(3))).after(6s),
                         up(one, update_from(one, UpdateType::normal, signed_with(2))).after(5s)};
  EXPECT_EQ(Player().play(attached(signed_with(1)) + events).violations(), "");
}

TEST(Evidence, AnotherImsiOnAFormerTlliTakesNothingFromItsFormerUser) {
  Player player;
  player.play(attached() + Events{up(foreign(one), update_from(one)).after(10min),
                                  down(foreign(one), update_accept(two))});
  player.sighting.imsi = imsi(2).digits;
  EXPECT_EQ(player.play({down(one, identity_request(MobileIdentity::imei)).after(15s)}).subscribers(),
            "AAAAAB");
}

TEST(Evidence, ADetachAcceptDoesNotSayWhichOfTwoRequestsArrived) {
  const Events rest = {down(one, network_detach(2, 7)), up(one, detach_accept(uplink)),
                       up(one, update_from(one))};
  EXPECT_THAT(Player().play(attached() + rest).violations(), testing::HasSubstr("deleted_identity_used"));
  EXPECT_EQ(Player().play(attached() + Events{down(one, network_detach(3))} + rest).violations(), "");
}

TEST(Evidence, ARunBeginsAgainOnceNoAnswerToAMissingFrameCanStillCome) {
  const auto kind_after = [](std::chrono::milliseconds pause) {
    const Event information = down(one, bare(Type::information));
    Player player;
    player.play(attached() + Events{information.lost(), information, status_of_ms().after(pause),
                                    down(one, identity_request(MobileIdentity::imei)),
                                    up(one, identity_response(imsi())), information});
    return only_finding(player, 8).kind();
  };
  EXPECT_EQ(kind_after(1s), Kind::note);
  EXPECT_EQ(kind_after(20s), Kind::violation);
}

}  // namespace
}  // namespace gmm::test::evidence
