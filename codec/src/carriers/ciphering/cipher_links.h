// What each phone's LLC holds for ciphering (TS 44.064 annex A): its key, IOV-UI and overflow counters.
#pragma once

#include "carriers/ciphering/key_store.h"
#include "gmm/tracker.h"

namespace gmm {

/// The UI frames of one SAPI in one direction.
struct FrameCounter {
  static constexpr std::uint32_t modulus = 512;

  /// N(U) plus the overflow counter, of the latest frame.
  std::uint32_t latest = 0;
  /// That frame was deciphered, so `latest` is no guess.
  bool is_verified = false;

  /// The overflow counter that puts this N(U) nearest to the latest frame.
  [[nodiscard]] std::uint32_t overflow_for(std::uint16_t sequence) const;
  /// Counts a frame that says nothing about its overflow counter.
  void count(std::uint16_t sequence);
};

struct InputOffset {
  /// By XID or by a PS handover; 0 is the default.
  std::uint32_t announced = 0;
  std::uint32_t announced_before = 0;
  /// What the last deciphered frame had.
  std::uint32_t in_use = 0;
  FrameMark source{};
  /// Since it was announced. A new key may go with the default (8.9.2).
  bool was_challenged = false;
  bool has_outlived_key = false;
};

struct CipherKey {
  Key128 value{};
  std::uint8_t algorithm = 0;
  KnownKeys origin{};
};

struct CipherLink {
  InlineString<17> imsi{};
  /// 0 where no ciphering is known to be set.
  std::uint8_t algorithm = 0;
  /// The latest first. The one before stays in use until the latest is answered.
  InlineVector<Key128, 2> challenges{};
  FrameMark challenge_source{};
  /// What opened the last frame.
  std::optional<CipherKey> key{};
  bool key_follows_challenge = false;
  /// The MS has answered the latest challenge, at this time.
  std::optional<Time> answered{};
  /// `key` is proven to be that of an earlier challenge.
  bool key_is_old = false;
  InputOffset iov{};
  /// By SAPI (signalling or SMS) and direction.
  FrameCounter counters[2][2]{};
  /// Frames in a row that stayed closed.
  std::uint32_t failures = 0;
  /// For a TLLI that nothing ties to its authentication.
  std::optional<Closed> presumed_reason{};

  FrameCounter& counter(bool is_sms, Direction direction) {
    return counters[is_sms ? 1 : 0][direction == Direction::uplink ? 0 : 1];
  }
  void challenge(const Key128& rand, FrameMark source);
  void announce_iov(std::uint32_t value, FrameMark source);
  void reset();
};

/// Finds a phone's link by TLLI, IMSI or log. A frame counts as deciphered only if its FCS is right, so a
/// wrong link only wastes tries.
class CipherLinks {
 public:
  using Link = std::shared_ptr<CipherLink>;

  [[nodiscard]] bool empty() const { return links_.empty(); }
  void keep_about(std::size_t entries) { links_.keep_about(entries); }
  /// Null if there is none.
  Link find(const Sighting& sighting);
  Link find_or_add(const Sighting& sighting);
  void bind(const Sighting& sighting, const Link& link);
  void bind_ptmsi(std::uint32_t ptmsi, const Link& link);
  /// The link that this IMSI has from now on: `link`, unless that is another's.
  Link name(Link link, const Sighting& sighting, const InlineString<17>& imsi);
  /// Takes the keys of whoever held this P-TMSI.
  void claim(CipherLink& link, std::uint32_t ptmsi);

  /// It may go on under a TLLI from an accept that the capture lacks.
  void expect_new_tlli(const Link& link);
  [[nodiscard]] const Recent<Link, 32>& expecting_new_tlli() const { return expecting_; }

 private:
  Link at(std::uint64_t key);

  AgingMap<Link, 1 << 18> links_;
  Recent<Link, 32> expecting_;
};

}  // namespace gmm
