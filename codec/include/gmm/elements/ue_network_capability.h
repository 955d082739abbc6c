// UE network capability (10.5.5.26, TS 24.301 9.9.3.34).
#pragma once

#include "gmm/element.h"

namespace gmm {

struct UeNetworkCapability {
  static constexpr ElementType element_type{"UE network capability", "24.301 9.9.3.34", 2, 13};
  /// Indexed by the number of the algorithm. There is no UIA0.
  Code eea[8]{}, eia[7]{}, eps_upip{}, uea[8]{}, ucs2{}, uia[8]{};
  Code prose_discovery{}, prose{}, h245_after_srvcc{}, csfb_access_class{}, lpp{}, lcs{}, srvcc_1x{},
      notification{};
  Code epco{}, header_compression_ciot{}, attach_without_pdn{}, s1u_data{}, user_plane_ciot{},
      control_plane_ciot{}, prose_relay{}, prose_communication{};
  Code fifteen_bearers{}, service_gap{}, n1_mode{}, dual_connectivity_nr{}, control_plane_backoff{},
      restricted_enhanced_coverage{}, v2x_pc5{}, multiple_drb{};
  Code reject_paging{}, paging_indication_voice{}, connection_release{}, v2x_nr_pc5{}, user_plane_mt_edt{},
      control_plane_mt_edt{}, wake_up_signal{}, racs{};
  Code mint_eps{}, ohr_ciot{}, sfso{}, atuc{}, rclin{}, edc{}, paging_collision_control{},
      paging_restriction{};
  Octets<4> spare{};
};

void layout(Layout& walk, UeNetworkCapability& value);

}  // namespace gmm
