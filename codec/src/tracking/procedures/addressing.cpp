#include "tracking/procedures/addressing.h"

#include <utility>
#include "tracking/procedures/step.h"

namespace gmm {
namespace {

/// Null where the TLLI is right.
const char* tlli_due(const Step& step, const Claim& claim, std::uint32_t tlli) {
  constexpr const char* derived = "the foreign TLLI of its P-TMSI";
  if (claim.type == MessageType::attach_request) {
    if (claim.by_imsi || claim.by_imei) return is_random(tlli) ? nullptr : "a random TLLI";
    return !claim.identity.ptmsi || (is_foreign(tlli) && same_ptmsi(tlli, claim.identity.ptmsi)) ? nullptr
                                                                                                 : derived;
  }
  if (claim.type != MessageType::update_request || is_foreign(tlli)) return nullptr;
  if (!is_local(tlli)) return "a local or a foreign TLLI";
  return has_left_old_area(step, claim) ? "a foreign TLLI in a new routing area" : nullptr;
}

}  // namespace

// In a shared network the PLMN may differ, and a gateway may give its cells other codes than the MS sees.
bool has_left_old_area(const Step& step, const Claim& claim) {
  return step.sighting.area && claim.identity.rai != 0 && !claim.mapped &&
         !step.phone.registration.cell_had_other_codes &&
         !same_codes(pack(*step.sighting.area), claim.identity.rai);
}

// 4.7.5.1, 4.7.5.2.1. An MS that may not update can still detach (4.7.4.1.4).
bool is_in_new_area(const Phone& phone, const Identities& held, const Sighting& sighting) {
  const Area before = phone.registration.cell_area, now = sighting.area ? pack(*sighting.area) : 0;
  return now != 0 && before != 0 && !same_codes(before, now) && !same_codes(now, held.current.rai) &&
         phone.attempts.failed_in == 0 && phone.registration.last_grant != 0;
}

void check_tlli(Step& step, const Claim& claim) {
  const auto tlli = step.sighting.tlli;
  const char* due = tlli && !step.flawed ? tlli_due(step, claim, *tlli) : nullptr;
  if (due == nullptr) return;
  // The network takes the request all the same.
  step.judge({.rule = Rule::tlli_of_wrong_kind,
              .element = name_of(claim.type),
              .field = due,
              .seen = *tlli,
              .blamed = Side::ms},
             {.since = step.id, .circumstance = "a tester or a proxy may have made the TLLI up"});
}

// 4.7.1.4.1, 4.7.1.5: with the complete, both sides are done with the old P-TMSI and its TLLIs.
void check_new_identity_is_used(Step& step) {
  const Identities& held = step.held;
  Phone& phone = step.phone;
  const auto tlli = step.sighting.tlli;
  if (!tlli || tlli == held.current.ptmsi || held.given_in == 0 || !held.current.ptmsi ||
      step.claim != nullptr || phone.beliefs.ms.states != ms_state::registered ||
      step.sighting.stream != phone.beliefs.sgsn || phone.registration.old_identity_used_in > held.given_in)
    return;
  const MessageId complete = step.ledger.message(held.given_in).answered_by,
                  request = phone.request.exchange.first;
  const bool is_replaced =
      is_random(*tlli) ? request != 0 && step.ledger.message(request).link == tlli
                       : same_ptmsi(tlli, held.previous.ptmsi) && !same_ptmsi(tlli, held.current.ptmsi);
  if (!is_replaced || complete == 0 || step.since(step.ledger.message(complete).time) < window::round_trip)
    return;
  phone.registration.old_identity_used_in = step.id;
  step.judge({.rule = Rule::replaced_identity_used,
              .own_clause = step.record.related.matter == Matter::paging ? "4.7.1.5" : "4.7.1.4.1",
              .element = name_of(step.record),
              .seen = *tlli,
              .wanted = *held.current.ptmsi},
             {.since = held.given_in,
              .arrived = step.direction() == Direction::downlink ? complete : 0,
              .circumstance = "the frame may be for another phone, or have waited in a queue"});
}

}  // namespace gmm
