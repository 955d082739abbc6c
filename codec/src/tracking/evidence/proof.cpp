#include "tracking/evidence/proof.h"

namespace gmm {
namespace {

bool was_repeated_in_vain(const Ledger& ledger, MessageId id) {
  const MessageRecord& message = ledger.message(id);
  if (message.direction != Direction::downlink || message.procedure == 0 || message.answered_by != 0 ||
      message.is_delivered)
    return false;
  const MessageId last_sent = ledger.procedures[message.procedure - 1].last_sent;
  return last_sent != 0 && ledger.message(last_sent).repeats == id;
}

}  // namespace

Excuse Evidence::doubt_about(const Grounds& grounds) const {
  // Trust in the capture does not lift what the capture itself shows.
  if (grounds.older_release != nullptr) return {Doubt::release, grounds.older_release};
  if (run.has_ciphered_since(grounds.since)) return {Doubt::loss, "a frame in between is ciphered"};
  if (run.has_damage_since(grounds.since)) return {Doubt::octets, "one of these frames is damaged"};
  if (grounds.arrived != 0 && was_repeated_in_vain(ledger, grounds.arrived))
    return {Doubt::delivery, "the earlier message was sent again, and never answered"};
  if (link.has_several_phones)
    return {Doubt::identity, "this log has several phones, and nothing tells them apart"};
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
  if (grounds.arrived != 0 && !ledger.message(grounds.arrived).is_delivered)
    return {Doubt::delivery, "nothing shows that the earlier message arrived"};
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
