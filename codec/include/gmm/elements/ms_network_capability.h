// MS network capability (10.5.5.12).
#pragma once

#include "gmm/element.h"

namespace gmm {

struct MsNetworkCapability {
  static constexpr ElementType element_type{"MS network capability", "10.5.5.12", 1, 8};
  Code gea1{}, sms_via_dedicated_channels{}, sms_via_gprs{}, ucs2{}, ss_screening{}, solsa{},
      revision_level{};
  Code pfc{}, gea2{}, gea3{}, gea4{}, gea5{}, gea6{}, gea7{}, lcs_va{};
  Code ps_handover_to_utran{}, ps_handover_to_eutran{}, emm_combined_procedures{}, isr{}, srvcc{}, epc{},
      notification{}, geran_network_sharing{};
  Code user_plane_integrity{}, gia4{}, gia5{}, gia6{}, gia7{}, epco{}, restricted_enhanced_coverage{},
      dual_connectivity_nr{};
  Octets<4> spare{};

  /// For GEA/1 to GEA/7.
  [[nodiscard]] bool offers_gea(unsigned algorithm) const;
};

void layout(Layout& walk, MsNetworkCapability& value);

}  // namespace gmm
