// What the capture says against the arrival of a message, and which word about a phone counts.
#include <gmock/gmock.h>

#include "support/analysed.h"
#include "support/player.h"

namespace gmm::test::delivery {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using Type = MessageType;

constexpr std::uint32_t own = first_ptmsi;
const OctetString question = identity_request(MobileIdentity::imei);

/// The violations where a question has no answer, and this PDU follows it.
Words blame_after(Bytes pdu) {
  Analysed capture(trusted);
  capture.play(attached()).gb(downlink, own, question).ns(uplink, pdu).wait(20s);
  return capture.play({up(own, update_from(own)), down(own, update_accept())}).findings();
}

Packet reset_of(std::uint16_t bvci) {
  return Packet().u32(0).u8(0x22).add(cli::bssgp_element(4, Packet().u16(bvci))).add(octets_of("078108"));
}

TEST(Delivery, AFrameThatMeetsAResetOfItsCellMayBeLost) {
  EXPECT_THAT(blame_after(reset_of(2)), IsEmpty());
  EXPECT_THAT(blame_after(reset_of(0)), IsEmpty());
  EXPECT_THAT(blame_after(reset_of(7)), ElementsAre("4 repeat_missing", "8 answer_missing"));
}

TEST(Delivery, OnlyTheFrameThatComesBackWasNotDelivered) {
  const auto sent = [](std::uint16_t sequence) {
    return cli::ns_unitdata(downlink, {.tlli = own, .sequence = sequence}, question);
  };
  const auto number = static_cast<std::uint16_t>(std::ranges::count(attached(), downlink, &Event::direction));
  EXPECT_THAT(blame_after(ns_status(sent(number))), IsEmpty());
  EXPECT_THAT(blame_after(bssgp_status(sent(number))), IsEmpty());
  EXPECT_THAT(blame_after(bssgp_status(sent(number - 1))),
              ElementsAre("4 repeat_missing", "8 answer_missing"));
}

TEST(Delivery, AnMsThatWasOutOfContactMayHaveStartedLlcAgain) {
  const auto violations_after = [](std::uint32_t out_of_contact) {
    Analysed capture(trusted);
    capture.play(attached()).wait(20s).ns(uplink, cli::ns_radio_status({.tlli = out_of_contact})).wait(2s);
    capture.gb(uplink, own, update_from(own));
    return capture.ns(downlink, cli::ns_unitdata(downlink, {.tlli = own}, update_accept())).findings();
  };
  EXPECT_THAT(violations_after(own), IsEmpty());
  EXPECT_THAT(violations_after(second_ptmsi), ElementsAre("8 llc_numbers_restarted"));
}

TEST(Delivery, AResetOfRanapEndsTheConnectionsThatItNames) {
  using cli::information_element;
  const auto outcome_after = [](std::uint8_t code, std::uint8_t domain, std::uint32_t named) {
    const Packet item = information_element(78, Packet().u32(named));
    const Packet reset = cli::procedure(code, {information_element(3, Packet().u8(domain)),
                                               information_element(77, Packet().u8(0).u16(1).add(item))});
    const Packet first =
        cli::procedure(19, {information_element(16, cli::with_per_length(attach_request(imsi()))),
                            information_element(79, Packet().bits(5, 24))});
    Analysed capture(trusted);
    capture.iu(uplink, Signal::request, first).iu(downlink, Signal::confirm, {});
    capture.iu(downlink, Signal::data, ranap_direct_transfer(question));
    capture.frame({{LayerKind::sccp, sccp_unitdata(142, 142, reset)}, {LayerKind::ranap, reset}},
                  {cli::radio_address, 2905}, {cli::core_address, 2905});
    return capture.wait(20s).outcomes(ProcedureKind::identification).at(0);
  };
  const std::string reset = "unanswered in 4: A reset cut the link between the SGSN and the radio network.";
  EXPECT_EQ(outcome_after(9, 0x80, 0), reset);
  EXPECT_EQ(outcome_after(9, 0x00, 0), "unanswered");
  EXPECT_EQ(outcome_after(27, 0x80, 5), reset);
  EXPECT_EQ(outcome_after(27, 0x80, 6), "unanswered");
}

TEST(Delivery, AnAcceptIsIgnoredOnceTheMsHasTakenOneThatCrossedItsRequest) {
  const auto violations_after = [](std::chrono::milliseconds pause) {
    Events events = attached() + Events{up(own, update_from(own)).after(1min), down(own, update_accept()),
                                        up(foreign(own), update_from(own)).in_area(2).after(pause)};
    const Event accept =
        down(foreign(own), update_accept(second_ptmsi, [](Message& message) { message.new_rai = area(2); }))
            .in_area(2);
    for (int sent = 0; sent < 5; ++sent) events.push_back(accept.after(sent == 0 ? 100ms : 6s));
    return Analysed(trusted).play(events).wait(20s).findings();
  };
  EXPECT_THAT(violations_after(50ms), IsEmpty());
  EXPECT_THAT(violations_after(30s), ElementsAre("11 complete_missing"));
}

TEST(Delivery, ABarThatCrossesARequestOutweighsItsReject) {
  const Events crossing = {down(own, authentication_request(1)), up(own, authentication_response(1)),
                           down(own, bare(Type::authentication_reject)), up(own, update_from(own)),
                           down(own, reject(Type::update_reject, 10))};
  EXPECT_THAT(Analysed(trusted)
                  .play(attached() + crossing +
                        Events{up(random_tlli + 1, attach_request(imsi())).restarted().after(1h)})
                  .findings(),
              IsEmpty());
}

TEST(Delivery, ABarThatCrossesARequestOutweighsItsAccept) {
  const Event request = up(random_tlli, attach_request(imsi()));
  Events events = {request, down(random_tlli, authentication_request(1)),
                   up(random_tlli, authentication_response(1)),
                   down(random_tlli, bare(Type::authentication_reject)).after(14s), request.after(800ms)};
  for (int sent = 0; sent < 5; ++sent) events.push_back(down(random_tlli, attach_accept(own)).after(6s));
  EXPECT_THAT(Analysed(trusted).play(events).wait(20s).findings(), IsEmpty());
}

TEST(Delivery, AnMsThatWasRejectedIgnoresWhatFollowsAStrayAccept) {
  const auto violations_after = [](const Events& answers) {
    Events events = Events{up(random_tlli, attach_request(imsi()))} + answers;
    for (int sent = 0; sent < 5; ++sent) events.push_back(down(own, question).after(sent == 0 ? 20s : 6s));
    return Analysed(trusted).play(events).wait(20s).findings();
  };
  const Event accept = down(random_tlli, attach_accept(own));
  EXPECT_THAT(violations_after({down(random_tlli, reject(Type::attach_reject, 13)), accept}),
              Not(Contains(HasSubstr("answer_missing"))));
  EXPECT_THAT(violations_after({accept, up(own, bare(Type::attach_complete))}),
              Contains(HasSubstr("answer_missing")));
}

TEST(Delivery, AnMsThatWasRejectedOwesNoAttachAfterAStrayAccept) {
  const auto violations_after = [](const Events& answers) {
    const Events detach = {down(random_tlli, network_detach(DetachType::reattach_required)).after(10s),
                           up(random_tlli, bare(Type::detach_accept))};
    return Analysed(trusted)
        .play(Events{up(random_tlli, attach_request(imsi()))} + answers + detach)
        .wait(1min)
        .findings();
  };
  const Event accept = down(random_tlli, attach_accept(std::nullopt));
  EXPECT_THAT(violations_after({down(random_tlli, reject(Type::attach_reject, 13)), accept}),
              Not(Contains(HasSubstr("request_missing"))));
  EXPECT_THAT(violations_after({accept}), Contains(HasSubstr("request_missing")));
}

TEST(Delivery, InALogAChallengeMayHaveCrossedAnUpdate) {
  using Link = Sighting::Link;
  const Events challenge = {up(own, update_from(own)).after(1min), down(own, authentication_request(2))};
  for (const auto& [rule, answer] : {std::pair{"accept_after_failed_authentication",
                                               Events{up(own, reject(Type::authentication_failure, 20))}},
                                     {"accept_without_response", {}}}) {
    const Events before = attached() + challenge + answer;
    const auto violations_of = [&](Link link, std::chrono::milliseconds pause) {
      return Player(link, true).play(before + Events{down(own, update_accept()).after(pause)}).violations();
    };
    EXPECT_EQ(violations_of(Link::phone_log, 500ms), "");
    EXPECT_THAT(violations_of(Link::phone_log, 5500ms), HasSubstr(rule));
    EXPECT_THAT(violations_of(Link::gb, 500ms), HasSubstr(rule));
  }
}

TEST(Delivery, InALogAnUpdateDoesNotConfirmAPtmsiThatWasIgnored) {
  const Events update = {up(own, update_request()).after(1min), down(own, update_accept())};
  const Events ignored = {update[0], down(own, reallocation_command(second_ptmsi)), update[1]};
  const Event attach = up(own, attach_request(ptmsi(own))).after(1min);
  EXPECT_EQ(Player(Sighting::Link::phone_log, true)
                .play(attached() + ignored + update + Events{attach})
                .violations(),
            "");
}

TEST(SecurityMode, InALogCountsOnlyForThePacketDomain) {
  for (const std::uint32_t domain : {0, 1}) {
    Analysed log;
    const Packet request = gsmtap_pdu(cli::GsmtapType::layer_3, uplink, service_request(own));
    const Packet header = gsmtap_pdu(cli::GsmtapType::umts_rrc, downlink, octets_of("40"));
    log.frame({{LayerKind::gsmtap, request}}, {}, {});
    log.frame({{LayerKind::gsmtap, header},
               {LayerKind::rrc_downlink, Bytes(header).last(1)},
               {.kind = LayerKind::rrc_domain, .value = domain}},
              {}, {});
    log.frame({{LayerKind::gsmtap, header}, {LayerKind::rrc_security_mode}}, {}, {});
    EXPECT_THAT(log.outcomes(ProcedureKind::service_request),
                ElementsAre(domain == 1 ? "accepted" : "unseen"));
  }
}

TEST(Accept, IsInferredOnlyWhereAGapCouldHideIt) {
  const Event request = up(random_tlli, attach_request(imsi())),
              accept = down(random_tlli, attach_accept(own));
  const Events rest = {up(random_tlli, bare(Type::attach_complete)),
                       down(random_tlli, bare(Type::information))};
  EXPECT_THAT(Analysed().play(Events{request, accept.lost()} + rest).outcomes(ProcedureKind::attach),
              ElementsAre("accepted"));
  EXPECT_THAT(Analysed().play(Events{request} + rest).outcomes(ProcedureKind::attach),
              ElementsAre("aborted"));
}

TEST(Sessions, AfterLteATransactionMayNameAnotherBearer) {
  const auto lists_5 = [](Message& request) { request.pdp_context_status = PdpContextStatus{{0x20, 0}}; };
  for (const bool was_on_lte : {false, true}) {
    Analysed capture(trusted);
    capture.play(attached() + Events{up(own, activation_request()), down(own, activation_accept()),
                                     up(own, update_from(own, UpdateType::normal,
                                                         [&](Message& request) {
                                                           lists_5(request);
                                                           request.ptmsi_type = PtmsiType{was_on_lte ? 1 : 0};
                                                         })),
                                     down(own, update_accept()), up(own, octets_of("0a4624")),
                                     down(own, octets_of("8a47")),
                                     up(own, update_from(own, UpdateType::normal, lists_5)).after(20s)});
    EXPECT_EQ(capture.findings().size(), was_on_lte ? 0U : 1U);
  }
}

// 4.7.7.5
TEST(Identity, TheMsOutranksTheImsiThatTheSgsnGivesTheBss) {
  const OctetString named = identity_response(imsi(2));
  const cli::GbLink with_imsi{.elements = cli::bssgp_element(0x0d, Bytes(named).subspan(3)).octets()};
  constexpr std::uint32_t tlli = foreign(own);
  Analysed capture;
  capture.gb(uplink, tlli, attach_request(ptmsi(own)))
      .gb(downlink, tlli, identity_request(MobileIdentity::imsi), with_imsi);
  capture.gb(uplink, tlli, identity_response(imsi(1)))
      .gb(downlink, tlli, reject(Type::attach_reject, 7), with_imsi);
  EXPECT_EQ(capture.owners(), "1111");
  EXPECT_THAT(capture.outcomes(ProcedureKind::attach), ElementsAre("rejected"));
}

TEST(Identity, ASignatureOfTheFormerHolderOutranksThePresentOne) {
  const auto attach = [](std::uint32_t phone) {
    return Events{
        up(random_tlli + phone, attach_request(imsi(phone))).restarted(),
        down(
            random_tlli + phone,
            attach_accept(own, [&](Message& accept) { accept.new_ptmsi_signature = PtmsiSignature{phone}; })),
        up(own, bare(Type::attach_complete))};
  };
  for (const std::uint32_t phone : {1, 2}) {
    Analysed capture(trusted);
    capture.play(attach(1)).wait(std::chrono::hours(4)).play(attach(2)).wait(60s);
    capture.play({up(foreign(own), update_from(own, UpdateType::normal,
                                               [&](Message& request) {
                                                 request.old_ptmsi_signature = PtmsiSignature{phone};
                                               }))
                      .in_area(2)
                      .restarted()});
    EXPECT_EQ(capture.owners(), "111222" + std::to_string(phone));
    EXPECT_THAT(capture.findings(), IsEmpty());
  }
}

}  // namespace
}  // namespace gmm::test::delivery
