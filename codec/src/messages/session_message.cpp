#include "messages/session_message.h"

#include <algorithm>
#include <utility>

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
  session_status = 0x55,
};

struct SessionLayout {
  std::uint8_t type;
  std::size_t count;
  SessionElement mandatory[4];
};

// 9.5
constexpr auto session_layouts = [] {
  using enum SessionElement;
  return std::to_array<SessionLayout>({
      {activate_request, 4, {nsapi, llc_sapi, qos, address}},
      {activate_accept, 3, {llc_sapi, qos, radio_priority}},
      {activate_reject, 1, {cause}},
      {0x44, 1, {address}},  // Request PDP context activation
      {0x45, 1, {cause}},    // Its reject
      {deactivate_request, 1, {cause}},
      {0x48, 3, {radio_priority, llc_sapi, qos}},  // Modify PDP context request, to the MS
      {0x4c, 1, {cause}},                          // Modify PDP context reject
      {secondary_request, 4, {nsapi, llc_sapi, qos, linked_transaction}},
      {secondary_accept, 3, {llc_sapi, qos, radio_priority}},
      {secondary_reject, 1, {cause}},
      {session_status, 1, {cause}},
      {0x5b, 2, {qos, linked_transaction}},  // Request secondary PDP context activation
      {0x5c, 1, {cause}},                    // Its reject
      {0x5d, 1, {other}},                    // Notification
  });
}();

SessionElement optional_session_element(std::uint8_t iei) {
  using enum SessionElement;
  switch (iei >= 0x80 ? iei & 0xf0 : iei) {
    case 0x28: return apn;
    case 0x2b: return address;
    case 0x30: return qos;
    case 0x32: return llc_sapi;
    case 0x34: return packet_flow;
    case 0x37: return back_off_timer;
    case 0x39: return cause;
    case 0x90: return tear_down;
    default: return other;
  }
}

// TS 24.007 11.2.3.1.3: the value 7 says that an octet with the real value follows.
bool has_extended_transaction(Bytes octets) { return !octets.empty() && (octets[0] & 0x70) == 0x70; }

std::uint8_t transaction_in(Bytes octets) {
  if (has_extended_transaction(octets)) return octets.size() > 1 ? octets[1] & 0x7f : 0;
  return octets.empty() ? 0 : octets[0] >> 4 & 7;
}

void read_session_elements(SessionParts& parts, SessionMessage& message) {
  bool has_apn = false;
  while (const std::optional<SessionPart> part = parts.next()) {
    const Bytes value = parts.value_of(*part);
    if (value.empty()) continue;
    switch (part->element) {
      case SessionElement::nsapi: message.nsapi = value[0] & 0xf; break;
      case SessionElement::linked_transaction:
        message.linked_transaction = transaction_in(value);
        message.linked_is_of_sender = value[0] < 0x80;
        break;
      case SessionElement::tear_down: message.tears_down |= (value[0] & 1) != 0; break;
      case SessionElement::cause:
        if (!part->is_optional) message.related.cause = value[0];
        break;
      case SessionElement::apn:
        if (parts.type() == activate_request && !std::exchange(has_apn, true)) message.apn = apn_in(value);
        break;
      default: break;
    }
  }
}

}  // namespace

// 10.5.6.1, TS 23.003 9.1
std::size_t sound_labels_in(Bytes apn) {
  std::size_t at = 0;
  while (at < apn.size() && apn[at] != 0 && apn[at] < apn.size() - at &&
         std::ranges::all_of(apn.subspan(at + 1, apn[at]),
                             [](std::uint8_t letter) { return letter > ' ' && letter <= '~'; }))
    at += 1 + apn[at];
  return at;
}

// A wrong length makes the next element part of the APN, and that may hold a password.
InlineString<100> apn_in(Bytes value) {
  InlineString<100> name;
  const std::size_t sound = sound_labels_in(value);
  for (std::size_t at = 0; at < value.size() && at <= sound; at += 1 + value[at]) {
    if (at != 0) name.push_back('.');
    if (at == sound) name.push_back('?');
    for (const std::uint8_t letter : at < sound ? value.subspan(at + 1, value[at]) : Bytes())
      name.push_back(static_cast<char>(letter));
  }
  return name;
}

SessionParts::SessionParts(Bytes message) : message_(message) {
  const std::size_t header = has_extended_transaction(message) ? 3 : 2;
  place_ = std::min(header, message.size());
  if (message.size() < header) return;
  type_ = message[header - 1];
  const auto* layout = std::ranges::find(session_layouts, *type_, &SessionLayout::type);
  if (layout != session_layouts.end()) mandatory_ = {layout->mandatory, layout->count};
}

SessionPart SessionParts::take(SessionElement element, std::size_t identifier_size, std::size_t length_size,
                               std::size_t value_size) {
  const std::size_t start = place_, value_start = start + identifier_size + length_size;
  for (std::size_t at = start + identifier_size; at < std::min(value_start, message_.size()); ++at)
    value_size = value_size << 8 | message_[at];
  place_ = std::min(value_start + value_size, message_.size());
  return {
      element, mandatory_.empty(), place_ < value_start + value_size, start, std::min(value_start, place_),
      place_};
}

std::optional<SessionPart> SessionParts::next() {
  using enum SessionElement;
  if (place_ == message_.size()) return {};
  if (!mandatory_.empty()) {
    const SessionElement element = mandatory_.front();
    const bool is_one_octet =
        element == nsapi || element == llc_sapi || element == radio_priority || element == cause;
    const SessionPart part = is_one_octet ? take(element, 0, 0, 1) : take(element, 0, 1, 0);
    mandatory_ = mandatory_.subspan(1);
    return part;
  }
  // TS 24.007 11.2.4
  const std::uint8_t iei = message_[place_];
  const SessionElement element = optional_session_element(iei);
  if (iei >= 0x80) return take(element, 0, 0, 1);
  return element == llc_sapi ? take(element, 1, 0, 1) : take(element, 1, iei >> 4 == 7 ? 2 : 1, 0);
}

SessionMessage read_session_message(Bytes octets) {
  SessionParts parts(octets);
  SessionMessage message{.related = {Matter::other_session_management},
                         .transaction = transaction_in(octets),
                         .is_from_originator = octets.empty() || octets[0] < 0x80};
  const auto is = [&](Matter matter, Phase phase, Direction direction) {
    message.related = {matter, phase, CauseList::session_management};
    message.direction = direction;
  };
  switch (parts.type().value_or(0)) {
    case activate_request:
    case secondary_request: is(Matter::pdp_activation, Phase::request, Direction::uplink); break;
    case activate_accept:
    case secondary_accept: is(Matter::pdp_activation, Phase::answer, Direction::downlink); break;
    case activate_reject:
    case secondary_reject: is(Matter::pdp_activation, Phase::refusal, Direction::downlink); break;
    case deactivate_request: is(Matter::pdp_deactivation, Phase::request, Direction::unknown); break;
    case deactivate_accept: is(Matter::pdp_deactivation, Phase::answer, Direction::unknown); break;
    case session_status: is(Matter::session_status, Phase::none, Direction::unknown); break;
    default: return message;
  }
  read_session_elements(parts, message);
  return message;
}

}  // namespace gmm
