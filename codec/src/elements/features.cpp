#include "gmm/elements/features.h"

#include "layout/layout.h"

namespace gmm {
namespace {

constexpr Meaning priorities[] = {{1, "Level 1, highest"},
                                  {2, "Level 2"},
                                  {3, "Level 3"},
                                  {4, "Level 4, lowest"},
                                  {0, 7, GMM_READ_AS("Undefined", "level 4"), Rule::fallback_value}};
// This half octet was spare before TOM8, so 0 is ordinary.
constexpr Meaning priorities_2[] = {{0, GMM_READ_AS("Not given", "level 4")},
                                    priorities[0],
                                    priorities[1],
                                    priorities[2],
                                    priorities[3],
                                    priorities[4]};
constexpr Meaning supported_in_iu[] = {{0, "Not supported"}, {1, "Supported in Iu mode"}};
constexpr Meaning gprs_sms[] = {{0, "SMS via GPRS supported"}, {1, "SMS via GPRS not supported"}};
constexpr Meaning requested[] = {{0, "Not requested"}, {1, "Requested"}};
constexpr Meaning requested_formerly[] = {{0, "Not requested"}, {1, "Requested", Rule::withdrawn_value}};
constexpr Meaning usage_settings[] = {{0, "Voice centric"}, {1, "Data centric"}};
constexpr Meaning voice_domains[] = {
    {0, "CS voice only"}, {1, "IMS PS voice only"}, {2, "CS voice preferred"}, {3, "IMS PS voice preferred"}};
constexpr Meaning signalling_priorities[] = {{0, "Normal priority"}, {1, "Low priority"}};
constexpr Meaning permitted[] = {{0, "Not permitted"}, {1, "Permitted"}};

}  // namespace

void layout(Layout& walk, RadioPriority& value) {
  walk.spare(value.spare, 1, "radio_priority_sms.spare");
  walk.number(value.level, 3,
              Field{"radio_priority_sms.level", "Radio priority for SMS", priorities}.heads());
}

void layout(Layout& walk, RadioPriority2& value) {
  walk.spare(value.spare, 1, "radio_priority_tom8.spare");
  walk.number(value.level, 3,
              Field{"radio_priority_tom8.level", "Radio priority for TOM8", priorities_2}.heads());
}

void layout(Layout& /*walk*/, CellNotification& /*value*/) {}

void layout(Layout& walk, PsLcsCapability& value) {
  walk.listed_flag(value.mta_e, "ps_lcs.mta_e", "MTA-E");
  walk.listed_flag(value.mta_r, "ps_lcs.mta_r", "MTA-R");
  walk.listed_flag(value.apc, "ps_lcs.apc", "Additional positioning capabilities");
  walk.listed_flag(value.otd_a, "ps_lcs.otd_a", "MS assisted E-OTD");
  walk.listed_flag(value.otd_b, "ps_lcs.otd_b", "MS based E-OTD");
  walk.listed_flag(value.gps_a, "ps_lcs.gps_a", "MS assisted GPS");
  walk.listed_flag(value.gps_b, "ps_lcs.gps_b", "MS based GPS");
  walk.listed_flag(value.gps_c, "ps_lcs.gps_c", "Conventional GPS");
  walk.may_end();
  walk.spare(value.spare, 6, "ps_lcs.spare");
  walk.listed_flag(value.motd, "ps_lcs.motd", "MOTD");
  walk.listed_flag(value.mta_a, "ps_lcs.mta_a", "MTA-A");
}

void layout(Layout& walk, NetworkFeatureSupport& value) {
  walk.listed_flag(value.lcs_molr, "network_features.lcs_molr", "LCS-MOLR");
  walk.listed_flag(value.mbms, "network_features.mbms", "MBMS");
  walk.listed_flag(value.ims_voice, "network_features.ims_voice", "IMS voice over PS", supported_in_iu);
  walk.listed_flag(value.emergency_bearers, "network_features.emergency_bearers", "Emergency bearer services",
                   supported_in_iu);
}

void layout(Layout& walk, AdditionalNetworkFeatureSupport& value) {
  walk.spare(value.spare, 5, "network_features.spare");
  walk.listed_flag(value.epco, "network_features.epco", "Extended protocol configuration options");
  walk.listed_flag(value.restricted_enhanced_coverage, "network_features.restricted_enhanced_coverage",
                   "Enhanced coverage restricted", yes_no);
  walk.number(value.no_gprs_sms, 1, Field{"network_features.no_gprs_sms", "GPRS-SMS", gprs_sms}.heads());
}

void layout(Layout& walk, RequestedMsInformation& value) {
  walk.listed_flag(value.inter_rat, "requested_information.inter_rat", "Inter RAT container", requested);
  walk.listed_flag(value.eutran_inter_rat, "requested_information.eutran_inter_rat",
                   "E-UTRAN inter RAT container", requested_formerly);
  walk.spare(value.spare, 2, "requested_information.spare");
}

void layout(Layout& walk, InterRatContainer& value) {
  walk.octets(value.octets, {"inter_rat_container", "INTER RAT HANDOVER INFO", {}, FieldType::utra_rrc});
  if (Text* summary = walk.summary()) *summary << value.octets.size() << " octets";
}

void layout(Layout& walk, EutranInterRatContainer& value) {
  walk.octets(value.octets, {"eutran_inter_rat_container", "UE-EUTRA-Capability", {}, FieldType::eutra_rrc});
  if (Text* summary = walk.summary()) *summary << value.octets.size() << " octets";
}

void layout(Layout& walk, VoiceDomainPreference& value) {
  walk.spare(value.spare, 5, "voice_domain.spare");
  walk.number(value.data_centric, 1,
              Field{"voice_domain.data_centric", "Usage setting", usage_settings}.heads());
  walk.number(value.preference, 2,
              Field{"voice_domain.preference", "Voice domain for E-UTRAN", voice_domains}.heads());
}

void layout(Layout& walk, DeviceProperties& value) {
  walk.spare(value.spare, 3, "device_properties.spare");
  walk.number(value.low_priority, 1,
              Field{"device_properties.low_priority", "NAS signalling", signalling_priorities}.heads());
}

void layout(Layout& walk, MsNetworkFeatureSupport& value) {
  walk.spare(value.spare, 3, "ms_features.spare");
  walk.listed_flag(value.extended_periodic_timers, "ms_features.extended_periodic_timers",
                   "Extended periodic timers");
}

void layout(Layout& walk, DcnId& value) { walk.number(value.id, 16, Field{"dcn_id", "DCN-ID"}.heads()); }

void layout(Layout& walk, Non3gppPolicies& value) {
  walk.spare(value.spare, 3, "non_3gpp_policies.spare");
  walk.number(
      value.emergency_numbers, 1,
      Field{"non_3gpp_policies.emergency_numbers", "Use of non-3GPP emergency numbers", permitted}.heads());
}

}  // namespace gmm
