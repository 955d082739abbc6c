// Finds the results that no later frame is waited for, each once.
#pragma once

#include "tracking/ledger/deadlines.h"
#include "tracking/subscribers/index.h"

namespace gmm {

class Finals {
 public:
  /// Without `has_all_findings`, the only findings are the debts and the silence after a fifth transmission,
  /// which no message shows when they come.
  Finals(Ledger& ledger, const Index& index, bool has_all_findings);

  /// Call it after each frame. The result lasts until the next call. At Time::max(), all is final.
  std::span<const Final> take(Time now);
  /// Goes out with the next results.
  void add(const Final& result) { added_.push_back(result); }

  [[nodiscard]] std::size_t open_procedures() const { return procedures_.all().size(); }
  /// The messages that results which are not final yet rest on.
  [[nodiscard]] std::vector<MessageId> messages_in_use() const;

 private:
  void look_at_procedure(ProcedureId id, Time now);
  void look_at_findings(MessageId id, Time now);
  void end_procedure(ProcedureId id);
  void end_finding(std::uint32_t place);

  Ledger& ledger_;
  const Index& index_;
  bool has_all_findings_;
  /// Those without an outcome, and those whose accept the HLR has refused.
  Deadlines procedures_, refusals_;
  /// By the message that has one.
  Deadlines debts_;
  /// Those that wait for proof, by 1 + their place.
  Deadlines findings_;
  std::unordered_map<std::uint32_t, MessageId> message_of_finding_;
  MessageId last_message_ = 0;
  std::vector<Final> added_, taken_;
};

}  // namespace gmm
