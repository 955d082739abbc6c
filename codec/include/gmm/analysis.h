// A whole capture: takes each frame's layers through scanner and tracker, and tells what it finds.
#pragma once

#include <deque>

#include "gmm/entry.h"

namespace gmm {

struct AnalysisSettings {
  /// Without it there are no subscribers, no procedures and no rules across messages.
  bool tracks = true;
  /// Takes the capture as complete and exact, and each message as delivered.
  bool trusts_capture = false;
  /// It keeps what recall() needs in place of what finish() needs.
  bool is_for_display = false;

  /// For an input that never ends: each finding and procedure is told at the frame that makes it final, and
  /// no entry is kept for on_final().
  std::optional<Remembering> live{};

  // What finish() tells besides messages, findings and procedures.
  bool keeps_octets = false;
  /// See Entry::is_background().
  bool keeps_background = false;
  /// Also the elements that are nobody's and have no new finding, as in each frame of user data.
  bool keeps_all_elements = false;
  bool keeps_carriages = false;
};

/// The time that an entry gets. It can be written as a date, whatever a file claims.
[[nodiscard]] Time stamp_of(std::optional<Time> time);

/// on_entry() may leave by longjmp: an analysis has nothing on the stack to destroy.
class AnalysisListener {
 public:
  /// An entry as its frame shows it. Later frames can add to what is known of it.
  virtual void on_entry(const Entry& /*entry*/, const EntryContents& /*contents*/) {}

  // Each of these is told once, when it is final. The report names the subscriber.
  virtual void on_finding(const Entry& /*entry*/, const MessageReport& /*report*/,
                          const Finding& /*finding*/) {}
  /// `why` is null unless it has failed, and a frame shows the reason.
  virtual void on_procedure(const Entry& /*request*/, const MessageReport& /*report*/,
                            const ProcedureReport& /*procedure*/, const Explanation* /*why*/) {}
  /// The last word on an entry. The octets and the carriage are there if they are kept.
  virtual void on_final(const Entry& /*entry*/, const MessageReport& /*report*/, Bytes /*octets*/,
                        const Carriage* /*carriage*/) {}
  /// Only in a live analysis: a subscriber has been silent for too long, or the capture has ended.
  virtual void on_forgotten(std::string_view /*imsi*/, std::string_view /*imei*/) {}

 protected:
  ~AnalysisListener() = default;
};

/// Each analysis has its own state, so several can run at once.
class Analysis {
 public:
  explicit Analysis(const AnalysisSettings& settings = {});
  ~Analysis();
  Analysis(Analysis&&) noexcept;
  Analysis& operator=(Analysis&&) noexcept;

  /// As for the Scanner.
  void decipher_with(const Ciphers& ciphers, std::vector<KeyEntry> table = {});

  /// Give it each frame in order, also one without layers, since time passes in it. A frame without a number
  /// gets the next one.
  void add_frame(const Envelope& envelope, std::span<const Layer> layers, AnalysisListener& listener);
  void add_frame(const Envelope& envelope, const Layer& pdu, AnalysisListener& listener) {
    add_frame(envelope, {&pdu, 1}, listener);
  }
  /// A read filter has dropped the last frame. What it held still counts, but it has no entries, nothing
  /// links to it, and the next frame may have its number.
  void drop_last_frame();
  /// The capture has ended. All becomes final, entry by entry in their order.
  void finish(AnalysisListener& listener);

  /// Null where tracking is off.
  [[nodiscard]] const Tracker* tracker() const;
  [[nodiscard]] const Census& census() const;

  // For display
  using Entries = Slice<std::deque<Entry>::const_iterator>;
  [[nodiscard]] Entries entries_of(std::uint32_t frame) const;
  [[nodiscard]] Slice<std::deque<EndedProcedure>::const_iterator> ended_in(std::uint32_t frame) const;
  /// What the last frame has made final. Its findings are on earlier frames, to which one pass cannot go
  /// back.
  [[nodiscard]] std::span<const Final> final_in_last_frame() const;
  /// Calls on_entry() again, with what is known by now. `frame` has the octets of the captured frame.
  void recall(const Entry& entry, Bytes frame, AnalysisListener& listener);
  /// The frames that complete an LLC frame of which this one has an RLC block.
  [[nodiscard]] InlineVector<std::uint32_t, 16> reassembled_in(std::uint32_t block) const;
  [[nodiscard]] CapabilityCache* capability_cache();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace gmm
