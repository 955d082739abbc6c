#include "gmm/results.h"

#include <utility>

#include "tracking/ledger/windows.h"

namespace gmm {

std::string Procedure::reason() const {
  if (cause && outcome == Outcome::rejected)
    return "rejected: " + std::string(name_of_cause(cause_list_of(kind), *cause).view());
  switch (outcome) {
    case Outcome::rejected: return "rejected: with no cause, as by an Authentication and ciphering reject";
    case Outcome::aborted: return "aborted: another procedure took its place";
    case Outcome::unanswered:
      return was_turned_down ? "unanswered: its receiver could not use the message"
                             : "unanswered: no answer came";
    case Outcome::incomplete: return "incomplete: no complete followed the accept";
    default: return name_of(outcome);
  }
}

std::string Procedure::explained_reason() const {
  return explanation.empty() ? reason() : reason().append(". ").append(explanation);
}

std::string Procedure::reason_of_loss() const {
  const Code given = loss ? loss->cause : Code();
  return name_of_loss(kind) +
         std::string(" lost: ").append(given ? name_of_cause(cause_list_of(kind), *given).view()
                                             : "no cause given");
}

std::string Procedure::explained_loss() const {
  return loss && loss->explained_in != 0 ? reason_of_loss().append(". ").append(loss->explanation)
                                         : reason_of_loss();
}

const SubscriberName& Results::subscriber(SubscriberId number) const {
  static const SubscriberName nobody;
  return number < subscribers.size() && subscribers[number] ? *subscribers[number] : nobody;
}

std::string_view Results::imsi_of(std::size_t entry) const {
  const auto stranger = strangers.find(entry);
  return stranger != strangers.end() ? stranger->second : subscriber(entries[entry].subscriber).imsi;
}

std::string_view Results::keep(std::string_view text) {
  if (text.empty()) return {};
  const auto known = texts_.find(text);
  return known != texts_.end() ? *known : *texts_.emplace(text).first;
}

void Results::on_finding(const Entry& /*entry*/, const MessageReport& /*report*/, const Finding& finding) {
  findings.push_back({finding, entries.size()});
}

void Results::on_procedure(const Entry& /*request*/, const MessageReport& /*report*/,
                           const ProcedureReport& procedure, const Explanation* why) {
  Procedure& added = procedures.emplace_back(Procedure{procedure, entries.size()});
  added.apn = keep(procedure.apn);
  if (why == nullptr) return;
  added.explained_in = why->frame;
  added.explanation = keep(why->sentence.view());
}

void Results::note_place(const Tracker& tracker, const MessageReport& report) {
  const std::optional<Cell> cell = tracker.cell(report.cell);
  places.push_back({cell ? cell->area : tracker.procedure(report.procedure).area, cell});
  findings.back().where = static_cast<std::uint32_t>(places.size());
}

void Results::count(const Entry& entry) {
  messages += entry.what == Entry::What::message && !entry.is_quoted() ? 1 : 0;
  if (entry.what == Entry::What::ciphered && std::exchange(last_closed_frame_, entry.frame) != entry.frame)
    ++closed_frames[entry.closed];
}

Entry& Results::add(const Entry& entry) {
  const bool starts_procedure = !procedures.empty() && procedures.back().entry == entries.size();
  Entry& added = entries.emplace_back(entry);
  added.procedure = starts_procedure ? static_cast<std::uint32_t>(procedures.size()) : 0;
  return added;
}

void Results::add_live(const Entry& entry, const MessageReport& report) {
  if (subscribers.empty()) subscribers.emplace_back();
  add(entry).subscriber = report.subscriber != 0 ? static_cast<SubscriberId>(subscribers.size()) : 0;
  if (report.subscriber != 0)
    subscribers.emplace_back(SubscriberName{std::string(report.imsi.view()),
                                            std::string(tac_of(report.imei.view())), report.subscriber});
}

void Results::clear() {
  entries.clear();
  findings.clear();
  procedures.clear();
  subscribers.clear();
  places.clear();
  texts_.clear();
}

void Results::on_final(const Entry& entry, const MessageReport& report, Bytes own, const Carriage* carriage) {
  if (entry.what == Entry::What::iu_release)
    return releases.push_back({entries.size(), entry.time, *carriage});
  Entry& added = add(entry);
  added.kept = own.empty() ? 0 : octets.size() + 1;
  octets.insert(octets.end(), own.begin(), own.end());
  if (carriage != nullptr) carriages.push_back(*carriage);
  count(entry);
  const auto name = [&](SubscriberId number) {
    return SubscriberName{std::string(report.imsi.view()), std::string(report.imei.view()), number,
                          std::string(report.msisdn.view())};
  };
  if (entry.subscriber == 0 && !report.imsi.empty()) {
    const std::string& imsi = strangers[entries.size() - 1] = report.imsi.view();
    if (!names_of_strangers.contains(imsi)) names_of_strangers[imsi] = name(0);
  }
  if (entry.subscriber == 0) return;
  added.subscriber += subscribers_before_;
  if (added.subscriber >= subscribers.size()) subscribers.resize(added.subscriber + 1);
  if (!subscribers[added.subscriber]) subscribers[added.subscriber] = name(added.subscriber);
}

void Results::name_strangers() {
  if (subscribers.empty()) subscribers.emplace_back();
  for (const auto& [entry, imsi] : strangers) {
    SubscriberName& name = names_of_strangers.at(imsi);
    if (name.number == 0) {
      name.number = static_cast<SubscriberId>(subscribers.size());
      subscribers.emplace_back(name);
    }
    entries[entry].subscriber = name.number;
  }
  strangers.clear();
  names_of_strangers.clear();
}

void Results::keep_only_subscribers(const std::function<bool(const SubscriberName&)>& is_kept) {
  std::ranges::replace_if(
      subscribers, [&](const auto& name) { return name && !is_kept(*name); }, std::nullopt);
  Results own;
  auto release = releases.begin();
  for (std::size_t i = 0; i <= entries.size(); ++i) {
    for (; release != releases.end() && release->next_entry == i; ++release)
      release->next_entry = own.entries.size();
    if (i == entries.size() || subscriber(entries[i].subscriber).number == 0) continue;
    Entry entry = entries[i];
    for (const EntryFinding& finding : findings_of(i))
      own.findings.push_back({finding, own.entries.size(), finding.where});
    if (const Procedure* started = started_by(entry)) {
      own.procedures.emplace_back(*started).entry = own.entries.size();
      entry.procedure = static_cast<std::uint32_t>(own.procedures.size());
    }
    if (!carriages.empty()) own.carriages.push_back(carriages[i]);
    own.messages += entry.what == Entry::What::message && !entry.is_quoted() ? 1 : 0;
    own.entries.push_back(entry);
  }
  strangers.clear();
  entries = std::move(own.entries);
  procedures = std::move(own.procedures);
  carriages = std::move(own.carriages);
  findings = std::move(own.findings);
  messages = own.messages;
}

std::uint64_t Results::drop_unmeasured_times() {
  for (const Procedure& procedure : procedures) {
    if (!procedure.is_in_log) continue;
    const Entry& request = entries[procedure.entry];
    const Time time = procedure.response_time.value_or(Time::max());
    has_unfit_stamps_ |= procedure.answer_is_stamped_first ||
                         (request.direction == Direction::uplink && time < window::fastest_answer);
    has_fractions_ |= request.time % 1s != 0s || (procedure.response_time && time % 1s != 0s);
  }
  if (has_fractions_ && !has_unfit_stamps_) return 0;
  std::uint64_t dropped = 0;
  for (Procedure& procedure : procedures) {
    if (procedure.is_in_log && std::exchange(procedure.response_time, {})) ++dropped;
  }
  return dropped;
}

}  // namespace gmm
