#include "carriers/ciphering/key_search.h"

namespace gmm {
namespace {

constexpr std::uint32_t one_overflow = FrameCounter::modulus;
// A capture that starts late may have missed so many wraps of N(U).
constexpr std::uint32_t most_overflows = 128;

Key128 twice(const Key64& kc) {
  Key128 key{};
  std::copy(kc.begin(), kc.end(), std::copy(kc.begin(), kc.end(), key.begin()));
  return key;
}

// TS 33.102 6.8.1.2, conversion function c3
Key64 kc_from(const Key128& ck, const Key128& ik) {
  Key64 kc{};
  for (std::size_t i = 0; i < ck.size(); ++i) kc[i % kc.size()] ^= ck[i] ^ ik[i];
  return kc;
}

template <class List>
List without_repeats(std::initializer_list<std::uint32_t> numbers) {
  List list;
  for (const std::uint32_t number : numbers) {
    if (std::find(list.begin(), list.end(), number) == list.end()) list.push_back(number);
  }
  return list;
}

template <class List>
List likely_offsets(const InputOffset& iov, std::uint32_t other = 0) {
  return without_repeats<List>({iov.in_use, iov.announced, with_octets_reversed(iov.announced), 0,
                                iov.announced_before, with_octets_reversed(iov.announced_before), other});
}

// GMM, SMS or SM (TS 24.007 11.2.3.1.1)
bool starts_like_signalling(std::uint8_t octet) {
  return octet == protocol_discriminator || (octet & 0xf) == 9 || (octet & 0xf) == 10;
}

}  // namespace

KeySearch::KeySearch(KeyStore& keys, Bytes frame, const LlcFrame& header, const Context& context)
    : keys_(keys), frame_(frame), header_(header) {
  if (context.direction != Direction::unknown) {
    directions_ = {context.direction};
  } else {
    const Direction likely =
        context.likely_direction == Direction::uplink ? Direction::uplink : Direction::downlink;
    directions_ = {likely, opposite(likely)};
  }
}

void KeySearch::limit(std::uint32_t tries) {
  is_limited_ = true;
  tries_left_ = tries;
}

// TS 44.064 A.2.1
bool KeySearch::opens(const Key128& key, std::uint32_t iov, std::uint32_t overflow, Direction direction) {
  if (tries_left_ == 0) return false;
  --tries_left_;
  const std::uint32_t input =
      (iov ^ (1U << 31 | std::uint32_t{header_.sapi} << 27)) + header_.sequence + overflow;
  // One wrong try in 2^24 passes the FCS, so a long search also looks at the first octet. That is quicker
  // too.
  if (is_limited_) {
    std::uint8_t first[] = {frame_[llc_ui_header]};
    keys_.ciphers()->apply_keystream(key, input, direction, first);
    if (!starts_like_signalling(first[0])) return false;
  }
  result_.frame.assign(frame_.begin(), frame_.end());
  keys_.ciphers()->apply_keystream(key, input, direction, std::span(result_.frame).subspan(llc_ui_header));
  if (!has_right_fcs(result_.frame, header_)) return false;
  result_.iov = iov;
  result_.overflow = overflow;
  result_.direction = direction;
  return true;
}

bool KeySearch::try_key(const CipherKey& key, CipherLink& link, const Numbers& offsets,
                        std::optional<std::uint32_t> overflow) {
  for (const Direction direction : directions_) {
    const std::uint32_t due = link.counter(header_.is_sms, direction).overflow_for(header_.sequence);
    const auto overflows = overflow ? Numbers{*overflow}
                                    : without_repeats<Numbers>({due, 0, due + one_overflow,
                                                                std::max(due, one_overflow) - one_overflow});
    for (const std::uint32_t counter : overflows) {
      for (const std::uint32_t iov : offsets) {
        if (!opens(key.value, iov, counter, direction)) continue;
        result_.key = key;
        return true;
      }
    }
  }
  return false;
}

void KeySearch::derive(const KnownKeys& known, std::uint8_t algorithm, std::vector<CipherKey>& into) const {
  const SessionKeys& keys = known.keys;
  const auto add = [&](const Key128& value, std::uint8_t of) {
    if (std::none_of(into.begin(), into.end(), [&](const CipherKey& other) { return other.value == value; }))
      into.push_back({value, of, known});
  };
  if (algorithm == 0 || algorithm == 3) {
    if (keys.kc) add(twice(*keys.kc), 3);
    if (keys.ck && keys.ik) add(twice(kc_from(*keys.ck, *keys.ik)), 3);
  }
  if (algorithm == 0 || algorithm == 4) {
    if (keys.kc128) add(*keys.kc128, 4);
    if (keys.ck && keys.ik) add(keys_.ciphers()->derive_kc128(*keys.ck, *keys.ik), 4);
  }
}

std::vector<CipherKey> KeySearch::own_keys(const CipherLink& link) {
  std::vector<CipherKey> own;
  const auto add_for = [&](const Key128* rand) {
    for (const KnownKeys& known : keys_.keys_for(link.imsi, rand)) derive(known, link.algorithm, own);
  };
  add_for(link.challenges.empty() ? nullptr : link.challenges.data());
  if (!is_limited_)
    had_key_ = !own.empty() || (link.key && (link.key_follows_challenge || link.challenges.empty()));
  if (link.key) derive(link.key->origin, link.algorithm, own);
  if (link.challenges.size() > 1) add_for(&link.challenges[1]);
  return own;
}

KeySearch::Challenge KeySearch::challenge_of_key(const CipherLink& link) {
  const auto keys_of = [&](const Key128& rand) {
    std::vector<CipherKey> derived;
    for (const KnownKeys& known : keys_.keys_for(link.imsi, &rand)) derive(known, 0, derived);
    return derived;
  };
  const auto has_found = [&](const std::vector<CipherKey>& keys) {
    return std::ranges::count(keys, result_.key.value, &CipherKey::value) != 0;
  };
  const std::vector<CipherKey> due = keys_of(link.challenges[0]);
  if (due.empty()) return Challenge::unknown;
  if (has_found(due)) return Challenge::latest;
  const bool is_old = (link.key && link.key->value == result_.key.value && !link.key_follows_challenge) ||
                      (link.challenges.size() > 1 && has_found(keys_of(link.challenges[1])));
  return is_old ? Challenge::earlier : Challenge::unknown;
}

bool KeySearch::try_near(CipherLink& link) {
  const auto offsets = likely_offsets<Numbers>(link.iov);
  const bool is_settled = link.key && (link.key_follows_challenge || link.challenges.empty());
  if (is_settled && try_key(*link.key, link, offsets, {})) return true;
  for (const CipherKey& key : own_keys(link)) {
    if ((!is_settled || key.value != link.key->value) && try_key(key, link, offsets, {})) return true;
  }
  // An algorithm that was asked for counts only once the MS has answered.
  return !is_settled && link.key && link.key->algorithm != link.algorithm &&
         try_key(*link.key, link, offsets, {});
}

bool KeySearch::try_far(CipherLink& link, bool with_recent_vectors, std::uint32_t other_iov) {
  const auto offsets = likely_offsets<Numbers>(link.iov, other_iov);
  const auto try_overflows = [&](const std::vector<CipherKey>& keys) {
    for (std::uint32_t wraps = 0; wraps < most_overflows && tries_left_ != 0; ++wraps) {
      for (const CipherKey& key : keys) {
        if (try_key(key, link, offsets, wraps * one_overflow)) return true;
      }
    }
    return false;
  };
  if (try_overflows(own_keys(link))) return true;

  std::vector<CipherKey> others;
  bool is_open = false;
  const auto try_other = [&](const KnownKeys& known) {
    std::vector<CipherKey> derived;
    derive(known, link.algorithm, derived);
    // A row without a fitting key counts too, so that a long table is not read for each frame.
    if (derived.empty() && tries_left_ != 0) --tries_left_;
    for (const CipherKey& key : derived) {
      is_open =
          is_open || try_key(key, link, offsets,
                             link.counter(header_.is_sms, directions_[0]).overflow_for(header_.sequence));
      others.push_back(key);
    }
    return is_open || tries_left_ == 0;
  };
  const Key128* rand = link.challenges.empty() ? nullptr : link.challenges.data();
  // After a challenge that the capture lacks, the key is another RAND's.
  const bool has_ended =
      keys_.visit_unclaimed(link.imsi, rand, try_other) ||
      (with_recent_vectors && (keys_.visit_recent_vectors(try_other) ||
                               (rand != nullptr && keys_.visit_unclaimed(link.imsi, nullptr, try_other))));
  return has_ended ? is_open : try_overflows(others);
}

}  // namespace gmm
