// The few largest troubles of a run: which cause, from when, and where.
#pragma once

#include <set>

#include "verdict/attempts.h"

namespace gmm::check {

struct CommonFailure {
  enum class Sort : std::uint8_t { failures, losses, loop };

  Sort sort = Sort::failures;
  /// With its explanation.
  std::string reason{};
  std::vector<ProcedureKind> kinds{};
  /// `failures` counts what the sort says. For failures, `attempts` are all of these kinds at its place and
  /// time.
  std::uint64_t failures = 0, attempts = 0, subscribers = 0;
  Time from{}, until{};
  std::optional<Scope> scope{};
  std::string place{};
  std::optional<std::uint16_t> sac{};
  /// They mean nothing in a live run.
  std::set<Member> members{};

  [[nodiscard]] std::string sentence() const;
};

/// Like "losses", as in JSON.
[[nodiscard]] const char* name_of(CommonFailure::Sort sort);

/// The largest first. A cause that is rare and evenly spread is none.
[[nodiscard]] std::vector<CommonFailure> find_troubles(const Attempts& attempts);

/// Joins it to one of the same reason and place. Only the largest are kept.
void add_trouble(std::vector<CommonFailure>& troubles, CommonFailure later);

}  // namespace gmm::check
