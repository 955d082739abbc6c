// What a capture proves. A rule names what it rests on and what would excuse the sender; only this
// unit says whether the capture leaves room for that.
#pragma once

#include "tracking/ledger/timers.h"

namespace gmm {

/// What could excuse a sender. "Since" means since the message that the rule rests on.
enum class Unless : std::uint16_t {
  nothing = 0,
  /// An uplink frame since then is missing or ciphered.
  uplink_lost = 1 << 0,
  downlink_lost = 1 << 1,
  /// That message was not the first of its kind, and this one answers one that is missing.
  earlier_lost = 1 << 2,
  /// The other side has sent more since its last frame in the capture. Only its next frame would show that.
  newer_lost = 1 << 3,
  /// The two messages are not on one TLLI or connection, so another exchange lies between them.
  other_link = 1 << 4,
  /// The MS has been in other cells, on another radio, or switched off.
  elsewhere = 1 << 5,
  /// Likewise, and N(U) only seems to run on: it began again, and its first frames were lost.
  restart_unseen = 1 << 6,
  /// That message did not arrive.
  undelivered = 1 << 7,
  /// A lower layer failed, and the MS began anew.
  link_failed = 1 << 8,
};

[[nodiscard]] constexpr Unless operator|(Unless one, Unless other) {
  return static_cast<Unless>(static_cast<unsigned>(one) | static_cast<unsigned>(other));
}
[[nodiscard]] constexpr Unless only_if(bool condition, Unless excuses) {
  return condition ? excuses : Unless::nothing;
}

inline constexpr Unless any_lost = Unless::uplink_lost | Unless::downlink_lost;

/// Wrong octets, another phone and a wrong order would excuse anything, so no rule names them.
struct Grounds {
  MessageId rests_on = 0;
  Unless unless = Unless::nothing;
  /// For `newer_lost`: nothing newer is due until this timer has run from `last_sent`.
  const Timer* timer = nullptr;
  MessageId last_sent = 0;
  /// Set where an earlier release allows it: how.
  const char* older_release = nullptr;
};

/// Frames that N(U) may skip within one procedure.
inline constexpr unsigned most_skipped = 4;
/// A phone that waits for an answer is heard again by then, even if one transmission is lost.
inline constexpr Time longest_pause = 2 * t3310.period;

/// How a frame follows the one before it in its direction.
enum class Continuity : std::uint8_t {
  runs_on,
  /// The first after a reset, which says nothing about what came before that.
  first,
  gap,
  /// LLC has started again, or this is another connection.
  restart,
  /// Its number has passed: it is a copy, or out of order.
  late,
  unnumbered,
};

/// A frame of one subscriber's signalling, which need not be a message.
struct Heard {
  const Sighting& sighting;
  Direction direction;
  /// The message's own id, or that of the next one.
  MessageId id;
  MessageType type{};
  bool is_ciphered = false;
  /// The shortest silence after which the MS would send this frame unprompted.
  Time due_after{};
  /// T3312: an MS that was silent for much longer has made its periodic update elsewhere. 0 if it is not
  /// known.
  Time longest_silence{};
};

struct Verdict {
  Excuse excuse{};
  /// The next frame from the other side can lift the doubt.
  bool awaits_next_frame = false;
};

/// The gaps in one subscriber's signalling. Each mark is the id of the message before which it happened.
class Evidence {
 public:
  Continuity hear(Ledger& ledger, const Heard& frame);
  /// A copy shows that its leg has the same connection.
  void hear_copy(const Sighting& sighting, Direction direction, MessageId id);
  enum class Release : std::uint8_t { on_one_leg, with_gap, whole };
  Release hear_release(const Sighting& sighting);
  /// Goes on from frames that were first taken for another subscriber's.
  void take_uplink_from(const Evidence& other, MessageId first);
  /// These frames, from `time` on, turn out to follow those of another record of the same phone.
  void succeed(const Evidence& earlier, Time time);
  void reset_llc(Time time, MessageId id);
  void note_break(MessageId id) { broken_ = std::max(broken_, id); }
  void note_disorder(MessageId id) { disordered_ = id; }
  /// From this message on, only a temporary identity says who it is; 0 once the IMSI has.
  void note_unsure_identity(MessageId id) { identity_unsure_ = id; }
  struct Review {
    std::uint32_t finding;
    MessageId message;
    Direction direction;
    MessageType basis;
  };
  /// Lifts the doubt of a finding if the next frame in that direction shows no gap.
  void review_later(const Review& review) { reviews_.push_back(review); }

