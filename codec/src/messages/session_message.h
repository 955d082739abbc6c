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
  bool linked_is_of_sender = true;
  /// The deactivation is for all contexts with this one's address.
  bool tears_down = false;
  /// With dots between its labels. From the first label that is not sound, the rest is one `?`.
  InlineString<100> apn{};
};

[[nodiscard]] constexpr bool is_session_management(Bytes message) {
  return !message.empty() && (message[0] & 0xf) == 10;
}
[[nodiscard]] constexpr bool is_short_message(Bytes message) {
  return !message.empty() && (message[0] & 0xf) == 9;
}

enum class SessionElement : std::uint8_t {
  other,
  nsapi,
  llc_sapi,
  qos,
  radio_priority,
  address,
  linked_transaction,
  apn,
  cause,
  packet_flow,
  back_off_timer,
  tear_down,
};

/// One element of a message. Its places count octets.
struct SessionPart {
  SessionElement element{};
  bool is_optional = false;
  /// The message ends within it.
  bool is_cut = false;
  std::size_t start = 0, value_start = 0, end = 0;
};

/// Walks the elements of a message in their order.
class SessionParts {
 public:
  explicit SessionParts(Bytes message);

  /// Empty if the message ends before it.
  [[nodiscard]] Code type() const { return type_; }
  /// Where the next element starts.
  [[nodiscard]] std::size_t place() const { return place_; }
  [[nodiscard]] bool lacks_mandatory_part() const { return !mandatory_.empty(); }
  std::optional<SessionPart> next();
  [[nodiscard]] Bytes value_of(const SessionPart& part) const {
    return message_.subspan(part.value_start, part.end - part.value_start);
  }

 private:
  SessionPart take(SessionElement element, std::size_t identifier_size, std::size_t length_size,
                   std::size_t value_size);

  Bytes message_;
  Code type_;
  std::span<const SessionElement> mandatory_;
  std::size_t place_ = 0;
};

/// How many octets of an APN are whole labels of printable letters.
[[nodiscard]] std::size_t sound_labels_in(Bytes apn);

/// As SessionMessage::apn has it.
[[nodiscard]] InlineString<100> apn_in(Bytes value);
/// Reads as far as the octets go.
[[nodiscard]] SessionMessage read_session_message(Bytes octets);

}  // namespace gmm
