// Mobile station classmarks 2 and 3 (10.5.1.6, 10.5.1.7).
#pragma once

#include "gmm/element.h"
#include "gmm/elements/ms_radio_access_capability.h"

namespace gmm {

struct Classmark2 {
  static constexpr ElementType element_type{"Mobile station classmark 2", "10.5.1.6", 3, 3};
  Code spare_1{}, revision_level{}, early_classmark{}, no_a5_1{}, rf_power{};
  Code spare_2{}, pseudo_synchronisation{}, ss_screening{}, sms{}, vbs{}, vgcs{}, frequency_capability{};
  Code classmark3{}, spare_3{}, lcs_va{}, ucs2{}, solsa{}, cm_service_prompt{}, a5_3{}, a5_2{};
};

struct PositioningMethods {
  Code assisted_eotd{}, based_eotd{}, assisted_gps{}, based_gps{}, conventional_gps{};
};

struct Psk8Capability {
  Code modulation{};
  Choice<std::uint8_t> power_1{}, power_2{};
};

struct BandPair {
  Code bands{}, power{};
};

struct DtmHighClassesWithOffset {
  Code gprs_class{}, offset_required{};
  Choice<std::uint8_t> egprs_class{};
};

struct Classmark3 {
  static constexpr ElementType element_type{"Mobile station classmark 3", "10.5.1.7", 0, 32};

  Code spare{}, gsm1800{}, e_gsm{}, p_gsm{}, a5_7{}, a5_6{}, a5_5{}, a5_4{}, radio_capability_2{},
      radio_capability_1{};
  Choice<std::uint8_t> r_gsm_power{}, hscsd_class{};
  Code ucs2{}, extended_measurement{};
  Choice<SwitchingTimes> switching{};
  Choice<PositioningMethods> positioning{};
  Choice<std::uint8_t> ecsd_class{};
  Choice<Psk8Capability> psk8{};
  Choice<BandPair> gsm400{};
  Choice<std::uint8_t> gsm850_power{}, gsm1900_power{};
  Code umts_fdd{}, umts_384_tdd{}, cdma2000{};
  Choice<DtmCapability> dtm{};
  Choice<std::uint8_t> single_band{}, gsm750_power{};
  Code umts_128_tdd{}, geran_feature_package_1{};
  Choice<ExtendedDtm> extended_dtm{};
  Choice<std::uint8_t> high_multislot{};
  Choice<GeranIuMode> geran_iu_mode{};
  Code geran_feature_package_2{}, gmsk_power_profile{}, psk8_power_profile{};
  Choice<BandPair> t_gsm400{};
  Choice<std::uint8_t> t_gsm900_power{};
  Code downlink_advanced_receiver{}, dtm_enhancements{};
  Choice<DtmHighClassesWithOffset> dtm_high{};
  Code repeated_acch{};
  Choice<std::uint8_t> gsm710_power{}, t_gsm810_power{};
  Code ciphering_mode_setting{}, additional_positioning{}, eutra_fdd{}, eutra_tdd{}, eutra_reporting{},
      priority_reselection{};
  Code utra_csg_reporting{}, vamos_level{}, tighter{}, selective_ciphering{}, srvcc_to_utra{},
      srvcc_to_eutra{};
  Code geran_network_sharing{}, eutra_wideband_rsrq{}, er_band{}, utra_multiple_bands{},
      eutra_multiple_bands{};
  Code extended_tsc{}, extended_earfcn{};
  InlineString<256> rest{};
};

void layout(Layout& walk, Classmark2& value);
void layout(Layout& walk, Classmark3& value);

}  // namespace gmm
