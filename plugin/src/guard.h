#pragma once

#include <exception>

#include "piping.h"
#include "wireshark.h"

namespace gmm::plugin {

/// No C++ exception may reach Wireshark's C. In practice this is memory running out.
template <class Work>
void guarded(Work work) {
  char reason[128];
  reason[0] = '\0';
  try {
    work();
  } catch (const std::exception& error) {
    g_strlcpy(reason, error.what(), sizeof reason);
  }
  if (reason[0] == '\0') return;
  if (layer_pipe() != nullptr) layer_pipe()->failure(reason);
  report_failure("The GMM plugin failed, so its results are incomplete: %s", reason);
}

}  // namespace gmm::plugin
