// EGPRS mode 2 (TS 44.060 12.48a): the TBFs of a handover with two carriers, reduced latency or EGPRS2.
#pragma once

#include "carriers/common/csn_reader.h"

namespace gmm {

void skip_egprs_mode_2(CsnReader& bits);
/// 12.8.3
void skip_pulse_format(CsnReader& bits);

}  // namespace gmm
