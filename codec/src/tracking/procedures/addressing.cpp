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

// 4.7.5.1, 4.7.5.2.1. An MS that may not update, or is being switched off, can still detach (4.7.4.1.4).
void check_area(Step& step) {
  Phone& phone = step.phone;
  if (!step.sighting.area || step.direction() != Direction::uplink) return;
  const Area before = std::exchange(phone.registration.cell_area, step.contact.area);
  const auto& detach = step.message.detach_type;
  if (before == 0 || same_codes(before, step.contact.area) ||
      (step.claim != nullptr && step.claim->registers()) || (detach && detach->power_off == 1) ||
      phone.state != GmmState::registered || phone.rejection.message != 0 || phone.attempts.failed_in != 0 ||
      phone.registration.last_grant == 0 || same_codes(step.contact.area, step.held.current.rai))
    return;
  step.judge({.rule = Rule::update_not_first,
              .element = step.record.related ? "An SM message" : name_of(step.record.type)},
             {phone.registration.last_grant});
}

void check_tlli(Step& step, const Claim& claim) {
  const auto tlli = step.sighting.tlli;
  if (const char* due = tlli && !step.flawed ? tlli_due(step, claim, *tlli) : nullptr)
    step.note(
        {.rule = Rule::tlli_of_wrong_kind, .element = name_of(claim.type), .field = due, .seen = *tlli});
}

}  // namespace gmm
