#pragma once

#include "baseline/baseline.h"
#include "baseline/difference.h"

namespace gmm::check {

/// Compares a capture's frames, in rising order, with those in a baseline of format 1.
class FieldComparison {
 public:
  FieldComparison(const Baseline& baseline, const std::string& capture, const Ignored& ignored,
                  DifferenceSink sink)
      : baseline_(baseline), ignored_(ignored), sink_(std::move(sink)), source_(baseline.lines_of(capture)) {}

  void compare(std::uint64_t frame, std::string_view lines);
  /// For a frame that concerns a subscriber but no procedure.
  void note_background(std::uint32_t frame);
  /// Reports the stored frames that never came.
  void finish() { report_frames_before(UINT64_MAX); }

 private:
  /// Reads on until `rest_` has so many octets. Returns false if the stored lines end before.
  bool read_ahead(std::size_t size);
  [[nodiscard]] std::optional<std::uint64_t> next_frame();
  /// The result lasts until the next call of either.
  std::string_view take_frame(std::string_view likely_lines);
  void report_frames_before(std::uint64_t frame);
  void report(std::uint64_t frame, std::string_view expected_lines, std::string_view actual_lines) const;
  [[nodiscard]] bool is_ignored(std::string_view name) const;

  const Baseline& baseline_;
  const Ignored& ignored_;
  DifferenceSink sink_;
  cli::ByteSource source_;
  /// By frame.
  std::vector<bool> has_background_;
  std::string buffer_;
  /// Into `buffer_`.
  std::string_view rest_;
};

}  // namespace gmm::check
