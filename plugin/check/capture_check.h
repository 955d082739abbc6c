// The verdict on one capture.
#pragma once

#include <atomic>

#include "report.h"
#include "tshark.h"

namespace gmm::check {

struct Policy {
  TsharkOptions tshark{};
  std::set<std::string> failing_kinds{};
  std::set<std::string> ignored_rules{};
  bool allow_empty = false;
  /// Null unless the captures are compared with one.
  const Baseline* baseline = nullptr;
};

struct Capture {
  std::string path;
  /// Its name in a baseline.
  std::string key;
};

/// Writes the capture's part of a new baseline to `record`, if given. Counts frames into `progress`.
[[nodiscard]] CaptureResult check_capture(const Policy& policy, const Capture& capture, Listener& listener,
                                          Spool* record, std::atomic<std::uint64_t>& progress);

}  // namespace gmm::check
