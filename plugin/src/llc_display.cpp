#include "llc_display.h"

#include "gmm/catalogue.h"

namespace gmm::plugin {

void depend_on_sources(const RecoveredView& recovered, packet_info* pinfo) {
  for (const auto frames : {recovered.blocks, recovered.other_frames}) {
    for (const std::uint32_t frame : frames) {
      if (frame != pinfo->num) depend_on_frame(pinfo, frame);
    }
  }
}

void show_carriage(const Placement& placement, const RecoveredView& recovered, Observer& observer) {
  if (placement.quoted_in != Quotation::none)
    observer.field({.field = quoted_field, .text = name_of(placement.quoted_in)});
  if (placement.redirected && placement.what == Placement::What::message)
    observer.field({.field = redirected_field, .number = 1});
  if (placement.what == Placement::What::ciphered) {
    observer.field({.field = ciphered_field, .number = 1});
    observer.field({.field = closed_field, .text = name_of(placement.closed)});
  }
  if (recovered.algorithm != 0)
    observer.field({.field = recovered_field::deciphered, .number = recovered.algorithm});
  if (recovered.blocks.empty()) return;
  observer.begin_group({.field = recovered_field::blocks});
  Text summary;
  for (const std::uint32_t block : recovered.blocks) {
    observer.field({.field = recovered_field::block, .number = block});
    if (observer.wants_summaries()) summary.next() << '#' << block;
  }
  observer.field({.field = recovered_field::block_count, .number = std::ssize(recovered.blocks)});
  observer.field({.field = recovered_field::length, .number = std::ssize(recovered.frame)});
  observer.end_group({}, summary.view());
}

void show_block_links(const Recoveries& recoveries, tvbuff_t* frame, packet_info* pinfo, proto_tree* tree) {
  std::uint32_t shown = 0;
  for (const Recoveries::BlockLink link : recoveries.links_of(pinfo->num)) {
    if (link.reassembled_in == shown) continue;
    shown = link.reassembled_in;
    TreeBuilder(frame, 0, pinfo, tree).field({.field = recovered_field::reassembled_in, .number = shown});
  }
}

void pass_to_built_in(const Placement& placement, const Located& where, packet_info* pinfo,
                      proto_tree* tree) {
  static dissector_handle_t built_in = find_dissector("gsm_a_dtap");
  if (built_in == nullptr) return;
  pinfo->link_dir = placement.direction == Direction::uplink ? P2P_DIR_UL : P2P_DIR_DL;
  call_contained(built_in, tvb_new_subset_length(where.tvb, where.offset, placement.length), pinfo, tree);
}

}  // namespace gmm::plugin
