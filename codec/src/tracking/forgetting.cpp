// Keeps the memory flat on an input that never ends: silent subscribers go, and so do the old records of the
// others. A rule that would rest on a forgotten message is in doubt.
#include "tracking/evidence/debts.h"
#include "tracking/tracker_state.h"

namespace gmm {
namespace {

Time time_to_remember(const Phone& phone, Time least) {
  const Registration& known = phone.registration;
  const Time periodic = std::chrono::seconds(std::max(known.periodic_seconds, known.extended_seconds));
  return periodic > window::usual_t3312 ? std::max(least, periodic + periodic / 4) : least;
}

/// Keeps a message with its exchange and its procedure.
void keep(Ledger& ledger, MessageId first) {
  std::vector<MessageId> waiting;
  for (MessageId id = first;; waiting.pop_back()) {
    if (MessageRecord* record = ledger.messages.find(id); record != nullptr && !record->is_kept) {
      record->is_kept = true;
      const auto add = [&](auto... ids) { ((ids != 0 ? waiting.push_back(ids) : void()), ...); };
      add(record->repeats, record->answers, record->answered_by);
      ProcedureRecord* procedure = ledger.procedures.find(record->procedure);
      if (procedure != nullptr && !procedure->is_kept) {
        procedure->is_kept = true;
        add(procedure->request, procedure->last_sent, procedure->troubled_in, procedure->refused_in,
            procedure->transfer_in);
      }
    }
    if (waiting.empty()) return;
    id = waiting.back();
  }
}

/// What a phone and its network have stored comes from their last messages of each kind.
void keep_latest_of_each(Ledger& ledger, const Index& index, Time now, MessageId recent_from) {
  constexpr std::uint32_t most_of_a_kind = 2, most_under_way = 16;
  KeyMap counts;
  const auto count = [&](std::uint64_t key) { return counts.set(key, counts.find(key) + 1); };
  ledger.messages.from_latest([&](MessageId id, MessageRecord& record) {
    record.subscriber = index.owner(record.subscriber);
    if (record.related.matter == Matter::hlr_link || record.related.matter == Matter::gateway_restart) {
      // It is nobody's, and explains only what follows soon.
      if (now - record.time < 2 * window::procedure) keep(ledger, id);
      return;
    }
    const bool is_remembered = (record.is_known_by_imsi ? index.by_imsi(ledger.core.imsi(record.link))
                                                        : index.survivor(record.subscriber)) != 0;
    const std::uint64_t owner = record.is_known_by_imsi ? mix(1, record.link) : mix(0, record.subscriber);
    std::uint64_t kind = record.nsapi.value_or(0);
    for (const auto part :
         {static_cast<std::uint8_t>(record.type), static_cast<std::uint8_t>(record.direction),
          static_cast<std::uint8_t>(record.related.matter), static_cast<std::uint8_t>(record.related.phase)})
      kind = kind << 8 | part;
    const bool is_under_way = now - record.time < window::procedure && count(owner) < most_under_way;
    const bool is_latest = is_remembered && record.repeats == 0 && count(mix(owner, kind)) < most_of_a_kind;
    if (is_under_way || is_latest || id >= recent_from) keep(ledger, id);
    if (!is_remembered || record.is_known_by_imsi) return;
    const Subscriber& own = index.subscriber(record.subscriber);
    if (id == own.last_message || id == own.held.given_in || id == own.held.deleted_in) keep(ledger, id);
  });
}

}  // namespace

void Tracker::State::forget_subscriber(SubscriberId id) {
  const Index::Name& name = directory.index().name(id);
  finals->add({.forgotten = id, .imsi = name.imsi, .imei = name.imei});
  settle(ledger, phones.phone(id).debt_in, clock);
  phones.forget(id);
  directory.index().forget(id);
}

void Tracker::State::forget_old() {
  // Sifting comes first, so that it leaves what the results of this frame name.
  if (ledger.messages.size() >= forgetting->most_records) sift_records();
  Index& index = directory.index();
  const auto queue_or_forget = [&](SubscriberId id) {
    if (index.survivor(id) != id) return;
    const Contact& contact = subscriber(id).contact;
    const Time heard = std::max(
        {contact.last_seen, contact.last_contact, ledger.message(subscriber(id).first_message).time});
    const Phone& phone = phones.phone(id);
    const Time until = heard + time_to_remember(phone, sane_time(forgetting->limits.silence));
    if (until >= clock) return forgetting->silent_subscribers.set(id, until);
    // An answer that is still to come must find its request.
    if (phone.awaited.has_untold(ledger))
      return forgetting->silent_subscribers.set(id, clock + window::pause);
    forget_subscriber(id);
  };
  while (forgetting->last_queued < index.last()) queue_or_forget(++forgetting->last_queued);
  while (const SubscriberId id = forgetting->silent_subscribers.take_due(clock)) queue_or_forget(id);
}

void Tracker::State::sift_records() {
  Index& index = directory.index();
  const std::size_t recent = forgetting->limits.recent_messages;
  for (const MessageId id : finals->messages_in_use()) keep(ledger, id);
  keep_latest_of_each(ledger, index, clock,
                      ledger.messages.last() -
                          std::min<MessageId>(ledger.messages.last(), static_cast<MessageId>(recent / 16)));

  std::vector<std::uint32_t> findings;
  std::unordered_set<std::uint32_t> owners, apns, legs;
  ledger.messages.keep_only([&](MessageId /*id*/, MessageRecord& record) {
    if (!record.is_kept) return false;
    record.is_kept = false;
    for (std::uint32_t i = 0; i < record.finding_count; ++i) findings.push_back(record.first_finding + i);
    if (index.survivor(record.subscriber) == 0) owners.insert(record.subscriber);
    legs.insert(record.leg);
    return true;
  });
  ledger.procedures.keep_only([&](ProcedureId /*id*/, ProcedureRecord& procedure) {
    if (!procedure.is_kept) return false;
    procedure.is_kept = false;
    if (procedure.apn != 0) apns.insert(procedure.apn);
    return true;
  });
  std::ranges::sort(findings);
  ledger.findings.keep_only(findings);
  ledger.apns.keep_only(apns);
  ledger.answered_challenges.rewrite([&](MessageId id) { return ledger.has_forgotten(id) ? 0 : id; });

  const std::size_t entries = entries_for(index.size());
  ledger.core.keep_only([&](MessageId id) { return !ledger.has_forgotten(id); }, entries);
  ledger.cells.keep_about(entries);
  if (links.size() > entries)
    std::erase_if(links, [&](const auto& link) {
      return !legs.contains(static_cast<std::uint32_t>(mix(link.first, 0)));
    });
  const auto user_of = [&](ConnectionId connection, SubscriberId bound) {
    const SubscriberId id = index.survivor(bound);
    return subscriber(id).contact.connection == connection || subscriber(id).run.is_on(connection) ? id : 0;
  };
  directory.connections().sift(clock, user_of, entries);
  phones.sift();
  index.sift(owners);
  // So the work of sifting stays in proportion to the frames.
  forgetting->most_records = ledger.messages.size() + std::max(recent, ledger.messages.size());
}

std::size_t Tracker::remembered() const { return state_->directory.index().size(); }

bool Tracker::remembers(SubscriberId id) const {
  const Index& index = state_->directory.index();
  return id != 0 && id <= index.last() && index.survivor(id) == id;
}

}  // namespace gmm
