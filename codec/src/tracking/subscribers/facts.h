#pragma once

#include "tracking/subscribers/index.h"

namespace gmm {

/// What the procedures tell about one subscriber. Nothing else of theirs helps to find it.
class Facts {
 public:
  Facts(Index& index, SubscriberId id) : index_(index), id_(id), own_(index.subscriber(id)) {}

  /// The MS has started a procedure with this message.
  void asked(MessageId request, const Claim& claim);
  void redirected() { own_.request.is_redirected = true; }
  /// The MS holds what it names.
  void claimed(const Claim& claim);

  struct Grant {
    TemporaryIdentity identity;
    /// 0 where it is not sure what the MS makes of the message.
    MessageId message;
    bool knows_signature;
    /// The grant before may not have arrived, so the MS may still hold what it had before that.
    bool follows_unconfirmed;
  };
  /// Returns another IMSI's subscriber that still has this P-TMSI in the routing area, or 0.
  SubscriberId given(const Grant& grant);
  /// The MS may hold another identity than the last one given.
  void grant_is_unsure() { own_.held.given_in = 0; }
  /// 4.7.1.3: a detach by the MS deletes it, once it is complete.
  void signature_used_up() { own_.held.knows_signature = false; }
  void switched_off(MessageId detach) { own_.switched_off_in = detach; }
  /// `deleted_in` is the reject that the identities have not survived, or 0.
  void stands(Standing standing, MessageId deleted_in) {
    own_.standing = standing;
    own_.held.deleted_in = deleted_in;
  }

 private:
  Index& index_;
  SubscriberId id_;
  Subscriber& own_;
};

}  // namespace gmm
