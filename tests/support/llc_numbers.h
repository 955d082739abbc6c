#pragma once

#include <array>
#include <map>
#include <memory>

#include "gmm/message.h"

namespace gmm::test {

/// Counts N(U) as LLC does: for each phone and direction, across a change of TLLI.
class LlcNumbers {
 public:
  std::uint16_t next(Direction direction, std::uint32_t tlli, Bytes message) {
    std::shared_ptr<Counters>& known = by_tlli_[key_of(tlli)];
    if (!known) known = std::make_shared<Counters>();
    const std::shared_ptr<Counters> counters = known;
    if (const auto given = decode_message(message).value.allocated_ptmsi; given && given->temporary)
      by_tlli_[key_of(*given->temporary)] = counters;
    return (*counters)[direction == Direction::uplink ? 0 : 1]++ % 512;
  }
  void take_back(Direction direction, std::uint32_t tlli) {
    --(*by_tlli_.at(key_of(tlli)))[direction == Direction::uplink ? 0 : 1];
  }
  void restart(std::uint32_t tlli) { by_tlli_.erase(key_of(tlli)); }

 private:
  using Counters = std::array<std::uint16_t, 2>;

  /// The foreign and the local TLLI of a P-TMSI are one.
  static std::uint32_t key_of(std::uint32_t tlli) { return tlli >> 31 != 0 ? tlli | 0xc0000000 : tlli; }

  std::map<std::uint32_t, std::shared_ptr<Counters>> by_tlli_;
};

}  // namespace gmm::test
