// What the SGSN has asked of the core network for one procedure, and what came of it.
#pragma once

#include "tracking/ledger/ledger.h"

namespace gmm {

class CoreEvidence {
 public:
  /// `imsi` is that of the procedure's subscriber.
  CoreEvidence(const Ledger& ledger, std::string_view imsi, const ProcedureRecord& procedure);

  // Each of these gives the record of a frame, or 0 for none.
  /// The transaction at which the SGSN got stuck: its refusal or return, or else its request.
  [[nodiscard]] MessageId failure() const;
  /// The same, if it is a refusal of the HLR or the EIR.
  [[nodiscard]] MessageId refusal_of_hlr() const;
  /// The HLR's answer without vectors, if the SGSN got no further.
  [[nodiscard]] MessageId lack_of_vectors() const;
  /// A connection that the HLR has refused, if the SGSN could ask it nothing.
  [[nodiscard]] MessageId refused_connection() const;
  /// The GGSN's accept of the context.
  [[nodiscard]] MessageId accept_of_gateway() const;
  /// The subscriber data that bars packet services.
  [[nodiscard]] MessageId barring() const;
  /// The subscriber data whose APNs lack that of the procedure, if the SGSN asked no GGSN.
  [[nodiscard]] MessageId list_without_apn() const;
  /// The cancellation, purge or refusal before it, since which the SGSN has not registered the subscriber.
  [[nodiscard]] MessageId loss_of_registration() const;
  /// The first thing that a gateway did to the procedure's context since it was set up, if that ends it.
  [[nodiscard]] MessageId end_by_gateway() const;
  /// Whether it may be the SGSN that has the procedure, and not another one.
  [[nodiscard]] bool is_own(const CoreNode& sgsn) const { return !sgsn_ || sgsn_->may_be(sgsn); }

 private:
  [[nodiscard]] bool is_asked_of_hlr(const CoreEntry& entry) const;
  [[nodiscard]] MessageId last_request(Matter matter) const;
  [[nodiscard]] bool is_within(MessageId id) const;
  /// The answer within the procedure, or 0.
  [[nodiscard]] MessageId answer_to(MessageId request) const;
  [[nodiscard]] MessageId failure_of(MessageId request) const;

  const Ledger& ledger_;
  const ProcedureRecord& procedure_;
  /// Of the subscriber: those before the procedure, those within it, and both.
  std::span<const CoreEntry> before_, within_, so_far_;
  std::optional<CoreNode> sgsn_;
};

}  // namespace gmm
