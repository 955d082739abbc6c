// Why a procedure failed. Only a frame that shows it counts: nothing is guessed.
#pragma once

#include "tracking/ledger/ledger.h"

namespace gmm {

/// The refusal of the HLR within the procedure, or 0. `imsi` is that of its subscriber.
[[nodiscard]] MessageId refusal_of_hlr(const Ledger& ledger, std::string_view imsi,
                                       const ProcedureRecord& procedure);

[[nodiscard]] std::optional<Explanation> explain_failure(const Ledger& ledger, std::string_view imsi,
                                                         const ProcedureRecord& procedure);

}  // namespace gmm
