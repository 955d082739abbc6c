// The small elements in which the MS and the network state features and preferences.
#pragma once

#include "gmm/element.h"

namespace gmm {

struct RadioPriority {
  static constexpr ElementType element_type{"Radio priority", "10.5.7.2"};
  Code level{}, spare{};
};

struct RadioPriority2 {
  static constexpr ElementType element_type{"Radio priority 2", "10.5.7.5"};
  Code level{}, spare{};
};

struct CellNotification {
  static constexpr ElementType element_type{"Cell Notification", "10.5.5.21"};
};

struct PsLcsCapability {
  static constexpr ElementType element_type{"PS LCS capability", "10.5.5.22", 1, 2};
  Code mta_e{}, mta_r{}, apc{}, otd_a{}, otd_b{}, gps_a{}, gps_b{}, gps_c{}, spare{}, motd{}, mta_a{};
};

struct NetworkFeatureSupport {
  static constexpr ElementType element_type{"Network feature support", "10.5.5.23"};
  Code lcs_molr{}, mbms{}, ims_voice{}, emergency_bearers{};
};

struct AdditionalNetworkFeatureSupport {
  static constexpr ElementType element_type{"Additional network feature support", "10.5.5.23A", 1, 1};
  Code epco{}, restricted_enhanced_coverage{}, no_gprs_sms{}, spare{};
};

struct RequestedMsInformation {
  static constexpr ElementType element_type{"Requested MS information", "10.5.5.25"};
  Code inter_rat{}, eutran_inter_rat{}, spare{};
};

struct InterRatContainer {
  static constexpr ElementType element_type{"Inter RAT handover information", "10.5.5.24", 1, 248};
  Octets<255> octets{};
};

struct EutranInterRatContainer {
  static constexpr ElementType element_type{"E-UTRAN inter RAT handover information", "10.5.5.27", 1, 255};
  Octets<255> octets{};
};

struct VoiceDomainPreference {
  static constexpr ElementType element_type{"Voice domain preference and usage setting", "10.5.5.28", 1, 1};
  Code data_centric{}, preference{}, spare{};
};

struct DeviceProperties {
  static constexpr ElementType element_type{"Device properties", "10.5.7.8"};
  Code low_priority{}, spare{};
};

struct MsNetworkFeatureSupport {
  static constexpr ElementType element_type{"MS network feature support", "10.5.1.15"};
  Code extended_periodic_timers{}, spare{};
};

struct DcnId {
  static constexpr ElementType element_type{"DCN-ID", "10.5.5.35", 2, 2};
  std::optional<std::uint16_t> id{};
};

struct Non3gppPolicies {
  static constexpr ElementType element_type{"Non-3GPP NW provided policies", "10.5.5.37"};
  Code emergency_numbers{}, spare{};
};

void layout(Layout& walk, RadioPriority& value);
void layout(Layout& walk, RadioPriority2& value);
void layout(Layout& walk, CellNotification& value);
void layout(Layout& walk, PsLcsCapability& value);
void layout(Layout& walk, NetworkFeatureSupport& value);
void layout(Layout& walk, AdditionalNetworkFeatureSupport& value);
void layout(Layout& walk, RequestedMsInformation& value);
void layout(Layout& walk, InterRatContainer& value);
void layout(Layout& walk, EutranInterRatContainer& value);
void layout(Layout& walk, VoiceDomainPreference& value);
void layout(Layout& walk, DeviceProperties& value);
void layout(Layout& walk, MsNetworkFeatureSupport& value);
void layout(Layout& walk, DcnId& value);
void layout(Layout& walk, Non3gppPolicies& value);

}  // namespace gmm
