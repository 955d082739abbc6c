// The tap that hands each frame's layers to gmm-check: `-z gmm,layers`.
#pragma once

#include "pipe/layer_pipe.h"

namespace gmm::plugin {

void register_piping();
/// Null unless gmm-check listens.
[[nodiscard]] pipe::Writer* layer_pipe();
/// Nothing reads a tree, a column or expert info, so the plugin analyses nothing itself.
[[nodiscard]] bool only_pipes();

}  // namespace gmm::plugin
