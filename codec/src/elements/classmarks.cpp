#include "gmm/elements/classmarks.h"

#include "elements/radio_classes.h"
#include "elements/shared_meanings.h"
#include "layout/layout.h"

namespace gmm {
namespace {

constexpr Meaning phases[] = {
    {0, "Phase 1"}, {1, "Phase 2"}, {2, "Release 99 or later"}, {3, "Reserved", Rule::fallback_value}};
constexpr Meaning a5_1_support[] = {{0, "Supported"}, {1, "Not supported"}};
constexpr Meaning power_classes[] = {{0, "Class 1"},
                                     {1, "Class 2"},
                                     {2, "Class 3"},
                                     {3, "Class 4"},
                                     {4, "Class 5"},
                                     {7, "Irrelevant"},
                                     {5, 6, "Reserved", Rule::forbidden_value}};
constexpr Meaning band_pairs[] = {
    {0, "Not allowed", Rule::forbidden_value}, {1, "GSM 480"}, {2, "GSM 450"}, {3, "Both"}};
constexpr Meaning dtm_class_names[] = {
    {0, GMM_READ_AS("Unused", "class 5")}, {1, "Class 5"}, {2, "Class 9"}, {3, "Class 11"}};

constexpr Meaning t_gsm400_bands[] = {{1, "T-GSM 380"}, {2, "T-GSM 410"}, {3, "Both"}};
constexpr Meaning single_bands[] = {{0, "E-GSM"},   {1, "P-GSM"},    {2, "GSM 1800"}, {3, "GSM 450"},
                                    {4, "GSM 480"}, {5, "GSM 850"},  {6, "GSM 1900"}, {7, "GSM 750"},
                                    {8, "GSM 710"}, {9, "T-GSM 810"}};
constexpr Meaning vamos_levels[] = {{0, "Not supported"}, {1, "VAMOS I"}, {2, "VAMOS II"}, {3, "VAMOS III"}};
constexpr Meaning srvcc_modes[] = {{0, "Not supported"}, {1, "FDD"}, {2, "TDD"}, {3, "FDD and TDD"}};

Meanings powers_below_1_ghz(const Layout& walk) { return power_class_meanings(walk, 1, Modulation::gmsk); }
Meanings powers_at_1900(const Layout& walk) { return power_class_meanings(walk, 4, Modulation::gmsk); }

// The layout of classmark 3 is known from implementations only, so its spare bits raise notes.
void multiband(Layout& walk, Classmark3& value) {
  walk.spare(value.spare, 1, "classmark3.spare", Rule::unknown_bits_set);
  walk.listed_flag(value.gsm1800, "classmark3.gsm1800", "GSM 1800");
  walk.listed_flag(value.e_gsm, "classmark3.e_gsm", "E-GSM or R-GSM");
  const Span last_band = walk.listed_flag(value.p_gsm, "classmark3.p_gsm", "P-GSM");
  if (value.e_gsm == 1 && value.p_gsm == 1) walk.report({.rule = Rule::unknown_bits_set, .bits = last_band});
  walk.listed_flag(value.a5_7, "classmark3.a5_7", "A5/7");
  walk.listed_flag(value.a5_6, "classmark3.a5_6", "A5/6");
  walk.listed_flag(value.a5_5, "classmark3.a5_5", "A5/5");
  walk.listed_flag(value.a5_4, "classmark3.a5_4", "A5/4");
  const bool gsm900 = value.e_gsm == 1 || value.p_gsm == 1;
  if (!walk.when(gsm900 || value.gsm1800 == 1)) return;
  // The first is of either band, so the catalogue, which knows none, gets no names for it.
  const Code first_band = gsm900 ? Code(1) : walk.reads() ? Code(3) : Code();
  const bool dual_band = gsm900 && value.gsm1800 == 1;
  if (walk.when(dual_band))
    walk.number(value.radio_capability_2, 4,
                {"classmark3.radio_capability_2", "Associated radio capability 2",
                 power_class_meanings(walk, 3, Modulation::gmsk)});
  if (walk.when(!dual_band))
    walk.spare(value.radio_capability_2, 4, "classmark3.single_band_spare", Rule::unknown_bits_set);
  walk.number(value.radio_capability_1, 4,
              {"classmark3.radio_capability_1", "Associated radio capability 1",
               power_class_meanings(walk, first_band, Modulation::gmsk)});
}

void up_to_release_99(Layout& walk, Classmark3& value) {
  walk.choice(value.r_gsm_power, 3,
              {"classmark3.r_gsm_power", "R-GSM power class", powers_below_1_ghz(walk)});
  walk.choice(value.hscsd_class, 5,
              {"classmark3.hscsd_multislot_class", "HSCSD multislot class", multislot_meanings(walk)});
  walk.flag(value.ucs2, "classmark3.ucs2", "UCS2", ucs2_preferences);
  walk.flag(value.extended_measurement, "classmark3.extended_measurement", "Extended measurement");
  walk.choice(value.switching, {"classmark3.switching", "Switching times"}, [&](auto& times) {
    walk.number(times.sms_value, 4,
                {"classmark3.sms_value", "Switch-measure-switch time", switching_meanings()});
    walk.number(times.sm_value, 4, {"classmark3.sm_value", "Switch-measure time", switching_meanings()});
  });
  walk.choice(value.positioning, {"classmark3.positioning", "Positioning methods"}, [&](auto& methods) {
    walk.flag(methods.assisted_eotd, "classmark3.assisted_eotd", "MS assisted E-OTD");
    walk.flag(methods.based_eotd, "classmark3.based_eotd", "MS based E-OTD");
    walk.flag(methods.assisted_gps, "classmark3.assisted_gps", "MS assisted GPS");
    walk.flag(methods.based_gps, "classmark3.based_gps", "MS based GPS");
    walk.flag(methods.conventional_gps, "classmark3.conventional_gps", "Conventional GPS");
  });
  walk.choice(value.ecsd_class, 5,
              {"classmark3.ecsd_multislot_class", "ECSD multislot class", multislot_meanings(walk)});
  walk.choice(value.psk8, {"classmark3.psk8", "8PSK"}, [&](auto& psk8) {
    walk.flag(psk8.modulation, "classmark3.psk8_uplink", "8PSK in the uplink");
    walk.choice(psk8.power_1, 2, {"classmark3.psk8_power_1", "8PSK power capability 1", psk8_power_classes});
    walk.choice(psk8.power_2, 2, {"classmark3.psk8_power_2", "8PSK power capability 2", psk8_power_classes});
  });
  walk.choice(value.gsm400, {"classmark3.gsm400", "GSM 400"}, [&](auto& band) {
    walk.number(band.bands, 2, {"classmark3.gsm400_bands", "GSM 400 bands", band_pairs});
    walk.number(band.power, 4, {"classmark3.gsm400_power", "GSM 400 power class", powers_below_1_ghz(walk)});
  });
  walk.choice(value.gsm850_power, 4,
              {"classmark3.gsm850_power", "GSM 850 power class", powers_below_1_ghz(walk)});
  walk.choice(value.gsm1900_power, 4,
              {"classmark3.gsm1900_power", "GSM 1900 power class", powers_at_1900(walk)});
  walk.listed_flag(value.umts_fdd, "classmark3.umts_fdd", "UMTS FDD");
  walk.flag(value.umts_384_tdd, "classmark3.umts_384_tdd", "UMTS 3.84 Mcps TDD");
  walk.flag(value.cdma2000, "classmark3.cdma2000", "CDMA 2000");
  walk.choice(value.dtm, {"classmark3.dtm", "DTM"}, [&](auto& dtm) {
    walk.number(dtm.gprs_class, 2,
                {"classmark3.dtm_gprs_multislot_class", "DTM GPRS multislot class", dtm_class_names});
    walk.flag(dtm.single_slot, "classmark3.single_slot_dtm", "Single slot DTM");
    walk.choice(dtm.egprs_class, 2,
                {"classmark3.dtm_egprs_multislot_class", "DTM EGPRS multislot class", dtm_class_names});
  });
}

void releases_4_to_6(Layout& walk, Classmark3& value) {
  walk.choice(value.single_band, 4, {"classmark3.single_band", "Single band", single_bands});
  walk.choice(value.gsm750_power, 4,
              {"classmark3.gsm750_power", "GSM 750 power class", powers_below_1_ghz(walk)});
  walk.flag(value.umts_128_tdd, "classmark3.umts_128_tdd", "UMTS 1.28 Mcps TDD");
  walk.flag(value.geran_feature_package_1, "classmark3.geran_feature_package_1", "GERAN feature package 1");
  walk.choice(value.extended_dtm, {"classmark3.extended_dtm", "Extended DTM"}, [&](auto& dtm) {
    walk.number(dtm.gprs_class, 2,
                {"classmark3.extended_dtm_gprs_multislot_class", "Extended DTM GPRS multislot class"});
    walk.number(dtm.egprs_class, 2,
                {"classmark3.extended_dtm_egprs_multislot_class", "Extended DTM EGPRS multislot class"});
  });
  walk.choice(value.high_multislot, 2,
              {"classmark3.high_multislot", "High multislot capability", high_multislots});
  geran_iu_mode(walk, value.geran_iu_mode,
                {"classmark3.geran_iu_mode", "classmark3.geran_iu_length", "classmark3.flo_iu",
                 "classmark3.geran_iu_spare"});
  walk.flag(value.geran_feature_package_2, "classmark3.geran_feature_package_2", "GERAN feature package 2");
  walk.number(value.gmsk_power_profile, 2,
              {"classmark3.gmsk_power_profile", "GMSK multislot power profile", power_profiles});
  walk.number(value.psk8_power_profile, 2,
              {"classmark3.psk8_power_profile", "8PSK multislot power profile", power_profiles});
  walk.choice(value.t_gsm400, {"classmark3.t_gsm400", "T-GSM 400"}, [&](auto& band) {
    walk.number(band.bands, 2, {"classmark3.t_gsm400_bands", "T-GSM 400 bands", t_gsm400_bands});
    walk.number(band.power, 4,
                {"classmark3.t_gsm400_power", "T-GSM 400 power class", powers_below_1_ghz(walk)});
  });
  const Span t_gsm900 =
      walk.choice(value.t_gsm900_power, 4, {"classmark3.t_gsm900_power", "T-GSM 900 power class"});
  if (value.t_gsm900_power) {
    walk.report({.rule = Rule::withdrawn_value,
                 .bits = t_gsm900,
                 .field = "T-GSM 900 power class",
                 .seen = *value.t_gsm900_power});
  }
  walk.number(value.downlink_advanced_receiver, 2,
              {"classmark3.downlink_advanced_receiver", "Downlink advanced receiver performance"});
  walk.flag(value.dtm_enhancements, "classmark3.dtm_enhancements", "DTM enhancements");
  walk.choice(value.dtm_high, {"classmark3.dtm_high", "DTM high multislot classes"}, [&](auto& dtm) {
    walk.number(dtm.gprs_class, 3,
                {"classmark3.dtm_gprs_high_multislot_class", "DTM GPRS high multislot class"});
    walk.flag(dtm.offset_required, "classmark3.offset_required", "Offset required", yes_no);
    walk.choice(dtm.egprs_class, 3,
                {"classmark3.dtm_egprs_high_multislot_class", "DTM EGPRS high multislot class"});
  });
  walk.flag(value.repeated_acch, "classmark3.repeated_acch", "Repeated ACCH");
}

void release_7_and_later(Layout& walk, Classmark3& value) {
  walk.choice(value.gsm710_power, 4,
              {"classmark3.gsm710_power", "GSM 710 power class", powers_below_1_ghz(walk)});
  walk.choice(value.t_gsm810_power, 4,
              {"classmark3.t_gsm810_power", "T-GSM 810 power class", powers_below_1_ghz(walk)});
  walk.flag(value.ciphering_mode_setting, "classmark3.ciphering_mode_setting", "Ciphering mode setting");
  walk.flag(value.additional_positioning, "classmark3.additional_positioning",
            "Additional positioning capabilities");
  walk.listed_flag(value.eutra_fdd, "classmark3.eutra_fdd", "E-UTRA FDD");
  walk.listed_flag(value.eutra_tdd, "classmark3.eutra_tdd", "E-UTRA TDD");
  walk.flag(value.eutra_reporting, "classmark3.eutra_reporting", "E-UTRA measurement and reporting");
  walk.flag(value.priority_reselection, "classmark3.priority_reselection", "Priority-based reselection");
  walk.flag(value.utra_csg_reporting, "classmark3.utra_csg_reporting", "UTRA CSG cells reporting");
  walk.number(value.vamos_level, 2, {"classmark3.vamos_level", "VAMOS level", vamos_levels});
  walk.number(value.tighter, 2, {"classmark3.tighter", "TIGHTER", tighter_levels});
  walk.flag(value.selective_ciphering, "classmark3.selective_ciphering",
            "Selective ciphering of the downlink SACCH");
  walk.number(value.srvcc_to_utra, 2, {"classmark3.srvcc_to_utra", "CS to PS SRVCC to UTRA", srvcc_modes});
  walk.number(value.srvcc_to_eutra, 2,
              {"classmark3.srvcc_to_eutra", "CS to PS SRVCC to E-UTRA", srvcc_modes});
  walk.flag(value.geran_network_sharing, "classmark3.geran_network_sharing", "GERAN network sharing");
  walk.flag(value.eutra_wideband_rsrq, "classmark3.eutra_wideband_rsrq", "E-UTRA wideband RSRQ measurements");
  walk.flag(value.er_band, "classmark3.er_band", "ER-GSM band");
  walk.flag(value.utra_multiple_bands, "classmark3.utra_multiple_bands",
            "UTRA multiple frequency band indicators");
  walk.flag(value.eutra_multiple_bands, "classmark3.eutra_multiple_bands",
            "E-UTRA multiple frequency band indicators");
  walk.flag(value.extended_tsc, "classmark3.extended_tsc", "Extended TSC set");
  walk.flag(value.extended_earfcn, "classmark3.extended_earfcn", "Extended EARFCN value range");
}

}  // namespace

void layout(Layout& walk, Classmark2& value) {
  walk.spare(value.spare_1, 1, "classmark2.spare_1");
  walk.number(value.revision_level, 2, Field{"classmark2.revision_level", "Revision level", phases}.heads());
  walk.flag(value.early_classmark, "classmark2.early_classmark", "Controlled early classmark sending");
  walk.flag(value.no_a5_1, "classmark2.no_a5_1", "A5/1", a5_1_support);
  walk.number(value.rf_power, 3, {"classmark2.rf_power", "RF power capability", power_classes});

  walk.spare(value.spare_2, 1, "classmark2.spare_2");
  walk.flag(value.pseudo_synchronisation, "classmark2.pseudo_synchronisation", "Pseudo synchronisation");
  walk.number(value.ss_screening, 2, {"classmark2.ss_screening", "SS screening indicator", ss_screenings});
  walk.flag(value.sms, "classmark2.sms", "Mobile terminated SMS");
  walk.flag(value.vbs, "classmark2.vbs", "Voice broadcast");
  walk.flag(value.vgcs, "classmark2.vgcs", "Voice group calls");
  walk.flag(value.frequency_capability, "classmark2.frequency_capability", "E-GSM or R-GSM band");

  walk.flag(value.classmark3, "classmark2.classmark3", "Options of classmark 3");
  walk.spare(value.spare_3, 1, "classmark2.spare_3");
  walk.flag(value.lcs_va, "classmark2.lcs_va", "LCS value added notification");
  walk.flag(value.ucs2, "classmark2.ucs2", "UCS2", ucs2_preferences);
  walk.flag(value.solsa, "classmark2.solsa", "SoLSA");
  walk.flag(value.cm_service_prompt, "classmark2.cm_service_prompt", "CM service prompt");
  walk.listed_flag(value.a5_3, "classmark2.a5_3", "A5/3");
  walk.listed_flag(value.a5_2, "classmark2.a5_2", "A5/2", a5_2_support);
}

void layout(Layout& walk, Classmark3& value) {
  walk.may_end();
  multiband(walk, value);
  up_to_release_99(walk, value);
  releases_4_to_6(walk, value);
  release_7_and_later(walk, value);
  const Span rest = walk.rest(value.rest, {"classmark3.rest", "Further bits"});
  if (value.extended_earfcn) note_unknown_bits(walk, value.rest.view(), rest);
}

}  // namespace gmm
