#include "carriers/ciphering/cipher_links.h"

#include "base/digest.h"
#include "base/tlli.h"

namespace gmm {
namespace {

enum class LinkName : std::uint8_t { tlli = 1, imsi, log };

std::uint64_t link_key(LinkName kind, std::uint64_t value) {
  return mix(static_cast<std::uint64_t>(kind), value);
}

// The foreign and the local TLLI of one P-TMSI are one phone's.
std::uint64_t link_key(std::uint32_t tlli) {
  return link_key(LinkName::tlli, is_foreign(tlli) ? local_tlli(tlli) : tlli);
}

std::uint64_t link_key(const InlineString<17>& imsi) {
  return link_key(LinkName::imsi, digest({reinterpret_cast<const std::uint8_t*>(imsi.data()), imsi.size()}));
}

std::uint64_t link_key(const Sighting& sighting) {
  return sighting.tlli ? link_key(*sighting.tlli) : link_key(LinkName::log, sighting.stream);
}

// 4.7.7.4 of TS 24.008: a key outlives a detach.
void inherit_keys(CipherLink& heir, const CipherLink& earlier) {
  if (&heir == &earlier) return;
  if (!heir.key) heir.key = earlier.key;
  if (heir.algorithm == 0) heir.algorithm = earlier.algorithm;
  if (!heir.challenges.empty()) return;
  heir.challenges = earlier.challenges;
  heir.challenge_source = earlier.challenge_source;
  heir.key_follows_challenge = earlier.key_follows_challenge;
}

}  // namespace

std::uint32_t FrameCounter::overflow_for(std::uint16_t sequence) const {
  const std::uint32_t ahead = (sequence - latest) % modulus;
  const std::uint32_t number = latest + ahead;
  return (ahead > modulus / 2 && number >= modulus ? number - modulus : number) - sequence;
}

void FrameCounter::count(std::uint16_t sequence) {
  const std::uint32_t number = overflow_for(sequence) + sequence;
  is_verified = is_verified && number - latest <= 1;
  latest = number;
}

void CipherLink::challenge(const Key128& rand, FrameMark source) {
  if (!challenges.empty() && challenges[0] == rand) return;
  challenges = challenges.empty() ? decltype(challenges){rand} : decltype(challenges){rand, challenges[0]};
  challenge_source = std::move(source);
  key_follows_challenge = key_is_old = false;
  answered.reset();
  iov.was_challenged = true;
  failures = 0;
}

void CipherLink::announce_iov(std::uint32_t value, FrameMark source) {
  // A copy must not push out the value that frames on their way still have.
  const std::uint32_t before = value != iov.announced ? iov.announced : iov.announced_before;
  iov = {.announced = value, .announced_before = before, .in_use = iov.in_use, .source = std::move(source)};
  failures = 0;
}

void CipherLink::reset() {
  for (auto& sapi : counters) sapi[0] = sapi[1] = {};
}

CipherLinks::Link CipherLinks::at(std::uint64_t key) {
  const Link* found = links_.find(key);
  return found != nullptr ? *found : nullptr;
}

CipherLinks::Link CipherLinks::find(const Sighting& sighting) {
  if (links_.empty()) return nullptr;
  Link link = at(link_key(sighting));
  if (!link) {
    if (sighting.old_tlli) link = at(link_key(*sighting.old_tlli));
    if (!link && !sighting.imsi.empty()) link = at(link_key(sighting.imsi));
    if (link) bind(sighting, link);
  }
  return link && !sighting.imsi.empty() ? name(link, sighting, sighting.imsi) : link;
}

CipherLinks::Link CipherLinks::find_or_add(const Sighting& sighting) {
  if (Link known = find(sighting)) return known;
  const Link link = std::make_shared<CipherLink>();
  bind(sighting, link);
  return sighting.imsi.empty() ? link : name(link, sighting, sighting.imsi);
}

void CipherLinks::bind(const Sighting& sighting, const Link& link) { links_[link_key(sighting)] = link; }

void CipherLinks::bind_ptmsi(std::uint32_t ptmsi, const Link& link) {
  links_[link_key(local_tlli(ptmsi))] = link;
}

CipherLinks::Link CipherLinks::name(Link link, const Sighting& sighting, const InlineString<17>& imsi) {
  if (link->imsi == imsi) return link;
  const Link earlier = at(link_key(imsi));
  // A link with nothing but closed frames is the earlier one under a new TLLI.
  const bool has_own_state = link->key || !link->challenges.empty() || link->iov.source;
  if (!link->imsi.empty() || (earlier && !has_own_state)) {
    link = earlier ? earlier : std::make_shared<CipherLink>();
    bind(sighting, link);
  }
  if (earlier) inherit_keys(*link, *earlier);
  link->imsi = imsi;
  link->failures = 0;
  links_[link_key(imsi)] = link;
  return link;
}

void CipherLinks::claim(CipherLink& link, std::uint32_t ptmsi) {
  if (const Link holder = at(link_key(local_tlli(ptmsi)))) inherit_keys(link, *holder);
}

void CipherLinks::expect_new_tlli(const Link& link) {
  if (expecting_.empty() || *expecting_.begin() != link) expecting_.add(link);
}

}  // namespace gmm
