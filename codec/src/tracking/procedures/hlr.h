// An accept that stands although the HLR has refused the subscriber. Some SGSNs accept first, and ask then.
#pragma once

#include "tracking/ledger/ledger.h"

namespace gmm {

struct Phone;
struct Step;

void check_hlr_before_accept(Step& step, ProcedureRecord& procedure);
/// For the HLR's refusal of an UpdateLocation.
void note_refusal_of_hlr(Ledger& ledger, const Phone& phone, MessageId refusal);
/// For a reject, or a detach by the network.
void note_accept_withdrawn(Step& step);

}  // namespace gmm
