// How often a finding is given, and where its words stand.
#include <gmock/gmock.h>

#include "support/carriers.h"
#include "support/scenarios.h"
#include "support/tshark.h"

namespace gmm::test::noise {
namespace {

void offers_old_ciphers(Message& message) {
  message.cksn->number = 0;
  message.ms_network_capability->gea1 = 1;
  message.ms_radio_access_capability = radio_capability(3);
  for (AccessTechnology& entry : message.ms_radio_access_capability->entries)
    entry.capabilities.a5 = A5Bits{.a5_2 = 1};
}

/// Two phones, each of which asks twice.
std::string old_phones(const ScratchFolder& folder) {
  Events events;
  for (const std::uint32_t phone : {1, 2, 1, 2})
    events.push_back(up(random_tlli + phone, attach_request(imsi(phone), offers_old_ciphers)).after(8s));
  record(events, Mode::gb).save(folder / "old.pcap");
  return folder / "old.pcap";
}

TEST(Traits, StandOnEachMessageButCountOnceForEachSubscriber) {
  const ScratchFolder folder;
  const std::string capture = old_phones(folder);
  EXPECT_EQ(fields(capture, "gmm.finding.rule"), Table(4, {"gea1_offered,a5_2_offered"}));
  for (const Words& passes : {Words{}, Words{"-2"}})
    EXPECT_EQ(Statistics(capture, passes)["Findings/legacy/gea1_offered"], 2);
  EXPECT_THAT(run({"gmm-check", capture}).out, testing::HasSubstr("0 violations, 0 security, 4 legacy"));
}

TEST(Traits, ABaselineThatHasThemSeveralTimesInAMessageStillHolds) {
  const ScratchFolder folder;
  const std::string capture = old_phones(folder), baseline = folder / "baseline";
  ASSERT_EQ(run({"gmm-check", "--baseline", baseline, "--update", capture}).status, 0);
  std::string repeated, earlier;
  for (std::string line : split(read_file(baseline), '\n')) {
    if (line.starts_with("  finding a5_2_offered")) line += ", legacy 10.5.5.12a, legacy 10.5.1.6";
    repeated += line + '\n';
    if (line != "known finding rand_reused" && line != "known edition-3") earlier += line + '\n';
  }
  write_file(baseline, earlier);
  EXPECT_EQ(run({"gmm-check", "--baseline", baseline, capture}).status, 0);
  write_file(baseline, repeated);
  EXPECT_EQ(run({"gmm-check", "--baseline", baseline, capture}).status, 1);
}

TEST(Sentences, StandOnTheFindingsOwnLine) {
  EXPECT_THAT(tshark({"-r", testdata("faults"), "-O", "gmm"}),
              testing::HasSubstr(
                  "[Finding: violation, clause 4.7.7. The network selects GEA/1, which the MS did not"));
}

TEST(Logs, ShowNoCipheringOnlyWhereTheModeCanBeTold) {
  const auto frames_without_ciphering = [](const Events& events) {
    Recording log;
    for (const Event& event : events) {
      const cli::GsmtapType type = event.octets[0] == 8 || event.octets[0] == 6
                                       ? cli::GsmtapType::layer_3
                                       : cli::GsmtapType{event.octets[0]};
      log.frame(cli::udp(uplink, 4729, gsmtap_pdu(type, event.direction, event.octets)));
    }
    return column(fields(log, "frame.number", {"-Y", "gmm.finding.rule == no_ciphering"}));
  };
  const Event request = up(0, attach_request(imsi())), challenge = down(0, authentication_request(1));
  const Event response = up(0, authentication_response(1)), accept = down(0, attach_accept(first_ptmsi));
  const Event um_frame = down(0, octets_of("01062b2b")), rrc_frame = down(0, octets_of("0c000000"));
  EXPECT_EQ(frames_without_ciphering({request, challenge, response}), "");
  EXPECT_EQ(frames_without_ciphering({um_frame, request, challenge}), "3");
  EXPECT_EQ(frames_without_ciphering({down(0, octets_of("060d00")), request, challenge}), "3");
  // Iu mode needs the P-TMSI in an update, and has no Cell Notification.
  EXPECT_EQ(frames_without_ciphering({up(0, update_request()), challenge}), "2");
  EXPECT_EQ(frames_without_ciphering({request, challenge, response, accept}), "4");
  EXPECT_EQ(frames_without_ciphering({rrc_frame, request, challenge, response, accept}), "");
}

}  // namespace
}  // namespace gmm::test::noise
