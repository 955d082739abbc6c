// What the tracker knows by now. Id 0, and any id that it never gave, has an empty report.
#include "tracking/evidence/debts.h"
#include "tracking/evidence/explanations.h"
#include "tracking/procedures/hlr.h"
#include "tracking/tracker_state.h"

namespace gmm {
namespace {

bool knows(const Ledger& ledger, MessageId id) {
  return id <= ledger.messages.last() && ledger.messages.find(id) != nullptr;
}

const ProcedureRecord* find_procedure(const Ledger& ledger, ProcedureId id) {
  return id <= ledger.procedures.last() ? ledger.procedures.find(id) : nullptr;
}

/// Empty where a frame has no time stamp. Negative where the answer is stamped first.
std::optional<Time> time_between(const MessageRecord& request, const MessageRecord& answer) {
  return request.has_time && answer.has_time ? std::optional(answer.time - request.time) : std::nullopt;
}

}  // namespace

SubscriberId Tracker::subscriber_of(MessageId id) const {
  if (!knows(state_->ledger, id)) return 0;
  const MessageRecord& record = state_->ledger.message(id);
  const Index& index = state_->directory.index();
  return record.is_known_by_imsi ? index.by_imsi(state_->ledger.core.imsi(record.link))
                                 : index.owner(record.subscriber);
}

Related Tracker::related(MessageId id) const {
  return knows(state_->ledger, id) ? state_->ledger.message(id).related : Related();
}

ProcedureId Tracker::procedure_count() const { return state_->ledger.procedures.last(); }

MessageReport Tracker::message(MessageId id) const {
  const Ledger& ledger = state_->ledger;
  MessageReport report;
  if (!knows(ledger, id)) return report;
  const MessageRecord& own = ledger.message(id);
  const MessageRecord& record = own.is_copy ? ledger.message(own.repeats) : own;
  report.subscriber = subscriber_of(id);
  if (report.subscriber != 0) {
    const Index::Name& name = state_->directory.index().name(report.subscriber);
    report.imsi = name.imsi;
    report.imei = name.imei;
  } else if (own.is_known_by_imsi) {
    report.imsi = ledger.core.imsi(own.link);
  }
  if (const CoreLog::Numbers* numbers = ledger.core.numbers_of(report.imsi.view())) {
    report.msisdn = numbers->msisdn;
    if (report.imei.empty()) report.imei = numbers->imei;
  }
  if (own.has_llc_sequence) report.tlli = own.link;
  report.frame = own.frame;
  report.time = own.time;
  if (own.related) report.related = own.related;
  report.direction = own.direction;
  report.procedure = record.procedure;
  report.cell = own.cell != 0 ? own.cell : record.cell;
  report.state = record.state;
  report.update_status = record.update_status;
  report.combined = record.combined;
  for (std::uint32_t i = 0; i < own.finding_count; ++i)
    report.findings.push_back(ledger.findings[own.first_finding + i]);
  if (own.is_copy) {
    report.duplicate_of = record.frame;
    return report;
  }
  if (const ProcedureRecord* procedure =
          own.procedure != 0 ? find_procedure(ledger, own.procedure) : nullptr) {
    report.starts_procedure = procedure->request == id;
    // Only time shows that the last word had no answer.
    if (procedure->awaited != Direction::unknown && procedure->last_sent == id &&
        !procedure->silence_is_reported) {
      if (const auto silence = silence_of(ledger, *procedure)) report.findings.push_back(*silence);
    }
    if (procedure->refused_in != 0 && ledger.message(procedure->request).answered_by == id)
      report.findings.push_back(accept_despite_hlr(ledger, *procedure));
  }
  if (own.debt != Debt::none) {
    const Index& index = state_->directory.index();
    if (const auto unpaid = unpaid_debt(ledger, index.subscriber(index.survivor(own.subscriber)).run, id))
      report.findings.push_back(*unpaid);
  }
  report.outcome = own.outcome;
  report.response_to = ledger.frame_of(own.answers);
  report.response_in = ledger.frame_of(
      own.repeats != 0 && own.answered_by == 0 ? ledger.message(own.repeats).answered_by : own.answered_by);
  report.retransmission_of = ledger.frame_of(own.repeats);
  report.deactivated_nsapis = own.deactivated_nsapis;
  if (own.answers != 0 && ledger.message(own.answers).answered_by == id) {
    if (const auto time = time_between(ledger.message(own.answers), own))
      report.response_time = std::max(Time{}, *time);
  }
  return report;
}

ProcedureReport Tracker::procedure(ProcedureId id) const {
  const Ledger& ledger = state_->ledger;
  const ProcedureRecord* known = find_procedure(ledger, id);
  if (known == nullptr) return {};
  const ProcedureRecord& record = *known;
  ProcedureReport report{record.kind, record.variant, outcome_of(ledger, record)};
  report.request = record.request;
  if (report.outcome == Outcome::rejected || record.kind == ProcedureKind::pdp_deactivation)
    report.cause = record.cause;
  report.nsapi = record.nsapi;
  report.apn = ledger.apns[record.apn];
  const MessageRecord& request = ledger.message(record.request);
  if (request.answered_by != 0) {
    const auto time = time_between(request, ledger.message(request.answered_by));
    if (time >= Time{}) report.response_time = time;
    report.answer_is_stamped_first = time && *time < Time{};
  }
  report.answer = request.answered_by;
  report.changes_area = record.old_area != 0 && record.old_area != record.area;
  report.sac = record.sac;
  report.shortfalls = record.shortfalls;
  report.was_turned_down = report.outcome == Outcome::unanswered &&
                           (record.trouble == Trouble::status || record.trouble == Trouble::faulty_message);
  if (record.is_loss)
    report.loss = explain_loss(
        ledger, state_->directory.index().name(subscriber_of(record.request)).imsi.view(), record);
  report.is_in_log = request.is_in_log;
  report.cell = ledger.cells.at(request.cell);
  if (record.area != 0)
    report.area = report.cell && ledger.cells.area_of(request.cell) == record.area ? report.cell->area
                                                                                   : unpack(record.area);
  return report;
}

std::optional<Explanation> Tracker::explain(ProcedureId id) const {
  const Ledger& ledger = state_->ledger;
  const ProcedureRecord* known = find_procedure(ledger, id);
  if (known == nullptr) return {};
  const ProcedureRecord& record = *known;
  auto found = explain_failure(
      ledger, state_->directory.index().name(subscriber_of(record.request)).imsi.view(), record);
  // A read filter may have dropped the frame.
  if (found && found->frame == 0) found.reset();
  return found;
}

std::optional<Cell> Tracker::cell(CellId id) const { return state_->ledger.cells.at(id); }

bool Tracker::was_reported(MessageId id, const Finding& finding) const {
  const Ledger& ledger = state_->ledger;
  if (!knows(ledger, id)) return false;
  const MessageRecord& record = ledger.message(id);
  return record.is_copy && ledger.frame_of(record.repeats) != 0 &&
         ledger.finding_sets.has(record.reported, finding);
}

InlineVector<std::uint32_t, 64> Tracker::frames_needed_by(MessageId id) const {
  return state_->ledger.trail.frames_before(knows(state_->ledger, id) ? state_->ledger.message(id).trail : 0);
}

}  // namespace gmm
