#pragma once

#include <unordered_map>

#include "gmm/tracker.h"

namespace gmm {

/// Iu signalling connections, by the references of both their ends.
class Connections {
 public:
  /// Returns the signal's connection, which is new if its references are; 0 if it has none.
  ConnectionId follow(const IuSignal& signal);

  /// A released connection still has its subscriber until the next signal, for a message in the release.
  [[nodiscard]] SubscriberId subscriber_of(ConnectionId id) const;
  void bind(ConnectionId id, SubscriberId subscriber);

 private:
  struct Connection {
    /// The keys of messages towards the caller and away from it; 0 while unknown.
    std::uint64_t keys[2]{};
    SubscriberId subscriber = 0;
  };

  [[nodiscard]] ConnectionId find(std::uint64_t key) const;
  ConnectionId open(std::uint64_t key);
  void close(ConnectionId id);

  std::unordered_map<std::uint64_t, ConnectionId> by_key_;
  std::unordered_map<ConnectionId, Connection> connections_;
  ConnectionId last_id_ = 0;
  ConnectionId released_ = 0;
};

}  // namespace gmm
