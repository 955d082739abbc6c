#include "tracking/subscribers/connections.h"

#include <utility>

namespace gmm {
namespace {

// TS 25.413 9.3.6
constexpr std::size_t most_opening = 128;
// Bounds the released connections where a capture has no times.
constexpr std::size_t most_lingering = 4096;

// A reference belongs to the node that chose it, and stands in the messages towards that node.
std::uint64_t key_of(std::uint64_t from, std::uint64_t to, std::optional<std::uint32_t> reference) {
  return reference ? mix(mix(from, to), *reference) | 1 : 0;
}

std::uint64_t nodes_of(const IuSignal& signal) {
  return mix(std::min(signal.from, signal.to), std::max(signal.from, signal.to)) | 1;
}

std::uint16_t losses_of(const Sighting& sighting) {
  return sighting.losses ? static_cast<std::uint16_t>(sighting.losses->this_way + sighting.losses->other_way)
                         : 0;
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

ConnectionId Connections::follow(const IuSignal& signal, const Sighting& sighting) {
  using Step = IuSignal::Step;
  while (!releases_.empty() &&
         (releases_.size() > most_lingering || sighting.time - releases_.front().time > window::iu_release)) {
    close(releases_.front().id);
    releases_.pop_front();
  }
  std::uint64_t forward = key_of(signal.from, signal.to, signal.destination_reference);
  std::uint64_t backward = key_of(signal.to, signal.from, signal.source_reference);
  if (signal.transport == IuSignal::Transport::rua) {
    const auto [low, high] = std::minmax(signal.from, signal.to);
    forward = backward = key_of(mix(low, signal.domain.value_or(0)), high, signal.context);
  }

  const Step step = signal.step();
  ConnectionId id = step == Step::none ? 0 : find(forward, sighting);
  if (step == Step::request) id = request(backward, sighting);
  if (step == Step::confirm) id = confirm(forward, backward, sighting);
  if (step == Step::data && (id == 0 || may_be_over(connections_[id], signal, sighting)))
    id = open(forward, sighting);
  if (step == Step::release) {
    // Without the confirm, each direction was a connection of its own.
    const ConnectionId other = release(find(backward, sighting), sighting);
    // With a probe for each direction, even the release may come before the request.
    id = id != 0 || other == 0 ? release(id != 0 ? id : open(forward, sighting), sighting) : other;
  }
  if (id == 0) return 0;
  Connection& connection = connections_[id];
  if (connection.nodes == 0) note_nodes(id, connection.nodes = nodes_of(signal));
  if (signal.connection_id) by_ranap_id_[mix(connection.nodes, *signal.connection_id)] = id;
  connection.last_heard = sighting.time;
  connection.losses = losses_of(sighting);
  if (signal.is_initial_message()) connection.unsecured_since = connection.losses;
  if (signal.is_security_mode()) {
    connection.is_being_secured = signal.ranap_outcome == IuSignal::Outcome::initiating;
    if (signal.ranap_outcome == IuSignal::Outcome::successful) connection.unsecured_since.reset();
  }
  if (signal.ranap_procedure == ranap::iu_release && !connection.ending_since)
    connection.ending_since = sighting.time;
  connection.has_request |= step == Step::request;
  connection.has_traffic |= step != Step::request;
  connection.is_two_way = connection.keys[1] != 0 || signal.transport == IuSignal::Transport::rua;
  if (!sighting.imsi.empty() && connection.subscriber == 0 &&
      (connection.has_request || signal.ranap_procedure == ranap::relocation_request))
    connection.imsi = sighting.imsi;
  if (connection.subscriber == 0 && (step == Step::request || step == Step::confirm))
    connection.opening_frames.push_back(sighting.frame);
  return id;
}

void Connections::note_nodes(ConnectionId id, std::uint64_t nodes) {
  std::vector<ConnectionId>& all = by_nodes_[nodes];
  if (all.size() == all.capacity()) {
    std::erase_if(all, [&](ConnectionId other) { return !connections_.contains(other); });
    all.reserve(2 * all.size() + 16);
  }
  all.push_back(id);
}

// TS 25.413 8.26, 8.29
std::vector<ConnectionId> Connections::reset(const IuSignal& signal, const Sighting& sighting) {
  std::vector<ConnectionId> ended;
  if (signal.ranap_procedure == ranap::reset) {
    ended = std::exchange(by_nodes_[nodes_of(signal)], {});
  } else if (const ConnectionId* named =
                 by_ranap_id_.find(mix(nodes_of(signal), signal.connection_id.value_or(0)))) {
    ended = {*named};
  }
  std::erase_if(ended, [&](ConnectionId id) {
    const auto found = connections_.find(id);
    return found == connections_.end() || found->second.released_on ||
           subscriber_of(release(id, sighting)) == 0;
  });
  return ended;
}

// Whether a release and a request may have been missed, so that the reference is another phone's by now.
bool Connections::may_be_over(const Connection& connection, const IuSignal& signal,
                              const Sighting& sighting) {
  if (signal.is_initial_message() && connection.subscriber != 0 && connection.leg == sighting.leg)
    return true;
  if (connection.ending_since)
    return sighting.time - *connection.ending_since > window::iu_release &&
           signal.ranap_procedure != ranap::iu_release;
  // With one direction captured, we may not see the release.
  return !connection.is_two_way && sighting.time - connection.last_heard > window::iu_setup &&
         connection.losses != losses_of(sighting);
}

// A transfer point passes the request on as it is, so a probe may see it twice. With a probe for each
// direction, its answer may come first.
ConnectionId Connections::request(std::uint64_t key, const Sighting& sighting) {
  if (const auto found = by_key_.find(key); found != by_key_.end()) {
    const Connection& known = connections_[found->second];
    const Time age = std::chrono::abs(sighting.time - known.opened);
    const bool is_relayed =
        !known.released_on && age < window::iu_gateway && (known.leg != sighting.leg || !known.has_traffic);
    if (is_relayed || (!known.has_request && age < window::clock_skew)) return found->second;
  }
  return open(key, sighting);
}

ConnectionId Connections::confirm(std::uint64_t forward, std::uint64_t backward, const Sighting& sighting) {
  ConnectionId id = find(forward, sighting);
  if (id != 0 && connections_[id].keys[1] == backward) return id;
  // A second confirm with another reference, or one so late, means that a release and a request were missed.
  if (id == 0 || connections_[id].keys[1] != 0 ||
      sighting.time - connections_[id].opened > window::iu_confirm)
    id = open(forward, sighting);
  if (id != 0 && backward != 0 && backward != forward) {
    // With a probe for each direction, the first answer of the MS can come before the confirm.
    if (const auto early = by_key_.find(backward); early != by_key_.end()) {
      const Connection& half = connections_.at(early->second);
      if (!half.has_request && !half.is_two_way && sighting.time - half.opened < window::clock_skew)
        connections_[id].early_subscriber = half.subscriber;
    }
    claim(backward, id);
    connections_[id].keys[1] = backward;
  }
  return id;
}

ConnectionId Connections::release(ConnectionId id, const Sighting& sighting) {
  if (id != 0 && !connections_[id].released_on) {
    connections_[id].released_on = sighting.leg;
    releases_.push_back({sighting.time, id});
  }
  return id;
}

SubscriberId Connections::subscriber_of(ConnectionId id) const {
  const auto found = connections_.find(id);
  return found != connections_.end() ? found->second.subscriber : 0;
}

InlineString<17> Connections::take_imsi(ConnectionId id) {
  const auto found = connections_.find(id);
  return found != connections_.end() ? std::exchange(found->second.imsi, {}) : InlineString<17>();
}

SubscriberId Connections::take_early_subscriber(ConnectionId id) {
  const auto found = connections_.find(id);
  return found != connections_.end() ? std::exchange(found->second.early_subscriber, 0) : 0;
}

void Connections::bind(ConnectionId id, SubscriberId subscriber) {
  if (const auto found = connections_.find(id); found != connections_.end())
    found->second.subscriber = subscriber;
}

InlineVector<std::uint32_t, 2> Connections::take_opening_frames(ConnectionId id) {
  const auto found = connections_.find(id);
  if (found == connections_.end()) return {};
  return std::exchange(found->second.opening_frames, {});
}

bool Connections::shows_both_ways(ConnectionId id) const {
  const auto found = connections_.find(id);
  return found != connections_.end() && found->second.is_two_way;
}

bool Connections::lacks_security_mode(const Sighting& sighting, bool trusts_capture) const {
  const auto found = connections_.find(sighting.connection);
  // Only the next uplink chunk would show that the complete is lost.
  return found != connections_.end() && sighting.losses &&
         found->second.unsecured_since == losses_of(sighting) &&
         (trusts_capture || !found->second.is_being_secured);
}

ConnectionId Connections::only_unconfirmed(ConnectionId half, Time time) const {
  const auto own = connections_.find(half);
  if (own == connections_.end() || own->second.has_request || own->second.is_two_way) return 0;
  ConnectionId only = 0;
  for (const ConnectionId id : opened_) {
    const auto other = connections_.find(id);
    if (id == half || other == connections_.end()) continue;
    const Connection& caller = other->second;
    if (caller.is_two_way || caller.released_on || caller.nodes != own->second.nodes ||
        time - caller.opened > window::iu_setup)
      continue;
    if (only != 0) return 0;
    only = id;
  }
  return only;
}

void Connections::join(ConnectionId half, ConnectionId caller) {
  Connection whole = connections_.at(caller);
  whole.keys[1] = connections_.at(half).keys[0];
  whole.is_two_way = true;
  claim(whole.keys[0], half);
  connections_[half] = whole;
}

ConnectionId Connections::find(std::uint64_t key, const Sighting& sighting) const {
  const auto found = by_key_.find(key);
  return found != by_key_.end() && connections_.at(found->second).released_on != sighting.leg ? found->second
                                                                                              : 0;
}

ConnectionId Connections::open(std::uint64_t key, const Sighting& sighting) {
  if (key == 0) return 0;
  claim(key, ++last_id_);
  if (opened_.size() == most_opening) opened_.pop_front();
  opened_.push_back(last_id_);
  connections_[last_id_] = {.keys = {key, 0}, .leg = sighting.leg, .opened = sighting.time};
  return last_id_;
}

// A reference that is used again ends the connection that had it.
void Connections::claim(std::uint64_t key, ConnectionId id) {
  if (const auto holder = by_key_.find(key); holder != by_key_.end()) close(holder->second);
  by_key_[key] = id;
}

void Connections::sift(Time now, FunctionRef<SubscriberId(ConnectionId, SubscriberId)> user_of,
                       std::size_t entries) {
  std::vector<ConnectionId> dead;
  for (auto& [id, connection] : connections_) {
    const SubscriberId user = user_of(id, connection.subscriber);
    if (user != 0) connection.subscriber = user;
    if (user == 0 && now - connection.last_heard > window::procedure) dead.push_back(id);
  }
  for (const ConnectionId id : dead) close(id);
  for (auto& [nodes, all] : by_nodes_)
    std::erase_if(all, [&](ConnectionId id) { return !connections_.contains(id); });
  std::erase_if(by_nodes_, [](const auto& all) { return all.second.empty(); });
  by_ranap_id_.keep_about(entries);
}

void Connections::close(ConnectionId id) {
  const auto found = connections_.find(id);
  if (found == connections_.end()) return;
  for (const std::uint64_t key : found->second.keys) by_key_.erase(key);
  connections_.erase(found);
}

}  // namespace gmm
