#include <gtest/gtest.h>

#include <random>

#include "subject.h"
#include "support/files.h"
#include "support/messages.h"
#include "support/properties.h"
#include "support/shown.h"

namespace gmm::test {
namespace {

// The Content struct of table 10.5.146, written apart from the codec's layout. "name:width" is a field;
// "{ ... }" follows a presence bit.
constexpr const char* grammar =
    "rf_power:3 { a5_1:1 a5_2:1 a5_3:1 a5_4:1 a5_5:1 a5_6:1 a5_7:1 } early_classmark:1 "
    "pseudo_synchronisation:1 vgcs:1 vbs:1 "
    "{ { hscsd_multislot_class:5 } { gprs_multislot_class:5 gprs_extended_dynamic_allocation:1 } { "
    "sms_value:4 sm_value:4 } "
    "{ ecsd_multislot_class:5 } { egprs_multislot_class:5 egprs_extended_dynamic_allocation:1 } "
    "{ dtm_gprs_multislot_class:2 single_slot_dtm:1 { dtm_egprs_multislot_class:2 } } } "
    "{ psk8_power:2 } compact:1 revision_level:1 umts_fdd:1 umts_384_tdd:1 cdma2000:1 umts_128_tdd:1 "
    "geran_feature_package_1:1 "
    "{ extended_dtm_gprs_multislot_class:2 extended_dtm_egprs_multislot_class:2 } "
    "modulation_based_multislot:1 { high_multislot:2 } "
    "{ geran_iu_length:4 flo_iu:1 geran_iu_spare:2 } gmsk_power_profile:2 psk8_power_profile:2 "
    "multiple_tbf:1 downlink_advanced_receiver:2 "
    "extended_segmentation:1 dtm_enhancements:1 { dtm_gprs_high_multislot_class:3 { "
    "dtm_egprs_high_multislot_class:3 } } ps_handover:1 "
    "dtm_handover:1 { dual_carrier_reduction:3 dual_carrier_dtm:1 } flexible_timeslot:1 gan_ps_handover:1 "
    "rlc_non_persistent:1 "
    "reduced_latency:1 uplink_egprs2:2 downlink_egprs2:2 eutra_fdd:1 eutra_tdd:1 geran_to_eutra:2 "
    "priority_reselection:1 "
    "{ efta_multislot_class:4 efta_reduction:3 } upper_layer_pdu_start:1 emst:1 mtti:1 utra_csg_reporting:1 "
    "eutra_csg_reporting:1 "
    "dtr:1 emsr:1 fast_frequency_switching:1 tighter:2 fanr:1 ipa:1 geran_network_sharing:1 "
    "eutra_wideband_rsrq:1 "
    "utra_multiple_bands:1 eutra_multiple_bands:1 { { dlmc_intra_band:2 dlmc_inter_band:1 } "
    "dlmc_max_bandwidth:2 dlmc_max_timeslots:6 "
    "dlmc_max_carriers:3 } extended_tsc:1 extended_earfcn:1 pch_monitoring:2 { ms_sync_accuracy:4 } "
    "ec_uplink_enhancement:1 "
    "mta_access_security:1 ec_paging_indication:1";

struct Bits {
  std::string name;
  unsigned width;
  unsigned value;
};

std::vector<Bits> random_content(std::mt19937& random) {
  std::vector<Bits> fields;
  int skipped_depth = 0;
  for (const std::string& token : split(grammar, ' ')) {
    if (skipped_depth > 0) {
      skipped_depth += token == "{" ? 1 : token == "}" ? -1 : 0;
    } else if (token == "{") {
      fields.push_back({"", 1, static_cast<unsigned>(random() % 2)});
      skipped_depth = fields.back().value == 0 ? 1 : 0;
    } else if (token != "}") {
      const auto width = static_cast<unsigned>(token.back() - '0');
      const std::string name = token.substr(0, token.find(':'));
      fields.push_back(
          {name, width, name == "geran_iu_length" ? 3 : static_cast<unsigned>(random() % (1U << width))});
    }
  }
  return fields;
}

/// A value in the making, with the fields that must come out of it.
struct Value {
  cli::Packet octets;
  std::map<std::string, std::string> expected;

