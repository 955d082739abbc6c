#include "tracking/connections.h"

#include <utility>

namespace gmm {
namespace {

// A reference belongs to the node that chose it, and stands in the messages towards that node.
std::uint64_t key_of(std::uint64_t from, std::uint64_t to, std::optional<std::uint32_t> reference) {
  return reference ? mix(mix(from, to), *reference) | 1 : 0;
}

}  // namespace

IuSignal::Step IuSignal::step() const {
  if (!type) return Step::none;
  if (*type == 1) return Step::request;
  // TS 25.468 9.3.6: Connect, DirectTransfer, Disconnect
  if (transport == Transport::rua) return *type == 2 ? Step::data : *type == 3 ? Step::release : Step::none;
  // Q.713 table 1 and RFC 3868 3.1.3 agree on 1 to 5: request, confirm, refused, released, release complete.
  if (*type == 2) return Step::confirm;
  if (*type >= 3 && *type <= 5) return Step::release;
  return destination_reference ? Step::data : Step::none;
}

ConnectionId Connections::follow(const IuSignal& signal) {
  using Step = IuSignal::Step;
  close(std::exchange(released_, 0));
  std::uint64_t forward = key_of(signal.from, signal.to, signal.destination_reference);
  std::uint64_t backward = key_of(signal.to, signal.from, signal.source_reference);
  if (signal.transport == IuSignal::Transport::rua) {
    const auto [low, high] = std::minmax(signal.from, signal.to);
    forward = backward = key_of(mix(low, signal.domain.value_or(0)), high, signal.context);
  }

  ConnectionId id = find(forward);
  switch (signal.step()) {
    case Step::none: return 0;
    case Step::request: return open(backward);
    case Step::data: return id != 0 ? id : open(forward);
    case Step::release: return released_ = id != 0 ? id : find(backward);
    case Step::confirm: break;
  }
  if (id != 0 && connections_[id].keys[1] == backward) return id;
  // A second confirm with another reference means that a release and a request were missed.
  if (id == 0 || connections_[id].keys[1] != 0) id = open(forward);
  if (id != 0 && backward != 0 && backward != forward) {
    close(find(backward));
    by_key_[backward] = id;
    connections_[id].keys[1] = backward;
  }
  return id;
}

SubscriberId Connections::subscriber_of(ConnectionId id) const {
  const auto found = connections_.find(id);
  return found != connections_.end() ? found->second.subscriber : 0;
}

void Connections::bind(ConnectionId id, SubscriberId subscriber) {
  if (const auto found = connections_.find(id); found != connections_.end())
    found->second.subscriber = subscriber;
}

ConnectionId Connections::find(std::uint64_t key) const {
  const auto found = by_key_.find(key);
  return found != by_key_.end() ? found->second : 0;
}

ConnectionId Connections::open(std::uint64_t key) {
  if (key == 0) return 0;
  close(find(key));
  connections_[++last_id_].keys[0] = key;
  return by_key_[key] = last_id_;
}

void Connections::close(ConnectionId id) {
  const auto found = connections_.find(id);
  if (found == connections_.end()) return;
  for (const std::uint64_t key : found->second.keys) by_key_.erase(key);
  connections_.erase(found);
}

}  // namespace gmm
