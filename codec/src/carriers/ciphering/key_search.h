// Tries known keys and likely inputs on one ciphered frame, until its FCS is right.
#pragma once

#include "carriers/ciphering/cipher_links.h"
#include "carriers/common/llc_frame.h"

namespace gmm {

class KeySearch {
 public:
  /// What opened the frame.
  struct Result {
    CipherKey key{};
    std::uint32_t iov = 0;
    std::uint32_t overflow = 0;
    Direction direction{};
    std::vector<std::uint8_t> frame{};
  };

  /// `context` has the direction, or a guess at it.
  KeySearch(KeyStore& keys, Bytes frame, const LlcFrame& header, const Context& context);

  /// The link's own keys, with the inputs that its state makes likely.
  bool try_near(CipherLink& link);
  /// From now on, at most so many tries.
  void limit(std::uint32_t tries);
  /// Keys that nothing ties to the link, and its own with any overflow counter.
  bool try_far(CipherLink& link, bool with_recent_vectors, std::uint32_t other_iov);

  /// Whose key has opened the frame. An earlier challenge's counts only if the latest one's is known.
  enum class Challenge : std::uint8_t { unknown, latest, earlier };
  [[nodiscard]] Challenge challenge_of_key(const CipherLink& link);

  [[nodiscard]] std::uint32_t tries_left() const { return tries_left_; }
  /// Whether try_near() had a key for the link's latest challenge.
  [[nodiscard]] bool had_key() const { return had_key_; }
  Result& result() { return result_; }

 private:
  using Numbers = InlineVector<std::uint32_t, 8>;

  bool try_key(const CipherKey& key, CipherLink& link, const Numbers& offsets,
               std::optional<std::uint32_t> overflow);
  bool opens(const Key128& key, std::uint32_t iov, std::uint32_t overflow, Direction direction);
  void derive(const KnownKeys& known, std::uint8_t algorithm, std::vector<CipherKey>& into) const;
  std::vector<CipherKey> own_keys(const CipherLink& link);

  KeyStore& keys_;
  Bytes frame_;
  const LlcFrame& header_;
  InlineVector<Direction, 2> directions_;
  bool is_limited_ = false;
  std::uint32_t tries_left_ = UINT32_MAX;
  bool had_key_ = false;
  Result result_;
};

[[nodiscard]] constexpr std::uint32_t with_octets_reversed(std::uint32_t value) {
  return value << 24 | (value & 0xff00) << 8 | (value >> 8 & 0xff00) | value >> 24;
}

}  // namespace gmm
