#include "tracking/evidence/proof.h"

namespace gmm {

Excuse Evidence::doubt_about(const Grounds& grounds) const {
  // Trust in the capture does not lift what the capture itself shows.
  if (grounds.excuse) return grounds.excuse;
  if (ledger.has_forgotten(grounds.since) || ledger.has_forgotten(grounds.arrived))
    return {Doubt::loss, "the earlier message is no longer remembered"};
  if (run.has_ciphered_since(grounds.since)) return {Doubt::loss, "a frame in between is ciphered"};
  if (run.has_damage_since(grounds.since)) return {Doubt::octets, "one of these frames is damaged"};
  if (run.has_double_since(grounds.since))
    return {Doubt::identity, "a phone that may be this one has used its P-TMSI in between"};
  if (link.has_several_phones) return several_phones;
  if (grounds.arrived != 0) {
    const MessageRecord& binding = ledger.message(grounds.arrived);
    if (const Excuse excuse = doubt_of_delivery(binding)) return excuse;
    if (grounds.may_cross && may_be_on_its_way(binding, sighting.time)) return crossing;
  }
  if (ledger.trusts_capture) return {};

  const MessageRecord& earlier = ledger.message(grounds.since);
  const MessageRecord& own = ledger.message(message);
  if (earlier.is_inexact || own.is_inexact ||
      (grounds.arrived != 0 && ledger.message(grounds.arrived).is_inexact))
    return {Doubt::octets, "some octets of the two messages may not have been sent"};
  if (sighting.link == Sighting::Link::unknown)
    return {Doubt::identity, "nothing in this capture tells phones apart"};
  if (earlier.tlli_is_presumed || own.tlli_is_presumed)
    return {Doubt::identity, "the capture lacks the assignment that would say whose the radio blocks are"};
  if (const Excuse excuse = grounds.since != message ? run.doubt_since(grounds.since) : Excuse())
    return excuse;
  if (grounds.arrived != 0 && !ledger.message(grounds.arrived).is_delivered) return unconfirmed;
  if (grounds.circumstance != nullptr) return {Doubt::circumstance, grounds.circumstance};
  return {};
}

Excuse Evidence::doubt_until_next_frame(const Grounds& grounds) const {
  if (ledger.trusts_capture || grounds.since == message ||
      !run.may_lack_last_word(ledger, link, message, grounds.since))
    return {};
  return {Doubt::loss, ledger.message(message).direction == Direction::uplink
                           ? "a later downlink frame may be missing; only the next one would show it"
                           : "a later uplink frame may be missing; only the next one would show it"};
}

}  // namespace gmm
