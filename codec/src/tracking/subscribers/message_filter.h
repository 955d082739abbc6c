#pragma once

#include <bitset>

#include "tracking/ledger/ledger.h"

namespace gmm {

/// How far back among a subscriber's messages one probe can lag behind another.
inline constexpr int most_messages_behind = 32;

/// A Bloom filter of a phone's last messages. Most are no copy, and this spares them a walk through the
/// ledger.
class MessageFilter {
 public:
  [[nodiscard]] bool may_have(const MessageRecord& message) const {
    const auto [one, other] = bits_of(message);
    return (young_[one] && young_[other]) || (old_[one] && old_[other]);
  }
  void add(const MessageRecord& message) {
    if (count_++ == most_messages_behind) *this = MessageFilter(young_, 1);
    const auto [one, other] = bits_of(message);
    young_[one] = young_[other] = true;
  }
  void add(const MessageFilter& other) {
    *this = MessageFilter(young_ | old_ | other.young_ | other.old_, 0);
  }

  MessageFilter() = default;

 private:
  using Bits = std::bitset<256>;

  MessageFilter(Bits old, std::uint8_t count) : old_(old), count_(count) {}

  static std::pair<std::uint8_t, std::uint8_t> bits_of(const MessageRecord& message) {
    const std::uint64_t hash = mix(message.digest, message.llc_sequence);
    return {static_cast<std::uint8_t>(hash), static_cast<std::uint8_t>(hash >> 8)};
  }

  Bits young_, old_;
  std::uint8_t count_ = 0;
};

}  // namespace gmm
