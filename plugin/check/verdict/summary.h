// What all captures of a run come to, and the limits that it must keep.
#pragma once

#include "gmm/counts.h"
#include "verdict/capture_check.h"
#include "verdict/failed_by.h"
#include "verdict/fleet.h"
#include "verdict/loops.h"
#include "verdict/troubles.h"

namespace gmm::check {

/// Where something was seen.
struct Example {
  std::string file;
  std::uint64_t frame = 0;
  std::string imsi{};
};

/// The first three places at which something was seen.
struct Examples {
  std::vector<Example> first{};

  void add(const CaptureResult& capture, std::size_t entry);
};

/// Like "66.6%", or "4.0% to 96.0%" if it is uncertain, or "-" where no answer was due.
[[nodiscard]] std::string success_of(const Outcomes& outcomes);
/// "ms", "network" or "both"; empty if it is not known.
[[nodiscard]] std::string_view side_of(const FindingCounts& counts);

[[nodiscard]] InlineVector<Shortfall, shortfall_kinds> shortfalls_in(const Procedure& procedure);
/// Like "no power saving mode".
[[nodiscard]] const char* words_for(Shortfall shortfall);
/// Like "IMSI 001010000000001, IMEI 35000000000001".
[[nodiscard]] std::string identities_of(const SubscriberName& name);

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
  struct FindingDetails : Examples {
    std::uint64_t accepted = 0;
    /// Counts a trait of the network for each that met it.
    std::uint64_t subscribers = 0;
  };
  struct Failures : Examples {
    std::uint64_t count = 0;
  };
  struct Slowest : Example {
    Time time = Time::min();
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
  /// Of the findings that are reported. The response times are sorted once the summary is finished.
  Counts counts{};
  std::map<Counts::FindingKey, FindingDetails> finding_details{};
  std::map<ProcedureKind, Slowest> slowest{};
  std::map<FailureKey, Failures> failures{}, losses{};
  std::map<Shortfall, Failures> shortfalls{};
  ClosedFrames closed_frames{};
  std::vector<Limit> limits{};
  FailedBy failed_by{};
  Fleet fleet{};
  Attempts attempts{};
  Loops loops{};
  std::vector<CommonFailure> troubles{};
  std::set<std::size_t> used_acceptances{};
  std::vector<Acceptance> unused_acceptances{};
  /// Of all captures that have time stamps.
  Time start = Time::max(), end{};
  /// Why the run as a whole could not check, and the cure; empty if it could.
  std::string error{};
  /// Each counts once, however many captures have it.
  std::unordered_set<std::string> imsis{};
  /// The first few of them, for a list of those that --subscriber fits.
  std::vector<SubscriberName> first_names{};

  void add(const CaptureResult& capture);
  void finish(const Policy& policy);
  /// The commonest first.
  [[nodiscard]] static std::vector<std::pair<FailureKey, Failures>> ranked(
      const std::map<FailureKey, Failures>& all);
  /// For one that has failed, and for one with a loss.
  [[nodiscard]] static FailureKey key_of_failure(const Procedure& procedure);
  [[nodiscard]] static FailureKey key_of_loss(const Procedure& procedure);
  /// Like "frames 2, 7", or with the file's name where there are several.
  [[nodiscard]] std::string places_of(const Examples& examples, std::uint64_t count, bool with_imsi) const;

 private:
  void add_file(const CaptureResult& capture);
  void close_attempts();
  void check_choice(const Choice& choice);
};

}  // namespace gmm::check
