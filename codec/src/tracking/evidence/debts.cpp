#include "tracking/evidence/debts.h"

#include "tracking/evidence/delivery.h"

namespace gmm {
namespace {

struct DebtRow {
  Debt debt;
  MessageType after;
  Direction direction;
  /// It falls due half a period after this has run out.
  const Timer& timer;
  const char* clause = timer.clause;
};

constexpr Direction from_ms = Direction::uplink, to_ms = Direction::downlink;

// An attach is owed at once. It gets the time of T3311, for the MS to reach the network.
// clang-format off
constexpr DebtRow debt_rows[] = {
    {Debt::attach, MessageType::detach_accept,          from_ms, t3311, "4.7.4.2.2"},
    {Debt::attach, MessageType::update_reject,          to_ms,   t3311, "4.7.5.1.4"},
    {Debt::attach, MessageType::service_reject,         to_ms,   t3311, "4.7.13.4"},
    {Debt::retry,  MessageType::attach_reject,          to_ms,   t3311, "4.7.3.1.5"},
    {Debt::retry,  MessageType::update_reject,          to_ms,   t3311, "4.7.5.1.5"},
    {Debt::repeat, MessageType::attach_request,         from_ms, t3310},
    {Debt::repeat, MessageType::update_request,         from_ms, t3330},
    {Debt::repeat, MessageType::detach_request,         from_ms, t3321},
    {Debt::repeat, MessageType::attach_accept,          to_ms,   t3350_in_attach},
    {Debt::repeat, MessageType::update_accept,          to_ms,   t3350_in_update},
    {Debt::repeat, MessageType::reallocation_command,   to_ms,   t3350_in_reallocation},
    {Debt::repeat, MessageType::authentication_request, to_ms,   t3360},
    {Debt::repeat, MessageType::identity_request,       to_ms,   t3370},
    {Debt::repeat, MessageType::detach_request,         to_ms,   t3322},
};
// clang-format on

const DebtRow* row_of(Debt debt, const MessageRecord& message) {
  const auto* row = std::ranges::find_if(debt_rows, [&](const DebtRow& one) {
    return one.debt == debt && one.after == message.type && one.direction == message.direction;
  });
  return row != std::end(debt_rows) ? row : nullptr;
}

}  // namespace

void incur(Ledger& ledger, MessageId message, Debt debt) {
  MessageRecord& record = ledger.message(message);
  // A log shows neither what the air has lost, nor when the lower layers gave up.
  if (debt == Debt::repeat && record.is_in_log) return;
  if (!record.has_time || row_of(debt, record) == nullptr) return;
  record.debt = debt;
  if (ledger.news) ledger.news->debts.push_back(message);
}

void settle(Ledger& ledger, MessageId message, Time time) {
  MessageRecord* record = message != 0 ? ledger.messages.find(message) : nullptr;
  if (record == nullptr || record->debt == Debt::none || time > due_time_of(*record)) return;
  record->debt = Debt::none;
  if (ledger.news) ledger.news->debts.push_back(message);
}

Time due_time_of(const MessageRecord& message) {
  const DebtRow* row = row_of(message.debt, message);
  return row != nullptr ? message.time + row->timer.period * 3 / 2 : Time::max();
}

std::optional<Finding> unpaid_debt(const Ledger& ledger, const Run& run, MessageId message) {
  const MessageRecord& record = ledger.message(message);
  const DebtRow* row = record.debt != Debt::none ? row_of(record.debt, record) : nullptr;
  if (row == nullptr || ledger.now <= due_time_of(record) || record.miss == Miss::radio ||
      run.has_double_since(message))
    return {};
  Finding finding{.rule = Rule::repeat_missing,
                  .bits = {8, 8},
                  .own_clause = row->clause,
                  .element = name_of(record.type),
                  .field = row->timer.name,
                  .wanted = record.frame,
                  .blamed = sender_of(record.direction)};
  if (record.debt == Debt::repeat)
    return record.miss == Miss::none || record.miss == Miss::discarded ? std::optional(finding)
                                                                       : std::nullopt;
  finding.rule = Rule::request_missing;
  finding.field = record.debt == Debt::attach ? "a new attach" : "another attempt when T3311 runs out";
  finding.blamed = Side::ms;
  return finding.unless(record.direction == to_ms ? doubt_of_delivery(record) : Excuse())
      .unless(ledger.trusts_capture
                  ? Excuse()
                  : Excuse{Doubt::circumstance,
                           "the MS may have lost coverage, or gone where the capture does not look"});
}

}  // namespace gmm
