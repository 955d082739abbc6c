// The P-TMSI, its signature and its RAI: what the network gave, and what the MS then uses (4.7.1.3, 4.7.1.5).
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

struct Phone;

struct Registration {
  /// What the network gave, or else what the MS last claimed.
  TemporaryIdentity current{};
  /// What the MS held before that.
  TemporaryIdentity previous{};
  /// 0 where `current` is only a claim, or may have been replaced unseen.
  MessageId given_in = 0;
  /// T3312
  std::uint32_t periodic_seconds = 54 * 60;
  bool knows_signature = false;
  /// Nothing was missed between the claim in `previous` and the grant.
  bool knows_previous = false;
  /// The grant before was not confirmed either, so the MS may hold what neither of the two has.
  bool follows_unconfirmed = false;
  /// The last request has crossed a grant on the air, so the MS may hold that and ignore the next.
  bool request_crossed_grant = false;
  /// The carrier named the cell with another LAC or RAC than the network gave.
  bool cell_had_other_codes = false;
  /// Another subscriber was given this P-TMSI too, and may still hold it.
  bool is_contested = false;

  void forget_grant() { given_in = 0; }
  /// 4.7.1.3: a detach by the MS deletes it, once it is complete.
  void use_up_signature() { knows_signature = false; }
  /// The signature is there to show that a P-TMSI is the sender's own (4.7.1.3).
  [[nodiscard]] bool has_signature_of(const Claim& claim) const {
    const auto signature = claim.identity.signature;
    return signature && (signature == current.signature || signature == previous.signature);
  }
  /// Whether the MS may not have got `current`, and so still hold `previous`.
  [[nodiscard]] bool is_unconfirmed(const Ledger& ledger) const {
    return given_in == 0 || !ledger.message(given_in).is_delivered;
  }
};

/// A new request against the last reject, or else against the identity given.
void check_request(Step& step, const Claim& claim);
/// Its identities alone. The step may be a later message, whose IMSI has shown whose the request was.
void check_claim(Step& step, const Claim& claim);
void adopt_claim(Step& step, const Claim& claim);
/// Stores what an accept or a reallocation command gives.
void give_identity(Step& step, bool request_was_seen);
/// For a grant of the P-TMSI that `holder` has too.
void check_second_holder(Step& step, const Phone& holder);
/// An update or a service request with an identity that the attach did not have shows that it succeeded.
void infer_attach_from_use(Step& step, const Claim& claim);

}  // namespace gmm
