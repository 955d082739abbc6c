// Who sends a connectionless message of SCCP or SUA to whom.
#pragma once

#include "carriers/common/scan.h"

namespace gmm {

struct SccpParty {
  CoreNode node{};
  /// 0 if it is not named.
  std::uint8_t subsystem = 0;

  [[nodiscard]] bool may_be(const SccpParty& other) const {
    return node.may_be(other.node) &&
           (subsystem == 0 || other.subsystem == 0 || subsystem == other.subsystem);
  }
};

struct SccpParties {
  SccpParty calling{}, called{};
  /// Set where the network sends a message back. The two parties are then those of that message.
  Code return_cause{};
};

/// The last message of SCCP or SUA in this frame.
struct LastSccp {
  Bytes message{};
  IuSignal::Transport transport{};
};

/// Where the message names no party, the point codes or the IP addresses stand in.
[[nodiscard]] SccpParties sccp_parties_of(const Scan& scan);

}  // namespace gmm
