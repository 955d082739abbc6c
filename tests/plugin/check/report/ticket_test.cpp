// From what a ticket says to the cause: the ways to name a subscriber, and each place where a loss stands.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/core_frames.h"
#include "support/scenarios.h"
#include "support/tshark.h"

namespace gmm::test::ticket {
namespace {

using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

constexpr std::string_view handset = "35000001100007";

/// The HLR gives phone n the number 49170123450n, and refuses it. Phones 2 and 3 share a handset.
void add_core(Recording& recording, std::uint32_t phone) {
  const Packet number = tlv(8, Packet().add(octets_of("06 9471103254")).u8(phone << 4));
  recording.gsup(downlink, gsup(Gsup::update_request, {}, phone))
      .gsup(uplink, gsup(Gsup{0x10}, number, phone))
      .gsup(uplink, gsup(Gsup::update_error, gsup_cause(7), phone));
}

class Ticket : public testing::Test {
 protected:
  Ticket() {
    Recording recording;
    for (std::uint32_t phone = 1; phone <= 3; ++phone) {
      const cli::GbLink link{.tlli = 0x80000a00 + phone};
      const std::string imei = (phone == 1 ? std::string(handset) : "35000002200008") + '0';
      recording.gb(uplink, attach_request(ptmsi(0xc0000a00 + phone)), link)
          .gb(downlink, identity_request(MobileIdentity::imsi), link)
          .gb(uplink, identity_response(imsi(phone)), link)
          .gb(downlink, identity_request(MobileIdentity::imei), link)
          .gb(uplink, identity_response(MobileIdentity::from_digits(MobileIdentity::imei, imei)), link);
      add_core(recording, phone);
      recording.gb(downlink, reject(MessageType::attach_reject, 7), link).wait(1min);
    }
    recording.save(capture);
  }

  Finished ask_for(const std::string& who, const Words& options = {}) {
    return run(Words{"gmm-check", "--subscriber", who, capture} + options);
  }

