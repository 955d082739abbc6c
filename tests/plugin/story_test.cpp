// One subscriber across GMM, sessions and the core network, through real tshark.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/core_frames.h"
#include "support/scenarios.h"
#include "support/tshark.h"

namespace gmm::test {
namespace {

using testing::HasSubstr;

constexpr std::uint8_t hlr = 6, sgsn = 149, ranap = 142;

/// Each procedure of this kind, as its outcome and explanation.
Words explained(const Recording& recording, const std::string& kind) {
  Words found;
  const auto report =
      nlohmann::json::parse(run({"gmm-check", "--format", "json", "-"}, recording.contents()).out);
  for (const auto& procedure : report["procedures"]) {
    if (procedure["procedure"] != kind) continue;
    found.push_back(procedure["outcome"].get<std::string>());
    if (!procedure["explanation"].is_null())
      found.back() +=
          " in " + procedure["explained_in"].dump() + ": " + procedure["explanation"].get<std::string>();
  }
  return found;
}

Chunk connectionless(std::uint8_t from, std::uint8_t to, Bytes data) {
  return {Transport::m3ua, m3ua_data(from, to, sccp_unitdata(from, to, data))};
}

TEST(Story, EachSignallingFrameOfARealCoreIsOnItsImsi) {
  for (const std::string name : {"life", "two_sgsns"}) {
    const Table shown = fields(core_case(name + ".pcap"), "gmm.related.imsi", {"-2"});
    for (const Words& row : read_table(core_case(name + ".frames.txt"))) {
      const std::string& imsis = shown.at(std::stoul(row[0]) - 1).at(0);
      if (row[3].find("user data") != std::string::npos) {
        EXPECT_EQ(imsis, "") << name << ' ' << row[0];
      } else {
        EXPECT_THAT(imsis, HasSubstr(row[2])) << name << ' ' << row[0] << ' ' << row[3];
      }
    }
  }
}

TEST(Story, TheFiltersOfGmmPassOverOtherProtocols) {
  const char* filter = "(gmm || gmm.subscriber) && (gsup || gtp) && !gmm.carrier";
  EXPECT_EQ(column(fields(core_case("life.pcap"), "frame.number", {"-2", "-Y", filter})), "");
}

TEST(Story, AnErrorOfMapExplainsTheRejectOfItsSubscriberAlone) {
  Recording recording;
  for (const std::uint8_t phone : {1, 2}) {
    recording.gb(uplink, attach_request(imsi(phone)), {.tlli = random_tlli + phone})
        .iu(downlink, {connectionless(sgsn, hlr, map_vectors_request(phone, phone))});
  }
  recording.iu(uplink, {connectionless(hlr, sgsn, map_error(1, 1))});
  for (const std::uint8_t phone : {1, 2})
    recording.gb(downlink, reject(MessageType::attach_reject, 7), {.tlli = random_tlli + phone});
  EXPECT_THAT(
      explained(recording, "attach"),
      testing::ElementsAre(testing::ContainsRegex("^rejected in 5: The HLR refused .*[Uu]nknown.*\\(1\\)"),
                           HasSubstr("rejected in 4: The HLR did not answer")));
  EXPECT_EQ(
      column(fields(recording, "frame.number", {"-Y", "gmm.related.imsi == \"" + imsi_digits(1) + '"'})),
      "1 2 5 6");
}

TEST(Story, ARequestKeepsItsAnswerWhereOnlyThatShowsWhoseItWas) {
  Recording recording;
  recording.gb(uplink, attach_request(imsi())).gb(downlink, attach_accept({})).wait(10min);
  const Packet name = cli::bssgp_element(0x0d, octets_of("0910100000000010"));
  recording.gb(uplink, octets_of("0a41 05 03 03000000 020121"), {.tlli = second_ptmsi})
      .gb(downlink, octets_of("8a43 1b"), {.tlli = second_ptmsi, .elements = name.octets()});
  EXPECT_EQ(explained(recording, "pdp_activation"), Words{"rejected"});
  EXPECT_EQ(column(fields(recording, "gmm.related.subscriber", {"-2"})), "1 1 1 1");
}

TEST(Story, WithoutAFrameThatShowsItThereIsNoExplanation) {
  Recording recording;
  recording.gb(uplink, attach_request(imsi()))
      .gsup(downlink, gsup(Gsup::vectors_request, {}, 2))
      .gsup(uplink, gsup(Gsup::vectors_error, gsup_cause(2), 2))
      .gb(downlink, reject(MessageType::attach_reject, 7));
  EXPECT_EQ(explained(recording, "attach"), Words{"rejected"});
}

TEST(Story, TheBssExplainsAnAcceptThatIsNeverCompleted) {
  const cli::GbLink link;
  const Packet discarded = Packet()
                               .u16(0)
                               .u16(0)
                               .u8(0x2c)
                               .add(cli::bssgp_element(0x1f, Packet().u32(link.tlli)))
                               .add(octets_of("0f8101 04820002 2583000020"));
  for (const auto& [report, sentence] :
       {std::pair{cli::ns_radio_status(link), "reported a radio failure"}, {discarded, "discarded frames"}}) {
    Recording recording;
    recording.gb(uplink, attach_request(imsi())).gb(downlink, attach_accept(first_ptmsi));
    recording.frame(cli::udp(uplink, link.port, report));
    for (int again = 0; again < 4; ++again) recording.wait(6s).gb(downlink, attach_accept(first_ptmsi));
    recording.wait(7s).frame(cli::udp(uplink, 9, {}));
    EXPECT_THAT(
        explained(recording, "attach"),
        testing::ElementsAre(testing::StartsWith("incomplete in 3: The BSS " + std::string(sentence))));
  }
}

TEST(Story, ALostPhoneDoesNotExplainAnSgsnThatWasSilentBefore) {
  for (const int transmissions : {1, 3}) {
    Recording recording;
    recording.iu_connect({}, update_request());
    for (int sent = 1; sent < transmissions; ++sent)
      recording.wait(15s).iu_transfer({}, uplink, update_request());
    recording.iu(uplink, {iu_chunk({}, uplink, Signal::data, ranap_release_request())})
        .iu(downlink, {iu_chunk({}, downlink, Signal::release)});
    EXPECT_EQ(explained(recording, "routing_area_update"),
              Words{transmissions == 1 ? "unanswered in 3: The radio network asked to release the connection."
                                       : "unanswered"});
  }
}

TEST(Story, AResponseThatTheVectorDoesNotAllowExplainsTheReject) {
  for (const bool is_right : {false, true}) {
    const OctetString sres = octets_of("01020304");
    Recording recording;
    recording.gb(uplink, attach_request(imsi()))
        .gsup(downlink, gsup(Gsup::vectors_request))
        .gsup(uplink, gsup(Gsup::vectors_result, gsup_triplet(1, is_right ? sres : octets_of("0a0b0c0d"))))
        .gb(downlink, challenge(1))
        .gb(uplink, Packet().u16(0x0813).u8(1).u8(0x22).add(sres))
        .gb(downlink, bare(MessageType::authentication_reject));
    EXPECT_THAT(explained(recording, "attach"),
                testing::ElementsAre(testing::MatchesRegex(
                    is_right ? "rejected in 5: The response matches the vector, but.*"
                             : "rejected in 5: The response does not match the vector.*")));
  }
}

TEST(Story, AContextTransferOfGtpv2NamesThePhone) {
  Recording recording;
  recording
      .gb(uplink, update_from(first_ptmsi),
          {.tlli = foreign(first_ptmsi), .routing_area = octets_of(area(2))})
      .frame(cli::udp(downlink, 2123, gtpv2_context_request(first_ptmsi, area())))
      .frame(cli::udp(uplink, 2123, gtpv2_context_response(7)));
  EXPECT_EQ(fields(recording, "gmm.related.imsi gmm.related.subscriber", {"-2"}),
            Table(3, {imsi_digits(7), "1"}));
}

TEST(Story, APagingOfRanapCountsOnlyInThePacketDomain) {
  Recording recording;
  recording.iu_connect({}, attach_request(imsi()))
      .iu_transfer({}, downlink, attach_accept(first_ptmsi))
      .iu_transfer({}, uplink, bare(MessageType::attach_complete))
      .wait(5min);
  for (const bool is_of_packet_domain : {false, true})
    recording.iu(downlink, {connectionless(ranap, ranap, ranap_paging(packed_imsi(), is_of_packet_domain))})
        .wait(1s);
  recording.iu_connect({.radio_reference = 2, .core_reference = 0x200}, service_request(first_ptmsi, 2));
  EXPECT_EQ(explained(recording, "paging"), Words{"accepted"});
}

TEST(Story, TheOldKeyIsTheFaultOfTheNetwork) {
  const Words gate = {"gmm-check", "--subscriber", "001010110009624", core_case("life.pcap"), "--side"};
  EXPECT_EQ(run(gate + Words{"network"}).status, 1);
  EXPECT_EQ(run(gate + Words{"ms", "--trust-capture"}).status, 0);
}

TEST(Story, NamesTheLoopsOfABrokenPool) {
  EXPECT_THAT(run({"gmm-check", "--summary", core_case("broken_pool.pcap")}).out,
              testing::ContainsRegex("note +(attach|update)_loop"));
}

TEST(Story, NoReportHasAKeyOrAnExpectedResponse) {
  const Path capture = core_case("life.pcap");
  const std::string sent = column(fields(capture, "udp.payload", {"-Y", "bssgp"}));
  std::string reports = tshark({"-r", capture, "-2", "-O", "gmm", "-Y", "gmm.related.imsi"});
  for (const char* format : {"text", "json", "junit", "html"})
    reports += run({"gmm-check", "--format", format, capture}).out;
  int secrets = 0;
  for (const Words& row :
       fields(capture, "gsup.kc gsup.ck gsup.ik gsup.sres gsup.res", {"-Y", "gsup.rand"})) {
    for (const std::string& cell : row) {
      for (const std::string& secret : split(cell, ',')) {
        // What the MS has answered is no longer one.
        if (sent.find(secret.substr(0, 8)) != std::string::npos) continue;
        ++secrets;
        EXPECT_THAT(reports.find(secret), std::string::npos) << secret;
      }
    }
  }
  EXPECT_GT(secrets, 100);
}

}  // namespace
}  // namespace gmm::test
