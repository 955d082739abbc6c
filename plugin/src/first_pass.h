#pragma once

#include "session.h"

namespace gmm::plugin {

/// Has the scanner find the frame's messages and elements, stores their places, feeds the tracker and
/// shows them. Returns whether there were any.
bool scan_frame(Session& state, tvbuff_t* frame, packet_info* pinfo, proto_tree* tree);

}  // namespace gmm::plugin
