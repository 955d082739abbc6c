// Expected values are read from the figures and tables of the spec.
#include <gtest/gtest.h>

#include <set>

#include "gmm/catalogue.h"
#include "subject.h"
#include "support/files.h"
#include "support/shown.h"

namespace gmm::test {
namespace {

/// `expected` is "name=value name=value"; an empty value means that the field must be absent.
void expect_fields(const char* element, const char* hex, const std::string& expected,
                   const Context& context = {}) {
  const Shown shown(octets_of(hex), context, element);
  for (const std::string& pair : split(expected, ' ')) {
    std::string value = pair.substr(pair.find('=') + 1);
    std::replace(value.begin(), value.end(), '~', ' ');
    EXPECT_EQ(shown[pair.substr(0, pair.find('='))], value) << element << ' ' << hex << ' ' << pair;
  }
}

template <class T>
std::string hex_of(const T& value) {
  OctetString octets(255);
  const Encoded result = encode(value, octets);
  return result ? to_hex(Bytes(octets).first(result.size)) : result.error->sentence().c_str();
}

TEST(Drx, SplitCycleFollowsTheTable) {
  for (const auto& [code, cycle] : {std::pair{0, 704},
                                    {1, 1},
                                    {64, 64},
                                    {65, 71},
                                    {77, 96},
                                    {84, 128},
                                    {95, 256},
                                    {98, 352},
                                    {99, 1},
                                    {255, 1}}) {
    EXPECT_EQ(DrxParameter{code}.split_pg_cycle(), cycle) << code;
  }
  expect_fields("drx", "417b",
                "drx.split_pg_cycle_code=65 drx.split_pg_cycle=71 drx.cycle_coefficient=7 "
                "drx.split_on_ccch=1 drx.non_drx_seconds=4 drx.iu_cycle_seconds=1.28~s");
  expect_fields("drx", "0a00", "drx.non_drx_seconds=0 drx.iu_cycle_seconds=");
  EXPECT_EQ(hex_of(DrxParameter{.split_pg_cycle_code = 65, .non_drx_timer = 7}), "4107");
}

TEST(ExtendedDrx, DependsOnTheMode) {
  expect_fields("extended_drx", "b3", "edrx.cycle_seconds=81.92~s edrx.paging_window_seconds=12",
                {.mode = Mode::iu});
  expect_fields("extended_drx", "b3",
                "edrx.cycle_seconds=12.24~s edrx.paging_window_seconds=", {.mode = Mode::gb});
  expect_fields("extended_drx", "0b", "edrx.cycle_seconds=3133.44~s", {.mode = Mode::gb});
  expect_fields("extended_drx", "0b", "edrx.cycle_seconds=10.24~s", {.mode = Mode::iu});
  expect_fields("extended_drx", "b31f", "edrx.cycle=3 edrx.cycle_seconds= edrx.extended_paging_window=31");
}

TEST(RoutingArea, KeepsItsDigits) {
  EXPECT_EQ(decode<RoutingAreaId>(octets_of("00f110123456")).value,
            (RoutingAreaId{{"001", "01"}, 0x1234, 0x56}));
  EXPECT_EQ(decode<RoutingAreaId>(octets_of("001100123456")).value.plmn.mnc, "001");
  EXPECT_EQ(hex_of(RoutingAreaId{{"123", "456"}, 1, 2}), "216354000102");
  EXPECT_EQ(hex_of(RoutingAreaId{{"12", "45"}, 1, 2}),
            "Routing area identification: MCC has length 2, but needs at least 3");
  EXPECT_EQ(hex_of(RoutingAreaId{{"123", "4567"}, 1, 2}),
            "Routing area identification: MNC is too long; its greatest length is 3");
  EXPECT_EQ(Shown(octets_of("00f110000101"), {}, "old_rai").headings[0], "Old RAI: 001-01, LAC 1, RAC 1");
  expect_fields("old_rai", "00f110000203", "rai.lac=2 old_rai.lac=2 new_rai.lac= old_rai.mnc=01");
}

TEST(RoutingArea, IsDeletedInEachSpelling) {
  for (const char* hex :
       {"00f110fffe01", "00f110000001", "ffffff000101", "0af110000101", "00a110000101", "00f1f0000101"}) {
    const auto decoded = decode<RoutingAreaId>(octets_of(hex));
    EXPECT_TRUE(decoded.value.is_deleted() && decoded.findings.empty()) << hex;
    EXPECT_EQ(hex_of(decoded.value), hex);
  }
  EXPECT_FALSE(decode<RoutingAreaId>(octets_of("00f110ffffff")).value.is_deleted());
}

TEST(NetworkCapability, TellsNotSentFromZero) {
  const MsNetworkCapability short_form = decode<MsNetworkCapability>(octets_of("65")).value;
  EXPECT_EQ(short_form.gea1, 0);
  EXPECT_EQ(short_form.gea2, std::nullopt);
  expect_fields("net_cap", "e5aa5481",
                "net_cap.gea1=1 net_cap.ss_screening=1 net_cap.pfc=1 net_cap.gea2=0 net_cap.gea3=1 "
                "net_cap.gea7=1 net_cap.lcs_va=0 "
                "net_cap.ps_handover_to_eutran=1 net_cap.isr=1 net_cap.epc=1 net_cap.user_plane_integrity=1 "
                "net_cap.gia4=0 net_cap.dual_connectivity_nr=1");
  EXPECT_EQ(hex_of(MsNetworkCapability{.gea3 = 1}), "0020");
  EXPECT_EQ(hex_of(MsNetworkCapability{.gea3 = 2}),
            "MS network capability: GEA/3 is 2, but its field holds at most 1");
}

TEST(ContextStatus, CountsNsapisFromTheLowBit) {
  expect_fields("pdp_status", "a181", "pdp_status.active_nsapi=5,7,8,15");
  expect_fields("mbms_context_status", "0180", "mbms_status.active_nsapi=128,143");
  expect_fields("receive_npdu_numbers", "50a6fff010", "npdu.nsapi=5,6,15 npdu.number=10,255,1");
  PdpContextStatus status;
  EXPECT_TRUE(status.add(5) && status.add(15) && !status.add(4));
  EXPECT_EQ(hex_of(status), "2080");
  EXPECT_EQ(Shown(octets_of("2000"), {}, "pdp_status").spans.at("gmm.pdp_status.active_nsapi").start, 2U);
}

TEST(NasContainer, HasAlgorithmXidAndIov) {
  expect_fields("ps_ho", "1312345678", "ps_ho.ciphering_algorithm=3 ps_ho.old_xid=1 ps_ho.iov_ui=305419896");
  EXPECT_EQ(hex_of(NasContainerForPsHo{4, 0, 0xcafe}), "040000cafe");
}

TEST(Identity, ReadsAndWritesEachType) {
  expect_fields("mobile_identity", "0910101032547698", "imsi=001010123456789 ptmsi=");
  expect_fields("mobile_identity", "01101010325476f8", "imsi=00101012345678");
  expect_fields("mobile_identity", "f4c0ffc000", "ptmsi=3237986304 nri=1023");
  expect_fields("ms_identity", "f400000007", "tmsi=7 ptmsi=");
  EXPECT_EQ(hex_of(imeisv()), "0340040000001002f7");
  EXPECT_EQ(hex_of(ptmsi(0xc1000002)), "f4c1000002");
  EXPECT_EQ(hex_of(MobileIdentity::no_identity()), "000000");
  EXPECT_EQ(hex_of(MobileIdentity::from_digits(MobileIdentity::imsi, "0010101234567890")),
            "Mobile identity: IMSI is too long; its greatest length is 15");
  EXPECT_EQ(hex_of(MobileIdentity::from_digits(MobileIdentity::imsi, "00101x")),
            "Mobile identity: character 6 of IMSI cannot be coded there");
}

TEST(Timers, AreInSecondsOrDeactivated) {
  for (const auto& [hex, seconds] :
       {std::pair{"05", "10"}, {"2c", "720"}, {"49", "3240"}, {"62", "120"}, {"00", "0"}, {"e5", ""}}) {
    expect_fields("t3302", hex,
                  std::string("t3302.seconds=") + seconds +
                      " t3323.seconds= t3302.deactivated=" + (*seconds == '\0' ? "1" : ""));
  }
  for (const auto& [hex, seconds] : {std::pair{"01", "600"},
                                     {"21", "3600"},
                                     {"41", "36000"},
                                     {"61", "2"},
                                     {"81", "30"},
                                     {"a1", "60"},
                                     {"c1", "1152000"}}) {
    expect_fields("t3312_extended", hex, std::string("t3312_extended.seconds=") + seconds);
  }
}

TEST(NetworkName, ReadsBothCodings) {
  expect_fields("full_name", "84d4f29c0e", "full_name.text=Test");
  expect_fields("short_name", "90005420acd83dde00", "short_name.text=T€😀");
  // Seven characters leave seven unused bits, stated or not.
  expect_fields("full_name", "8731d98c56b3dd00", "full_name.text=1234567");
  expect_fields("full_name", "8031d98c56b3dd1a", "full_name.text=1234567");
  NetworkName name;
  EXPECT_EQ(name.set_text("a€"), 0U);
  EXPECT_EQ(hex_of(name), "83e14d19");
  EXPECT_EQ(name.set_text("aЖ"), 2U);
  name.coding.reset();
  EXPECT_EQ(name.set_text("aЖ"), 0U);
  EXPECT_EQ(hex_of(name), "9000610416");
}

TEST(NetworkName, IsSafeToPrint) {
  expect_fields("full_name", "90001b000a0000202ed8000041dc",
                "full_name.text=\\u001b\\u000a\\u0000\\u202e�A�");
}

TEST(NetworkTime, IsUniversalWithASignedZone) {
  expect_fields("time", "42305121436580", "time.utc=2024-03-15T12:34:56Z time.offset_minutes=120");
  expect_fields("time_zone", "29", "time_zone.offset_minutes=-180");
}

TEST(Lists, HoldWholeEntries) {
  expect_fields("emergency_numbers", "030111f2 03181999",
                "emergency.number=112,9199 emergency.police=1,0 emergency.mountain_rescue=0,1 "
                "emergency.marine_guard=0,1");
  expect_fields("equivalent_plmns", "00f120 216354",
                "equivalent_plmn.mcc=001,123 equivalent_plmn.mnc=02,456");
  expect_fields("supported_codecs", "04026004 00011f",
                "codecs.system=4,0 codecs.umts_amr_2=1,0 codecs.gsm_fr=0,1 codecs.umts_amr_wb=1");
}

TEST(Capabilities, FromOtherClausesAreFieldByField) {
  expect_fields("classmark2", "5758a6",
                "classmark2.revision_level=2 classmark2.no_a5_1=0 classmark2.rf_power=7 classmark2.sms=1 "
                "classmark2.lcs_va=1 classmark2.a5_3=1 classmark2.a5_2=0");
  // Dual band, A5/4, powers 1 and 4, then UCS2 and a positioning struct.
  expect_fields("classmark3", "61142448",
                "classmark3.gsm1800=1 classmark3.a5_4=1 classmark3.radio_capability_2=1 "
                "classmark3.radio_capability_1=4 classmark3.ucs2=1 "
                "classmark3.assisted_gps=0 classmark3.based_gps=1 classmark3.hscsd_multislot_class=");
  expect_fields("ue_network_capability", "e061c0c0100020",
                "ue_net_cap.eea2=1 ue_net_cap.eia0=0 ue_net_cap.eps_upip=1 ue_net_cap.ucs2=1 "
                "ue_net_cap.uia1=1 ue_net_cap.csfb_access_class=1 ue_net_cap.n1_mode=1 ue_net_cap.racs=");
  expect_fields("ps_lcs_capability", "8102", "ps_lcs.mta_e=1 ps_lcs.gps_c=1 ps_lcs.motd=1 ps_lcs.mta_a=0");
  expect_fields("additional_update_type", "09",
                "additional_update.preferred_ciot=2 additional_update.sms_only=1");
  expect_fields("nri_container", "8040", "nri_container.value=513");
}

TEST(Values, AHeadingKeepsItsNumber) {
  EXPECT_EQ(heading("T3346", "6 min").view(), "T3346: 6 min");
  EXPECT_EQ(heading("GPRS timer 2", "2 s").view(), "GPRS timer 2: 2 s");
  EXPECT_EQ(heading("Allocated P-TMSI", "P-TMSI 0xc0000001").view(), "Allocated P-TMSI: 0xc0000001");
}

// 10.5.7.4a, note 1
TEST(Values, TheNetworkReadsUnit6AsHours) {
  EXPECT_EQ((GprsTimer3{6, 2}.seconds_in(Direction::uplink)), 2U * 3600);
  EXPECT_EQ((GprsTimer3{6, 2}.seconds_in(Direction::downlink)), 640U * 3600);
}

// Table 10.5.118
TEST(Values, AnEmergencyNumberMayHaveSigns) {
  const OctetString octets = octets_of("03011afb");
  const EmergencyNumbers numbers = decode<EmergencyNumbers>(octets).value;
  EXPECT_EQ(numbers.entries[0].digits.view(), "*1#");
  OctetString again(octets.size());
  EXPECT_TRUE(encode(numbers, again));
  EXPECT_EQ(again, octets);
}

TEST(Catalogue, HasThePublicNames) {
  std::set<std::string> names;
  for (const CatalogueEntry& entry : catalogue()) {
    EXPECT_EQ(entry.name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_."), std::string::npos)
        << entry.name;
    names.insert(entry.name);
  }
  for (const auto& row : read_table(source_file("tests/cases/public_names.tsv"))) {
    EXPECT_TRUE(row[0] == "rule" ? find_rule(row[1]) != nullptr : names.contains(row[1])) << row[1];
  }
}

}  // namespace
}  // namespace gmm::test
