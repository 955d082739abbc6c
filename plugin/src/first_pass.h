#pragma once

#include "session.h"

namespace gmm::plugin {

/// Finds the frame's messages and elements in its tree, stores their places, feeds the tracker and
/// shows them. Returns whether there were any.
bool scan_frame(Session& state, tvbuff_t* frame, packet_info* pinfo, proto_tree* tree);

/// Notes a message that was kept from the built-in decoder, for the scan of this frame.
void divert_message(tvbuff_t* message, packet_info* pinfo, proto_tree* tree);

}  // namespace gmm::plugin
