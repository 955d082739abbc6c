#pragma once

#include "carriers/common/scan.h"

namespace gmm {

/// Whether the message of the waiting signal came in segments, between which SCTP has lost a chunk.
[[nodiscard]] bool is_spliced_across_gap(const Scan& scan);
void scan_iu_transport(Scan& scan, Pdu pdu, IuSignal::Transport transport);
/// The signal that waits for its RANAP message; a new one if none does. Scan::end_waiting() adds it.
[[nodiscard]] IuSignal& waiting_iu_signal(Scan& scan);

}  // namespace gmm
