#pragma once

#include "tracking/subscribers/directory.h"

namespace gmm {

struct Tracker::State {
  Ledger ledger;
  Directory directory{ledger};

  Phone& phone(SubscriberId id) { return directory.index().phone(id); }
  /// For a frame that is no message, and that an export should keep. Null if its subscriber is not known.
  Phone* phone_of(const Sighting& sighting) {
    const SubscriberId id = directory.identify(sighting);
    if (id == 0) return nullptr;
    ledger.trail.extend(phone(id).trail, sighting.frame);
    return &phone(id);
  }
};

}  // namespace gmm
