// Which of Wireshark's dissectors get to see Gb and RANAP.
#pragma once

namespace gmm::plugin {

/// Has Wireshark find Gb on any port.
void register_gb_heuristic();
/// From now on, Gb and bare GSMTAP over UDP, and the commonest RANAP messages, go to our scanner alone. For a
/// run in which nothing reads Wireshark's trees.
void bypass_dissectors();

}  // namespace gmm::plugin
