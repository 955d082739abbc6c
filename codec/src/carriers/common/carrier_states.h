#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <vector>

namespace gmm {

/// One value of each type that a carrier asks for, made on first use. So a carrier declares its state in its
/// own file, and no other file lists it.
class CarrierStates {
 public:
  template <class State>
  State& of() {
    static const std::size_t place = next_place++;
    if (place >= states_.size() || !states_[place]) [[unlikely]]
      make<State>(place);
    return *static_cast<State*>(states_[place].get());
  }

  /// Passes the bound on to each state that has such a function.
  void keep_about(std::size_t entries) {
    for (const auto& bound : bounds_) bound(entries);
  }

 private:
  template <class State>
  [[gnu::cold]] void make(std::size_t place) {
    if (place >= states_.size()) states_.resize(place + 1);
    const auto state = std::make_shared<State>();
    states_[place] = state;
    if constexpr (requires { state->keep_about(place); })
      bounds_.emplace_back([state](std::size_t entries) { state->keep_about(entries); });
  }

  static inline std::atomic<std::size_t> next_place = 0;
  std::vector<std::shared_ptr<void>> states_;
  std::vector<std::function<void(std::size_t)>> bounds_;
};

}  // namespace gmm
