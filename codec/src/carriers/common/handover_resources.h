// The radio resources of a handover command (TS 44.060). The NAS container stands behind them, and nothing
// gives their length. So we walk them all.
#pragma once

#include "carriers/common/csn_reader.h"

namespace gmm {

/// From the two bits that choose one of the three forms.
void skip_ps_handover_resources(CsnReader& bits);
/// Those of the call, and then those of the TBFs.
void skip_dtm_handover_resources(CsnReader& bits);

}  // namespace gmm
