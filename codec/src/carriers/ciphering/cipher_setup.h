#pragma once

#include "carriers/ciphering/cipher_links.h"
#include "carriers/common/llc_frame.h"
#include "carriers/common/scan.h"

namespace gmm {

void learn_from_clear_frame(Scan& scan, const LlcFrame& frame);
void learn_from_xid(Scan& scan, const LlcFrame& frame);
/// `link` may be null.
void learn_from_message(Scan& scan, const CipherLinks::Link& link, Bytes octets);
/// For a NAS container for PS HO.
void learn_from_handover(Scan& scan, const Carried& container);

}  // namespace gmm
