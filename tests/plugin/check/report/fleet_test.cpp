#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/core_frames.h"
#include "support/scenarios.h"
#include "support/tshark.h"

namespace gmm::test::fleet {
namespace {

using testing::HasSubstr;

const Path capture = source_file("tests/cases/captures/fleet.pcap");

TEST(Fleet, FilterAndReportsAgreeOnThePhonesWithoutLte) {
  const Words imsis = split(
      column(fields(capture, "gmm.subscriber.imsi", {"-Y", "gmm.ra_cap.effective.eutra_fdd == 0"})), ' ');
  EXPECT_EQ(std::set(imsis.begin(), imsis.end()).size(), 85U);
  // A phone counts once, however many captures have it.
  const ScratchFolder folder;
  std::filesystem::copy(capture, folder / "again.pcap");
  const nlohmann::json report = json_report({capture, folder / "again.pcap"});
  const auto lacks_lte = [](const nlohmann::json& one) {
    return std::ranges::count(one["radios"], "LTE") == 0;
  };
  EXPECT_EQ(std::ranges::count_if(report["subscribers"], lacks_lte), 2 * 85);
  int in_summary = 0;
  for (const nlohmann::json& model : report["summary"]["radios"])
    in_summary += lacks_lte(model) ? model["with_imsi"].get<int>() : 0;
  EXPECT_EQ(in_summary, 85);
  EXPECT_THAT(run({"gmm-check", "--format", "html", capture}).out, HasSubstr("GSM, UMTS, LTE (25)"));
}

TEST(Fleet, ASubscriberHasItsBandsAndItsGreatestPower) {
  const nlohmann::json first = json_report({capture})["subscribers"][0];
  EXPECT_EQ(first["bands"], nlohmann::json({850, 900, 1800}));
  EXPECT_EQ(first["power_class"], 4);
  EXPECT_EQ(first["power_dbm"], 33);
}

TEST(Csv, EachTableHasTheKeysOfItsList) {
  const auto report = nlohmann::ordered_json::parse(
      run({"gmm-check", "--format", "json", core_case("life"), testdata("faults")}).out);
  for (const char* table : {"subscribers", "procedures", "findings"}) {
    std::string keys;
    for (const auto& [key, value] : report[table].at(0).items()) keys += (keys.empty() ? "" : ",") + key;
    const std::string csv =
        run({"gmm-check", "--format", "csv", "--table", table, core_case("life"), testdata("faults")}).out;
    EXPECT_THAT(csv, testing::StartsWith(keys + "\r\n"));
    EXPECT_EQ(std::ranges::count(csv, '\r'), 1 + report[table].size());
  }
  EXPECT_EQ(run({"gmm-check", "--format", "csv", capture}).status, 2);
  EXPECT_EQ(run({"gmm-check", "--table", "findings", capture}).status, 2);
}

TEST(Csv, TextFromAPacketOrANameIsNoFormula) {
  // An APN of one label
  const OctetString request = octets_of("0a41 05 03 03000000 020121 2807 06 3d312b22322c");
  const std::string pcap = record(attached() + Events{up(first_ptmsi, request)}, Mode::gb).contents();
  const ScratchFolder folder;
  const Words command = {"gmm-check", "--report",   "csv=" + folder / "table.csv",
                         "--table",   "procedures", "-"};
  for (int turn = 0; turn < 2; ++turn) EXPECT_EQ(run(command, pcap).status, 0);
  EXPECT_THAT(read_file(folder / "table.csv"),
              testing::AllOf(HasSubstr(R"(,"'=1+""2,",)"), HasSubstr("\r\n\"'-\",1,1,\"001010000000001\",")));
}

}  // namespace
}  // namespace gmm::test::fleet
