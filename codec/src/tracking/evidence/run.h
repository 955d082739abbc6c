// A run is a stretch of one phone's signalling in which nothing can be missing. Whatever the capture
// lacks or confuses ends the run, and so needs no case of its own in any rule.
#pragma once

#include "tracking/evidence/iu_legs.h"
#include "tracking/evidence/llc_numbering.h"

namespace gmm {

/// Why a run has ended.
enum class Break : std::uint8_t {
  gap,
  /// The carrier has no numbers that could show a gap.
  unnumbered,
  ciphered,
  damaged,
  reset,
  /// The numbers began again, the connection is another, or the frames come from another record.
  restart,
  other_tlli,
  silence,
  disorder,
};

/// The current run of one subscriber. Each mark is the id of the message before which something happened.
class Run {
 public:
  Continuity hear(const Heard& frame);
  /// Proves the findings that were waiting for the frame just heard, once it has had its chance to end the
  /// run.
  void prove_waiting(Ledger& ledger, Direction direction);
  void hear_copy(const Heard& frame);
  void hear_reset(const Heard& frame);
  IuLegs::Release hear_release(const Sighting& sighting) { return iu_.release(sighting); }

  /// From this message on, the frames may not be all that the phone has sent and got.
  void restart(MessageId id);
  /// Another record begins here, which may be this phone's.
  void note_double(MessageId id) { restart(doubled_ = id); }
  /// This frame is out of place, and so may those around it be.
  void note_disorder(MessageId id, Time time) {
    disordered_ = id;
    blur(Break::disorder, id, time + window::reordering);
  }
  /// These frames, from `id` on, turn out to follow those of another record of the same phone.
  void succeed(const Run& earlier, MessageId id, Time time);
  /// Goes on from uplink frames that were first taken for another subscriber's.
  void take_uplink_from(const Run& other) { llc_.take_uplink_from(other.llc_); }

  /// Why the run does not reach back to that message; empty if it does.
  [[nodiscard]] Excuse doubt_since(MessageId id) const;
  /// Whether, before `message`, its receiver may have sent a frame that only its next number would reveal.
  [[nodiscard]] bool may_lack_last_word(const Ledger& ledger, const LinkFlaws& link, MessageId message,
                                        MessageId since) const;
  /// Lifts the doubt of a finding if the run, from `since` on, includes the next frame in that direction.
  void prove_by_next_frame(Direction direction, std::uint32_t finding, MessageId since) {
    waiting_.push_back({finding, since, direction});
  }

  [[nodiscard]] bool awaits_proof_of(std::uint32_t finding) const {
    return std::ranges::count(waiting_, finding, &Waiting::finding) != 0;
  }

  [[nodiscard]] const LlcNumbering& llc() const { return llc_; }
  [[nodiscard]] bool is_on(ConnectionId connection) const {
    return link_ == Sighting::Link::iu && iu_.has(connection);
  }
  [[nodiscard]] bool has_restarted_since(MessageId id) const { return restarted_ > id; }
  [[nodiscard]] bool has_reset_since(MessageId id) const { return reset_ > id; }
  [[nodiscard]] bool has_disorder_since(MessageId id) const { return disordered_ >= id; }
  [[nodiscard]] bool has_ciphered_since(MessageId id) const { return ciphered_ > id; }
  [[nodiscard]] bool has_double_since(MessageId id) const { return doubled_ > id; }
  [[nodiscard]] bool has_damage_since(MessageId id) const { return damaged_ >= id; }
  [[nodiscard]] bool has_gap_since(MessageId id, Direction direction) const {
    return sides_[direction].gap > id;
  }
  [[nodiscard]] bool has_gap_since(MessageId id) const { return sides_.up.gap > id || sides_.down.gap > id; }

 private:
  struct Side {
    Time last_heard{};
    MessageId last_frame = 0;
    MessageId frame_before = 0;
    MessageId gap = 0;
  };
  struct Waiting {
    std::uint32_t finding;
    MessageId since;
    Direction direction;
  };

  void end(Break reason, MessageId id);
  void blur(Break reason, MessageId id, Time until);
  void note_gaps(const Heard& frame, const Count& count);
  void check_tlli(const Heard& frame, Continuity continuity);
  void check_silence(const Heard& frame, unsigned number_due);
  void check_order(const Heard& frame);

  LlcNumbering llc_;
  IuLegs iu_;
  BothWays<Side> sides_;
  /// Until then, frames may still cross what the last break has hidden, and no run begins.
  Time blurred_until_{};
  Time silent_since_{};
  InlineVector<Waiting, 4> waiting_;
  MessageId start_ = 0;
  MessageId restarted_ = 0, reset_ = 0, ciphered_ = 0, disordered_ = 0, damaged_ = 0, doubled_ = 0;
  /// The MS's last two requests, with retransmissions.
  MessageId last_request_ = 0, request_before_ = 0;
  std::optional<std::uint32_t> tlli_;
  /// Of the last gap.
  std::uint16_t missing_ = 0;
  Direction missing_in_{};
  Break reason_{};
  Sighting::Link link_ = Sighting::Link::unknown;
};

}  // namespace gmm