  void expect(const std::string& name, unsigned value) {
    expected[name].append(expected[name].empty() ? "" : ",").append(std::to_string(value));
  }
  /// Bits beyond the grammar are those of a later release.
  void add_entry(unsigned technology, const std::vector<Bits>& content, unsigned length) {
    octets.bits(technology, 4).bits(length, 7);
    expect("technology", technology);
    for (const Bits& field : content) {
      const unsigned taken = std::min(length, field.width);
      octets.bits(field.value >> (field.width - taken), taken);
      length -= taken;
      if (taken == field.width && !field.name.empty()) expect(field.name, field.value);
    }
    while (length-- > 0) octets.bits(length % 3 == 0 ? 1 : 0, 1);
  }
  void check() {
    const std::string hex = to_hex(octets);
    const Shown shown(octets, {}, "ra_cap");
    for (const std::string& token :
         split(std::string(grammar) + " technology:4 additional.technology:4 additional.psk8_power:2", ' ')) {
      const std::string name = token.substr(0, token.find(':'));
      if (token.size() > 1) {
        ASSERT_EQ(shown["ra_cap." + name], expected[name]) << name << " in " << hex;
      }
    }
    OctetString again(octets.octets().size());
    ASSERT_TRUE(encode(decode<MsRadioAccessCapability>(octets).value, again)) << hex;
    ASSERT_EQ(to_hex(again), hex);
  }
};

TEST(RadioCapability, AThousandRandomValuesGiveEveryFieldAndEncodeAgain) {
  std::mt19937 random(10'5'5'12);
  for (int round = 0; round < 1000; ++round) {
    Value value;
    for (auto entries = 1 + random() % 3; entries > 0; --entries) {
      value.add_entry(random() % 14, random_content(random), random() % 3 == 0 ? 127 : random() % 128);
      if (random() % 4 == 0) {
        value.octets.bits(1, 1).bits(15, 4).bits(13, 7).bits(1, 1).bits(7, 4).bits(4, 3).bits(2, 2).bits(0,
                                                                                                         3);
        value.expect("additional.technology", 7);
        value.expect("additional.psk8_power", 2);
      }
      value.octets.bits(entries > 1 ? 1 : 0, 1);
    }
    ASSERT_NO_FATAL_FAILURE(value.check());
  }
}

TEST(RadioCapability, AStructMayEndAtAnyBitAndTheNextIsStillFound) {
  std::mt19937 random(146);
  for (int round = 0; round < 12; ++round) {
    const std::vector<Bits> content = random_content(random);
    for (unsigned length = 0; length <= 127; ++length) {
      Value value;
      value.add_entry(1, content, length);
      value.octets.bits(1, 1);
      value.add_entry(3, content, 20);
      value.octets.bits(0, 1);
      ASSERT_NO_FATAL_FAILURE(value.check());
    }
  }
}

TEST(RadioCapability, ReadsTheValuesThatTheBuiltInDecoderMisreads) {
  const Shown first(octets_of("1613422b259eb980"), {}, "ra_cap");
  EXPECT_EQ(first["ra_cap.dtm_egprs_multislot_class"], "1");
  EXPECT_EQ(first["ra_cap.psk8_power"], "2");
  EXPECT_EQ(Shown(octets_of("1a9342040000000000000130"), {}, "ra_cap")["ra_cap.ms_sync_accuracy"], "3");
}

TEST(RadioCapability, BandsInheritAndAdditionalOnesTakeTheRest) {
  MsRadioAccessCapability value = radio_capability(2);
  value.entries[1].capabilities.high_multislot = 0;
  value.entries.push_back({.technology = AccessTechnology::list_of_additional, .additional = {{7, 5, 0}}});
  OctetString octets(50);
  octets.resize(encode(value, octets).size);
  const Shown shown(octets, {}, "ra_cap");
  EXPECT_EQ(shown["ra_cap.technology"], "1,3");
  EXPECT_EQ(shown["ra_cap.gprs_multislot_class"], "12");
  EXPECT_EQ(shown["ra_cap.effective.technology"], "1,3,7");
  EXPECT_EQ(shown["ra_cap.effective.rf_power"], "4,4,5");
  EXPECT_EQ(shown["ra_cap.effective.a5_3"], "1,1,1");
  EXPECT_EQ(shown["ra_cap.effective.gprs_multislot_class"], "12,33,33");
  EXPECT_TRUE(shown.findings.empty());
}

EffectiveCapabilities band_with(std::uint8_t coded, Code high, Code dtm = {}, Code extension = {},
                                Code dtm_high = {}) {
  static MsRadioAccessCapability value;
  value = radio_capability();
  AccessCapabilities& own = value.entries[0].capabilities;
  own.multislot->gprs->multislot_class = coded;
  if (high) own.high_multislot = *high;
  if (dtm) own.multislot->dtm = DtmCapability{dtm};
  if (extension) own.extended_dtm = ExtendedDtm{extension};
  if (dtm_high) own.dtm_high = DtmHighClasses{dtm_high};
  return value.bands_of(0)[0];
}

TEST(RadioCapability, HighMultislotClassesFollowTheTable) {
  constexpr std::uint8_t rows[][3] = {{0, 8, 30},  {0, 10, 39}, {0, 25, 32}, {0, 12, 33}, {0, 9, 9},
                                      {1, 8, 35},  {1, 19, 36}, {1, 11, 45}, {1, 27, 38}, {1, 20, 20},
                                      {2, 8, 40},  {2, 24, 41}, {2, 20, 42}, {2, 12, 44}, {3, 21, 43},
                                      {3, 11, 37}, {3, 10, 31}, {3, 9, 34},  {3, 8, 8}};
  for (const auto& [high, coded, actual] : rows)
    EXPECT_EQ(band_with(coded, high).gprs_multislot_class, actual) << +high << ' ' << +coded;
}

TEST(RadioCapability, DtmClassesFollowTheTables) {
  EXPECT_EQ(band_with(12, {}, 0, 1).dtm_gprs_multislot_class, 5);
  EXPECT_EQ(band_with(12, {}, 1, 1).dtm_gprs_multislot_class, 6);
  EXPECT_EQ(band_with(12, {}, 2, 1).dtm_gprs_multislot_class, 10);
  EXPECT_EQ(band_with(12, {}, 2, 2).dtm_gprs_multislot_class, 9);
  EXPECT_EQ(band_with(12, {}, 3, {}, 3).dtm_gprs_multislot_class, 11);
  EXPECT_EQ(band_with(12, 0, 3, {}, 3).dtm_gprs_multislot_class, 33);
  EXPECT_EQ(band_with(12, 1, 3, {}, 3).dtm_gprs_multislot_class, 38);
  EXPECT_EQ(band_with(12, 1, 2, {}, 0).dtm_gprs_multislot_class, 36);
  EXPECT_EQ(band_with(12, 2, 3, {}, 7).dtm_gprs_multislot_class, 44);
}

TEST(RadioCapability, AnEditRecomputesTheLength) {
  MsRadioAccessCapability value = decode<MsRadioAccessCapability>(octets_of("1553432b259640")).value;
  value.entries[0].capabilities.a5.reset();
  OctetString octets(50);
  octets.resize(encode(value, octets).size);
  const Shown shown(octets, {}, "ra_cap");
  EXPECT_EQ(shown["ra_cap.length"], "35");
  EXPECT_EQ(shown["ra_cap.egprs_multislot_class"], "12");
}

TEST(RadioCapability, RealValuesAreSoundAndEncodeAgain) {
  if (real_data().empty()) GTEST_SKIP() << "GMM_REAL_DATA is not set";
  for (const auto& row : read_table(real_data() / "ra_capabilities.tsv")) {
    const OctetString octets = octets_of(row[0]);
    EXPECT_FALSE(decode<MsRadioAccessCapability>(octets).findings.has(Kind::violation)) << row[0];
    EXPECT_EQ(check_element(*find_element("ra_cap"), octets), "") << row[0];
  }
}

// 10.5.5.12a lets a struct of any release end in spare bits, which are 0.
TEST(RadioCapability, OnlyABitThatIs1ShowsALaterRelease) {
  const auto kind_of = [](Rule rule, const char* hex, void (*edit)(AccessCapabilities&)) {
    MsRadioAccessCapability value = decode<MsRadioAccessCapability>(octets_of(hex)).value;
    edit(value.entries[0].capabilities);
    OctetString octets(64);
    octets.resize(encode(value, octets).size);
    for (const Finding& finding : decode<MsRadioAccessCapability>(octets).findings) {
      if (finding.rule == rule) return std::string(name_of(finding.kind()));
    }
    return std::string();
  };
  for (const auto& [rule, hex] : {std::pair{Rule::ra_cap_single_slot_dtm_missing, "18b3432b23198d00010000"},
                                  {Rule::ra_cap_extended_allocation_missing, "16b3432ac198800100"}}) {
    EXPECT_EQ(kind_of(rule, hex, [](AccessCapabilities& own) { own.multiple_tbf = 1; }), "violation");
    EXPECT_EQ(kind_of(rule, hex,
                      [](AccessCapabilities& own) {
                        own.multiple_tbf = 0;
                        if (own.ps_handover) own.ps_handover = 0;
                      }),
              "note");
  }
  const char* sharing = "1b13432b219880010000000800";
  EXPECT_EQ(kind_of(Rule::ra_cap_sharing_without_earfcn, sharing,
                    [](AccessCapabilities& own) { own.pch_monitoring = 0; }),
            "note");
  EXPECT_EQ(kind_of(Rule::ra_cap_sharing_without_earfcn, sharing,
                    [](AccessCapabilities& own) { own.pch_monitoring = 1; }),
            "violation");
}

}  // namespace
}  // namespace gmm::test
