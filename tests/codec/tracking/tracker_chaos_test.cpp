// Runs of sound and faulty exchanges, cut up and mixed on a few identities, reach states that no one capture
// would.
#include <gtest/gtest.h>

#include <random>

#include "support/player.h"

namespace gmm::test {
namespace {

std::vector<Event> all_events() {
  Events events;
  for (const Scenario& scenario : scenarios()) events = std::move(events) + scenario.faulty + scenario.sound;
  std::erase_if(events, [](const Event& event) { return event.what == Event::What::handover; });
  return events;
}

class Chaos {
 public:
  Chaos(std::uint32_t seed, Sighting::Link link) : player(link, seed % 5 == 0), random_(seed) {}

  /// Plays a few events that follow one another in their scenario.
  void play_run(const Events& events) {
    constexpr std::uint32_t tllis[] = {random_tlli, first_ptmsi, second_ptmsi, foreign(first_ptmsi),
                                       foreign(second_ptmsi)};
    constexpr std::chrono::milliseconds delays[] = {-300ms, 1ms, 100ms, 100ms, 6s, 15s, 200s};
    const std::uint32_t own_tlli = one_in(2) ? tllis[below(std::size(tllis))] : 0;
    if (one_in(3)) player.sighting.connection = 0;
    const std::size_t first = below(events.size() - longest_run);
    for (Event event : std::span(events).subspan(first, 1 + below(longest_run))) {
      if (own_tlli != 0) event.tlli = own_tlli;
      event.delay = delays[below(std::size(delays))];
      event.is_lost = one_in(8);
      event.restarts_llc = one_in(8);
      player.sighting.imsi.clear();
      if (one_in(6)) player.sighting.imsi = imsi(1 + below(3)).digits;
      player.play({event});
      if (!event.is_lost && event.what == Event::What::message) frames.push_back(player.sighting.frame);
    }
  }

  Player player;
  std::vector<std::uint32_t> frames;

 private:
  static constexpr std::size_t longest_run = 5;

  std::uint32_t below(std::size_t limit) { return static_cast<std::uint32_t>(random_() % limit); }
  bool one_in(std::size_t count) { return below(count) == 0; }

  std::mt19937 random_;
};

TEST(Chaos, LeavesEachMessageOneSubscriberAndEachImsiAtMostOne) {
  const Events events = all_events();
  for (std::uint32_t seed = 0; seed < 300; ++seed) {
    constexpr Sighting::Link links[] = {Sighting::Link::gb, Sighting::Link::gb, Sighting::Link::iu,
                                        Sighting::Link::phone_log};
    Chaos chaos(seed, links[seed % std::size(links)]);
    for (int run = 0; run < 40; ++run) chaos.play_run(events);
    std::map<std::string, SubscriberId> owners;
    for (const std::uint32_t frame : chaos.frames) {
      const MessageReport report = chaos.player.frame(frame);
      ASSERT_NE(report.subscriber, 0U) << "seed " << seed;
      ASSERT_FALSE(report.findings.overflowed()) << "seed " << seed;
      if (report.imsi.empty()) continue;
      ASSERT_EQ(owners.try_emplace(std::string(report.imsi.view()), report.subscriber).first->second,
                report.subscriber)
          << "seed " << seed;
    }
  }
}

}  // namespace
}  // namespace gmm::test