  ScratchFolder folder;
  Path capture = folder / "three.pcap";
};

TEST_F(Ticket, EachNameLeadsToTheSameStory) {
  const std::string story = ask_for(imsi_digits(1)).out, imei(handset);
  EXPECT_THAT(story, HasSubstr("The HLR refused UpdateLocation"));
  for (const std::string& who :
       Words{"imei:" + imei, "imei:" + imei + '3', "IMEI: " + imei + "01", "imei:35-000001-100007-3",
             "msisdn:491701234501", "msisdn:+49 170 1234501", "msisdn:00491701234501", "msisdn:0170/1234501",
             "ptmsi:c0000a01", "ptmsi:0xC0000A01"}) {
    EXPECT_EQ(ask_for(who).out, story) << who;
    const Finished live = ask_for(who, {"--live"});
    EXPECT_EQ(live.status, 0) << who;
    EXPECT_THAT(live.out,
                testing::AllOf(HasSubstr(imsi_digits(1) + "): attach"), Not(HasSubstr(imsi_digits(2)))))
        << who;
  }
}

TEST_F(Ticket, SeveralThatFitAreListedAndNoneIsWritten) {
  const Finished result = ask_for("imei:35000002200008", {"--write", folder / "out.pcapng"});
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.errors, testing::AllOf(HasSubstr(imsi_digits(2)), HasSubstr(imsi_digits(3)),
                                            Not(HasSubstr(imsi_digits(1)))));
  EXPECT_THAT(result.out, Not(HasSubstr("Attach request")));
  EXPECT_FALSE(std::filesystem::exists(folder / "out.pcapng"));
}

TEST_F(Ticket, ANameThatFitsNobodyGetsAHint) {
  const std::pair<std::string, const char*> cases[] = {
      {std::string(handset), "imei:"},    {"491701234501", "msisdn:"},
      {"+491701234501", "msisdn:"},       {"imei:3500000110000", "14, 15 or 16"},
      {"msisdn:1234501", "country code"}, {"ptmsi:c0000a", "8 hexadecimal"},
      {"ptmsi:c0000a09", "that P-TMSI"}};
  for (const auto& [who, hint] : cases) {
    const Finished result = ask_for(who);
    EXPECT_EQ(result.status, 2) << who;
    EXPECT_THAT(result.errors, HasSubstr(hint)) << who;
  }
}

TEST_F(Ticket, AnonymisingHidesTheNumberToo) {
  EXPECT_EQ(json_report({capture})["subscribers"][0]["msisdn"], "491701234501");
  for (const char* who : {"msisdn:491701234501", "imei:35000002200008"}) {
    for (const char* format : {"text", "json", "html"}) {
      const Finished result = ask_for(who, {"--anonymise", "--format", format});
      for (const char* secret : {"123450", "200008", "100007"})
        EXPECT_THAT(result.out + result.errors, Not(HasSubstr(secret))) << format;
    }
  }
}

TEST_F(Ticket, TheImeiFindsTheFramesOfTheCore) {
  EXPECT_EQ(column(fields(capture, "frame.number",
                          {"-2", "-Y", "gmm.related.imei == \"" + std::string(handset) + '"'})),
            "1 2 3 4 5 6 7 8 9");
}

TEST_F(Ticket, ALadderWithAFailureSaysSoInItsLastLine) {
  EXPECT_THAT(split(ask_for(imsi_digits(1)).out, '\n'),
              testing::Contains(StartsWith("PASSED on conformance, but 1 procedure failed: ")));
  record(attached(), Mode::gb).save(capture);
  EXPECT_THAT(split(ask_for(imsi_digits(1)).out, '\n'), testing::Contains(StartsWith("PASSED: ")));
}

TEST_F(Ticket, TheCoreAloneTellsItsPartOfTheStory) {
  Recording core;
  for (const std::uint32_t phone : {1, 2}) add_core(core, phone);
  core.save(capture);
  for (const std::string& who : Words{imsi_digits(2), "msisdn:491701234502"}) {
    const Finished result = ask_for(who);
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.out,
                testing::ContainsRegex(" 6 .*HLR: UpdateLocation error: GPRS services not allowed"));
    EXPECT_THAT(result.out, testing::AllOf(HasSubstr("but 1 request failed in the core"),
                                           Not(HasSubstr(imsi_digits(1)))));
  }
  EXPECT_EQ(ask_for(imsi_digits(3)).status, 2);
  EXPECT_THAT(run({"gmm-check", capture}).errors, HasSubstr("only the core network: --subscriber"));
}

TEST(Losses, StandInEachReport) {
  const std::string capture = core_case("ggsn_restart.pcap");
  const ScratchFolder folder;
  const auto count = [](const std::string& text, const char* words) {
    return std::ranges::count_if(
        split(text, '\n'), [&](const std::string& line) { return line.find(words) != std::string::npos; });
  };
  EXPECT_THAT(run({"gmm-check", "--summary", capture}).out, HasSubstr("Lost: 8 contexts."));
  EXPECT_EQ(
      count(run({"gmm-check", "--live", "--format", "jsonl", "--metrics", folder / "gn.prom", capture}).out,
            R"("event":"loss")"),
      8);
  EXPECT_THAT(read_file(folder / "gn.prom"),
              HasSubstr("gmm_losses_total{link=\"gn\",loss=\"context\",cause=\"38\"} 8\n"));
  EXPECT_EQ(
      count(run({"gmm-check", "--format", "csv", "--table", "losses", capture}).out, "Error Indication"), 8);
  const nlohmann::json loss = json_report({capture})["losses"].at(0);
  EXPECT_THAT(run({"gmm-check", "--subscriber", loss["imsi"], capture}).out,
              testing::AllOf(HasSubstr("! context lost: Network failure (38). The GGSN sent"),
                             HasSubstr("but the phone lost 1 context")));
  EXPECT_EQ(fields(capture, "gmm.loss", {"-Y", "gmm.loss.explained_in"}), Table(8, {"context"}));
}

TEST(Losses, EachFrameOfAStoryHasASummary) {
  for (const char* name : {"life.pcap", "ggsn_restart.pcap"})
    EXPECT_EQ(column(fields(core_case(name), "frame.number",
                            {"-2", "-Y", "gmm.related.subscriber && !gmm.summary && !gmm.related.summary"})),
              "");
}

}  // namespace
}  // namespace gmm::test::ticket
