// One arrow of a ladder, in the words that the text and the page share.
#pragma once

#include "verdict/capture_check.h"

namespace gmm::check {

struct Rung {
  struct Remark {
    /// "failure", or the kind of a finding.
    std::string style, text;
  };

  std::string label{};
  /// Between the SGSN and the rest of the core network.
  bool is_in_core = false;
  /// Uplink is towards the SGSN.
  Direction direction{};
  std::vector<Remark> remarks{};
};

[[nodiscard]] bool is_on_ladder(const CaptureResult& capture, std::size_t entry);
[[nodiscard]] Rung rung_of(const CaptureResult& capture, std::size_t entry);

}  // namespace gmm::check
