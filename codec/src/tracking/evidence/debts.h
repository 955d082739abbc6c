// What a side owes by when. Any later frame shows that the capture has outlasted a debt.
#pragma once

#include "tracking/evidence/run.h"

namespace gmm {

/// Does nothing where a message of that type has no such debt.
void incur(Ledger& ledger, MessageId message, Debt debt);
/// Something has happened that pays the debt or excuses it, unless it is too late for that.
void settle(Ledger& ledger, MessageId message, Time time);
/// For a message with a debt.
[[nodiscard]] Time due_time_of(const MessageRecord& message);
/// The finding that the debt has fallen due, if it has. `run` is that of its subscriber.
[[nodiscard]] std::optional<Finding> unpaid_debt(const Ledger& ledger, const Run& run, MessageId message);

}  // namespace gmm
