#include "tracking/procedures/phones.h"

#include <utility>
#include "tracking/evidence/debts.h"
#include "tracking/procedures/addressing.h"
#include "tracking/procedures/paging.h"

namespace gmm {

Phones::Entry& Phones::entry(SubscriberId id) {
  while (id > entries_.last()) entries_.add(nullptr);
  std::unique_ptr<Entry>& own = *entries_.find(id);
  if (!own) own = std::make_unique<Entry>();
  return *own;
}

void Phones::forget(SubscriberId id) {
  if (id <= entries_.last()) entries_.find(id)->reset();
}

void Phones::sift() {
  entries_.keep_only([&](SubscriberId id, const auto& /*entry*/) { return index_.survivor(id) == id; });
}

Step Phones::step_of(const Arrival& arrival, const Identities* held) {
  const SubscriberId id = arrival.record.subscriber;
  Subscriber& own = index_.subscriber(id);
  return {arrival, *this, phone(id), own.contact, held != nullptr ? *held : own.held, own.run, {index_, id}};
}

void Phones::run(Step& step) {
  follow_reception(step);
  if (step.phone.paged_in != 0) note_contact(step);
  check_protection(step);
  check_new_identity_is_used(step);
  if (step.direction() == Direction::uplink || step.record.type == MessageType::information)
    check_state(step);
  std::apply([&](auto&... procedure) { (procedure.on_message(step), ...); },
             entry(step.record.subscriber).procedures);
  if (ProcedureRecord* procedure = step.has_old_key ? step.ledger.procedure_of(step.id) : nullptr)
    procedure->note_trouble(Trouble::old_key, step.id);
  const Phone& own = step.phone;
  const GmmState state = own.state();
  step.facts.stands(state == GmmState::deregistered           ? Standing::detached
                    : state == GmmState::registered_initiated ? Standing::attaching
                                                              : Standing::maybe_attached,
                    own.rejection.reaction.deletes_gprs_identities ? own.rejection.message : 0);
}

void Phones::announce(Step& step, Turn turn) {
  const auto tell = [&](auto& procedure) {
    if constexpr (requires { procedure.on_turn(step, turn); }) procedure.on_turn(step, turn);
  };
  std::apply([&](auto&... procedure) { (tell(procedure), ...); }, entry(step.record.subscriber).procedures);
}

std::string_view Step::imsi() const { return phones.imsi(record.subscriber); }

void Step::announce(Turn turn) { phones.announce(*this, turn); }

// Only now is it known whose the first request was, and so what it should have named.
void Phones::check_first_claim(const Move& move, const Arrival& arrival) {
  const Phone& newer = phone(move.from);
  if (!move.held_before || arrival.record.subscriber != move.to ||
      newer.request.exchange.first != move.since || newer.registration.last_grant != 0 ||
      !newer.request.claim.identity.ptmsi)
    return;
  Step step = step_of(arrival, &*move.held_before);
  check_claim(step, newer.request.claim);
}

void Phones::follow(Ledger& ledger, const Move& move, const Arrival* arrival) {
  Entry& from = entry(move.from);
  Entry& to = entry(move.to);
  // What one of them owed may have come as the other's.
  settle(ledger, to.phone.debt_in, move.since != 0 ? ledger.message(move.since).time : Time::min());
  if (move.kind == Move::Kind::strays) settle(ledger, from.phone.debt_in, Time::min());
  if (move.kind == Move::Kind::strays) {
    from.phone.awaited.lose_sight(ledger);
    to.phone.sessions.merge(from.phone.sessions);
    for (const EarlyAnswer& answer : from.phone.early_answers)
      to.phone.early_answers.push_back_latest(answer);
  } else {
    if (arrival != nullptr) check_first_claim(move, *arrival);
    to.phone.awaited.lose_sight(ledger);
    const Stored known = std::exchange(to, from).phone;
    // Messages that have not even shown the state leave all that is stored as it was.
    if (to.phone.state() == GmmState::unknown) {
      static_cast<Stored&>(to.phone) = known;
      to.phone.sessions.merge(from.phone.sessions);
      // Any other state stands for a request, and that is not kept.
      if (known.state() != GmmState::registered && known.state() != GmmState::deregistered)
        change_state(to.phone, Event::lost_track, 0);
    } else if (to.phone.rejection.message < move.since) {
      to.phone.rejection = {};
    }
    to.phone.authenticated_by = std::max(known.authenticated_by, from.phone.authenticated_by);
  }
  forget(move.from);
}

}  // namespace gmm
