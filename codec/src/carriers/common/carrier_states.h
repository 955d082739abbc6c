#pragma once

#include <atomic>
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

 private:
  template <class State>
  [[gnu::cold]] void make(std::size_t place) {
    if (place >= states_.size()) states_.resize(place + 1);
    states_[place] = std::make_shared<State>();
  }

  static inline std::atomic<std::size_t> next_place = 0;
  std::vector<std::shared_ptr<void>> states_;
};

}  // namespace gmm
