// What the network gave, and whether the MS then uses it (4.7.1.3, 4.7.1.5). The values are in `Identities`.
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

struct Registration {
  /// The last accept or reallocation command.
  MessageId last_grant = 0;
  /// The request that showed what the MS holds, with no grant on its way; 0 once a grant has followed it.
  MessageId stated_in = 0;
  /// Likewise, for what it held when the last grant was sent.
  MessageId previous_stated_in = 0;
  /// A grant may leave the P-TMSI or the signature as it was. They are then known from an earlier message.
  MessageId ptmsi_since = 0, signature_since = 0;
  /// The message that completed a detach with the signature, and so deleted it (4.7.1.3).
  MessageId signature_deleted_in = 0;
  /// The last frame with a finding for an identity that a grant has replaced.
  MessageId old_identity_used_in = 0;
  /// That of the last cell which the MS was heard in.
  Area cell_area = 0;
  /// T3312
  std::uint32_t periodic_seconds = 54 * 60;
  /// The T3312 extended value of the last accept, or 0.
  std::uint32_t extended_seconds = 0;
  /// The carrier named the cell with another LAC or RAC than the network gave.
  bool cell_had_other_codes = false;
  /// The last request named no P-TMSI, and the grant before it may not have been taken.
  bool is_ptmsi_unsure = false;
};

/// A new request against the last reject, or else against the identity given.
void check_request(Step& step, const Claim& claim);
/// Its identities alone. The step may be a later message, whose IMSI has shown whose the request was.
void check_claim(Step& step, const Claim& claim);
void adopt_claim(Step& step, const Claim& claim);
/// Stores what an accept or a reallocation command gives.
void give_identity(Step& step, bool request_was_seen);
/// An update or a service request with an identity that the attach did not have implies an accept.
void infer_attach_from_use(Step& step, const Claim& claim);

}  // namespace gmm
