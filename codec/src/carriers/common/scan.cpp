#include "carriers/common/scan.h"

#include <list>

#include "messages/session_message.h"

#include <utility>
#include "base/digest.h"

namespace gmm {

std::uint64_t host_of(Bytes address) { return digest(address) | 1; }

Scan::Scan(const Envelope& of, ScanMemory& memory, std::vector<Carried>& results)
    : envelope(of), found(results), memory_(memory) {
  ++memory_.scans;
  memory_.recovered.clear();
}

void Scan::end_waiting() {
  if (waiting != nullptr) std::exchange(waiting, nullptr)(*this);
}

void Scan::start(Sighting::Link link, const Context& vouched) {
  end_waiting();
  const Nodes nodes = ends();
  started = true;
  context = vouched;
  sighting = {.frame = envelope.frame,
              .time = envelope.time.value_or(Time{}),
              .link = link,
              .leg = either_way(nodes.from, nodes.to),
              .has_time = envelope.time.has_value(),
              .stream = either_way(hosts.from, hosts.to)};
  rest = Rest::anything;
  if (link == Sighting::Link::phone_log || link == Sighting::Link::unknown) keep_to_source();
}

void Scan::keep_to_source() {
  sighting.leg += envelope.source;
  sighting.stream += envelope.source;
}

void Scan::name_core_node(Direction direction) {
  const std::uint64_t core = direction == Direction::uplink ? hosts.to : hosts.from;
  sighting.stream = direction != Direction::unknown ? core : 0;
}

void Scan::add(Carried::What what, Bytes octets, const Related& related) {
  if (quoted_in != Quotation::none && what != Carried::What::message && related.phase != Phase::returned)
    return;
  // Another decoder may name a message with no carrier below it.
  if (!started) start(Sighting::Link::unknown, context);
  sighting.direction_certain = context.direction != Direction::unknown;
  sighting.direction = direction();
  sighting.is_damaged = context.checksum_wrong || context.carrier_damaged;
  found.push_back({what, layer, octets, context, sighting, quoted_in});
  found.back().recovered = recovered;
  found.back().related = related;
}

void Scan::add_core(CoreMessage message) {
  if (quoted_in != Quotation::none && message.related.phase != Phase::returned) return;
  start(Sighting::Link::unknown, {});
  add(Carried::What::core, {}, message.related);
  found.back().core = &state_of_frame<std::list<CoreMessage>>().emplace_back(std::move(message));
}

Related related_in(Bytes message) {
  if (is_session_management(message)) return read_session_message(message).related;
  return is_short_message(message) ? Related{Matter::short_message} : Related();
}

void Scan::add_message(Pdu message) {
  if (!holds_gmm(message.octets)) {
    if (const Related related = related_in(message.octets))
      add(Carried::What::related, message.octets, related);
    return;
  }
  add(Carried::What::message, message.octets);
  found.back().context.uncaptured = message.uncaptured;
}

void Scan::add_element(const EmbeddedElement& element, Bytes carrier, ElementCarrier kind) {
  const std::size_t first = element.bits.start / 8;
  if (first > carrier.size() || quoted_in != Quotation::none) return;
  const Pdu value = Pdu{carrier}.part(first, (element.bits.end() + 7) / 8 - first);
  add(Carried::What::element, value.octets);
  Carried& added = found.back();
  const bool is_damaged = element.carrier_damaged || value.uncaptured > uncaptured;
  added.context = {.uncaptured = value.uncaptured, .carrier_damaged = is_damaged};
  added.element = {element.element, {element.bits.start % 8, element.bits.size}, is_damaged};
  added.element_carrier = kind;
}

Recovered& Scan::recover() {
  if (recovered == nullptr) recovered = memory_.recovered.emplace_back(std::make_unique<Recovered>()).get();
  return *recovered;
}

void add_frame(std::vector<std::uint32_t>& frames, const FrameMark& frame) {
  if (frame && *frame != 0 && std::find(frames.begin(), frames.end(), *frame) == frames.end())
    frames.push_back(*frame);
}

void Scan::quote(Quotation holder, void (*read)(Scan&, Pdu), Pdu quoted) {
  if (quoted_in != Quotation::none) return;
  quoted_in = holder;
  read(*this, quoted);
  quoted_in = Quotation::none;
}

}  // namespace gmm
