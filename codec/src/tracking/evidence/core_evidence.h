// What the SGSN has asked of the core network for one procedure, and what came of it.
#pragma once

#include "tracking/ledger/ledger.h"

namespace gmm {

class CoreEvidence {
 public:
  /// `imsi` is that of the procedure's subscriber.
  CoreEvidence(const Ledger& ledger, std::string_view imsi, const ProcedureRecord& procedure);

  /// The transaction at which the SGSN got stuck: its refusal or return, or else its request. 0 for none.
  [[nodiscard]] MessageId failure() const;
  /// The same, if it is a refusal of the HLR.
  [[nodiscard]] MessageId refusal_of_hlr() const;
  /// The cancellation or refusal before it, since which the SGSN has not registered the subscriber, or 0.
  [[nodiscard]] MessageId loss_of_registration() const;
  /// Whether it may be the SGSN that has the procedure, and not another one.
  [[nodiscard]] bool is_own(const CoreNode& sgsn) const { return !sgsn_ || sgsn_->may_be(sgsn); }

 private:
  [[nodiscard]] bool is_asked_of_hlr(const CoreEntry& entry) const;
  [[nodiscard]] MessageId last_request(Matter matter) const;
  [[nodiscard]] MessageId failure_of(MessageId request) const;

  const Ledger& ledger_;
  const ProcedureRecord& procedure_;
  std::span<const CoreEntry> before_, within_;
  std::optional<CoreNode> sgsn_;
};

}  // namespace gmm
