// What the MS says it can do, and whether the network keeps to it.
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

struct Capabilities {
  /// The request that had the MS network capability.
  MessageId stated_in = 0;
  /// Of the elements in the last request; 0 where it had none.
  std::uint32_t network_digest = 0;
  std::uint32_t radio_digest = 0;
  /// Bit n stands for GEA/n.
  std::uint8_t ciphers = 0;
  /// Bit n stands for GIA/(n + 4).
  std::uint8_t integrity_algorithms = 0;
  /// Empty while unknown.
  Code handover_to_utran{}, revision_level{};
  /// It may be using EC-GSM-IoT.
  bool extended_coverage = false;
  /// Its request has an element of Release 10 or later.
  bool shows_release_10 = false;
};

void remember_capabilities(Step& step);
void check_cipher(Step& step, std::uint8_t algorithm, Span bits, const char* clause);
void check_integrity_algorithm(Step& step);
void check_replayed_capabilities(Step& step);

}  // namespace gmm
