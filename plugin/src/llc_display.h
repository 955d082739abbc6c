// What is shown of the way in which a message came, above all in an LLC frame that Wireshark cannot read.
#pragma once

#include "session.h"
#include "tree_builder.h"

namespace gmm::plugin {

/// How it was quoted, ciphered or split into blocks.
void show_carriage(const Placement& placement, const RecoveredView& recovered, Observer& observer);
void depend_on_sources(const RecoveredView& recovered, packet_info* pinfo);
/// On the frame of a block.
void show_block_links(const Recoveries& recoveries, tvbuff_t* frame, packet_info* pinfo, proto_tree* tree);
/// Hands SM or SMS to Wireshark's decoder.
void pass_to_built_in(const Placement& placement, const Located& where, packet_info* pinfo, proto_tree* tree);

}  // namespace gmm::plugin
