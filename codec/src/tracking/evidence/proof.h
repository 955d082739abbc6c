// What a capture proves. A rule names the messages that it rests on, and is proven if they lie in one run.
#pragma once

#include "tracking/evidence/delivery.h"
#include "tracking/evidence/run.h"

namespace gmm {

struct Grounds {
  /// The earliest message that the rule rests on.
  MessageId since = 0;
  /// A message that binds its receiver only if it has arrived.
  MessageId arrived = 0;
  /// `arrived` binds only from one round trip on.
  bool may_cross = false;
  /// What the rule itself knows to allow it, such as another release.
  Excuse excuse{};
  /// What may allow it without being signalled. On a test bench there is no such thing.
  const char* circumstance = nullptr;
};

/// A message, with all that speaks for or against a finding on it.
struct Evidence {
  const Ledger& ledger;
  const Sighting& sighting;
  const LinkFlaws& link;
  const Run& run;
  MessageId message;

  /// What keeps the grounds from being sure, as far as the frames up to the message show.
  [[nodiscard]] Excuse doubt_about(const Grounds& grounds) const;
  /// What only the next frame in the other direction can settle.
  [[nodiscard]] Excuse doubt_until_next_frame(const Grounds& grounds) const;
};

}  // namespace gmm
