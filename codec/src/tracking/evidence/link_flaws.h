#pragma once

#include <unordered_map>
#include "tracking/ledger/ledger.h"

namespace gmm {

/// What one link has shown about the way it is captured. It counts for that link alone.
struct LinkFlaws {
  /// The longest that a copy has come after its first sighting; empty while there was no copy.
  std::optional<Time> lag{};
  bool loses_frames = false;
  /// A copy came late, or an answer before its request.
  bool has_several_clocks = false;
  /// It is a log, and yet has more than one phone.
  bool has_several_phones = false;
};

/// By Sighting::leg.
using Links = std::unordered_map<std::uint64_t, LinkFlaws>;

}  // namespace gmm
