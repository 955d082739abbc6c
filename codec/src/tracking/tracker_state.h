#pragma once

#include "tracking/procedures/phones.h"

namespace gmm {

struct Tracker::State {
  Ledger ledger;
  Links links;
  Directory directory{ledger};
  Phones phones{directory.index()};

  Subscriber& subscriber(SubscriberId id) { return directory.index().subscriber(id); }
  /// The directory finds subscribers, and the phones follow.
  void identify(const Arrival& arrival, const std::optional<Claim>& claim);
  /// For a frame that is no message; 0 if its subscriber is not known.
  SubscriberId identify(const Sighting& sighting);
  /// Likewise, for one that an export should keep.
  SubscriberId identify_and_keep(const Sighting& sighting);
  /// Gives an element that the SGSN sends outside a message a record, for its findings.
  [[nodiscard]] Step step_of_element(SubscriberId id, const Sighting& sighting);
  void fail_radio(SubscriberId id, Time time);
  [[nodiscard]] Heard heard(SubscriberId id, const Sighting& sighting, Direction direction);
  Continuity hear(SubscriberId id, const Heard& frame);

 private:
  void follow_moves(const Arrival* arrival);
};

}  // namespace gmm
