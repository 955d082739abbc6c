// Which of Wireshark's dissectors get to see Gb and RANAP.
#pragma once

namespace gmm::plugin {

/// Has Wireshark find Gb on any port.
void register_gb_heuristic();
/// gmm-check's short path: from now on, Gb and bare GSMTAP over UDP, and the commonest RANAP messages, go to
/// our scanner alone. That is for a run in which nothing reads Wireshark's trees, which take most of its
/// time.
void bypass_dissectors();

}  // namespace gmm::plugin
