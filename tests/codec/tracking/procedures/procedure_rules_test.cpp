#include <gtest/gtest.h>

#include "support/player.h"
#include "support/traffic.h"

namespace gmm::test {
namespace {

using Link = Sighting::Link;

std::vector<Link> links_of(const Scenario& scenario) {
  if (scenario.only_in == Mode::unknown) return {Link::gb, Link::iu};
  return {scenario.only_in == Mode::gb ? Link::gb : Link::iu};
}

const Finding* find(const MessageReport& report, Rule rule) {
  const auto* found = std::find_if(report.findings.begin(), report.findings.end(),
                                   [&](const Finding& finding) { return finding.rule == rule; });
  return found != report.findings.end() ? found : nullptr;
}

std::vector<Events> sound_exchanges(Link link) {
  std::vector<Events> exchanges;
  for (const Scenario& scenario : scenarios()) {
    if (scenario.only_in == Mode::unknown || links_of(scenario)[0] == link)
      exchanges.push_back(scenario.sound);
  }
  if (link == Link::iu) return exchanges;
  Events& visits = exchanges.emplace_back();
  for (const std::uint32_t serial : {1, 2}) {
    for (const PhoneMessage& message : visit(1, serial))
      visits.push_back({message.direction, message.tlli, message.octets});
  }
  return exchanges;
}

TEST(ProcedureRules, EachFiresOnTheFrameThatProvesIt) {
  for (const Scenario& scenario : scenarios()) {
    for (const Link link : links_of(scenario)) {
      for (const bool trusted : {false, true}) {
        SCOPED_TRACE(scenario.name + (link == Link::gb ? " on Gb" : " on Iu") + (trusted ? ", trusted" : ""));
        const MessageReport report = Player(link, trusted)
                                         .play(scenario.faulty)
                                         .wait(scenario.wait)
                                         .frame(static_cast<std::uint32_t>(scenario.faulty.size()));
        const Finding* finding = find(report, scenario.rule);
        EXPECT_EQ(finding != nullptr, trusted || !scenario.needs_trust);
        if (finding == nullptr) continue;
        const Mode mode = link == Link::gb ? Mode::gb : Mode::iu;
        const Doubt doubt = scenario.doubt_in(mode, trusted);
        EXPECT_STREQ(name_of(finding->excuse.doubt), name_of(doubt)) << finding->sentence().c_str();
        EXPECT_STREQ(name_of(finding->kind()), name_of(scenario.kind_in(mode, trusted)));
        EXPECT_EQ(finding->clause(), scenario.clause);
      }
    }
  }
}

TEST(ProcedureRules, NoneFiresOnItsSoundTwin) {
  for (const Scenario& scenario : scenarios()) {
    for (const Link link : links_of(scenario)) {
      Player player(link, true);
      EXPECT_EQ(player.play(scenario.sound).violations(), "") << scenario.name;
      player.wait(scenario.wait);
      for (std::uint32_t frame = 1; frame <= scenario.sound.size(); ++frame) {
        // A retransmission that may have crossed its answer is never passed over in silence.
        const MessageReport report = player.frame(frame);
        const Finding* finding = find(report, scenario.rule);
        EXPECT_TRUE(finding == nullptr || finding->excuse.doubt == Doubt::order) << scenario.name;
      }
    }
  }
}

TEST(ProcedureRules, LosingAnyTwoFramesRaisesNoViolation) {
  for (const Link link : {Link::gb, Link::iu, Link::phone_log}) {
    for (const Events& sound : sound_exchanges(link)) {
      for (std::size_t first = 0; first < sound.size(); ++first) {
        for (std::size_t second = first; second < sound.size(); ++second) {
          Events events = sound;
          events[first].is_lost = events[second].is_lost = true;
          EXPECT_EQ(Player(link).play(events).violations(), "")
              << "frames " << first + 1 << " and " << second + 1 << " of " << sound.size() << ", link "
              << static_cast<int>(link);
        }
      }
    }
  }
}

TEST(ProcedureRules, StartingAnywhereRaisesNoViolation) {
  for (const Link link : {Link::gb, Link::iu, Link::phone_log}) {
    for (Events events : sound_exchanges(link)) {
      for (; !events.empty(); events.erase(events.begin()))
        EXPECT_EQ(Player(link).play(events).violations(), "");
    }
  }
}

TEST(ProcedureRules, SwappingNeighboursInALogRaisesNoViolationAndAddsNoProcedure) {
  for (const Events& sound : sound_exchanges(Link::phone_log)) {
    const ProcedureId procedures = Player(Link::phone_log).play(sound).tracker.procedure_count();
    for (std::size_t first = 0; first + 1 < sound.size(); ++first) {
      // Once its answer has been logged, the same request again may as well be a new one.
      const bool is_sent_again = std::ranges::count(sound, sound[first].octets, &Event::octets) +
                                     std::ranges::count(sound, sound[first + 1].octets, &Event::octets) >
                                 2;
      if (sound[first + 1].delay > 1s) continue;
      Events events = sound;
      std::swap(events[first], events[first + 1]);
      std::swap(events[first].delay, events[first + 1].delay);
      Player player(Link::phone_log);
      EXPECT_EQ(player.play(events).violations(), "")
          << "frames " << first + 1 << " and " << first + 2 << " of " << sound.size();
      EXPECT_LE(player.tracker.procedure_count(), procedures + (is_sent_again ? 1 : 0))
          << player.outcomes() << ", frame " << first + 1;
    }
  }
}

TEST(ProcedureRules, ARejectThatWasLostOnTheAirExcusesTheRetransmission) {
  const Event request = up(foreign(first_ptmsi), attach_request(ptmsi(first_ptmsi), [](Message& message) {
                             message.attach_type->type = AttachType::combined;
                           }));
  const Events start = {request, down(request.tlli, reject(MessageType::attach_reject, 11))};
  EXPECT_EQ(Player().play(start + Events{request.after(14900ms)}).violations(), "");
  EXPECT_EQ(Player().play(start + Events{request.after(5s)}).violations(), "deleted_identity_used ");
}

TEST(ProcedureRules, ACipheredFrameMayHaveChangedTheIdentity) {
  const Event wrong = up(first_ptmsi, update_from(first_ptmsi, UpdateType::periodic, [](Message& message) {
                           message.old_ptmsi_signature = PtmsiSignature{1};
                         }));
  const Event ciphered{
      .direction = Direction::downlink, .tlli = first_ptmsi, .octets = {}, .what = Event::What::ciphered};
  EXPECT_EQ(Player().play(attached() + Events{wrong}).violations(), "signature_not_as_given ");
  EXPECT_EQ(Player().play(attached() + Events{ciphered, wrong}).violations(), "");
  EXPECT_EQ(Player(Link::gb, true).play(attached() + Events{ciphered, wrong}).violations(), "");
}

TEST(ProcedureRules, AreNotesWhereNothingTellsPhonesApart) {
  const Events events = {up(random_tlli, attach_request(imsi())), down(random_tlli, attach_accept({}))};
  EXPECT_EQ(Player(Link::gb).play(events).violations(), "ptmsi_not_allocated ");
  EXPECT_EQ(Player(Link::unknown).play(events).violations(), "");
}

}  // namespace
}  // namespace gmm::test
