// The baseline file: decoded fields and findings, one a line. docs/ci.md describes the format.
#pragma once

#include <set>

#include "frame.h"
#include "spool.h"

namespace gmm::check {

/// One entry that differs. A side that lacks it is empty.
struct Difference {
  std::uint64_t frame = 0;
  std::string name{}, expected{}, actual{};
};

[[nodiscard]] std::string baseline_header(const std::vector<std::string>& fields);
[[nodiscard]] std::string baseline_capture(const std::string& name);
[[nodiscard]] std::string baseline_frame(const Snapshot& snapshot);
inline constexpr std::string_view baseline_end = "end\n";

class Baseline {
 public:
  /// Reads and checks all of it. Throws InputError with the line at fault.
  explicit Baseline(cli::ByteSource source);

  [[nodiscard]] bool has(const std::string& capture) const { return offsets_.contains(capture); }
  [[nodiscard]] std::vector<std::string> captures() const;

 private:
  friend class Comparison;

  [[nodiscard]] bool has_each_finding_once() const;

  /// The names of the entries that the release which wrote it could have stored.
  std::set<std::string> known_;
  std::map<std::string, std::size_t> offsets_;
  Spool lines_;
};

/// Compares a capture's frames, in rising order, with those stored for it.
class Comparison {
 public:
  using Sink = std::function<void(const Difference&)>;

  Comparison(const Baseline& baseline, const std::string& capture, Sink sink);

  void compare(const Snapshot& actual);
  /// Reports the stored frames that never came.
  void finish();

 private:
  void read_next();
  void report(const Snapshot& expected, const Snapshot& actual) const;

  const Baseline& baseline_;
  Sink sink_;
  cli::LineReader lines_;
  std::optional<std::string> line_;
  std::optional<Snapshot> expected_;
};

}  // namespace gmm::check
