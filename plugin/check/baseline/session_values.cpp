#include "baseline/session_values.h"

#include "gmm/hex.h"
#include "messages/session_message.h"

namespace gmm::check {
namespace {

std::string labels_of(Bytes apn) {
  std::string name;
  for (std::size_t at = 0; at < sound_labels_in(apn); at += 1 + apn[at])
    name.append(at != 0 ? "." : "").append(reinterpret_cast<const char*>(&apn[at + 1]), apn[at]);
  return name.empty() || name.front() == '#' ? "present" : name;
}

std::string value_of(const SessionPart& part, Bytes whole, Bytes value) {
  if (value.empty()) return "present";
  switch (part.element) {
    case SessionElement::apn: return labels_of(value);
    // 10.5.6.4: the address behind its type comes from a pool.
    case SessionElement::address:
      return value.size() > 2 ? to_hex(value.first(2)) + " and an address" : to_hex(value);
    // Protocol options and packet filters hold challenges, passwords and addresses.
    case SessionElement::other:
      return whole.size() == 1 ? to_hex(whole) : to_hex(whole.first(part.is_optional ? 1 : 0)) + " present";
    default: return to_hex(value);
  }
}

}  // namespace

void add_session_values(StoryStep& step, Bytes octets, OpenedTransactions& opened) {
  const auto add = [&](std::string_view name, std::string value) {
    step.details.push_back({StoryDetail::Sort::element, name, std::move(value)});
  };
  const SessionMessage message = read_session_message(octets);
  SessionParts parts(octets);
  if (const Code type = parts.type(); type && message.related.matter == Matter::other_session_management)
    add(session_type_name, to_hex(std::array{*type}));
  // Its originator may choose any value, but the other side must give that one back (TS 24.007 11.2.3.1.3).
  auto& known =
      message.is_from_originator == (step.direction == Direction::uplink) ? opened.by_ms : opened.by_network;
  if (message.is_from_originator) known.set(message.transaction);
  add(session_transaction_name, message.is_from_originator        ? "its own"
                                : known.test(message.transaction) ? "the other side's"
                                                                  : "unknown");
  while (const std::optional<SessionPart> part = parts.next()) {
    const Bytes whole = octets.subspan(part->start, part->end - part->start);
    add(session_names[static_cast<std::size_t>(part->element)],
        part->is_cut ? "cut" : value_of(*part, whole, parts.value_of(*part)));
    // What follows an APN that is not sound may be anything.
    if (part->element == SessionElement::apn &&
        sound_labels_in(parts.value_of(*part)) != parts.value_of(*part).size())
      break;
  }
}

}  // namespace gmm::check
