#include "tracking/finals.h"

#include "tracking/evidence/debts.h"
#include "tracking/procedures/hlr.h"
#include "tracking/tracker_state.h"

namespace gmm {

Finals::Finals(Ledger& ledger, const Index& index, bool has_all_findings)
    : ledger_(ledger), index_(index), has_all_findings_(has_all_findings) {
  ledger.news.emplace();
}

std::span<const Final> Finals::take(Time now) {
  Ledger::News& news = *ledger_.news;
  while (has_all_findings_ && last_message_ < ledger_.messages.last()) look_at_findings(++last_message_, now);
  for (const std::uint32_t place : news.findings) {
    if (findings_.erase(place + 1)) end_finding(place);
  }
  for (const ProcedureId id : news.procedures) look_at_procedure(id, now);
  for (const MessageId id : news.debts) {
    const MessageRecord& record = ledger_.message(id);
    record.debt != Debt::none ? debts_.set(id, due_time_of(record)) : void(debts_.erase(id));
  }
  news.debts.clear();
  news.findings.clear();
  news.procedures.clear();

  while (const std::uint32_t number = findings_.take_due(now)) end_finding(number - 1);
  while (const ProcedureId id = procedures_.take_due(now)) end_procedure(id);
  while (const ProcedureId id = refusals_.take_due(now)) {
    const ProcedureRecord& procedure = *ledger_.procedures.find(id);
    if (procedure.refused_in != 0)
      add({.message = ledger_.message(procedure.request).answered_by,
           .finding = accept_despite_hlr(ledger_, procedure)});
  }
  while (const MessageId id = debts_.take_due(now)) {
    const Run& run = index_.subscriber(index_.survivor(ledger_.message(id).subscriber)).run;
    if (const auto unpaid = unpaid_debt(ledger_, run, id)) add({.message = id, .finding = unpaid});
  }
  // A subscriber's end comes after its last results.
  if (!added_.empty() && added_.front().forgotten != 0)
    std::stable_partition(added_.begin(), added_.end(),
                          [](const Final& result) { return result.forgotten == 0; });
  taken_.clear();
  taken_.swap(added_);
  return taken_;
}

void Finals::look_at_findings(MessageId id, Time now) {
  const MessageRecord& record = ledger_.message(id);
  for (std::uint32_t place = record.first_finding; place < record.first_finding + record.finding_count;
       ++place) {
    if (index_.subscriber(index_.survivor(record.subscriber)).run.awaits_proof_of(place)) {
      findings_.set(place + 1, sane_time(now) + window::proof);
      message_of_finding_[place] = id;
    } else {
      add({.message = id, .finding = ledger_.findings[place]});
    }
  }
}

void Finals::end_finding(std::uint32_t place) {
  add({.message = message_of_finding_.extract(place).mapped(), .finding = ledger_.findings[place]});
}

void Finals::look_at_procedure(ProcedureId id, Time now) {
  ProcedureRecord* procedure = ledger_.procedures.find(id);
  if (procedure == nullptr) return;
  if (has_all_findings_ && procedure->refused_in != 0 && !procedure->refusal_is_queued) {
    procedure->refusal_is_queued = true;
    refusals_.set(id, sane_time(now) + window::taking_back);
  }
  if (procedure->is_told) return;
  Time deadline = final_after(ledger_, *procedure, sane_time(now));
  if (procedure->ending != Ending::none && !procedure->is_provisional)
    deadline = std::min(deadline, procedures_.deadline_of(id));
  if (deadline >= now) return procedures_.set(id, deadline);
  procedures_.erase(id);
  end_procedure(id);
}

void Finals::end_procedure(ProcedureId id) {
  ProcedureRecord& procedure = *ledger_.procedures.find(id);
  procedure.is_told = true;
  add({.message = procedure.request, .procedure = id});
  if (procedure.silence_is_reported || !(has_all_findings_ || procedure.is_at_limit)) return;
  if (const auto silence = silence_of(ledger_, procedure)) {
    add({.message = procedure.last_sent, .finding = silence});
    procedure.silence_is_reported = has_all_findings_;
  }
}

std::vector<MessageId> Finals::messages_in_use() const {
  std::vector<MessageId> messages;
  for (const Deadlines* waiting : {&procedures_, &refusals_}) {
    for (const auto& [deadline, id] : waiting->all())
      messages.push_back(ledger_.procedures.find(id)->request);
  }
  for (const auto& [deadline, message] : debts_.all()) messages.push_back(message);
  for (const auto& [place, message] : message_of_finding_) messages.push_back(message);
  return messages;
}

void Tracker::tell_final_results(std::optional<Remembering> remembering) {
  state_->finals.emplace(state_->ledger, state_->directory.index(), remembering.has_value());
  if (remembering) state_->forgetting = {*remembering};
  state_->ledger.trail.is_kept = !remembering;
}

std::span<const Final> Tracker::take_final() {
  return state_->finals ? state_->finals->take(state_->clock) : std::span<const Final>();
}

std::span<const Final> Tracker::take_rest() {
  if (!state_->finals) return {};
  for (SubscriberId id = state_->directory.index().last(); id != 0 && state_->forgetting && remembered() != 0;
       --id) {
    if (remembers(id)) state_->forget_subscriber(id);
  }
  return state_->finals->take(Time::max());
}

std::size_t Tracker::open_procedures() const {
  return state_->finals ? state_->finals->open_procedures() : 0;
}

}  // namespace gmm
