// Takes off the carriers that were pasted around a message.
#pragma once

#include "subject.h"

namespace gmm::cli {

struct Peeled {
  /// Like "BSSGP and LLC". Empty if the octets are no carrier's PDU.
  std::string carriers{};
  /// The messages in it, of GMM or another protocol, with what the carriers vouch for.
  std::vector<Subject> messages{};
  /// Why there is none, or what is odd about it.
  std::string remark{};
  bool is_whole = false;
};

/// What the subject's own context says outranks the carrier.
[[nodiscard]] Peeled peel(const Subject& subject);

}  // namespace gmm::cli
