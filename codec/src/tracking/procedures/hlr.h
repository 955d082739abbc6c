// An accept that stands although the HLR has refused the subscriber. Some SGSNs accept first, and ask then.
#pragma once

#include "tracking/ledger/ledger.h"

namespace gmm {

struct Phone;
struct Step;

void check_hlr_before_accept(Step& step, ProcedureRecord& procedure);
/// Whether the phone waits for the answer to its request, or has just got it.
[[nodiscard]] bool is_registering(const Ledger& ledger, const Phone& phone, Time time);
/// For any message of an UpdateLocation.
void note_word_of_hlr(Ledger& ledger, const Phone& phone, std::string_view imsi, const CoreEntry& word);
/// For a reject, or a detach by the network.
void note_accept_withdrawn(Step& step);
/// For a procedure with `refused_in`. The refusal may come after the accept, and the network may still take
/// the accept back.
[[nodiscard]] Finding accept_despite_hlr(const Ledger& ledger, const ProcedureRecord& procedure);

}  // namespace gmm
