#include "carriers/radio/um_phones.h"

#include "base/tlli.h"
#include "tracking/ledger/timers.h"

namespace gmm {
namespace {

// Among more phones, N(U) is too likely to fit by chance.
constexpr std::size_t most_phones = 8;

template <class Phones, class Test>
auto only_one(Phones& phones, Test test) {
  const auto first = std::find_if(phones.begin(), phones.end(), test);
  return first != phones.end() && std::none_of(first + 1, phones.end(), test) ? first : phones.end();
}

}  // namespace

void UmPhones::hear(std::uint32_t tlli, Direction direction, std::optional<std::uint16_t> sequence,
                    Time time) {
  auto known = std::find_if(phones_.begin(), phones_.end(), [&](const Heard& phone) {
    return phone.tlli == tlli || phone.former_tlli == tlli ||
           (is_foreign(tlli) && phone.tlli == local_tlli(tlli));
  });
  Heard phone = known != phones_.end() ? *known : Heard{tlli, tlli};
  if (known != phones_.end()) phones_.erase(known);
  // N(U) runs on when the phone changes to the TLLI that it was given.
  if (is_local(tlli) && direction == Direction::uplink && sequence > 0 && phone.next_uplink == 0) {
    known = only_one(phones_, [&](const Heard& other) {
      return other.next_uplink == sequence && time - other.time < t3310.period;
    });
    if (known != phones_.end()) {
      phone = {tlli, known->tlli, time, 0, known->next_downlink};
      phones_.erase(known);
    }
  }
  if (direction == Direction::uplink && phone.tlli != tlli && phone.former_tlli != tlli) phone.tlli = tlli;
  if (direction == Direction::uplink && sequence == 0) phone.next_downlink = 0;
  if (sequence)
    (direction == Direction::uplink ? phone.next_uplink : phone.next_downlink) = (*sequence + 1) % 512;
  phone.time = time;
  if (phones_.size() == most_phones) phones_.erase(phones_.begin());
  phones_.push_back(phone);
}

std::optional<std::uint32_t> UmPhones::presume(Direction direction, std::optional<std::uint16_t> sequence,
                                               Time time) const {
  const auto is_recent = [&](const Heard& phone) {
    return phones_.size() == 1 || time - phone.time < t3310.period;
  };
  if (phones_.size() == most_phones && is_recent(phones_.front())) return {};
  auto found = only_one(phones_, [&](const Heard& phone) {
    // Any newcomer starts at 0.
    return is_recent(phone) && (direction == Direction::uplink ? sequence > 0 && phone.next_uplink == sequence
                                                               : phone.next_downlink == sequence);
  });
  if (found == phones_.end() && direction == Direction::downlink) found = only_one(phones_, is_recent);
  return found != phones_.end() ? std::optional(found->tlli) : std::nullopt;
}

}  // namespace gmm
