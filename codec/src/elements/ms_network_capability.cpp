#include "gmm/elements/ms_network_capability.h"

#include "elements/shared_meanings.h"
#include "layout/layout.h"

namespace gmm {
namespace {

constexpr Meaning gea1_support[] = {{0, "Not supported"}, {1, "Supported", Rule::gea1_offered}};

}  // namespace

bool MsNetworkCapability::offers_gea(unsigned algorithm) const {
  const Code bits[] = {gea1, gea2, gea3, gea4, gea5, gea6, gea7};
  return algorithm >= 1 && algorithm <= 7 && bits[algorithm - 1] == 1;
}

void layout(Layout& walk, MsNetworkCapability& value) {
  walk.listed_flag(value.gea1, "net_cap.gea1", "GEA/1", gea1_support);
  walk.may_end();
  walk.flag(value.sms_via_dedicated_channels, "net_cap.sms_via_dedicated_channels",
            "SMS via dedicated channels");
  walk.flag(value.sms_via_gprs, "net_cap.sms_via_gprs", "SMS via GPRS channels");
  walk.flag(value.ucs2, "net_cap.ucs2", "UCS2", ucs2_preferences);
  walk.number(value.ss_screening, 2, {"net_cap.ss_screening", "SS screening indicator", ss_screenings});
  walk.flag(value.solsa, "net_cap.solsa", "SoLSA");
  walk.flag(value.revision_level, "net_cap.revision_level", "Revision level", revision_levels);

  walk.flag(value.pfc, "net_cap.pfc", "BSS packet flow procedures");
  walk.listed_flag(value.gea2, "net_cap.gea2", "GEA/2");
  walk.listed_flag(value.gea3, "net_cap.gea3", "GEA/3");
  walk.listed_flag(value.gea4, "net_cap.gea4", "GEA/4");
  walk.listed_flag(value.gea5, "net_cap.gea5", "GEA/5");
  walk.listed_flag(value.gea6, "net_cap.gea6", "GEA/6");
  walk.listed_flag(value.gea7, "net_cap.gea7", "GEA/7");
  walk.flag(value.lcs_va, "net_cap.lcs_va", "LCS value added notification");

  walk.flag(value.ps_handover_to_utran, "net_cap.ps_handover_to_utran", "PS handover to UTRAN Iu mode");
  walk.flag(value.ps_handover_to_eutran, "net_cap.ps_handover_to_eutran", "PS handover to E-UTRAN S1 mode");
  walk.flag(value.emm_combined_procedures, "net_cap.emm_combined_procedures", "EMM combined procedures");
  walk.listed_flag(value.isr, "net_cap.isr", "ISR");
  walk.listed_flag(value.srvcc, "net_cap.srvcc", "SRVCC");
  walk.listed_flag(value.epc, "net_cap.epc", "EPC");
  walk.flag(value.notification, "net_cap.notification", "Notification procedure");
  walk.flag(value.geran_network_sharing, "net_cap.geran_network_sharing", "GERAN network sharing");

  walk.flag(value.user_plane_integrity, "net_cap.user_plane_integrity", "User plane integrity protection");
  walk.listed_flag(value.gia4, "net_cap.gia4", "GIA/4");
  walk.listed_flag(value.gia5, "net_cap.gia5", "GIA/5");
  walk.listed_flag(value.gia6, "net_cap.gia6", "GIA/6");
  walk.listed_flag(value.gia7, "net_cap.gia7", "GIA/7");
  walk.flag(value.epco, "net_cap.epco", "Extended protocol configuration options");
  walk.flag(value.restricted_enhanced_coverage, "net_cap.restricted_enhanced_coverage",
            "Restriction on enhanced coverage");
  walk.flag(value.dual_connectivity_nr, "net_cap.dual_connectivity_nr",
            "Dual connectivity of E-UTRA with NR");

  spare_octets(walk, value.spare, "net_cap.spare");
  if (Text* summary = walk.summary(); summary != nullptr && summary->empty() && value.gea1)
    *summary << "no ciphering algorithm";
}

}  // namespace gmm
