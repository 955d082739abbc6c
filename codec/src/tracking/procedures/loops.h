// A phone that registers again and again, although each procedure succeeds.
#pragma once

#include "tracking/ledger/ledger.h"

namespace gmm {

struct Step;

class Loops {
 public:
  void note_accept(Step& step, const ProcedureRecord& procedure);
  /// For a reject, or a detach by the network, that leaves the MS deregistered.
  void note_detach(Step& step);

 private:
  MessageId last_accept_ = 0;
  /// The accept of the attach, until the MS is detached.
  MessageId attached_in_ = 0;
  /// In a row.
  std::uint16_t short_attaches_ = 0, quick_updates_ = 0;
};

}  // namespace gmm