  [[nodiscard]] Verdict weigh(const Ledger& ledger, MessageId message, const Grounds& grounds) const;
  /// How many frames N(U) says were skipped.
  [[nodiscard]] unsigned frames_skipped(const Sighting& sighting, Direction direction) const;
  [[nodiscard]] bool runs_on(const Sighting& sighting, Direction direction) const;
  /// Whether the frame's N(U) leaves room for it to be this phone's, whose last request was `request`.
  [[nodiscard]] bool may_go_on_with(const Sighting& sighting, Direction direction, MessageId request) const;
  [[nodiscard]] bool is_on(ConnectionId connection) const {
    return link_ == Sighting::Link::iu &&
           (iu_legs_[0].connection == connection || iu_legs_[1].connection == connection);
  }
  [[nodiscard]] bool is_broken_since(MessageId id) const { return broken_ > id; }
  [[nodiscard]] bool has_gap_since(MessageId id, Direction direction) const {
    return side(direction).gap > id;
  }
  [[nodiscard]] bool has_gap_since(MessageId id) const { return sides_[0].gap > id || sides_[1].gap > id; }

 private:
  struct Side {
    Time last_heard{};
    MessageId last_frame = 0;
    MessageId frame_before = 0;
    MessageId gap = 0;
    MessageId ciphered = 0;
    /// In the last gap; 0 where they cannot be counted.
    std::uint16_t missing = 0;
    std::uint16_t next_number = 0;
  };
  /// An Iu connection on one leg, with the losses of its association when it was last heard there.
  struct IuLeg {
    std::uint32_t leg = 0;
    ConnectionId connection = 0;
    std::uint16_t lost_up = 0, lost_down = 0;
    bool is_released = false;
  };

  Side& side(Direction direction) { return sides_[direction == Direction::uplink ? 0 : 1]; }
  [[nodiscard]] const Side& side(Direction direction) const {
    return sides_[direction == Direction::uplink ? 0 : 1];
  }
  Continuity follow_llc(const Heard& frame);
  void note_coincidences(Ledger& ledger, const Heard& frame, Continuity continuity);
  void end_uplink_run(Time time, unsigned next_number);
  Continuity follow_iu(const Heard& frame);
  IuLeg* find_leg(const Sighting& sighting);
  void compare_losses(IuLeg& leg, const Sighting& sighting, Direction direction, MessageId id);
  void note_gap(Direction direction, MessageId id, unsigned missing);
  void review(Ledger& ledger, const Heard& frame, Continuity continuity);
  [[nodiscard]] Excuse loss_since(MessageId id, Direction direction) const;
  [[nodiscard]] Excuse doubt_about_frames(const Ledger& ledger, MessageId message,
                                          const Grounds& grounds) const;
  [[nodiscard]] Verdict doubt_about_newer(const Ledger& ledger, MessageId message,
                                          const Grounds& grounds) const;

  Side sides_[2];
  IuLeg iu_legs_[2];
  InlineVector<Review, 2> reviews_;
  Time last_reset_ = Time::min() / 2;
  /// When the MS's numbers last began again, and the one that was due then.
  Time run_ended_ = Time::min() / 2;
  std::uint16_t due_in_last_run_ = 0;
  /// The last request with N(U) 0.
  MessageId opening_request_ = 0;
  MessageId reset_ = 0;
  MessageId broken_ = 0;
  MessageId may_have_restarted_ = 0;
  MessageId unnumbered_ = 0;
  MessageId disordered_ = 0;
  MessageId identity_unsure_ = 0;
  Sighting::Link link_ = Sighting::Link::unknown;
};

}  // namespace gmm
