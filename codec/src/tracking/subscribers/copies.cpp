#include "tracking/subscribers/copies.h"

namespace gmm {
namespace {

// No MS starts LLC again and repeats itself sooner.
constexpr Time shortest_restart = 10s;
constexpr Time longest_delay = 2min;
// Without N(U), a copy must come before any timer could send the message again.
constexpr Time on_another_leg = t3360.at_least();
constexpr Time on_the_same_leg = 50ms;
constexpr Time in_a_log = 500ms;

}  // namespace

// The same N(U) makes a copy, whatever the delay, unless LLC has started again since.
bool Copies::has_same_number(const MessageRecord& own, const MessageRecord& other, bool in_same_run) const {
  if (own.llc_sequence != other.llc_sequence || own.link != other.link) return false;
  const Time apart = std::chrono::abs(own.time - other.time);
  if (apart < shortest_restart || (in_same_run && apart < longest_delay_ + reordering_window)) return true;
  if (!in_same_run || distrusts_tllis_) return false;
  // The first frames of a new start look just like those of the last, but for a random TLLI.
  if (own.leg != other.leg) return apart < longest_delay;
  return own.llc_sequence >= most_transmissions ||
         (apart < longest_delay && (own.llc_sequence != 0 || is_random(own.link)));
}

MessageId Copies::first_sighting(const Arrival& arrival, const Phone& phone) const {
  const MessageRecord& own = arrival.record;
  const bool is_log = arrival.sighting.link == Sighting::Link::phone_log;
  // In a log, a copy may differ by its tail.
  if (!is_log && !phone.recent_messages.may_have(own)) return 0;
  const bool runs_on = phone.evidence.runs_on(arrival.sighting, own.direction);
  InlineVector<MessageId, most_messages_behind> seen_on_this_leg;
  bool last_on_this_leg = true;
  MessageId id = phone.last_message;
  for (int steps = 0; id != 0 && steps < most_messages_behind; ++steps) {
    const MessageRecord& other = arrival.ledger.message(id);
    const MessageId original = other.is_copy ? other.repeats : id;
    const Time apart = std::chrono::abs(own.time - other.time);
    const bool alike = other.digest == own.digest;
    if (own.has_llc_sequence && other.has_llc_sequence) {
      // Only around a reset can a copy have the number that is due.
      if (runs_on && apart > std::max(shortest_restart, longest_delay_)) break;
      if (alike && has_same_number(own, other,
                                   !phone.evidence.is_broken_since(id) &&
                                       (phone.state != GmmState::deregistered || own.llc_sequence != 0)))
        return original;
    } else if (own.time - other.time > 2 * on_another_leg ||
               (own.has_llc_sequence != other.has_llc_sequence && !is_log)) {
      break;
    } else if (is_log && !alike && apart < reordering_window && differs_by_tail(arrival, id)) {
      return original;
    } else if (other.leg == own.leg) {
      if (alike && last_on_this_leg && own.has_time && apart < (is_log ? in_a_log : on_the_same_leg))
        return original;
      last_on_this_leg = false;
      if (other.is_copy) seen_on_this_leg.push_back(other.repeats);
    } else if (alike && !other.is_copy && apart < on_another_leg &&
               std::find(seen_on_this_leg.begin(), seen_on_this_leg.end(), id) == seen_on_this_leg.end()) {
      return id;
    }
    id = other.previous;
  }
  return 0;
}

void Copies::remember(const Arrival& arrival, MessageId first_sighting) {
  if (first_sighting != 0 && arrival.record.llc_sequence >= most_transmissions)
    longest_delay_ =
        std::max(longest_delay_,
                 std::min<Time>(longest_delay, arrival.since(arrival.ledger.message(first_sighting).time)));
  if (arrival.sighting.link != Sighting::Link::phone_log) return;
  Logged& slot = logged_[next_++ % logged_.size()];
  slot.id = arrival.id;
  slot.octets.assign(arrival.octets.begin(), arrival.octets.end());
}

bool Copies::differs_by_tail(const Arrival& arrival, MessageId other) const {
  const auto* logged =
      std::find_if(logged_.begin(), logged_.end(), [&](const Logged& one) { return one.id == other; });
  if (logged == logged_.end() || arrival.ledger.message(other).direction != arrival.direction()) return false;
  const Bytes shared = arrival.octets.first(std::min(logged->octets.size(), arrival.octets.size()));
  return shared.size() >= 2 && std::equal(shared.begin(), shared.end(), logged->octets.begin());
}

}  // namespace gmm
