#pragma once

#include <set>
#include <unordered_map>

#include "gmm/tracker.h"

namespace gmm {

/// A queue of things that fall due on the capture's clock. Each has a number other than 0, and one deadline.
class Deadlines {
 public:
  using Queue = std::set<std::pair<Time, std::uint32_t>>;

  [[nodiscard]] const Queue& all() const { return queue_; }

  /// Time::max() for one that is not in the queue.
  [[nodiscard]] Time deadline_of(std::uint32_t id) const {
    const auto found = places_.find(id);
    return found != places_.end() ? found->second->first : Time::max();
  }

  void set(std::uint32_t id, Time deadline) {
    const auto [place, is_new] = places_.try_emplace(id);
    if (!is_new && place->second->first == deadline) return;
    if (!is_new) queue_.erase(place->second);
    place->second = queue_.emplace_hint(queue_.end(), deadline, id);
  }

  /// Returns whether it was in the queue.
  bool erase(std::uint32_t id) {
    const auto found = places_.find(id);
    if (found == places_.end()) return false;
    queue_.erase(found->second);
    places_.erase(found);
    return true;
  }

  /// Takes out the earliest if its deadline lies before `now`; else returns 0.
  std::uint32_t take_due(Time now) {
    if (queue_.empty() || queue_.begin()->first >= now) return 0;
    const std::uint32_t id = queue_.begin()->second;
    erase(id);
    return id;
  }

 private:
  Queue queue_;
  std::unordered_map<std::uint32_t, Queue::iterator> places_;
};

}  // namespace gmm
