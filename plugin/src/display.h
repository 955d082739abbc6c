// The one way in which messages and elements reach the tree, the columns and the tap.
#pragma once

#include "session.h"

namespace gmm::plugin {

/// Shows the frame's placements, of which `first` is the first.
void show_frame(const Session& state, std::size_t first, tvbuff_t* frame, packet_info* pinfo,
                proto_tree* tree);

/// For the named dissectors: the whole buffer is one element's value, or with null, one message.
void show_alone(const Element* element, tvbuff_t* tvb, packet_info* pinfo, proto_tree* tree);

}  // namespace gmm::plugin
