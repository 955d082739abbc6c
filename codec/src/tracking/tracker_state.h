#pragma once

#include "tracking/finals.h"
#include "tracking/procedures/phones.h"

namespace gmm {

/// Keeps differences and sums of times within 64 bits, whatever a capture file claims.
[[nodiscard]] constexpr Time sane_time(Time time) {
  return std::clamp(time, Time{}, Time::max() / 4 + Time::max() / 5);
}

[[nodiscard]] inline Sighting with_sane_time(const Ledger& ledger, Sighting sighting) {
  sighting.time = sane_time(sighting.has_time ? sighting.time : ledger.now);
  return sighting;
}

struct Forgetting {
  Remembering limits;
  Deadlines silent_subscribers{};
  SubscriberId last_queued = 0;
  /// How many records there are when they are sifted next.
  std::size_t most_records = limits.recent_messages;
};

struct Tracker::State {
  Ledger ledger;
  Links links;
  Directory directory{ledger};
  Phones phones{directory.index()};
  /// The time of the frame at hand. Unlike the ledger's it can go back, so that one wrong stamp does not make
  /// all later deadlines due at once.
  Time clock{};
  std::optional<Finals> finals;
  std::optional<Forgetting> forgetting;

  // forgetting.cpp
  /// Call it between frames.
  void forget_old();
  void forget_subscriber(SubscriberId id);
  void sift_records();

  Subscriber& subscriber(SubscriberId id) { return directory.index().subscriber(id); }
  /// The directory finds subscribers, and the phones follow.
  void identify(const Arrival& arrival, const std::optional<Claim>& claim);
  /// For a frame that is no message; 0 if its subscriber is not known.
  SubscriberId identify(const Sighting& sighting);
  /// Likewise, for one that an export should keep.
  SubscriberId identify_and_keep(const Sighting& sighting);
  MessageId add_record(const Sighting& sighting, const Message& message, Bytes octets);
  /// For a frame that is no GMM message.
  MessageId add_record(const Sighting& sighting, Direction direction, Bytes octets = {});
  [[nodiscard]] Step step_without_message(MessageId id, SubscriberId subscriber, const Sighting& sighting);
  /// Gives an element that the SGSN sends outside a message a record, for its findings.
  [[nodiscard]] Step step_of_element(SubscriberId id, const Sighting& sighting);
  /// `report` is the record of the frame that shows it.
  void fail_radio(SubscriberId id, Trouble trouble, MessageId report);
  void release(SubscriberId id, const Sighting& sighting);
  [[nodiscard]] Heard heard(SubscriberId id, const Sighting& sighting, Direction direction);
  /// For any frame of the MS, with or without a number.
  void hear_ms(SubscriberId id, const Sighting& sighting);
  Continuity hear(SubscriberId id, const Heard& frame);

  /// `arrival` is null for a frame that is no message.
  void follow_moves(const Arrival* arrival);
};

}  // namespace gmm
