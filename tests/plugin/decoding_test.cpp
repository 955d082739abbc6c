#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "gmm/catalogue.h"
#include "support/tshark.h"

namespace gmm::test {
namespace {

using testing::HasSubstr;

class EachCapture : public testing::TestWithParam<Path> {};
INSTANTIATE_TEST_SUITE_P(Testdata, EachCapture, testing::ValuesIn(all_testdata()),
                         [](const auto& capture) { return capture.param.stem().string(); });

// The fields that only later frames can fill are left out.
std::string names_without_hindsight() {
  std::string names = "frame.number";
  for (const CatalogueEntry& entry : catalogue()) {
    const bool looks_ahead =
        entry.name.starts_with("gmm.response_") || entry.name.starts_with("gmm.subscriber.") ||
        entry.name.starts_with("gmm.related") || entry.name.starts_with("gmm.procedure.");
    if (!looks_ahead) names.append(" ").append(entry.name);
  }
  return names;
}

TEST_P(EachCapture, GivesTheSameFieldsInEveryPassAndMode) {
  const std::string names = names_without_hindsight();
  const Table expected = fields(GetParam(), names);
  EXPECT_EQ(fields(GetParam(), names, {"-2"}), expected);
  EXPECT_EQ(fields(GetParam(), names, replacing), expected);
  EXPECT_EQ(fields(GetParam(), names, replacing + Words{"-2", "-Y", "frame"}), expected);
}

TEST_P(EachCapture, GivesTheSameFieldsWhetherOrNotTheTreeIsShown) {
  const std::string names =
      "gmm.type gmm.direction gmm.finding.rule gmm.subscriber gmm.rai.lac gmm.reaction.next_step "
      "gmm.drx.split_pg_cycle";
  const Table printed = fields(GetParam(), names);
  // Printing the protocol's own label makes the plugin build all of the tree.
  Table shown = fields(GetParam(), names + " gmm");
  for (Words& row : shown) row.pop_back();
  EXPECT_EQ(printed, shown);
  const Words each = split(names, ' ');
  for (const std::size_t index : {0, 2, 4}) {
    const auto having =
        std::count_if(printed.begin(), printed.end(), [&](const Words& row) { return !row[index].empty(); });
    EXPECT_EQ(rows_of(tshark({"-r", GetParam(), "-Y", each[index]})).size(), having) << each[index];
  }
}

TEST_P(EachCapture, PrintsTheSameFromAHiddenTree) {
  std::string names =
      "frame.number frame.protocols frame.time_delta ip.addr ip.flags.df udp.port udp.stream udp.payload";
  for (const CatalogueEntry& entry : catalogue()) names += ' ' + entry.name;
  for (const Rule rule : {Rule::gea1_offered, Rule::forbidden_value})
    names += std::string(" gmm.expert.") + info_of(rule).name;
  // A protocol prints as its label, so the tree stays as tshark made it.
  Table shown = fields(GetParam(), names + " frame");
  for (Words& row : shown) row.pop_back();
  EXPECT_EQ(fields(GetParam(), names), shown);
}

TEST(Protocol, KeepsItsItemWhereAFilterOrTheHierarchyNeedsIt) {
  const std::size_t messages = rows_of(tshark({"-r", testdata("gb"), "-Y", "gmm.type"})).size();
  ASSERT_GT(messages, 0U);
  EXPECT_EQ(rows_of(tshark({"-r", testdata("gb"), "-Y", "gmm && gmm.type"})).size(), messages);
  EXPECT_THAT(tshark({"-r", testdata("gb"), "-q", "-z", "io,phs"}),
              testing::ContainsRegex(" gmm +frames:[1-9]"));
}

TEST_P(EachCapture, LeavesTheFieldsOfWiresharkAsTheyAre) {
  const std::string names =
      "frame.protocols gsm_a.dtap.msg_gmm_type gsm_a.dtap.msg_sm_type gsm_a.dtap.msg_sms_type e212.imsi "
      "e212.mcc e212.rai.mcc gsm_a.lac";
  // Some exported PDUs call the plugin's dissectors by name.
  const Words others = {"-Y", R"(!(exported_pdu.prot_name contains "gmm"))"};
  EXPECT_EQ(fields(GetParam(), names, others),
            fields(GetParam(), names, others + Words{"--disable-protocol", "gmm"}));
}

TEST(Carriers, EachGivesDirectionAndMode) {
  const auto seen = [](const char* name) {
    const Table table = fields(testdata(name), "gmm.direction gmm.mode");
    return column(table) + " / " + column(table, 1);
  };
  EXPECT_EQ(seen("gb"), "ul dl ul dl ul dl ul dl ul dl ul ul / gb gb gb gb gb gb gb gb gb gb gb gb");
  for (const char* name : {"iu_m3ua", "iu_sua", "iu_rua"})
    EXPECT_EQ(seen(name), "ul ul dl,dl ul,ul ul dl ul / iu iu iu,iu iu,iu iu iu iu") << name;
  EXPECT_EQ(seen("gsmtap"), "ul dl ul ul ul dl ul / iu iu iu unknown unknown unknown gb");
  EXPECT_EQ(seen("exported_pdus"), "ul unknown ul dl dl / unknown unknown iu gb unknown");
}

TEST(Carriers, AClearUplinkFlagAccusesNobody) {
  Recording log;
  for (const OctetString& message : {ms_detach(), attach_request(imsi()), ms_detach()})
    log.frame(cli::gsmtap(cli::GsmtapType::layer_3, downlink, message));
  const Table table = fields(log, "gmm.direction gmm.finding.rule");
  EXPECT_EQ(column(table), "dl ul unknown");
  EXPECT_EQ(column(table, 1), "");
}

TEST(Carriers, TheRolesOfIuNodesShowAMessageSentTheWrongWay) {
  Recording recording;
  recording.iu_connect({}, attach_request(imsi()))
      .iu_transfer({}, uplink, reject(MessageType::attach_reject, 7));
  EXPECT_EQ(column(fields(recording, "gmm.finding.rule")), "wrong_direction");
}

TEST(Carriers, AMessageOfOneOctetIsFoundOnEach) {
  const OctetString stub = {0x08};
  Recording recording;
  recording.gb(uplink, stub)
      .iu_transfer({}, uplink, stub)
      .frame(cli::frame_for(uplink, Mode::iu, 0, stub))
      .frame(cli::frame_for(uplink, Mode::unknown, 0, stub));
  for (const Words& options : {Words{}, replacing}) {
    const Table table = fields(recording, "gmm.finding.clause gmm.type", options);
    EXPECT_EQ(column(table), "8.2 8.2 8.2 8.2");
    EXPECT_EQ(column(table, 1), "");
  }
}

TEST(Replacing, SkipsTheBuiltInForGmmOnly) {
  const Table table = fields(
      testdata("gb"), "gsm_a.dtap.msg_gmm_type gsm_a.dtap.msg_sm_type gsm_a.dtap.msg_sms_type", replacing);
  EXPECT_EQ(column(table, 0), "");
  EXPECT_EQ(column(table, 1), "0x41");
  EXPECT_EQ(column(table, 2), "0x04");
  const Table iu = fields(testdata("iu_m3ua"), "gsm_a.dtap.msg_gmm_type gsm_a.dtap.msg_sm_type", replacing);
  EXPECT_EQ(column(iu, 0), "");
  EXPECT_EQ(column(iu, 1), "0x41");
  EXPECT_THAT(tshark(Words{"-r", testdata("faults"), "-c", "1"} + replacing),
              HasSubstr("(GMM) Attach request - GPRS attach, IMSI 001010000000011 [violates 10.5.5.6]"));
}

TEST(Elements, OutsideMessagesHaveTheSameFields) {
  const Table table = fields(testdata("elements"),
                             "gmm.carrier gmm.ps_ho.iov_ui gmm.drx.split_pg_cycle gmm.net_cap.gea1 "
                             "gmm.ra_cap.gprs_multislot_class gmm.finding.rule");
  EXPECT_EQ(table, (Table{{"BSSGP", "0x12345678", "", "", "12", ""},
                          {"BSSGP", "", "71", "", "12", ""},
                          {"RLC/MAC", "0xcafef00d", "", "", "", "weak_cipher_selected"},
                          {"GTP", "", "71", "1", "", "gea1_offered"},
                          {"GTP", "", "352", "0", "", ""}}));
  EXPECT_EQ(fields(source_file("tests/cases/bssgp_elements.pcap"),
                   "gmm.ps_ho.ciphering_algorithm gmm.ps_ho.old_xid gmm.drx.split_pg_cycle_code "
                   "gmm.ra_cap.dtm_egprs_multislot_class"),
            (Table{{"3", "1", "", "3"}, {"", "", "65", "1"}}));
}

TEST(Elements, HaveNamedDissectors) {
  const Table table = fields(testdata("exported_pdus"),
                             "gmm.net_cap.gea3 gmm.ra_cap.psk8_power gmm.drx.split_pg_cycle gmm.rai.mnc "
                             "gmm.pdp_status.active_nsapi gmm.ps_ho.old_xid",
                             {"-Y", "gmm.carrier"});
  const Words expected = {"1", "2", "71", "01", "5,15", "1"};
  ASSERT_EQ(table.size(), expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) EXPECT_EQ(table[i][i], expected[i]);
}

TEST(Elements, ContainersGoToTheRrcDissectors) {
  const Table table =
      fields(testdata("every_message"), "frame.number", replacing + Words{"-Y", "rrc && lte_rrc"});
  EXPECT_EQ(column(table), "3 11");
  Recording broken;
  broken.gb(uplink, octets_of("0803 2b01ff 7e0100"));
  EXPECT_EQ(column(fields(broken, "gmm.finding.rule", replacing)), "unknown_element");
}

TEST(Tree, HasHeadingsBitsAndNames) {
  Recording recording;
  recording.gb(downlink, attach_accept(0xc0000001, [](Message& message) {
                 message.new_rai->plmn = {"262", "02"};
               }));
  const ScratchFolder folder;
  recording.save(folder / "accept");
  const std::string tree = tshark({"-r", folder / "accept", "-O", "gmm"});
  for (const char* line : {"GPRS Mobility Management, Attach accept: GPRS only attached, P-TMSI 0xc0000001\n",
                           "    New RAI: 262-02, LAC 1, RAC 1\n", "    Allocated P-TMSI: 0xc0000001\n",
                           ".... .001 = Result of attach: GPRS only attached (1)\n", "[Country: Germany]",
                           "[Operator: Vodafone", "[Seconds: 3240]"}) {
    EXPECT_THAT(tree, HasSubstr(line));
  }
  // The message starts at octet 49 of the frame: IP 20, UDP 8, NS 4, BSSGP 14, LLC 3.
  EXPECT_THAT(tshark({"-r", folder / "accept", "-T", "pdml"}),
              HasSubstr(R"(name="gmm.rai.lac" showname="LAC: 1" size="2" pos="57" show="1")"));
}

TEST(Outputs, AllHaveTheFields) {
  const auto output = [](const char* format) {
    return tshark({"-r", testdata("faults"), "-c", "1", "-T", format});
  };
  EXPECT_THAT(output("json"), HasSubstr(R"("gmm.imsi": "001010000000011")"));
  EXPECT_THAT(output("ek"), HasSubstr(R"("gmm_gmm_imsi":"001010000000011")"));
  EXPECT_THAT(output("pdml"), HasSubstr(R"(name="gmm.expert.forbidden_value")"));
}

TEST(Outputs, SharkdFiltersAndShowsFramesOnLaterPasses) {
  std::string requests;
  const auto call = [&](const char* method, const nlohmann::json& parameters) {
    requests +=
        nlohmann::json{{"jsonrpc", "2.0"}, {"id", 1}, {"method", method}, {"params", parameters}}.dump() +
        '\n';
  };
  call("load", {{"file", testdata("gsmtap")}});
  call("frames", {{"filter", "gmm.type == 3"}});
  call("frames", {{"filter", "gmm.allocated_ptmsi.value == 0xc0000002"}});
  call("frame", {{"frame", 1}, {"proto", true}});
  const Words answers =
      split(run({"env", "GMM_PROGRAM=sharkd", bin_file("gmm-tshark"), "-"}, requests).out, '\n');
  ASSERT_GE(answers.size(), 4U);
  const auto frames = [&](std::size_t index) { return nlohmann::json::parse(answers[index])["result"]; };
  ASSERT_EQ(frames(1).size() + frames(2).size(), 2U);
  EXPECT_EQ(frames(1)[0]["num"], 3);
  EXPECT_EQ(frames(2)[0]["num"], 6);
  EXPECT_THAT(answers[3], HasSubstr(R"(gmm.imsi == \"001010000000001\")"));
}

TEST(Outputs, AReadFilterRenumbersFramesWithoutMixingThemUp) {
  EXPECT_EQ(column(fields(testdata("gb"), "gmm.type", {"-2", "-R", "gmm.direction == \"dl\""})),
            "0x12 0x15 0x02 0x21 0x09");
}

}  // namespace
}  // namespace gmm::test
