#pragma once

#include <deque>
#include <unordered_map>

#include "base/aging_map.h"
#include "layout/function_ref.h"
#include "tracking/ledger/windows.h"

namespace gmm {

/// Iu signalling connections, by the references of both their ends.
class Connections {
 public:
  /// Returns the signal's connection, which is new if its references are; 0 if it has none.
  ConnectionId follow(const IuSignal& signal, const Sighting& sighting);

  /// Ends the connections that a reset names. Returns those that had a subscriber.
  std::vector<ConnectionId> reset(const IuSignal& signal, const Sighting& sighting);
  /// A released connection still has its subscriber, for a message in the release.
  [[nodiscard]] SubscriberId subscriber_of(ConnectionId id) const;
  void bind(ConnectionId id, SubscriberId subscriber);
  /// The IMSI that it named before its first message, as a Relocation Request does. Gives it once.
  [[nodiscard]] InlineString<17> take_imsi(ConnectionId id);
  /// The subscriber that was made for its uplink frames from before the confirm, or 0. Gives it once.
  [[nodiscard]] SubscriberId take_early_subscriber(ConnectionId id);
  /// The frames of its request and confirm, if they came before its subscriber was known. Gives them once.
  [[nodiscard]] InlineVector<std::uint32_t, 2> take_opening_frames(ConnectionId id);
  /// Whether the references of both directions are known.
  [[nodiscard]] bool shows_both_ways(ConnectionId id) const;
  /// Whether all of it was seen, from its Initial UE Message on, and no security mode control was completed.
  [[nodiscard]] bool lacks_security_mode(const Sighting& sighting, bool trusts_capture) const;
  /// For a connection that began with data: the one connection whose confirm is missing, if there is just
  /// one.
  [[nodiscard]] ConnectionId only_unconfirmed(ConnectionId half, Time time) const;
  /// Makes `half` the whole connection, of which `caller` was the other direction.
  void join(ConnectionId half, ConnectionId caller);

  /// Closes those that are silent and no phone's any more: their release was missed. `user_of` gets a
  /// connection with its subscriber, and returns who is on it now, or 0.
  void sift(Time now, FunctionRef<SubscriberId(ConnectionId, SubscriberId)> user_of, std::size_t entries);

 private:
  struct Connection {
    /// The keys of messages towards the caller and away from it; 0 while unknown.
    std::uint64_t keys[2]{};
    /// Stands for the two nodes.
    std::uint64_t nodes = 0;
    /// The leg on which it was first seen, and when.
    std::uint64_t leg = 0;
    Time opened{};
    Time last_heard{};
    /// The losses of its association at that time.
    std::uint16_t losses = 0;
    /// The same at its Initial UE Message; empty without one, and once it has had security mode control.
    std::optional<std::uint16_t> unsecured_since{};
    /// RANAP has released it, though SCCP's release may be missing.
    std::optional<Time> ending_since{};
    /// The leg on which it was first seen released.
    std::optional<std::uint64_t> released_on{};
    InlineVector<std::uint32_t, 2> opening_frames{};
    InlineString<17> imsi{};
    SubscriberId subscriber = 0, early_subscriber = 0;
    /// A Security Mode Command waits for its answer.
    bool is_being_secured = false;
    bool has_request = false;
    bool has_traffic = false;
    bool is_two_way = false;
  };
  struct Release {
    Time time;
    ConnectionId id;
  };

  [[nodiscard]] static bool may_be_over(const Connection& connection, const IuSignal& signal,
                                        const Sighting& sighting);
  ConnectionId request(std::uint64_t key, const Sighting& sighting);
  ConnectionId confirm(std::uint64_t forward, std::uint64_t backward, const Sighting& sighting);
  ConnectionId release(ConnectionId id, const Sighting& sighting);
  /// After its release, a connection is still found on other legs, which may lag behind.
  [[nodiscard]] ConnectionId find(std::uint64_t key, const Sighting& sighting) const;
  ConnectionId open(std::uint64_t key, const Sighting& sighting);
  void claim(std::uint64_t key, ConnectionId id);
  void close(ConnectionId id);
  void note_nodes(ConnectionId id, std::uint64_t nodes);

  std::unordered_map<std::uint64_t, ConnectionId> by_key_;
  std::unordered_map<ConnectionId, Connection> connections_;
  /// By Connection::nodes. Some may be closed by now.
  std::unordered_map<std::uint64_t, std::vector<ConnectionId>> by_nodes_;
  /// By those, and RANAP's own number.
  AgingMap<ConnectionId, 1 << 16> by_ranap_id_;
  std::deque<Release> releases_;
  /// The latest that were opened, of which some may still lack their confirm.
  std::deque<ConnectionId> opened_;
  ConnectionId last_id_ = 0;
};

}  // namespace gmm
