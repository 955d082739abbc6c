#include "gmm/elements/ms_radio_access_capability.h"

#include "elements/ra_capability_checks.h"
#include "elements/radio_classes.h"
#include "elements/shared_meanings.h"
#include "gmm/elements/capability_cache.h"
#include "layout/layout.h"

namespace gmm {
namespace {

using Caps = AccessCapabilities;

constexpr Meaning psk8_powers[] = {{0, "Reserved", Rule::forbidden_value}, {1, "E1"}, {2, "E2"}, {3, "E3"}};
constexpr Meaning dtm_classes[] = {{0, GMM_READ_AS("Unused", "class 5"), Rule::fallback_value},
                                   {1, "Class 5"},
                                   {2, "Class 9"},
                                   {3, "Class 11"}};
constexpr Meaning dtm_extensions[] = {
    {0, "Class 5, 9 or 11"}, {1, "Class 6 or 10"}, {2, 3, GMM_READ_AS("Unused", "0"), Rule::fallback_value}};
constexpr Meaning dtm_high_classes[] = {{0, GMM_READ_AS("Unused", "class 31 or 36"), Rule::fallback_value},
                                        {1, "Class 31 or 36"},
                                        {2, "Class 32 or 37"},
                                        {3, "Class 33 or 38"},
                                        {4, "Class 41"},
                                        {5, "Class 42"},
                                        {6, "Class 43"},
                                        {7, "Class 44"}};
constexpr Meaning advanced_receivers[] = {
    {0, "Not supported"},
    {1, "Phase I"},
    {2, "Phase II"},
    {3, GMM_READ_AS("Not to be used", "phase II"), Rule::forbidden_value}};
constexpr Meaning reductions[] = {
    {0, "None"},        {1, "1 timeslot"},  {2, "2 timeslots"}, {3, "3 timeslots"},
    {4, "4 timeslots"}, {5, "5 timeslots"}, {6, "6 timeslots"}, {7, "Reserved", Rule::forbidden_value}};
constexpr Meaning egprs2_levels[] = {
    {0, "Not supported"},
    {1, "EGPRS2-A"},
    {2, "EGPRS2-A and EGPRS2-B"},
    {3, GMM_READ_AS("Unused", "EGPRS2-A and EGPRS2-B"), Rule::fallback_value}};
constexpr Meaning eutra_interworking[] = {{0, "None"},
                                          {1, "Measurements and autonomous reselection"},
                                          {2, "Also CCN, reporting and network controlled reselection"},
                                          {3, "Also PS handover"}};
constexpr Meaning efta_classes[] = {{0, "None"},
                                    {1, "Class 1"},
                                    {2, "Class 2"},
                                    {3, "Class 3"},
                                    {4, 15, GMM_READ_AS("Unused", "none"), Rule::fallback_value}};
constexpr Meaning intra_band_reception[] = {{0, "Not supported"},
                                            {1, "In E-GSM or GSM 850"},
                                            {2, "In DCS 1800 or PCS 1900"},
                                            {3, "In all four bands"}};
constexpr Meaning bandwidths[] = {{0, "5 MHz"}, {1, "10 MHz"}, {2, "15 MHz"}, {3, "20 MHz"}};
constexpr Meaning dlmc_timeslots[] = {{0, 61, nullptr}, {62, 63, "Reserved", Rule::forbidden_value}};
constexpr Meaning dlmc_carriers[] = {{0, "2 carriers"},  {1, "4 carriers"},  {2, "6 carriers"},
                                     {3, "8 carriers"},  {4, "10 carriers"}, {5, "12 carriers"},
                                     {6, "14 carriers"}, {7, "16 carriers"}};
constexpr Meaning paging_channels[] = {
    {0, "PCH"}, {1, "EC-PCH"}, {2, "PCH and EC-PCH"}, {3, "Reserved", Rule::forbidden_value}};

void a5_bits(Layout& walk, A5Bits& value) {
  walk.flag(value.a5_1, "ra_cap.a5_1", "A5/1");
  walk.flag(value.a5_2, "ra_cap.a5_2", "A5/2", a5_2_support);
  walk.flag(value.a5_3, "ra_cap.a5_3", "A5/3");
  walk.flag(value.a5_4, "ra_cap.a5_4", "A5/4");
  walk.flag(value.a5_5, "ra_cap.a5_5", "A5/5");
  walk.flag(value.a5_6, "ra_cap.a5_6", "A5/6");
  walk.flag(value.a5_7, "ra_cap.a5_7", "A5/7");
}

void multislot_capability(Layout& walk, MultislotCapability& value, EntrySpans& spans) {
  walk.choice(value.hscsd_class, 5,
              {"ra_cap.hscsd_multislot_class", "HSCSD multislot class", circuit_multislot_meanings()});
  walk.choice(value.gprs, {"ra_cap.gprs", "GPRS"}, [&](auto& gprs) {
    spans.gprs_class =
        walk.number(gprs.multislot_class, 5,
                    {"ra_cap.gprs_multislot_class", "GPRS multislot class", multislot_meanings(walk)});
    walk.flag(gprs.extended_dynamic_allocation, "ra_cap.gprs_extended_dynamic_allocation",
              "GPRS extended dynamic allocation");
  });
  walk.choice(value.switching, {"ra_cap.switching", "Switching times"}, [&](auto& times) {
    walk.number(times.sms_value, 4, {"ra_cap.sms_value", "Switch-measure-switch time", switching_meanings()});
    walk.number(times.sm_value, 4, {"ra_cap.sm_value", "Switch-measure time", switching_meanings()});
  });
  walk.choice(value.ecsd_class, 5,
              {"ra_cap.ecsd_multislot_class", "ECSD multislot class", circuit_multislot_meanings()});
  walk.choice(value.egprs, {"ra_cap.egprs", "EGPRS"}, [&](auto& egprs) {
    spans.egprs_class =
        walk.number(egprs.multislot_class, 5,
                    {"ra_cap.egprs_multislot_class", "EGPRS multislot class", multislot_meanings(walk)});
    walk.flag(egprs.extended_dynamic_allocation, "ra_cap.egprs_extended_dynamic_allocation",
              "EGPRS extended dynamic allocation");
  });
  walk.choice(value.dtm, {"ra_cap.dtm", "DTM"}, [&](auto& dtm) {
    walk.number(dtm.gprs_class, 2,
                {"ra_cap.dtm_gprs_multislot_class", "DTM GPRS multislot class", dtm_classes});
    walk.flag(dtm.single_slot, "ra_cap.single_slot_dtm", "Single slot DTM");
    walk.choice(dtm.egprs_class, 2,
                {"ra_cap.dtm_egprs_multislot_class", "DTM EGPRS multislot class", dtm_classes});
  });
}

void up_to_release_99(Layout& walk, Caps& value, EntrySpans& spans) {
  walk.number(value.rf_power, 3,
              {"ra_cap.rf_power", "GMSK power class",
               power_class_meanings(walk, spans.technology, Modulation::gmsk)});
  spans.a5 = walk.choice(value.a5, {"ra_cap.a5", "A5 bits"}, [&](A5Bits& a5) { a5_bits(walk, a5); });
  walk.flag(value.early_classmark, "ra_cap.early_classmark", "Controlled early classmark sending");
  walk.flag(value.pseudo_synchronisation, "ra_cap.pseudo_synchronisation", "Pseudo synchronisation");
  walk.flag(value.vgcs, "ra_cap.vgcs", "Voice group calls");
  walk.flag(value.vbs, "ra_cap.vbs", "Voice broadcast");
  spans.multislot =
      walk.choice(value.multislot, {"ra_cap.multislot", "Multislot capability"},
                  [&](MultislotCapability& multislot) { multislot_capability(walk, multislot, spans); });

  walk.choice(value.psk8_power, 2, {"ra_cap.psk8_power", "8PSK power capability", psk8_powers});
  walk.flag(value.compact, "ra_cap.compact", "COMPACT interference measurement");
  walk.flag(value.revision_level, "ra_cap.revision_level", "Revision level", revision_levels);
  walk.flag(value.umts_fdd, "ra_cap.umts_fdd", "UMTS FDD");
  walk.flag(value.umts_384_tdd, "ra_cap.umts_384_tdd", "UMTS 3.84 Mcps TDD");
  walk.flag(value.cdma2000, "ra_cap.cdma2000", "CDMA 2000");
}

void releases_4_to_6(Layout& walk, Caps& value, EntrySpans& spans) {
  walk.flag(value.umts_128_tdd, "ra_cap.umts_128_tdd", "UMTS 1.28 Mcps TDD");
  walk.flag(value.geran_feature_package_1, "ra_cap.geran_feature_package_1", "GERAN feature package 1");
  spans.extended_dtm =
      walk.choice(value.extended_dtm, {"ra_cap.extended_dtm", "Extended DTM"}, [&](auto& dtm) {
        walk.number(dtm.gprs_class, 2,
                    {"ra_cap.extended_dtm_gprs_multislot_class", "Extended DTM GPRS multislot class",
                     dtm_extensions});
        walk.number(dtm.egprs_class, 2,
                    {"ra_cap.extended_dtm_egprs_multislot_class", "Extended DTM EGPRS multislot class",
                     dtm_extensions});
      });
  walk.flag(value.modulation_based_multislot, "ra_cap.modulation_based_multislot",
            "Modulation based multislot class");

  walk.choice(value.high_multislot, 2,
              {"ra_cap.high_multislot", "High multislot capability", high_multislots});
  geran_iu_mode(walk, value.geran_iu_mode,
                {"ra_cap.geran_iu_mode", "ra_cap.geran_iu_length", "ra_cap.flo_iu", "ra_cap.geran_iu_spare"});
  walk.number(value.gmsk_power_profile, 2,
              {"ra_cap.gmsk_power_profile", "GMSK multislot power profile", power_profiles});
  walk.number(value.psk8_power_profile, 2,
              {"ra_cap.psk8_power_profile", "8PSK multislot power profile", power_profiles});

  spans.release_6 = walk.flag(value.multiple_tbf, "ra_cap.multiple_tbf", "Multiple TBF");
  walk.number(
      value.downlink_advanced_receiver, 2,
      {"ra_cap.downlink_advanced_receiver", "Downlink advanced receiver performance", advanced_receivers});
  walk.flag(value.extended_segmentation, "ra_cap.extended_segmentation",
            "Extended RLC/MAC control message segmentation");
  walk.flag(value.dtm_enhancements, "ra_cap.dtm_enhancements", "DTM enhancements");
  spans.dtm_high =
      walk.choice(value.dtm_high, {"ra_cap.dtm_high", "DTM high multislot classes"}, [&](auto& dtm) {
        walk.number(
            dtm.gprs_class, 3,
            {"ra_cap.dtm_gprs_high_multislot_class", "DTM GPRS high multislot class", dtm_high_classes});
        walk.choice(
            dtm.egprs_class, 3,
            {"ra_cap.dtm_egprs_high_multislot_class", "DTM EGPRS high multislot class", dtm_high_classes});
      });
  walk.flag(value.ps_handover, "ra_cap.ps_handover", "PS handover");
}

void releases_7_to_9(Layout& walk, Caps& value, EntrySpans& spans) {
  walk.flag(value.dtm_handover, "ra_cap.dtm_handover", "DTM handover");
  walk.choice(value.dual_carrier, {"ra_cap.dual_carrier", "Downlink dual carrier"}, [&](auto& dual) {
    walk.number(dual.multislot_reduction, 3,
                {"ra_cap.dual_carrier_reduction", "Multislot reduction for dual carrier", reductions});
    walk.flag(dual.dtm, "ra_cap.dual_carrier_dtm", "Dual carrier for DTM");
  });
  walk.flag(value.flexible_timeslot, "ra_cap.flexible_timeslot", "Flexible timeslot assignment");
  walk.flag(value.gan_ps_handover, "ra_cap.gan_ps_handover", "GAN PS handover");
  walk.flag(value.rlc_non_persistent, "ra_cap.rlc_non_persistent", "RLC non-persistent mode");
  walk.flag(value.reduced_latency, "ra_cap.reduced_latency", "Reduced latency");
  walk.number(value.uplink_egprs2, 2, {"ra_cap.uplink_egprs2", "Uplink EGPRS2", egprs2_levels});
  walk.number(value.downlink_egprs2, 2, {"ra_cap.downlink_egprs2", "Downlink EGPRS2", egprs2_levels});

  walk.flag(value.eutra_fdd, "ra_cap.eutra_fdd", "E-UTRA FDD");
  walk.flag(value.eutra_tdd, "ra_cap.eutra_tdd", "E-UTRA TDD");
  spans.geran_to_eutra = walk.number(
      value.geran_to_eutra, 2, {"ra_cap.geran_to_eutra", "GERAN to E-UTRA support", eutra_interworking});
  walk.flag(value.priority_reselection, "ra_cap.priority_reselection", "Priority-based reselection");

  spans.efta =
      walk.choice(value.efta, {"ra_cap.efta", "Enhanced flexible timeslot assignment"}, [&](auto& efta) {
        walk.number(efta.alternative_class, 4,
                    {"ra_cap.efta_multislot_class", "Alternative EFTA multislot class", efta_classes});
        walk.number(efta.multislot_reduction, 3,
                    {"ra_cap.efta_reduction", "EFTA multislot reduction for dual carrier", reductions});
      });
  walk.flag(value.upper_layer_pdu_start, "ra_cap.upper_layer_pdu_start",
            "Indication of upper layer PDU start for RLC UM");
  walk.flag(value.emst, "ra_cap.emst", "EMST");
  walk.flag(value.mtti, "ra_cap.mtti", "MTTI");
  walk.flag(value.utra_csg_reporting, "ra_cap.utra_csg_reporting", "UTRA CSG cells reporting");
  walk.flag(value.eutra_csg_reporting, "ra_cap.eutra_csg_reporting", "E-UTRA CSG cells reporting");
}

void dlmc_capability(Layout& walk, DlmcCapability& value) {
  walk.choice(value.reception, {"ra_cap.dlmc_reception", "DLMC reception modes"}, [&](auto& reception) {
    walk.number(reception.intra_band, 2,
                {"ra_cap.dlmc_intra_band", "DLMC non-contiguous intra-band reception", intra_band_reception});
    walk.flag(reception.inter_band, "ra_cap.dlmc_inter_band", "DLMC inter-band reception");
  });
  walk.number(value.max_bandwidth, 2, {"ra_cap.dlmc_max_bandwidth", "DLMC maximum bandwidth", bandwidths});
  const Span slots =
      walk.number(value.max_timeslots, 6,
                  {"ra_cap.dlmc_max_timeslots", "DLMC maximum downlink timeslots, coded", dlmc_timeslots});
  if (walk.when(slots.size != 0 && value.max_timeslots < 62)) {
    walk.show(derived_field("ra_cap.dlmc_timeslots", "DLMC maximum downlink timeslots"), slots,
              6 + 2 * value.max_timeslots.value_or(0));
  }
  walk.number(value.max_carriers, 3,
              {"ra_cap.dlmc_max_carriers", "DLMC maximum downlink carriers", dlmc_carriers});
}

void releases_10_to_15(Layout& walk, Caps& value, EntrySpans& spans) {
  walk.flag(value.dtr, "ra_cap.dtr", "Dynamic timeslot reduction");
  walk.flag(value.emsr, "ra_cap.emsr", "EMSR");
  walk.flag(value.fast_frequency_switching, "ra_cap.fast_frequency_switching",
            "Fast downlink frequency switching");
  walk.number(value.tighter, 2, {"ra_cap.tighter", "TIGHTER", tighter_levels});

  walk.flag(value.fanr, "ra_cap.fanr", "Fast Ack/Nack reporting");
  walk.flag(value.ipa, "ra_cap.ipa", "Immediate packet assignment");
  spans.network_sharing =
      walk.flag(value.geran_network_sharing, "ra_cap.geran_network_sharing", "GERAN network sharing");
  walk.flag(value.eutra_wideband_rsrq, "ra_cap.eutra_wideband_rsrq", "E-UTRA wideband RSRQ measurements");

  walk.flag(value.utra_multiple_bands, "ra_cap.utra_multiple_bands",
            "UTRA multiple frequency band indicators");
  walk.flag(value.eutra_multiple_bands, "ra_cap.eutra_multiple_bands",
            "E-UTRA multiple frequency band indicators");
  walk.choice(value.dlmc, {"ra_cap.dlmc", "Downlink multi carrier"},
              [&](DlmcCapability& dlmc) { dlmc_capability(walk, dlmc); });
  walk.flag(value.extended_tsc, "ra_cap.extended_tsc", "Extended TSC set");
  walk.flag(value.extended_earfcn, "ra_cap.extended_earfcn", "Extended EARFCN value range");

  spans.release_13 = walk.number(value.pch_monitoring, 2,
                                 {"ra_cap.pch_monitoring", "Paging channel monitoring", paging_channels});
  walk.choice(value.ms_sync_accuracy, 4, {"ra_cap.ms_sync_accuracy", "MS sync accuracy"});
  walk.flag(value.ec_uplink_enhancement, "ra_cap.ec_uplink_enhancement", "EC uplink coverage enhancement");
  walk.flag(value.mta_access_security, "ra_cap.mta_access_security", "MTA access security");
  walk.flag(value.ec_paging_indication, "ra_cap.ec_paging_indication",
            "EC paging indication channel monitoring");
}

void content(Layout& walk, Caps& value, EntrySpans& spans) {
  walk.may_end();
  // Most structs are of an early release: a decode stops where the bits do.
  for (const auto part : {up_to_release_99, releases_4_to_6, releases_7_to_9, releases_10_to_15}) {
    if (walk.reads() && walk.remaining() == 0) return;
    part(walk, value, spans);
  }
}

void additional_technologies(Layout& walk, AccessTechnology& entry) {
  const Repeat repeat{Repeat::Until::zero_bit, 9, &entry.additional_unterminated};
  walk.list(
      entry.additional, repeat, Field{"ra_cap.additional", "Additional technology"}.heads(),
      [&](AdditionalTechnology& band) {
        walk.number(
            band.technology, 4,
            Field{"ra_cap.additional.technology", "Access technology type", access_technologies}.heads());
        walk.number(band.rf_power, 3,
                    {"ra_cap.additional.rf_power", "GMSK power class",
                     power_class_meanings(walk, band.technology, Modulation::gmsk)});
        walk.number(band.psk8_power, 2,
                    {"ra_cap.additional.psk8_power", "8PSK power class", psk8_power_classes});
      });
  walk.quirk(entry.additional_unterminated,
             {"ra_cap.additional.unterminated", "The list lacks its closing bit", yes_no});
}

// A list is marked apart, so that "ra_cap.technology" stands once for each full entry.
void technology_type(Layout& walk, AccessTechnology& entry) {
  constexpr std::uint8_t list = AccessTechnology::list_of_additional;
  if (walk.reads() && walk.peek(4) == list) entry.technology = list;
  if (walk.when(entry.technology != list)) {
    walk.number(entry.technology, 4,
                Field{"ra_cap.technology", "Access technology type", access_technologies}.heads());
  }
  if (walk.when(entry.technology == list) || (walk.loads() && !entry.technology)) {
    walk.number(entry.technology, 4, {"ra_cap.additional.marker", "Additional technologies follow"});
  }
}

void access_technology(Layout& walk, MsRadioAccessCapability& value, AccessTechnology& entry) {
  EntrySpans spans;
  spans.entry.start = walk.position();
  technology_type(walk, entry);
  spans.technology = entry.technology;
  const bool is_list = entry.technology == AccessTechnology::list_of_additional;
  walk.sized({{"ra_cap.length", "Length in bits"}, 7, 1, Rule::ra_cap_entry_overrun}, [&] {
    if (walk.when(!is_list)) content(walk, entry.capabilities, spans);
    if (walk.when(is_list)) additional_technologies(walk, entry);
    spans.rest = walk.rest(entry.rest, {"ra_cap.entry_rest", "Further bits"});
  });
  spans.entry.size = walk.position() - spans.entry.start;
  if (walk.reads()) check_entry(walk, value, spans);
  if (walk.shows()) show_effective_bands(walk, value, spans.entry);
}

void whole_capability(Layout& walk, MsRadioAccessCapability& value) {
  const Span whole{walk.position(), walk.remaining()};
  const Repeat repeat{Repeat::Until::zero_bit_after_first, 11, &value.unterminated};
  walk.list(value.entries, repeat, Field{"ra_cap.entry", "Access technology"},
            [&](AccessTechnology& entry) { access_technology(walk, value, entry); });
  if (Text* summary = walk.summary()) summarise(*summary, value, walk.cut());
  if (walk.cut()) return;
  walk.quirk(value.unterminated, {"ra_cap.unterminated", "The entries lack their closing bit", yes_no});
  const Span rest = walk.rest(value.rest, {"ra_cap.rest", "Further bits"});
  if (value.entries.empty()) return;
  // The message tables ask for five octets.
  if (value.unterminated == 1 || whole.size < 5 * 8) {
    walk.report({.rule = Rule::ra_cap_short_struct, .bits = whole});
  } else {
    note_unknown_bits(walk, value.rest.view(), rest);
  }
}

}  // namespace

void layout(Layout& walk, MsRadioAccessCapability& value) {
  CapabilityCache* cache = walk.context().capability_cache;
  if (cache == nullptr || !walk.reads() || walk.shows() || walk.cut()) return whole_capability(walk, value);
  cache->read_or_recall(walk, value, whole_capability);
}

}  // namespace gmm
