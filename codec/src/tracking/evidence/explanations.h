// Why a procedure failed, and why the network took something away. Only a frame that shows it counts: nothing
// is guessed.
#pragma once

#include "tracking/ledger/ledger.h"

namespace gmm {

/// `imsi` is that of its subscriber.
[[nodiscard]] std::optional<Explanation> explain_failure(const Ledger& ledger, std::string_view imsi,
                                                         const ProcedureRecord& procedure);
/// For a procedure that `is_loss`.
[[nodiscard]] std::optional<Loss> explain_loss(const Ledger& ledger, std::string_view imsi,
                                               const ProcedureRecord& procedure);

}  // namespace gmm
