#include "gmm/elements/ue_network_capability.h"

#include "elements/shared_meanings.h"
#include "layout/layout.h"

namespace gmm {
namespace {

void algorithms(Layout& walk, UeNetworkCapability& value) {
  walk.listed_flag(value.eea[0], "ue_net_cap.eea0", "EEA0");
  walk.listed_flag(value.eea[1], "ue_net_cap.eea1", "EEA1");
  walk.listed_flag(value.eea[2], "ue_net_cap.eea2", "EEA2");
  walk.listed_flag(value.eea[3], "ue_net_cap.eea3", "EEA3");
  walk.listed_flag(value.eea[4], "ue_net_cap.eea4", "EEA4");
  walk.listed_flag(value.eea[5], "ue_net_cap.eea5", "EEA5");
  walk.listed_flag(value.eea[6], "ue_net_cap.eea6", "EEA6");
  walk.listed_flag(value.eea[7], "ue_net_cap.eea7", "EEA7");

  walk.listed_flag(value.eia[0], "ue_net_cap.eia0", "EIA0");
  walk.listed_flag(value.eia[1], "ue_net_cap.eia1", "EIA1");
  walk.listed_flag(value.eia[2], "ue_net_cap.eia2", "EIA2");
  walk.listed_flag(value.eia[3], "ue_net_cap.eia3", "EIA3");
  walk.listed_flag(value.eia[4], "ue_net_cap.eia4", "EIA4");
  walk.listed_flag(value.eia[5], "ue_net_cap.eia5", "EIA5");
  walk.listed_flag(value.eia[6], "ue_net_cap.eia6", "EIA6");
  walk.flag(value.eps_upip, "ue_net_cap.eps_upip", "EPS user plane integrity protection");
  walk.may_end();

  walk.listed_flag(value.uea[0], "ue_net_cap.uea0", "UEA0");
  walk.listed_flag(value.uea[1], "ue_net_cap.uea1", "UEA1");
  walk.listed_flag(value.uea[2], "ue_net_cap.uea2", "UEA2");
  walk.listed_flag(value.uea[3], "ue_net_cap.uea3", "UEA3");
  walk.listed_flag(value.uea[4], "ue_net_cap.uea4", "UEA4");
  walk.listed_flag(value.uea[5], "ue_net_cap.uea5", "UEA5");
  walk.listed_flag(value.uea[6], "ue_net_cap.uea6", "UEA6");
  walk.listed_flag(value.uea[7], "ue_net_cap.uea7", "UEA7");

  walk.flag(value.ucs2, "ue_net_cap.ucs2", "UCS2", ucs2_preferences);
  walk.listed_flag(value.uia[1], "ue_net_cap.uia1", "UIA1");
  walk.listed_flag(value.uia[2], "ue_net_cap.uia2", "UIA2");
  walk.listed_flag(value.uia[3], "ue_net_cap.uia3", "UIA3");
  walk.listed_flag(value.uia[4], "ue_net_cap.uia4", "UIA4");
  walk.listed_flag(value.uia[5], "ue_net_cap.uia5", "UIA5");
  walk.listed_flag(value.uia[6], "ue_net_cap.uia6", "UIA6");
  walk.listed_flag(value.uia[7], "ue_net_cap.uia7", "UIA7");
}

void features(Layout& walk, UeNetworkCapability& value) {
  walk.flag(value.prose_discovery, "ue_net_cap.prose_discovery", "ProSe direct discovery");
  walk.flag(value.prose, "ue_net_cap.prose", "ProSe");
  walk.flag(value.h245_after_srvcc, "ue_net_cap.h245_after_srvcc", "H.245 after SRVCC handover");
  walk.flag(value.csfb_access_class, "ue_net_cap.csfb_access_class", "Access class control for CSFB");
  walk.flag(value.lpp, "ue_net_cap.lpp", "LTE positioning protocol");
  walk.flag(value.lcs, "ue_net_cap.lcs", "Location services notification");
  walk.flag(value.srvcc_1x, "ue_net_cap.srvcc_1x", "SRVCC to cdma2000 1x");
  walk.flag(value.notification, "ue_net_cap.notification", "Notification procedure");

  walk.flag(value.epco, "ue_net_cap.epco", "Extended protocol configuration options");
  walk.flag(value.header_compression_ciot, "ue_net_cap.header_compression_ciot",
            "Header compression for control plane CIoT");
  walk.flag(value.attach_without_pdn, "ue_net_cap.attach_without_pdn", "Registered without PDN connection");
  walk.flag(value.s1u_data, "ue_net_cap.s1u_data", "S1-U data transfer");
  walk.flag(value.user_plane_ciot, "ue_net_cap.user_plane_ciot", "User plane CIoT");
  walk.flag(value.control_plane_ciot, "ue_net_cap.control_plane_ciot", "Control plane CIoT");
  walk.flag(value.prose_relay, "ue_net_cap.prose_relay", "ProSe relay");
  walk.flag(value.prose_communication, "ue_net_cap.prose_communication", "ProSe direct communication");

  walk.flag(value.fifteen_bearers, "ue_net_cap.fifteen_bearers", "15 bearers");
  walk.flag(value.service_gap, "ue_net_cap.service_gap", "Service gap control");
  walk.flag(value.n1_mode, "ue_net_cap.n1_mode", "N1 mode");
  walk.flag(value.dual_connectivity_nr, "ue_net_cap.dual_connectivity_nr", "Dual connectivity with NR");
  walk.flag(value.control_plane_backoff, "ue_net_cap.control_plane_backoff", "Control plane data back-off");
  walk.flag(value.restricted_enhanced_coverage, "ue_net_cap.restricted_enhanced_coverage",
            "Restriction on enhanced coverage");
  walk.flag(value.v2x_pc5, "ue_net_cap.v2x_pc5", "V2X over PC5");
  walk.flag(value.multiple_drb, "ue_net_cap.multiple_drb", "Multiple DRB");

  walk.flag(value.reject_paging, "ue_net_cap.reject_paging", "Reject paging request");
  walk.flag(value.paging_indication_voice, "ue_net_cap.paging_indication_voice",
            "Paging indication for voice");
  walk.flag(value.connection_release, "ue_net_cap.connection_release", "NAS signalling connection release");
  walk.flag(value.v2x_nr_pc5, "ue_net_cap.v2x_nr_pc5", "V2X over NR-PC5");
  walk.flag(value.user_plane_mt_edt, "ue_net_cap.user_plane_mt_edt", "User plane MT-EDT");
  walk.flag(value.control_plane_mt_edt, "ue_net_cap.control_plane_mt_edt", "Control plane MT-EDT");
  walk.flag(value.wake_up_signal, "ue_net_cap.wake_up_signal", "Wake-up signal assistance");
  walk.flag(value.racs, "ue_net_cap.racs", "Radio capability signalling optimisation");

  walk.flag(value.mint_eps, "ue_net_cap.mint_eps", "MINT-EPS");
  walk.flag(value.ohr_ciot, "ue_net_cap.ohr_ciot", "OHR-CP CIoT");
  walk.flag(value.sfso, "ue_net_cap.sfso", "SFSO");
  walk.flag(value.atuc, "ue_net_cap.atuc", "ATUC");
  walk.flag(value.rclin, "ue_net_cap.rclin", "RCLIN");
  walk.flag(value.edc, "ue_net_cap.edc", "EDC");
  walk.flag(value.paging_collision_control, "ue_net_cap.paging_collision_control",
            "Paging timing collision control");
  walk.flag(value.paging_restriction, "ue_net_cap.paging_restriction", "Paging restriction");
}

}  // namespace

void layout(Layout& walk, UeNetworkCapability& value) {
  algorithms(walk, value);
  features(walk, value);
  spare_octets(walk, value.spare, "ue_net_cap.spare");
}

}  // namespace gmm
