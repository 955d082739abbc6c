#include "tracking/subscribers/shared_tllis.h"

namespace gmm {
namespace {

// Without time stamps, nothing else would end a sharing.
constexpr std::size_t most_sharings = 64;

bool is_using(const Subscriber& user, const Sighting& sighting) {
  const Contact& contact = user.contact;
  return contact.connection == 0 && contact.tlli == sighting.tlli && contact.cell == bvc_of(sighting) &&
         sighting.time - contact.last_seen < window::pause && user.standing != Standing::detached;
}

bool are_surely_two(const Index& index, SubscriberId one, SubscriberId other) {
  const auto own = index.subscriber(one).request.signature;
  const auto others = index.subscriber(other).request.signature;
  return (!index.name(one).imsi.empty() && !index.name(other).imsi.empty()) ||
         (own && others && own != others);
}

}  // namespace

SharedTllis::Sharing* SharedTllis::find(const Sighting& sighting) {
  const auto found = std::find_if(sharings_.begin(), sharings_.end(), [&](const Sharing& sharing) {
    return sharing.tlli == sighting.tlli && sharing.cell == bvc_of(sighting) &&
           sighting.time - sharing.last_used < window::pause;
  });
  return found != sharings_.end() ? &*found : nullptr;
}

void SharedTllis::note_use(const Sighting& sighting, SubscriberId user, SubscriberId former) {
  if (!is_foreign(*sighting.tlli)) return;
  Sharing* sharing = find(sighting);
  if (sharing == nullptr) {
    if (former == 0 || former == user || !is_using(index_.subscriber(former), sighting)) return;
    std::erase_if(sharings_,
                  [&](const Sharing& old) { return sighting.time - old.last_used >= window::pause; });
    if (sharings_.size() == most_sharings) sharings_.erase(sharings_.begin());
    sharing = &sharings_.emplace_back(Sharing{bvc_of(sighting), *sighting.tlli, {}, {former}});
  }
  sharing->last_used = sighting.time;
  if (std::ranges::count(sharing->users, user) == 0) sharing->users.push_back_latest(user);
}

std::optional<SubscriberId> SharedTllis::user_of(const Sighting& sighting, const Arrival* arrival) {
  Sharing* sharing = sighting.tlli && is_foreign(*sighting.tlli) ? find(sighting) : nullptr;
  if (sharing == nullptr) return {};
  // Two records are more often one phone whose link was in doubt, unless P-TMSIs change hands quickly.
  decltype(sharing->users) users;
  bool are_several = false;
  for (const SubscriberId user : sharing->users) {
    const SubscriberId id = index_.survivor(user);
    if (id == 0 || std::find(users.begin(), users.end(), id) != users.end()) continue;
    for (const SubscriberId other : users)
      are_several |= index_.recycles_ptmsis() || are_surely_two(index_, id, other);
    users.push_back(id);
  }
  if (!are_several) return {};

  const Direction direction = arrival != nullptr ? arrival->direction() : sighting.direction;
  decltype(users) with_original, fitting;
  for (const SubscriberId id : users) {
    const Subscriber& user = index_.subscriber(id);
    if (arrival != nullptr && copies_.first_sighting(*arrival, user) != 0) with_original.push_back(id);
    if (is_using(user, sighting) && user.may_go_on_with(sighting, direction)) fitting.push_back(id);
  }
  if (with_original.size() == 1) return with_original[0];
  sharing->has_lost_count |= fitting.size() != 1;
  return sharing->has_lost_count ? 0 : fitting[0];
}

}  // namespace gmm
