// The NAS container in a PS or DTM HANDOVER COMMAND (TS 44.060 11.2.43, 11.2.46), wherever that travels.
#pragma once

#include "carriers/common/scan.h"

namespace gmm {

/// From its type on. Passes over any other message.
void scan_handover_command(Scan& scan, Bytes message, std::uint32_t first_bit = 0);
/// The value of a Target BSS to Source BSS transparent container (TS 48.018 11.3.80).
void scan_bss_container(Scan& scan, Bytes elements);

}  // namespace gmm
