#pragma once

#include "subject.h"

namespace gmm::cli {

/// How two messages, or two values of one element, differ. Empty if their octets are equal.
[[nodiscard]] std::vector<std::string> differences(const Subject& one, const Subject& other);

}  // namespace gmm::cli
