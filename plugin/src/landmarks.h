// The protocols and fields of other dissectors by which the first pass finds its way.
#pragma once

#include "wireshark.h"

namespace gmm::plugin {

enum class Landmark : std::uint8_t {
  none,
  // Protocols
  dtap,
  data,
  bssgp,
  llc,
  gsmtap,
  sccp,
  sua,
  rua,
  ranap,
  // RRC
  rrc_uplink,
  rrc_downlink,
  rrc_security_mode,
  // Iu
  origin_point_code,
  destination_point_code,
  // Elements outside GMM
  gtp_capability_length,
  gtpv2_capability_length,
  gtpv2_drx,
  rlcmac_container_length,
};

/// Has Wireshark keep them in the tree of the first pass.
void want_landmarks(dissector_handle_t post_dissector);
[[nodiscard]] Landmark landmark_of(const header_field_info& field);

/// What the list of the frame's layers tells, without a look at its tree.
struct Layers {
  bool has_landmarks = false;
  /// The built-in decoder passes a message of one octet on as plain data.
  bool dtap_gave_up = false;
};
[[nodiscard]] Layers layers_of(packet_info* pinfo);

}  // namespace gmm::plugin
