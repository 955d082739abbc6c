#pragma once

#include "base/tlli.h"
#include "tracking/ledger/area.h"

namespace gmm {

struct TemporaryIdentity {
  Area rai = 0;
  std::optional<std::uint32_t> ptmsi{}, signature{};
};

/// What a request says about its sender.
struct Claim {
  TemporaryIdentity identity{};
  /// The P-TMSI from an SGSN, where `identity` is mapped from one of E-UTRAN.
  TemporaryIdentity native{};
  MessageType type{};
  bool mapped = false;
  bool by_imsi = false;
  bool by_imei = false;

  /// 4.7.5.1.3: a mapped identity replaces nothing, and the native one may come beside it.
  [[nodiscard]] const TemporaryIdentity& own() const { return mapped ? native : identity; }
  /// Service and detach requests name no old RAI, and need not name the signature.
  [[nodiscard]] bool registers() const {
    return type == MessageType::attach_request || type == MessageType::update_request;
  }
};

/// Empty for a message that starts no procedure of the MS.
[[nodiscard]] std::optional<Claim> claim_of(const Message& message, std::optional<std::uint32_t> tlli);

}  // namespace gmm
