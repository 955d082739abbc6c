// What is shown of an LLC frame that Wireshark itself cannot read.
#pragma once

#include "session.h"
#include "tree_builder.h"

namespace gmm::plugin {

/// How it was deciphered, and links to its blocks.
void show_recovery(const RecoveredView& recovered, packet_info* pinfo, TreeBuilder& builder);
/// On the frame of a block.
void show_block_links(const Recoveries& recoveries, tvbuff_t* frame, packet_info* pinfo, proto_tree* tree);
/// Hands SM or SMS to Wireshark's decoder.
void pass_to_built_in(const Placement& placement, const Located& where, packet_info* pinfo, proto_tree* tree);

}  // namespace gmm::plugin
