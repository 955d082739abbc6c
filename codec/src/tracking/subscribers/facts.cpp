#include "tracking/subscribers/facts.h"

namespace gmm {

void Facts::asked(MessageId request, const Claim& claim) {
  own_.request = {request, claim.identity.ptmsi, claim.identity.signature};
  own_.switched_off_in = 0;
  index_.add_request(id_, claim.identity);
}

void Facts::claimed(const Claim& claim) {
  Identities& held = own_.held;
  const TemporaryIdentity& named = claim.own();
  const bool states_signature = !claim.mapped && claim.registers();
  if (held.are(named)) {
    if (states_signature && named.signature != held.current.signature) {
      held.current.signature = named.signature;
      grant_is_unsure();
    }
  } else if (named.ptmsi || claim.by_imsi || claim.by_imei ||
             (named.rai != 0 && named.rai != held.current.rai)) {
    held = {.current = named, .knows_signature = states_signature};
    if (held.current.rai == 0) held.current.rai = own_.contact.area;
    index_.add_ptmsi(id_, false);
  }
  // In E-UTRAN the MS has met rules and messages that no capture of GMM shows.
  if (claim.mapped) grant_is_unsure();
}

SubscriberId Facts::given(const Grant& grant) {
  Identities& held = own_.held;
  if (!grant.follows_unconfirmed) held.previous = held.current;
  held.is_contested &= same_ptmsi(held.current.ptmsi, grant.identity.ptmsi);
  held.current = grant.identity;
  held.given_in = grant.message;
  held.knows_signature = grant.knows_signature;
  own_.switched_off_in = 0;
  return index_.add_ptmsi(id_, true);
}

}  // namespace gmm
