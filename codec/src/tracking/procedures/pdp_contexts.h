// The exchange of PDP context status: each side drops what the other calls inactive (4.7.5.1.3, 4.7.13.3).
#pragma once

#include "tracking/ledger/ledger.h"

namespace gmm {

/// Bit n stands for NSAPI n.
struct PdpContexts {
  /// Those that the network is known to hold.
  std::uint16_t active = 0;
  /// Those that the last request listed.
  std::optional<std::uint16_t> requested{};

  void note_request(const Message& request) {
    const auto* status = request.usable(request.pdp_context_status);
    requested = status != nullptr ? std::optional(status->mask()) : std::nullopt;
  }

  void synchronise(const Message& accept, bool answers_request, MessageRecord& shown_on) {
    const bool ms_told = answers_request && requested;
    const auto* of_network = accept.usable(accept.pdp_context_status);
    if (!ms_told && of_network == nullptr) return;
    const unsigned held = active | (ms_told ? *requested : 0);
    active = (ms_told ? *requested : 0xffff) & (of_network != nullptr ? of_network->mask() : 0xffff);
    shown_on.deactivated_nsapis = static_cast<std::uint16_t>(held & ~unsigned{active});
  }
};

}  // namespace gmm
