// What a report says first. A network can conform and still give no service, so these are two statements.
#pragma once

#include "verdict/summary.h"

namespace gmm::check {

struct Statement {
  enum class Tone : std::uint8_t { good, bad, unsure };

  Tone tone{};
  std::string headline{}, details{};
};

[[nodiscard]] Statement conformance_of(const Summary& summary);
[[nodiscard]] Statement service_of(const Summary& summary);
/// Like "1 registration, 8 contexts". Empty if there are none.
[[nodiscard]] std::string list_of_losses(const Summary& summary);
/// Like "From 2024-01-01 00:00:00 to 2024-01-01 23:59:58 UTC". Empty without time stamps.
[[nodiscard]] std::string span_of(const Summary& summary);
[[nodiscard]] std::string line_of_unmeasured_times(const Totals& totals);

}  // namespace gmm::check
