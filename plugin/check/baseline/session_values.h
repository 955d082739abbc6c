// A message of session management as a baseline of behaviour has it.
#pragma once

#include <bitset>

#include "baseline/story.h"

namespace gmm::check {

/// The transactions that a subscriber's MS and its network have opened, by their identifiers.
struct OpenedTransactions {
  std::bitset<128> by_ms, by_network;
};

void add_session_values(StoryStep& step, Bytes octets, OpenedTransactions& opened);

}  // namespace gmm::check
