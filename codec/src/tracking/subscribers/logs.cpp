#include "tracking/subscribers/logs.h"

namespace gmm {
namespace {

// A log is too small for two SIMs to have one P-TMSI by chance, so neither RAI nor signature is needed.
bool may_be_same_sim(const Claim& claim, const Identities& held) {
  const auto is_held = [&](const TemporaryIdentity& named) {
    return same_ptmsi(named.ptmsi, held.current.ptmsi) || same_ptmsi(named.ptmsi, held.previous.ptmsi);
  };
  return is_held(claim.identity) || is_held(claim.native);
}

}  // namespace

bool goes_on_in_log(const Arrival& arrival, const std::optional<Claim>& claim, const Subscriber& last) {
  if (last.switched_off_in == 0) return true;
  const MessageRecord& power_off = arrival.ledger.message(last.switched_off_in);
  // 4.7.4.1.1: the MS repeats the detach for some seconds, and the network's last messages may cross it.
  const bool is_aftermath = !claim || claim->type == MessageType::detach_request;
  if (power_off.has_time &&
      arrival.since(power_off.time) <= (is_aftermath ? t3321.period : window::reordering))
    return true;
  // A log that starts with the detach may know nothing that the next request could contradict.
  const bool knows_nothing = !last.held.current.ptmsi && last.request.id == 0 && last.held.current.rai == 0;
  return claim && (knows_nothing || may_be_same_sim(*claim, last.held));
}

// Each phone counts its LLC frames from 0.
bool shows_second_phone(const Arrival& arrival, const Subscriber& last, bool has_other_imsi) {
  if (arrival.sighting.llc_sequence != 0 || last.run.llc().next_number(Direction::uplink) == 0 ||
      last.standing == Standing::detached || last.request.id == 0)
    return false;
  return has_other_imsi || (arrival.since(last.contact.last_seen) < window::pause &&
                            arrival.ledger.message(last.request.id).digest != arrival.record.digest);
}

}  // namespace gmm
