// As much of a message of session management (9.5) as it takes to follow a PDP context.
#pragma once

#include "gmm/related.h"

namespace gmm {

struct SessionMessage {
  Related related{};
  /// Where its type can go only one way.
  Direction direction = Direction::unknown;
  /// TS 24.007 11.2.3.1.3: its value, and whether the message comes from the side that chose it.
  std::uint8_t transaction = 0;
  bool is_from_originator = false;
  Code nsapi{};
  /// Of a secondary context: the value of the transaction whose address it shares.
  Code linked_transaction{};
  /// The deactivation is for all contexts with this one's address.
  bool tears_down = false;
  /// With dots between its labels, and `?` for an octet that is no printable letter.
  InlineString<100> apn{};
};

[[nodiscard]] constexpr bool is_session_management(Bytes message) {
  return !message.empty() && (message[0] & 0xf) == 10;
}
[[nodiscard]] constexpr bool is_short_message(Bytes message) {
  return !message.empty() && (message[0] & 0xf) == 9;
}

/// Reads as far as the octets go.
[[nodiscard]] SessionMessage read_session_message(Bytes octets);

}  // namespace gmm
