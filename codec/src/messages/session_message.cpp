#include "messages/session_message.h"

#include <algorithm>

namespace gmm {
namespace {

// 10.4
enum SessionType : std::uint8_t {
  activate_request = 0x41,
  activate_accept,
  activate_reject,
  deactivate_request = 0x46,
  deactivate_accept,
  secondary_request = 0x4d,
  secondary_accept,
  secondary_reject,
};

class SessionReader {
 public:
  explicit SessionReader(Bytes octets) : rest_(octets) {}

  [[nodiscard]] bool is_done() const { return rest_.empty(); }
  Code octet() {
    const Bytes taken = take(1);
    return taken.empty() ? Code() : taken[0];
  }
  Bytes value() { return take(octet().value_or(0)); }

  /// Of optional elements, the value of the one with this identifier (TS 24.007 11.2.4).
  Bytes find(std::uint8_t wanted) {
    while (const Code iei = octet()) {
      if (*iei >= 0x80) continue;
      const std::size_t high = *iei >> 4 == 7 ? octet().value_or(0) : 0;
      const Bytes found = take(high << 8 | octet().value_or(0));
      if (iei == wanted) return found;
    }
    return {};
  }

 private:
  Bytes take(std::size_t size) {
    const Bytes taken = rest_.first(std::min(size, rest_.size()));
    rest_ = rest_.subspan(taken.size());
    return taken;
  }

  Bytes rest_;
};

// 10.5.6.1, TS 23.003 9.1
InlineString<100> apn_in(Bytes value) {
  InlineString<100> name;
  for (SessionReader labels(value); !labels.is_done();) {
    if (!name.empty()) name.push_back('.');
    for (const std::uint8_t letter : labels.value())
      name.push_back(letter > ' ' && letter <= '~' ? static_cast<char>(letter) : '?');
  }
  return name;
}

/// The value 7 says that an octet with the real value follows.
std::uint8_t transaction_in(std::uint8_t first, SessionReader& reader) {
  const auto value = static_cast<std::uint8_t>(first >> 4 & 7);
  return value != 7 ? value : reader.octet().value_or(0) & 0x7f;
}

// 9.5.1, 9.5.4
void read_activation(SessionReader& reader, bool is_secondary, SessionMessage& message) {
  constexpr std::uint8_t apn_iei = 0x28;
  if (const Code nsapi = reader.octet()) message.nsapi = *nsapi & 0xf;
  reader.octet();  // LLC SAPI
  reader.value();  // QoS
  SessionReader address_or_link(reader.value());
  if (!is_secondary) {
    message.apn = apn_in(reader.find(apn_iei));
  } else if (const Code first = address_or_link.octet()) {
    message.linked_transaction = transaction_in(*first, address_or_link);
  }
}

}  // namespace

SessionMessage read_session_message(Bytes octets) {
  SessionReader reader(octets);
  const std::uint8_t first = reader.octet().value_or(0);
  SessionMessage message{.related = {Matter::other_session_management},
                         .transaction = transaction_in(first, reader),
                         .is_from_originator = first < 0x80};
  const auto is = [&](Matter matter, Phase phase, Direction direction) {
    message.related = {matter, phase, CauseList::session_management};
    message.direction = direction;
  };
  switch (const std::uint8_t type = reader.octet().value_or(0)) {
    case activate_request:
    case secondary_request:
      is(Matter::pdp_activation, Phase::request, Direction::uplink);
      read_activation(reader, type == secondary_request, message);
      break;
    case activate_accept:
    case secondary_accept: is(Matter::pdp_activation, Phase::answer, Direction::downlink); break;
    case activate_reject:
    case secondary_reject:
      is(Matter::pdp_activation, Phase::refusal, Direction::downlink);
      message.related.cause = reader.octet();
      break;
    case deactivate_request:
      is(Matter::pdp_deactivation, Phase::request, Direction::unknown);
      message.related.cause = reader.octet();
      message.tears_down = (reader.octet().value_or(0) & 0xf1) == 0x91;
      break;
    case deactivate_accept: is(Matter::pdp_deactivation, Phase::answer, Direction::unknown); break;
    default: break;
  }
  return message;
}

}  // namespace gmm
