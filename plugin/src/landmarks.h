// Turns the items of Wireshark's other dissectors into layers for the codec's scanner.
#pragma once

#include <vector>

#include "gmm/scanner.h"
#include "wireshark.h"

namespace gmm::plugin {

/// The layers of one frame, and where Wireshark has their octets.
struct FrameLayers {
  struct Source {
    tvbuff_t* tvb;
    std::uint32_t offset;
  };

  std::vector<Layer> layers;
  std::vector<Source> sources;
  /// The built-in decoder has shown the frame's GMM messages.
  bool built_in_ran = false;
};

/// Looks up their fields. Returns those that Wireshark must be asked to keep in the tree of a first pass.
[[nodiscard]] std::vector<int> find_landmarks();

/// Fills `found` from the tree of a first pass.
void find_layers(FrameLayers& found, tvbuff_t* frame, packet_info* pinfo, proto_tree* tree);

[[nodiscard]] inline Bytes octets_of(tvbuff_t* tvb) {
  const guint size = tvb_captured_length(tvb);
  return size != 0 ? Bytes(tvb_get_ptr(tvb, 0, static_cast<int>(size)), size) : Bytes();
}

/// Notes a message that was kept from the built-in decoder, and so has no item.
void divert_message(tvbuff_t* message, packet_info* pinfo, proto_tree* tree);

}  // namespace gmm::plugin
