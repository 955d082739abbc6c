// For each rule within one message: octets that break it, and a near miss.
#pragma once

#include "gmm/finding.h"
#include "support/files.h"

namespace gmm::test {

/// The columns are rule, clause, context, octets that fire, and the near miss.
[[nodiscard]] Table rule_cases();
/// The context is a list of words. "cut" and "long" make the fault themselves; the near miss goes without
/// them.
[[nodiscard]] std::vector<Finding> findings_of(const std::string& words, const std::string& hex, bool faulty);

}  // namespace gmm::test
