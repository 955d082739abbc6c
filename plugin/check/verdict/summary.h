// What all captures of a run come to, and the limits that it must keep.
#pragma once

#include "verdict/capture_check.h"
#include "verdict/troubles.h"

namespace gmm::check {

/// Where something was seen.
struct Example {
  std::string file;
  std::uint64_t frame = 0;
  std::string imsi{};
};

struct Occurrences {
  std::uint64_t count = 0;
  /// The first three.
  std::vector<Example> first{};

  void add(const CaptureResult& capture, std::size_t entry);
};

struct Outcomes {
  /// By Outcome.
  std::array<std::uint64_t, 8> counts{};
  std::uint64_t all = 0, failed = 0;

  void add(Outcome outcome);
  [[nodiscard]] std::uint64_t accepted() const { return counts[static_cast<std::size_t>(Outcome::accepted)]; }
  /// What the capture leaves open is neither success nor failure.
  [[nodiscard]] std::uint64_t decided() const { return accepted() + failed; }
  /// Some must be decided.
  [[nodiscard]] double success_percent() const {
    return 100.0 * static_cast<double>(accepted()) / static_cast<double>(decided());
  }
  /// Where the accepts are ciphered and the rejects are not, this tells that the rate is too low.
  [[nodiscard]] std::uint64_t unknown() const {
    return all - decided() - counts[static_cast<std::size_t>(Outcome::no_answer_due)];
  }
  /// Of those that have or may have had an answer.
  [[nodiscard]] std::uint64_t answerable() const { return decided() + unknown(); }
  /// Whether the unknown outcomes could move the rate by more than five points.
  [[nodiscard]] bool is_uncertain() const { return 20 * unknown() > answerable(); }
  /// Like "66.6%", or "4.0% to 96.0%" if it is uncertain, or "-" where no answer was due.
  [[nodiscard]] std::string success() const;
};

struct ProcedureSummary {
  Outcomes outcomes{};
  /// Sorted once the summary is finished.
  std::vector<Time> response_times{};
  Time longest{};
  Example slowest{};

  /// The time that so many percent of the answers keep. There must be one.
  [[nodiscard]] Time percentile(double percent) const;
};

struct Limit {
  enum class Measure : std::uint8_t { min_success, max_response_time };

  Measure measure{};
  ProcedureKind procedure{};
  /// Percent or seconds.
  double value = 0;
  /// The share of the response times that must keep it.
  double percentile = 100;
  /// Like "min-success attach=99".
  std::string name{};

  // Once the summary is finished
  bool is_kept = false;
  std::optional<double> measured{};
  std::string sentence{};
};

/// Takes "attach=99", or "attach:p95=2" for a percentile. Throws InputError.
[[nodiscard]] Limit parse_limit(Limit::Measure measure, const std::string& text);

/// Takes "5" or "5%". Throws InputError.
[[nodiscard]] double parse_percentage(const std::string& option, const std::string& text);

struct Summary {
  struct FindingKey {
    Kind kind;
    std::string_view rule;

    bool operator<(const FindingKey& other) const {
      return std::tie(kind, rule) < std::tie(other.kind, other.rule);
    }
  };
  struct FindingCount : Occurrences {
    std::string clause{};
    /// "ms", "network" or "both"; empty if it is not known.
    std::string side{};
    std::uint64_t accepted = 0;
    /// Counts a trait of the network for each that met it.
    std::uint64_t subscribers = 0;
  };
  struct FailureKey {
    ProcedureKind kind;
    std::string reason;
    /// Empty where the capture has none.
    std::string explanation;

    bool operator<(const FailureKey& other) const {
      return std::tie(kind, reason, explanation) < std::tie(other.kind, other.reason, other.explanation);
    }
  };

  Totals totals{};
  std::map<FindingKey, FindingCount> findings{};
  std::map<ProcedureKind, ProcedureSummary> procedures{};
  std::map<FailureKey, Occurrences> failures{};
  FrameCounts closed_frames{};
  std::vector<Limit> limits{};
  Attempts attempts{};
  std::vector<CommonFailure> troubles{};
  std::set<std::size_t> used_acceptances{};
  std::vector<Acceptance> unused_acceptances{};
  /// Of all captures that have time stamps.
  Time start = Time::max(), end{};
  /// Why the run as a whole could not check, and the cure; empty if it could.
  std::string error{};
  /// Each counts once, however many captures have it.
  std::unordered_set<std::string> imsis{};
  /// One phone can be many of these.
  std::uint64_t subscribers_without_imsi = 0;

  void add(const CaptureResult& capture);
  void finish(const Policy& policy);
  /// The commonest first.
  [[nodiscard]] std::vector<std::pair<FailureKey, Occurrences>> ranked_failures() const;
  /// Like "frames 2, 7", or with the file's name where there are several.
  [[nodiscard]] std::string places_of(const Occurrences& occurrences, bool with_imsi) const;
};

}  // namespace gmm::check
