// Turns the items of Wireshark's other dissectors into layers for the codec's scanner.
#pragma once

#include <vector>

#include "gmm/scanner.h"
#include "wireshark.h"

namespace gmm::plugin {

/// Looks up their fields. Returns those that Wireshark must be asked to keep in the tree of a first pass.
[[nodiscard]] std::vector<int> find_landmarks();

/// Fills `layers` from the tree of a first pass. Returns whether the built-in decoder has shown its GMM.
bool find_layers(std::vector<Layer>& layers, tvbuff_t* frame, packet_info* pinfo, proto_tree* tree);

[[nodiscard]] inline Bytes octets_of(tvbuff_t* tvb) {
  const guint size = tvb_captured_length(tvb);
  return size != 0 ? Bytes(tvb_get_ptr(tvb, 0, static_cast<int>(size)), size) : Bytes();
}

/// Notes a message that was kept from the built-in decoder, and so has no item.
void divert_message(tvbuff_t* message, packet_info* pinfo, proto_tree* tree);
/// What the named dissectors were given in this frame.
void note_alone(const Layer& layer, packet_info* pinfo);
[[nodiscard]] std::span<const Layer> layers_alone();

}  // namespace gmm::plugin
