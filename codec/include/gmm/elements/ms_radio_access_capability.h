// MS radio access capability (10.5.5.12a).
#pragma once

#include "gmm/element.h"

namespace gmm {

struct A5Bits {
  Code a5_1{}, a5_2{}, a5_3{}, a5_4{}, a5_5{}, a5_6{}, a5_7{};
};

struct PacketClass {
  Code multislot_class{}, extended_dynamic_allocation{};
};

struct SwitchingTimes {
  Code sms_value{}, sm_value{};
};

struct DtmCapability {
  Code gprs_class{}, single_slot{};
  Choice<std::uint8_t> egprs_class{};
};

struct MultislotCapability {
  Choice<std::uint8_t> hscsd_class{};
  Choice<PacketClass> gprs{};
  Choice<SwitchingTimes> switching{};
  Choice<std::uint8_t> ecsd_class{};
  Choice<PacketClass> egprs{};
  Choice<DtmCapability> dtm{};
};

/// Releases 5 and 6 only; classmark 3 has the same struct.
struct GeranIuMode {
  Code length{}, flo{};
  std::optional<std::uint32_t> spare{};
};

struct ExtendedDtm {
  Code gprs_class{}, egprs_class{};
};

struct DtmHighClasses {
  Code gprs_class{};
  Choice<std::uint8_t> egprs_class{};
};

struct DualCarrier {
  Code multislot_reduction{}, dtm{};
};

struct Efta {
  Code alternative_class{}, multislot_reduction{};
};

struct DlmcReception {
  Code intra_band{}, inter_band{};
};

struct DlmcCapability {
  Choice<DlmcReception> reception{};
  Code max_bandwidth{}, max_timeslots{}, max_carriers{};
};

/// The Content struct, in the order of the grammar.
struct AccessCapabilities {
  Code rf_power{};
  Choice<A5Bits> a5{};
  Code early_classmark{}, pseudo_synchronisation{}, vgcs{}, vbs{};
  Choice<MultislotCapability> multislot{};
  // Release 99
  Choice<std::uint8_t> psk8_power{};
  Code compact{}, revision_level{}, umts_fdd{}, umts_384_tdd{}, cdma2000{};
  // Release 4
  Code umts_128_tdd{}, geran_feature_package_1{};
  Choice<ExtendedDtm> extended_dtm{};
  Code modulation_based_multislot{};
  // Release 5
  Choice<std::uint8_t> high_multislot{};
  Choice<GeranIuMode> geran_iu_mode{};
  Code gmsk_power_profile{}, psk8_power_profile{};
  // Release 6
  Code multiple_tbf{}, downlink_advanced_receiver{}, extended_segmentation{}, dtm_enhancements{};
  Choice<DtmHighClasses> dtm_high{};
  Code ps_handover{};
  // Release 7
  Code dtm_handover{};
  Choice<DualCarrier> dual_carrier{};
  Code flexible_timeslot{}, gan_ps_handover{}, rlc_non_persistent{}, reduced_latency{}, uplink_egprs2{},
      downlink_egprs2{};
  // Release 8
  Code eutra_fdd{}, eutra_tdd{}, geran_to_eutra{}, priority_reselection{};
  // Release 9
  Choice<Efta> efta{};
  Code upper_layer_pdu_start{}, emst{}, mtti{}, utra_csg_reporting{}, eutra_csg_reporting{};
  // Releases 10 and 11
  Code dtr{}, emsr{}, fast_frequency_switching{}, tighter{};
  Code fanr{}, ipa{}, geran_network_sharing{}, eutra_wideband_rsrq{};
  // Release 12
  Code utra_multiple_bands{}, eutra_multiple_bands{};
  Choice<DlmcCapability> dlmc{};
  Code extended_tsc{}, extended_earfcn{};
  // Releases 13 to 15
  Code pch_monitoring{};
  Choice<std::uint8_t> ms_sync_accuracy{};
  Code ec_uplink_enhancement{}, mta_access_security{}, ec_paging_indication{};
};

struct AdditionalTechnology {
  Code technology{}, rf_power{}, psk8_power{};
};

struct AccessTechnology {
  static constexpr std::uint8_t list_of_additional = 0xf;

  Code technology{};
  /// Used unless the technology is `list_of_additional`.
  AccessCapabilities capabilities{};
  /// Used if it is.
  InlineVector<AdditionalTechnology, 12> additional{};
  Code additional_unterminated{};
  /// What the entry's length covers beyond the last whole field.
  InlineString<127> rest{};
};

/// One band, after inheritance and the multislot mappings. Empty means that it is not supported or not given.
struct EffectiveCapabilities {
  std::uint8_t technology = 0;
  Code rf_power{}, psk8_power{};
  A5Bits a5{};
  Code gprs_multislot_class{}, egprs_multislot_class{}, dtm_gprs_multislot_class{},
      dtm_egprs_multislot_class{};
  /// The structs that apply to the band, within the MsRadioAccessCapability; either may be null.
  const MultislotCapability* multislot = nullptr;
  const AccessCapabilities* capabilities = nullptr;

  /// Like 900 or 1800.
  [[nodiscard]] unsigned megahertz() const;
  /// Of GMSK. Empty for a class that the band does not have.
  [[nodiscard]] Code rf_power_dbm() const;
};

enum class Radio : std::uint8_t { gsm, umts, lte, cdma2000 };
inline constexpr Radio all_radios[] = {Radio::gsm, Radio::umts, Radio::lte, Radio::cdma2000};
/// Like "LTE".
[[nodiscard]] const char* name_of(Radio radio);

/// A set of them.
struct Radios {
  std::uint8_t bits = 0;

  [[nodiscard]] bool has(Radio radio) const { return (bits >> static_cast<unsigned>(radio) & 1) != 0; }
  void add(Radio radio, bool is_there = true) { bits |= is_there ? 1U << static_cast<unsigned>(radio) : 0; }
};

struct MsRadioAccessCapability {
  static constexpr ElementType element_type{"MS radio access capability", "10.5.5.12a", 2, 50};

  // Not defaulted: that would clear all entries for each message.
  MsRadioAccessCapability() {}  // NOLINT(modernize-use-equals-default)

  /// As many as the shortest entries take to fill the element.
  InlineVector<AccessTechnology, 34> entries;
  Code unterminated;
  InlineString<400> rest;

  /// The bands of one entry: itself, or each of its additional technologies.
  [[nodiscard]] InlineVector<EffectiveCapabilities, 12> bands_of(std::size_t entry) const;
  /// Those that any entry declares.
  [[nodiscard]] Radios radios() const;
};

void layout(Layout& walk, MsRadioAccessCapability& value);

}  // namespace gmm
