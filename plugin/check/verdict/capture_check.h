// The verdict on one capture.
#pragma once

#include <array>

#include "baseline/baseline.h"
#include "baseline/difference.h"
#include "input/merger.h"
#include "input/progress.h"
#include "verdict/accepted.h"

namespace gmm::check {

inline constexpr int exit_unchecked = 2;

struct Policy {
  TsharkOptions tshark{};
  /// Kinds and rules.
  std::set<std::string, std::less<>> failing{};
  /// If set, only its findings fail.
  std::optional<Side> side{};
  Ignored ignored{};
  std::vector<Acceptance> acceptances{};
  /// If set, only this subscriber is reported and judged.
  std::string imsi{};
  bool allow_empty = false;
  bool allow_partial = false;
  /// Percent of a capture's signalling. Without it, half may be cut, and all may stay ciphered.
  std::optional<double> most_unread{};
  /// Null unless the captures are compared with one.
  const Baseline* baseline = nullptr;
  /// Set while a baseline is written.
  std::optional<BaselineFormat> recorded_format{};
};

struct Capture {
  std::string path;
  /// Its name in a baseline.
  std::string key;
  /// If there are any, they are merged, and `path` only names them.
  std::vector<std::string> parts{};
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

struct CaptureResult {
  /// Printable, as is all other text.
  std::string file;
  /// Has only the findings that are reported.
  Results results{};
  std::vector<Difference> differences{};
  Totals totals{.files = 1};
  /// Why it could not be checked, and the cure; empty if it could.
  std::string error{};
  /// Its part of a new baseline.
  std::optional<Spool> record{};
  std::vector<MergedFile> merged{};
  /// The lines of the acceptances that have matched a finding.
  std::set<std::size_t> used_acceptances{};

  /// Takes the `file` of an entry or a difference.
  [[nodiscard]] const std::string& file_at(std::uint32_t place) const {
    return results.files.empty() ? file : results.files[place];
  }
  [[nodiscard]] const std::string& file_of(const EntryFinding& finding) const {
    return file_at(results.entries[finding.entry].file);
  }
};

[[nodiscard]] CaptureResult check_capture(const Policy& policy, const Capture& capture, Progress& progress);

}  // namespace gmm::check
