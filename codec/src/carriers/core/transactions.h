#pragma once

#include "carriers/common/scan.h"

namespace gmm {

/// A number for CoreMessage::transaction that no protocol has had yet.
[[nodiscard]] inline std::uint64_t new_transaction(const Scan& scan) {
  struct Count {
    std::uint64_t transactions = 0;
  };
  return ++scan.state<Count>().transactions;
}

}  // namespace gmm
