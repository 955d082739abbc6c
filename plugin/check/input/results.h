// What the plugin found in one capture, with hindsight.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <unordered_set>
#include <vector>

#include "gmm/scanner.h"

namespace gmm::check {

struct Entry {
  enum class What : std::uint8_t { message, element, other_frame, related };

  std::uint64_t frame = 0;
  Time time{};
  std::size_t octets_at = 0;
  /// 0 where there is none.
  std::uint32_t subscriber = 0;
  /// 1 + the place of the procedure that it starts.
  std::uint32_t procedure = 0;
  /// Its place in the files of a merged capture.
  std::uint32_t file = 0;
  std::uint16_t size = 0;
  /// Of a message: octets not captured. Of an element: octets sent.
  std::uint16_t other_size = 0;
  std::uint16_t packed_context = 0;
  What what{};
  std::optional<MessageType> type{};
  Direction direction{};
  bool is_copy = false, is_quoted = false, is_retransmission = false, is_redirected = false;
  /// Its place in main_elements().
  std::uint8_t element = 0;
  std::uint8_t first_bit = 0;
  Related related{};

  [[nodiscard]] Context context() const;
  [[nodiscard]] const char* name() const { return type ? name_of(*type) : "Message without a type"; }
  [[nodiscard]] bool is_first_sighting() const { return what == What::message && !is_copy && !is_quoted; }
  [[nodiscard]] bool is_gmm_or_sm() const {
    return what == What::message || (what == What::related && is_session_management(related.matter));
  }
  /// A GMM message or a related frame, the first time that it is seen.
  [[nodiscard]] bool is_step() const { return is_first_sighting() || (what == What::related && !is_copy); }
};

struct EntryFinding {
  std::size_t entry = 0;
  Rule rule{};
  Kind kind{};
  Side side{};
  std::string_view clause{}, sentence{};
  bool fails = false;
  /// Why it is accepted; empty if it is not.
  std::string_view accepted{};
  /// For a trait of the network: how many met it.
  std::uint32_t subscribers = 1;

  /// Like "violation no_ptmsi [4.7.3.1.3]: The sentence. (side: network)".
  [[nodiscard]] std::string text() const;
};

struct Procedure {
  /// Of its request.
  std::size_t entry = 0;
  ProcedureKind kind{};
  Variant variant{};
  Outcome outcome{};
  Code cause{};
  std::optional<Time> response_time{};
  /// Empty where they are not known.
  std::string_view area{}, cell{};
  Code nsapi{};
  std::string_view apn{};
  /// The frame that shows why it failed, or 0.
  std::uint64_t explained_in = 0;
  std::string_view explanation{};
  std::uint32_t explained_in_file = 0;
  bool is_in_log = false, answer_is_stamped_first = false;

  [[nodiscard]] bool has_failed() const { return is_failure(outcome); }
  /// Like "rejected: PLMN not allowed (11)".
  [[nodiscard]] std::string reason() const;
  /// With the explanation behind it.
  [[nodiscard]] std::string explained_reason() const;
};

/// The place of an entry on its link, as far as the carrier says.
struct Carriage {
  std::uint32_t leg = 0, stream = 0;
  std::optional<std::uint32_t> tlli{}, old_tlli{};
  std::optional<std::uint16_t> sequence{}, cell{};
  std::uint16_t bvci = 0;
  Mode mode{};
  bool resets = false;
  Octets<6> area{};
  /// The place that the entry had before any were left out.
  std::uint64_t entry = 0;
  /// 0 unless it is on Iu.
  ConnectionId connection = 0;
  std::optional<std::uint8_t> ranap_procedure{};
  std::optional<Sighting::Losses> losses{};
};

struct IuRelease {
  /// Counted like Carriage::entry.
  std::uint64_t next_entry = 0;
  Time time{};
  std::uint32_t leg = 0;
  ConnectionId connection = 0;
  /// Of both directions.
  std::optional<std::uint16_t> losses{};
};

struct Subscriber {
  std::string imsi{}, imei{};
};

using FrameCounts = std::map<std::string, std::uint64_t, std::less<>>;

/// All its text is printable.
struct Results {
  Results() = default;
  // Views point into its texts.
  Results(Results&&) = default;
  Results& operator=(Results&&) = default;

  std::deque<Entry> entries;
  /// In the order of their entries.
  std::vector<EntryFinding> findings;
  std::deque<Procedure> procedures;
  /// By entry, if they were asked for.
  std::deque<Carriage> carriages;
  /// They come with the carriages, and are of all subscribers.
  std::vector<IuRelease> releases;
  /// Empty unless the capture is merged from these.
  std::vector<std::string> files;
  /// Of the first entry and of the last frame.
  Time start{}, end{};
  /// By number; not every number is in use.
  std::vector<std::optional<Subscriber>> subscribers;
  std::vector<std::uint8_t> octets;
  std::uint64_t frames = 0, cut_frames = 0, messages = 0;
  bool has_elements = false;
  /// Of the whole capture, whatever a filter has chosen.
  Census census;
  /// Frames, by why they stay ciphered and by protocol.
  FrameCounts closed_frames, protocols;

  [[nodiscard]] Bytes octets_of(const Entry& entry) const {
    return Bytes(octets).subspan(entry.octets_at, entry.size);
  }
  [[nodiscard]] const Subscriber& subscriber(std::uint32_t number) const;
  /// Like "subscriber 2 (IMSI 001010000000012)"; empty for 0.
  [[nodiscard]] std::string name_of_subscriber(std::uint32_t number) const;
  [[nodiscard]] std::span<const EntryFinding> findings_of(std::size_t entry) const;
  [[nodiscard]] std::uint64_t ciphered_frames() const;
  /// A printable copy that lasts as long as the results. Equal texts share one.
  std::string_view keep(std::string_view text);

 private:
  std::deque<std::string> texts_;
  std::unordered_set<std::string_view> known_texts_;
};

}  // namespace gmm::check
