// Days with planted incidents, and phones in a loop.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <random>
#include <set>

#include "simulator/simulation.h"
#include "support/core_frames.h"
#include "support/scenarios.h"
#include "support/tshark.h"

namespace gmm::test::troubles {
namespace {

using testing::HasSubstr;

constexpr double midnight = 1'704'067'200;

struct Visit {
  std::chrono::seconds time;
  std::uint16_t cell;
  std::uint32_t model;
};
using Incident = std::function<Code(const Visit&)>;

/// An attach every 15 s, in 6 cells and by 20 models. 2% are roamers, and one phone is rejected all day.
Recording day(const Incident& incident, std::uint32_t seed = 1) {
  std::mt19937 random(seed);
  Recording recording;
  recording.step = 100ms;
  for (std::uint32_t turn = 1; turn < 24 * 240; ++turn) {
    const bool is_stubborn = turn % 60 == 0;
    const std::uint32_t phone = is_stubborn ? 1 : turn;
    const Visit visit{(turn - 1) * 15s, static_cast<std::uint16_t>(is_stubborn ? 1 : 1 + random() % 6),
                      phone % 20};
    const Code cause = is_stubborn ? Code(7) : random() % 50 == 0 ? Code(11) : incident(visit);
    cli::GbLink link{
        .tlli = 0x78000000 + turn, .bvci = static_cast<std::uint16_t>(10 + visit.cell), .cell = visit.cell};
    const std::string equipment =
        std::to_string(35'000'000 + visit.model) + std::to_string(100'000 + phone) + '0';
    recording.gb(uplink, attach_request(imsi(phone)), link)
        .gb(downlink, identity_request(MobileIdentity::imei), link)
        .gb(uplink, identity_response(MobileIdentity::from_digits(MobileIdentity::imei, equipment)), link)
        .gb(downlink, cause ? reject(MessageType::attach_reject, *cause) : attach_accept(0xc0000000 + turn),
            link);
    link.tlli = 0xc0000000 + turn;
    recording.is_blind = cause.has_value();
    recording.gb(uplink, bare(MessageType::attach_complete), link).wait(14500ms).is_blind = false;
  }
  return recording;
}

nlohmann::json troubles_of(const Recording& recording) {
  return nlohmann::json::parse(run({"gmm-check", "--format", "json", "--summary", "-"}, recording.contents())
                                   .out)["summary"]["troubles"];
}

Code congestion(const Visit& visit) {
  return visit.cell == 4 && visit.time >= 14h && visit.time < 14h + 20min ? Code(22) : Code();
}
Code bad_model(const Visit& visit) { return visit.model == 13 ? Code(6) : Code(); }

TEST(Troubles, AQuietDayHasNone) {
  for (const std::uint32_t seed : {1, 2, 3})
    EXPECT_EQ(troubles_of(day([](const Visit&) { return Code(); }, seed)).dump(), "[]");
}

TEST(Troubles, TheSimulatorsDayHasNone) {
  const std::string day = simulator::as_pcap(simulator::simulate({.frames = 20'000, .test_bench = true}));
  const auto report =
      nlohmann::json::parse(run({"gmm-check", "--format", "json", "--summary", "-"}, day).out);
  ASSERT_GT(report["totals"]["messages"], 5000);
  EXPECT_EQ(report["summary"]["troubles"].dump(), "[]");
}

Events repeated(const Events& turn, int times, std::chrono::seconds pause) {
  Events all;
  for (int i = 0; i < times; ++i)
    all = all + Events{turn[0].after(pause)} + Events(turn.begin() + 1, turn.end());
  return all;
}

TEST(Troubles, FiveInARowWithinTwoMinutesEachAreALoop) {
  const Events restart = {up(foreign(first_ptmsi), attach_request(ptmsi(first_ptmsi))).restarted(),
                          down(foreign(first_ptmsi), attach_accept({}))};
  const auto update = [](std::uint8_t type, std::uint16_t old_lac = 1) {
    return Events{up(first_ptmsi, update_from(first_ptmsi, type,
                                              [&](Message& request) { request.old_rai = area(old_lac); })),
                  down(first_ptmsi, update_accept())};
  };
  // TS 23.003 2.8.2.1: coming from LTE, the old LAC is the MME's group.
  const Events from_lte = update(UpdateType::normal, 0x8001);
  const Events loss = {
      session(uplink, first_ptmsi, activation_request()), session(downlink, first_ptmsi, activation_accept()),
      session(downlink, first_ptmsi, octets_of("8a4626")), session(uplink, first_ptmsi, octets_of("0a47"))};
  const std::pair<const char*, Events> turns[] = {
      {"attach", restart},
      {"attach", restart + Events{up(first_ptmsi, ms_detach(true))}},
      {"routing_area_update", from_lte},
      {"pdp_deactivation", loss}};
  const auto loops_in = [](const Events& turn, int times, std::chrono::seconds pause) {
    Words kinds;
    for (const auto& trouble : troubles_of(
             record(attached() + repeated(turn, 1, 1h) + repeated(turn, times - 1, pause), Mode::gb))) {
      if (trouble["sort"] == "loop") kinds.push_back(trouble["procedures"][0]);
    }
    return kinds;
  };
  for (const auto& [kind, turn] : turns) {
    EXPECT_EQ(loops_in(turn, 5, 115s), Words{kind}) << turn.size();
    EXPECT_EQ(loops_in(turn, 4, 115s), Words{});
    EXPECT_EQ(loops_in(turn, 9, 125s), Words{});
  }
  EXPECT_EQ(loops_in(update(UpdateType::normal), 10, 60s), Words{"routing_area_update"});
  EXPECT_EQ(loops_in(update(UpdateType::periodic), 20, 60s), Words{});
}

/// A phone sets up a context every minute. The network takes away those for which `is_lost` holds.
Recording day_of_contexts(const std::function<bool(std::uint32_t)>& is_lost) {
  Recording recording;
  for (std::uint32_t phone = 1; phone <= 1000; ++phone) {
    const cli::GbLink link{.tlli = 0xc0000000 + phone};
    recording.gb(uplink, activation_request(), link).gb(downlink, activation_accept(), link);
    if (is_lost(phone)) recording.gb(downlink, octets_of("8a4626"), link).gb(uplink, octets_of("0a47"), link);
    recording.wait(1min);
  }
  return recording.gb(uplink, attach_request(imsi()));
}

TEST(Troubles, LossesAreOneIfTheyAreCommonOrComeTogether) {
  EXPECT_EQ(troubles_of(day_of_contexts([](std::uint32_t phone) { return phone % 100 == 0; })).dump(), "[]");
  const auto common = troubles_of(day_of_contexts([](std::uint32_t phone) { return phone % 10 == 0; }));
  const auto burst = troubles_of(day_of_contexts([](std::uint32_t phone) { return phone / 10 == 50; }));
  for (const auto& [found, count] : {std::pair{common, 100}, {burst, 10}}) {
    ASSERT_EQ(found.size(), 1U) << found;
    EXPECT_EQ(found[0]["sort"], "losses");
    EXPECT_EQ(found[0]["failures"], count);
    EXPECT_EQ(found[0]["reason"], "context lost: Network failure (38)");
  }
}

TEST(Troubles, ACellThatIsCongestedForTwentyMinutesIsNamedWithItsTime) {
  const auto found = troubles_of(day(congestion));
  ASSERT_EQ(found.size(), 1U) << found;
  EXPECT_EQ(found[0]["reason"], "rejected: Congestion (22)");
  EXPECT_EQ(found[0]["cell"], "001-01, LAC 1, RAC 1, CI 4");
  EXPECT_NEAR(found[0]["from"].get<double>() - midnight, 14 * 3600 + 150, 150);
  EXPECT_NEAR(found[0]["until"].get<double>() - midnight, 14 * 3600 + 1050, 150);
}

TEST(Troubles, AModelThatIsRejectedIsNamedByItsTac) {
  const auto found = troubles_of(day(bad_model));
  ASSERT_EQ(found.size(), 1U) << found;
  EXPECT_EQ(found[0]["tac"], "35000013");
  EXPECT_EQ(found[0]["cell"], nullptr);
}

TEST(Troubles, AnOutageOfAllCellsBlamesNoPlaceAlthoughItsCauseIsCommon) {
  const auto found = troubles_of(day(
      [](const Visit& visit) { return visit.time >= 3h && visit.time < 3h + 10min ? Code(11) : Code(); }));
  ASSERT_EQ(found.size(), 1U) << found;
  for (const char* scope : {"cell", "area", "tac"}) EXPECT_EQ(found[0][scope], nullptr);
  EXPECT_NEAR(found[0]["from"].get<double>() - midnight, 3 * 3600, 60);
}

TEST(Troubles, ThePageLeadsWithThemAndGivesEachCauseOneColourAndEachTacOneRow) {
  const ScratchFolder folder;
  day([](const Visit& visit) {
    return congestion(visit) ? congestion(visit) : bad_model(visit);
  }).save(folder / "day");
  const std::string page = run({"gmm-check", "--format", "html", folder / "day"}).out;
  for (const char* part : {">PASSED</h1>", ">2 troubles</h1>", "From 2024-01-01 00:00:00 to 2024-01-01 23:59",
                           "Outcomes over time"})
    EXPECT_THAT(page, HasSubstr(part));
  EXPECT_LT(page.find("of phones with the TAC 35000013"),
            page.find("in the cell 001-01, LAC 1, RAC 1, CI 4"));
  EXPECT_THAT(page, testing::ContainsRegex("<td>35000013</td>\n(<td>[0-9]+</td>\n){3}<td>0.0%"));
  std::set<std::string> colours;
  for (std::size_t at = 0; (at = page.find("Congestion (22)</title>", at + 1)) != std::string::npos;)
    colours.insert(page.substr(page.rfind("series", at), 8));
  EXPECT_EQ(colours.size(), 1U);
}

TEST(Troubles, WhereOnlyRejectsCanBeReadTheRateIsARange) {
  Recording recording;
  for (std::uint32_t phone = 1; phone <= 50; ++phone) {
    cli::GbLink link{.tlli = 0x78000000 + phone};
    recording.gb(uplink, attach_request(imsi(phone)), link);
    link.ciphered = phone != 1;
    recording.gb(downlink,
                 link.ciphered ? octets_of("5a17c3e9014477") : reject(MessageType::attach_reject, 11), link);
  }
  EXPECT_THAT(
      run({"gmm-check", "--summary", "-"}, recording.contents()).out,
      HasSubstr(
          "Service: no trouble seen, but some outcomes are unknown. Success: attach 0.0% to 98.0% of 50."));
}

}  // namespace
}  // namespace gmm::test::troubles
