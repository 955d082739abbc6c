// MAP (TS 29.002) in TCAP (Q.773). Only the first operation of a dialogue names the IMSI.
#include "carriers/core/map.h"

#include "base/aging_map.h"
#include "base/digest.h"
#include "carriers/common/imsi_digits.h"
#include "carriers/core/ber.h"
#include "carriers/core/vectors.h"
#include "carriers/iu/m3ua.h"

namespace gmm {
namespace tcap {
namespace {

// Q.773 3.1
enum Tag : std::uint8_t {
  integer = 0x02,
  octet_string = 0x04,
  enumerated = 0x0a,
  own_id = 0x48,
  peer_id = 0x49,
  begin = 0x62,
  abort = 0x67,
  components = 0x6c,
  first_of_context = 0x80,
  invoke = 0xa1,
  last_result = 0xa2,
  error = 0xa3,
  reject = 0xa4,
  partial_result = 0xa7
};

/// One end of a dialogue.
struct End {
  InlineString<17> imsi{};
  std::uint64_t dialogue = 0;
  /// What this end has last asked.
  Matter asked = Matter::none;
  bool is_sgsn = false;
  bool is_of_circuit_domain = false;
};
using Ends = AgingMap<End, 1 << 16>;

// TS 29.002 17.5
constexpr std::uint32_t update_vlr_location = 2;
Matter matter_of(std::uint32_t operation) {
  switch (operation) {
    case update_vlr_location:
    case 23: return Matter::update_location;
    case 3: return Matter::cancel_location;
    case 7: return Matter::subscriber_data;
    case 56: return Matter::authentication_info;
    case 67: return Matter::purge;
    case 8:                             // deleteSubscriberData
    case 15: return Matter::other_hlr;  // authenticationFailureReport
    default: return Matter::none;
  }
}

// In each of these operations the IMSI comes first, if at all.
InlineString<17> first_imsi(std::optional<BerElement> element) {
  for (int depth = 0; element && element->is_constructed() && depth < 4; ++depth) {
    Bytes inside = element->value;
    element = take_ber(inside);
  }
  return element && (element->tag == octet_string || element->tag == first_of_context)
             ? imsi_digits(element->value, 0)
             : InlineString<17>();
}

Code small_number_in(Bytes elements, std::uint8_t tag) {
  while (const auto element = take_ber(elements)) {
    if (element->tag == tag && element->value.size() == 1) return element->value[0];
  }
  return {};
}

// TS 29.002 17.7.1: each version wraps its lists otherwise, but a vector always starts with the RAND.
void read_vectors(Scan& scan, CoreMessage& core, Bytes elements, int depth) {
  constexpr std::size_t key_size = 16;
  InlineVector<Bytes, 5> parts;
  while (const auto element = take_ber(elements)) {
    if (element->tag == octet_string) parts.push_back(element->value);
    if (element->is_constructed() && depth < 5) read_vectors(scan, core, element->value, depth + 1);
  }
  if (parts.size() < 3 || parts[0].size() != key_size) return;
  if (parts.size() == 3) add_vector(scan, core, {.rand = parts[0], .sres = parts[1], .kc = parts[2]});
  if (parts.size() == 5)
    add_vector(scan, core, {.rand = parts[0], .xres = parts[1], .ck = parts[2], .ik = parts[3]});
}

void read_invoke(Bytes component, End& sender, CoreMessage& core) {
  constexpr std::uint8_t requesting_node_type = 0x83, vlr = 0;
  take_ber(component);  // Its id
  auto code = take_ber(component);
  if (code && code->tag != integer) code = take_ber(component);  // Behind a linked id
  const std::uint32_t operation = code ? number_at(code->value, 0, 1).value_or(0) : 0;
  const Matter matter = sender.asked = matter_of(operation);
  if (matter == Matter::none) return;
  const auto argument = take_ber(component);
  const Bytes members = argument && argument->is_constructed() ? argument->value : Bytes();
  if (sender.imsi.empty()) {
    sender.imsi = first_imsi(argument);
    sender.is_sgsn = matter != Matter::cancel_location && matter != Matter::subscriber_data && operation != 8;
    sender.is_of_circuit_domain =
        operation == update_vlr_location ||
        (matter == Matter::authentication_info && small_number_in(members, requesting_node_type) == vlr);
  }
  core.related = {matter, Phase::request, CauseList::cancellation,
                  matter == Matter::cancel_location ? small_number_in(members, enumerated) : Code()};
}

void read_component(Scan& scan, const BerElement& component, End& sender, Matter answered,
                    CoreMessage& core) {
  Bytes rest = component.value;
  if (component.tag == invoke) return read_invoke(rest, sender, core);
  take_ber(rest);  // The id of its invoke
  const bool is_result = component.tag == last_result || component.tag == partial_result;
  // A result with contents names its operation, so its keys serve even where the invoke was missed.
  if (Bytes after = rest; const auto result = is_result ? take_ber(after) : std::nullopt)
    answered = matter_of(small_number_in(result->value, integer).value_or(0));
  if (answered == Matter::none) return;
  core.related = {answered, is_result ? Phase::answer : Phase::refusal, CauseList::map,
                  component.tag == error ? small_number_in(rest, integer) : Code()};
  if (is_result && answered == Matter::authentication_info) read_vectors(scan, core, rest, 0);
}

}  // namespace
}  // namespace tcap

void scan_map(Scan& scan, Pdu message) {
  using namespace tcap;
  const auto whole = take_ber(message.octets);
  if (!whole || scan.quoted_in != Quotation::none) return;
  if (whole->tag == last_result || whole->tag == partial_result) {
    // An exported component has no dialogue around it.
    End nobody;
    CoreMessage core;
    return read_component(scan, *whole, nobody, Matter::none, core);
  }
  if (whole->tag >= invoke) return;
  // Each node numbers its own dialogues. A transfer point passes them on under other addresses, so the id
  // alone is the last resort.
  const auto& [origin, destination] = scan.state_of_frame<PointCodes>();
  const std::uint64_t from = origin ? *origin : scan.hosts.from,
                      to = destination ? *destination : scan.hosts.to;
  Bytes own, peer, parts;
  for (Bytes rest = whole->value; const auto element = take_ber(rest);) {
    for (const auto& [tag, member] : {std::pair{own_id, &own}, {peer_id, &peer}, {components, &parts}}) {
      if (element->tag == tag) *member = element->value;
    }
  }
  auto& ends = scan.state<Ends>();
  const End* known = peer.empty() ? nullptr : ends.find(mix(digest(peer), to));
  if (known == nullptr && !peer.empty()) known = ends.find(digest(peer));
  const End receiver = known != nullptr ? *known : End{.dialogue = mix(digest(own), from)};
  const End* earlier = own.empty() || whole->tag == begin ? nullptr : ends.find(mix(digest(own), from));
  End sender{receiver.imsi, receiver.dialogue, earlier != nullptr ? earlier->asked : Matter::none,
             !receiver.is_sgsn, receiver.is_of_circuit_domain};
  const auto add = [&](CoreMessage core) {
    if (sender.imsi.empty()) return;
    core.imsi = sender.imsi;
    core.is_from_sgsn = sender.is_sgsn;
    core.is_of_circuit_domain = sender.is_of_circuit_domain;
    core.transaction = mix(sender.dialogue, static_cast<std::uint64_t>(core.related.matter));
    scan.add_core(std::move(core));
  };
  const bool is_aborted = whole->tag == tcap::abort && receiver.asked != Matter::none;
  if (parts.empty()) add({is_aborted ? Related{receiver.asked, Phase::refusal} : Related{Matter::other_hlr}});
  while (const auto component = take_ber(parts)) {
    CoreMessage core{{Matter::other_hlr}};
    read_component(scan, *component, sender, receiver.asked, core);
    add(std::move(core));
  }
  if (own.empty()) return;
  ends[mix(digest(own), from)] = sender;
  ends[digest(own)] = sender;
}

}  // namespace gmm
