#include "tracking/subscribers/copies.h"

namespace gmm {
namespace {

// How far back among a subscriber's messages one probe can lag behind another.
constexpr int most_messages_behind = 32;

bool is_within_lag(const LinkFlaws& link, Time apart) {
  return link.lag && apart < *link.lag + window::reordering;
}

}  // namespace

// The same N(U) makes a copy, unless the numbers may have started again in between.
bool Copies::has_same_number(const Arrival& arrival, const Subscriber& subscriber, MessageId earlier) const {
  const MessageRecord& own = arrival.record;
  const MessageRecord& other = arrival.ledger.message(earlier);
  if (own.llc_sequence != other.llc_sequence || own.link != other.link) return false;
  const Area here = arrival.ledger.cells.area_of(own.cell), there = arrival.ledger.cells.area_of(other.cell);
  if (own.direction == Direction::uplink && here != 0 && there != 0 && !same_codes(here, there)) return false;
  const Time apart = std::chrono::abs(own.time - other.time);
  if (apart < window::probe_lag) return true;
  if (subscriber.run.has_restarted_since(earlier) ||
      (subscriber.standing == Standing::detached && own.llc_sequence == 0))
    return false;
  if (is_within_lag(arrival.link, apart)) return true;
  if (distrusts_tllis_ || subscriber.run.has_reset_since(earlier)) return false;
  // The first frames of a new start look just like those of the last, but for a random TLLI.
  if (own.leg != other.leg) return apart < window::numbered_copy;
  return own.llc_sequence >= most_transmissions ||
         (apart < window::numbered_copy && (own.llc_sequence != 0 || is_random(own.link)));
}

MessageId Copies::first_sighting(const Arrival& arrival, const Subscriber& subscriber) const {
  const MessageRecord& own = arrival.record;
  const bool is_log = arrival.sighting.link == Sighting::Link::phone_log;
  const bool runs_on = subscriber.runs_on(arrival.sighting, own.direction);
  InlineVector<MessageId, most_messages_behind> seen_on_this_leg;
  bool last_on_this_leg = true;
  bool was_asked_since = false;
  MessageId id = subscriber.last_message;
  for (int steps = 0; id != 0 && steps < most_messages_behind;
       ++steps, id = arrival.ledger.message(id).previous) {
    const MessageRecord& other = arrival.ledger.message(id);
    const MessageId original = other.is_copy ? other.repeats : id;
    const Time apart = std::chrono::abs(own.time - other.time);
    const bool alike = other.digest == own.digest;
    if (own.has_llc_sequence && other.has_llc_sequence) {
      // Only around a reset can a copy have the number that is due.
      if (runs_on && apart > window::probe_lag && !is_within_lag(arrival.link, apart)) break;
      // An SGSN may forget a TLLI, and answer its next request with the same numbers again.
      if (was_asked_since && !is_within_lag(arrival.link, apart)) break;
      if (alike && has_same_number(arrival, subscriber, id)) return original;
      was_asked_since |= own.direction == Direction::downlink && !other.is_copy &&
                         is_request_of_ms(other.type, other.direction);
      continue;
    }
    if (own.time - other.time > 2 * window::copy_on_another_leg ||
        (own.has_llc_sequence != other.has_llc_sequence && !is_log))
      break;
    if (is_log && !alike && apart < (last_on_this_leg ? window::reordering : window::copy_in_log) &&
        differs_by_tail(arrival, id)) {
      return original;
    } else if (other.leg == own.leg) {
      if (alike && last_on_this_leg && own.has_time &&
          apart < (is_log ? window::copy_in_log : window::copy_on_same_leg))
        return original;
      last_on_this_leg = false;
      if (other.is_copy) seen_on_this_leg.push_back(other.repeats);
    } else if (other.miss == Miss::radio) {
      // The MS has lost that connection, so it sends anew.
      break;
    } else if (alike && !other.is_copy && apart < window::copy_on_another_leg &&
               std::find(seen_on_this_leg.begin(), seen_on_this_leg.end(), id) == seen_on_this_leg.end()) {
      return id;
    }
  }
  return 0;
}

void Copies::remember(const Arrival& arrival, MessageId first_sighting) {
  const bool is_log = arrival.sighting.link == Sighting::Link::phone_log;
  if (first_sighting != 0) {
    const Time lag =
        std::min(window::numbered_copy, arrival.since(arrival.ledger.message(first_sighting).time));
    arrival.link.lag = std::max(arrival.link.lag.value_or(0s), lag);
    arrival.link.has_several_clocks |= !is_log && lag > window::clock_skew;
  }
  if (!is_log) return;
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
