// Authentication and ciphering (4.7.7).
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

struct Authentication {
  struct Request {
    /// A digest; 0 without a challenge.
    std::uint64_t rand = 0;
    Exchange exchange{};
    /// Its synch failure, or 0.
    MessageId out_of_step_in = 0;
    /// What it asks, without the reference number, which a retransmission may change.
    std::uint32_t digest = 0;
    /// Bit n stands for reference number n.
    std::uint16_t references = 0;
    std::uint8_t last_reference = 0;
    std::uint8_t cipher = 0;
    Code key_number{};
    bool has_challenge = false;
    bool is_gsm_challenge = false;
    bool has_mac = false;
    bool asks_for_imeisv = false;

    [[nodiscard]] bool has_reference(std::uint8_t number) const { return (references >> number & 1) != 0; }
  };

  Request current{};
  /// Its answer may cross the next request.
  Request earlier{};

  void on_message(Step& step);
  void on_turn(Step& step, Turn turn) const;
};

}  // namespace gmm
