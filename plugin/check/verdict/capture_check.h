// The verdict on one capture.
#pragma once

#include <array>

#include "baseline/baseline_check.h"
#include "gmm/counts.h"
#include "input/merger.h"
#include "input/progress.h"
#include "verdict/accepted.h"
#include "verdict/choice.h"

namespace gmm::check {

inline constexpr int exit_unchecked = 2;

struct Policy {
  TsharkOptions tshark{};
  ReadingOptions reading{};
  /// Kinds and rules.
  std::set<std::string, std::less<>> failing{};
  /// If set, only its findings fail.
  std::optional<Side> side{};
  Ignored ignored{};
  std::vector<Acceptance> acceptances{};
  /// If set, only this subscriber is reported and judged.
  std::optional<Choice> subscriber{};
  bool allow_empty = false;
  bool allow_partial = false;
  /// Percent of a capture's signalling. Without it, half may be cut, and all may stay ciphered.
  std::optional<double> most_unread{};
  BaselineTask baseline{};
  /// On a pipe, violations are printed as they are found.
  bool warns_early = true;
  bool anonymises = false;
};

struct Capture {
  std::string path;
  /// Its name in a baseline.
  std::string key;
  /// If there are any, they are merged, and `path` only names them.
  std::vector<std::string> parts{};
  /// The baseline holds it without any GMM.
  bool may_be_empty = false;
};

struct Totals {
  std::uint64_t files = 0;
  std::uint64_t unchecked_files = 0;
  /// Cut at their end. Unless that is allowed, they count as unchecked too.
  std::uint64_t partial_files = 0;
  std::uint64_t frames = 0;
  std::uint64_t messages = 0;
  std::uint64_t ciphered_frames = 0;
  std::uint64_t cut_frames = 0;
  /// By Kind.
  std::array<std::uint64_t, 4> findings{};
  std::uint64_t ignored = 0;
  std::uint64_t failing = 0;
  /// Those that would fail, but are not of the chosen side.
  std::uint64_t spared = 0;
  std::uint64_t accepted = 0;
  std::uint64_t unmeasured_times = 0;
  std::uint64_t differences = 0;
  std::uint64_t missed_limits = 0;
  std::uint64_t files_with_elements_alone = 0;
  Census census{};
  bool accepts_partial = false;
  bool has_error_of_run = false;

  Totals& operator+=(const Totals& other);
  [[nodiscard]] int exit_status() const {
    return unchecked_files != 0 || has_error_of_run     ? exit_unchecked
           : failing + differences + missed_limits != 0 ? 1
                                                        : 0;
  }
  /// The share of the signalling that is cut or stays ciphered.
  [[nodiscard]] double unread_percent() const;
  /// Like "12.5%". Any share above 0 shows as such.
  [[nodiscard]] std::string unread_text() const;
  /// Like "FAILED".
  [[nodiscard]] const char* verdict() const;
};

struct JudgedFinding : EntryFinding {
  bool fails = false;
  /// Why it is accepted; empty if it is not.
  std::string_view accepted{};
  /// For a trait of the network: how many met it.
  std::uint32_t subscribers = 1;
};

/// A frame as its own file numbers it.
struct FramePlace {
  const std::string& file;
  std::uint64_t frame;
};

/// Its frame numbers are tshark's, which differ from those of the files if they are merged.
struct CaptureResult {
  /// Printable, as is all other text.
  std::string file;
  /// Its findings have moved to `findings`.
  Results results{};
  Survey survey{};
  /// Those that are reported, in the order of their entries.
  std::vector<JudgedFinding> findings{};
  std::vector<Difference> differences{};
  Totals totals{.files = 1};
  /// Why it could not be checked, and the cure; empty if it could.
  std::string error{};
  /// Its part of a new baseline.
  std::optional<Spool> record{};
  std::vector<MergedFile> merged{};
  Origins origins{};
  /// The lines of the acceptances that have matched a finding.
  std::set<std::size_t> used_acceptances{};

  /// A live run hands its results over in parts. The totals and the survey are those of all parts so far.
  struct Part {
    bool is_last = false;
    std::size_t open_procedures = 0, remembered = 0;
    /// Those that are forgotten by now.
    SubscriberCounts subscribers{};
  };
  std::optional<Part> part{};
  /// The entries at which further subscribers have met a trait of the network. Not in a live run.
  std::map<Counts::FindingKey, std::vector<std::size_t>> same_traits{};
  /// How many subscribers have met a trait of the network after an earlier part had it.
  std::map<Counts::FindingKey, std::uint32_t> later_subscribers{};

  /// The baseline has it, and the run does not.
  [[nodiscard]] bool is_missing() const { return totals.files == 0; }
  /// Whether all that is said of the file as a whole is known.
  [[nodiscard]] bool is_complete() const { return !part || part->is_last; }

  [[nodiscard]] FramePlace place_of(std::uint64_t frame) const;
  [[nodiscard]] FramePlace place_of(const EntryFinding& finding) const {
    return place_of(results.entries[finding.entry].frame);
  }
  /// Like "48", or "48 of FILE" if that is not the file of the frame `from`.
  [[nodiscard]] std::string name_of_frame(std::uint64_t frame, std::uint64_t from) const;
  /// Like "subscriber 2 (IMSI 001010000000012)"; empty for 0.
  [[nodiscard]] std::string name_of_subscriber(SubscriberId number) const;
  [[nodiscard]] std::span<const JudgedFinding> findings_of(std::size_t entry) const;
  [[nodiscard]] std::string sentence_of(const JudgedFinding& finding) const;
  /// Like "violation no_ptmsi [4.7.3.1.3]: The sentence. (side: network)".
  [[nodiscard]] std::string text_of(const JudgedFinding& finding) const;
};

[[nodiscard]] CaptureResult missing_capture(const std::string& name);
[[nodiscard]] CaptureResult check_capture(const Policy& policy, const Capture& capture, Progress& progress);

}  // namespace gmm::check
