#pragma once

#include <memory>
#include <vector>
#include "tracking/procedures/all_procedures.h"
#include "tracking/procedures/step.h"
#include "tracking/subscribers/directory.h"

namespace gmm {

/// The phone of each subscriber, with the state of its procedures.
class Phones {
 public:
  explicit Phones(Index& index) : index_(index) {}

  Phone& phone(SubscriberId id) { return entry(id).phone; }
  [[nodiscard]] const Subscriber& subscriber(SubscriberId id) const { return index_.subscriber(id); }
  [[nodiscard]] std::string_view imsi(SubscriberId id) const { return index_.name(id).imsi.view(); }

  /// For a message whose record has its subscriber. `held` replaces what that has.
  [[nodiscard]] Step step_of(const Arrival& arrival, const Identities* held = nullptr);

  /// Takes the message through all procedures.
  void run(Step& step);
  void announce(Step& step, Turn turn);
  /// `arrival` is the message that has caused the move, or null for another frame.
  void follow(Ledger& ledger, const Move& move, const Arrival* arrival);
  void forget(SubscriberId id);
  /// Drops the places of those that are merged or forgotten.
  void sift();

 private:
  struct Entry {
    Phone phone{};
    AllProcedures procedures{};
  };

  Entry& entry(SubscriberId id);
  void check_first_claim(const Move& move, const Arrival& arrival);

  Index& index_;
  /// By subscriber; null until it is needed, and for one that is merged or forgotten.
  RecordStore<std::unique_ptr<Entry>> entries_;
};

}  // namespace gmm
