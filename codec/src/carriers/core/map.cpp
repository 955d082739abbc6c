// MAP (TS 29.002) in TCAP (Q.773). Only the first operation of a dialogue names the IMSI.
#include "carriers/core/map.h"

#include <utility>

#include "base/digest.h"
#include "carriers/common/imsi_digits.h"
#include "carriers/core/ber.h"
#include "carriers/core/dialogues.h"
#include "carriers/core/transactions.h"
#include "carriers/core/vectors.h"

namespace gmm {
namespace tcap {
namespace {

// Q.773 3.1
enum Tag : std::uint8_t {
  integer = 0x02,
  octet_string = 0x04,
  enumerated = 0x0a,
  sequence = 0x30,
  own_id = 0x48,
  peer_id = 0x49,
  begin = 0x62,
  end = 0x64,
  abort = 0x67,
  components = 0x6c,
  first_of_context = 0x80,
  invoke = 0xa1,
  last_result = 0xa2,
  error = 0xa3,
  reject = 0xa4,
  partial_result = 0xa7
};

// TS 29.002 17.5
constexpr std::uint32_t update_vlr_location = 2;
Matter matter_of(std::uint32_t operation) {
  switch (operation) {
    case update_vlr_location:
    case 23: return Matter::update_location;
    case 3: return Matter::cancel_location;
    case 7: return Matter::subscriber_data;
    case 43: return Matter::check_imei;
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

Bytes member_of(Bytes elements, std::uint8_t tag) {
  while (const auto element = take_ber(elements)) {
    if (element->tag == tag) return element->value;
  }
  return {};
}

// TS 29.002 17.7.1, InsertSubscriberDataArg
void read_subscriber_data(CoreMessage& core, Bytes members) {
  constexpr std::uint8_t msisdn = 0x81, status = 0x83, barring = 0xa8, gprs_data = 0xb0, access_mode = 0x98,
                         bit_string = 0x03, null = 0x05, contexts = 0xa1, apn = 0x94, only_circuit = 1;
  core.msisdn = number_digits(member_of(members, msisdn), 2);
  // allPacketOrientedServicesBarred is bit 15, behind the octet that counts the unused bits.
  const auto barred = number_at(member_of(member_of(members, barring), bit_string), 2, 1);
  const Code mode = small_number_in(members, access_mode);
  if ((barred.value_or(0) & 1) != 0 || mode == only_circuit) {
    core.related.detail = Detail::packet_services_barred;
  } else if (barred || mode || small_number_in(members, status) == 0) {
    core.related.detail = Detail::packet_services_allowed;
  }
  const Bytes data = member_of(members, gprs_data);
  core.replaces_apns = !data.empty() && data[0] == null;
  for (Bytes list = member_of(data, contexts); const auto context = take_ber(list);)
    core.apns.push_back(member_of(context->value, apn));
}

// TS 29.002 17.7.7. Version 2 gives the cause of a refused roaming bare.
Detail diagnostic_of(Code error_code, Bytes rest) {
  constexpr std::uint8_t unknown_subscriber = 1, roaming_not_allowed = 8;
  const Bytes parameter = member_of(rest, sequence);
  const Code code = small_number_in(parameter.empty() ? rest : parameter, enumerated);
  if (error_code == unknown_subscriber)
    return code == 1 ? Detail::no_gprs_subscription : code == 2 ? Detail::number_ported : Detail::none;
  if (error_code != roaming_not_allowed) return Detail::none;
  if (small_number_in(parameter, first_of_context) == 0) return Detail::radio_not_allowed;
  return code == 0 ? Detail::plmn_not_allowed : code == 3 ? Detail::barred_by_operator : Detail::none;
}

// Version 3 has the status of the equipment within a sequence.
bool is_black_listed(Bytes result) {
  const Bytes members = member_of(result, sequence), inner = member_of(members, sequence);
  return small_number_in(inner.empty() ? members : inner, enumerated) == 1;
}

Code invoke_id_in(Bytes& component) {
  const auto id = take_ber(component);
  return id && id->tag == integer ? Code(number_at(id->value, 0, 1)) : Code();
}

void read_invoke(Scan& scan, Bytes component, const DialoguePlace& place, CoreMessage& core) {
  constexpr std::uint8_t requesting_node_type = 0x83, vlr = 0;
  constexpr std::size_t most_invokes = 16;
  Dialogue& dialogue = *place.dialogue;
  Dialogue::Invoke asked{.digest = digest(component), .sender = place.sender, .id = invoke_id_in(component)};
  auto code = take_ber(component);
  if (code && code->tag != integer) code = take_ber(component);  // Behind a linked id
  const std::uint32_t operation = code ? number_at(code->value, 0, 1).value_or(0) : 0;
  const Matter matter = asked.matter = matter_of(operation);
  if (matter == Matter::none) return;
  const auto argument = take_ber(component);
  const Bytes members = argument && argument->is_constructed() ? argument->value : Bytes();
  if (matter == Matter::check_imei && argument) {
    dialogue.imei = imei_digits(members.empty() ? argument->value : member_of(members, octet_string));
    dialogue.sgsn = place.sender;
  } else if (dialogue.imsi.empty()) {
    dialogue.imsi = first_imsi(argument);
    const bool is_of_hlr =
        matter == Matter::cancel_location || matter == Matter::subscriber_data || operation == 8;
    dialogue.sgsn = is_of_hlr ? 1 - place.sender : place.sender;
    dialogue.is_of_circuit_domain =
        operation == update_vlr_location ||
        (matter == Matter::authentication_info && small_number_in(members, requesting_node_type) == vlr);
  }
  core.related = {matter, Phase::request, CauseList::cancellation,
                  matter == Matter::cancel_location ? small_number_in(members, enumerated) : Code()};
  if (matter == Matter::subscriber_data) read_subscriber_data(core, members);
  std::vector<Dialogue::Invoke>& invokes = dialogue.invokes;
  const auto copied = std::ranges::find_if(invokes, [&](const Dialogue::Invoke& earlier) {
    return earlier.is_open && earlier.sender == asked.sender && earlier.digest == asked.digest;
  });
  core.transaction = asked.transaction =
      copied != invokes.end() ? copied->transaction : new_transaction(scan);
  if (copied != invokes.end()) return;
  if (invokes.size() == most_invokes) invokes.erase(invokes.begin());
  invokes.push_back(asked);
}

void read_component(Scan& scan, const BerElement& component, const DialoguePlace& place, CoreMessage& core) {
  Bytes rest = component.value;
  if (component.tag == invoke) return read_invoke(scan, rest, place, core);
  const Code id = invoke_id_in(rest);
  const bool is_result = component.tag == last_result || component.tag == partial_result;
  std::vector<Dialogue::Invoke>& invokes = place.dialogue->invokes;
  const auto asked = std::find_if(invokes.rbegin(), invokes.rend(), [&](const Dialogue::Invoke& earlier) {
    return earlier.sender != place.sender && earlier.id == id;
  });
  Matter answered = Matter::none;
  // Q.773 3.1: a reject names a problem with an invoke, or else with a result of the same id.
  constexpr std::uint8_t invoke_problem = 0x81;
  if (asked != invokes.rend() && (component.tag != reject || small_number_in(rest, invoke_problem))) {
    answered = asked->matter;
    core.transaction = asked->transaction;
    asked->is_open = component.tag == partial_result;
  } else if (Bytes after = rest; const auto result = is_result ? take_ber(after) : std::nullopt) {
    // A result with contents names its operation, so its keys serve even where the invoke was missed.
    answered = matter_of(small_number_in(result->value, integer).value_or(0));
  }
  if (answered == Matter::none) return;
  core.related = {answered, is_result ? Phase::answer : Phase::refusal, CauseList::map,
                  component.tag == error ? small_number_in(rest, integer) : Code()};
  if (component.tag == error) core.related.detail = diagnostic_of(core.related.cause, rest);
  if (is_result && answered == Matter::check_imei && is_black_listed(rest))
    core.related = {.matter = answered, .phase = Phase::refusal, .detail = Detail::black_listed};
  if (!is_result || answered != Matter::authentication_info) return;
  read_vectors(scan, core, rest, 0);
  // A vector may be of a kind that we do not read, but it has a RAND of 16 octets.
  place.dialogue->has_vectors |= rest.size() > 16 || scan.uncaptured != 0;
  if (component.tag == last_result && !place.dialogue->has_vectors) core.related.detail = Detail::no_vectors;
}

void add_message(Scan& scan, const DialoguePlace& place, CoreMessage core, Code return_cause) {
  // TS 23.003 8.1
  constexpr std::uint8_t vlr = 7, msc = 8;
  const Dialogue& dialogue = *place.dialogue;
  if (dialogue.imsi.empty() && dialogue.imei.empty()) return;
  const SccpParty& sgsn = dialogue.ends[dialogue.sgsn].party;
  core.imsi = dialogue.imsi;
  core.imei = dialogue.imei;
  core.sgsn = sgsn.node;
  core.is_from_sgsn = (place.sender == dialogue.sgsn) != return_cause.has_value();
  core.is_of_circuit_domain = dialogue.is_of_circuit_domain || sgsn.subsystem == vlr || sgsn.subsystem == msc;
  if (return_cause) {
    const bool is_request = core.related.phase == Phase::request;
    core.related = {is_request ? core.related.matter : Matter::other_hlr, Phase::returned, CauseList::sccp,
                    return_cause};
    if (!is_request) core.transaction = 0;
  }
  scan.add_core(std::move(core));
}

}  // namespace
}  // namespace tcap

void scan_map(Scan& scan, Pdu message) {
  using namespace tcap;
  const Bytes octets = message.octets;
  const auto whole = take_ber(message.octets);
  if (!whole || scan.quoted_in != Quotation::none) return;
  if (whole->tag == last_result || whole->tag == partial_result) {
    // An exported component has no dialogue around it.
    CoreMessage core;
    return read_component(scan, *whole, {std::make_shared<Dialogue>()}, core);
  }
  if (whole->tag >= invoke) return;
  TcapMessage header{.octets = octets,
                     .parties = sccp_parties_of(scan),
                     .begins = whole->tag == begin,
                     .ends = whole->tag == end || whole->tag == tcap::abort};
  Bytes parts;
  for (Bytes rest = whole->value; const auto element = take_ber(rest);) {
    for (const auto& [tag, member] :
         {std::pair{own_id, &header.own_id}, {peer_id, &header.peer_id}, {components, &parts}}) {
      if (element->tag == tag) *member = element->value;
    }
  }
  const DialoguePlace place = dialogue_of(scan, header);
  const std::size_t found_before = scan.found.size();
  while (const auto component = take_ber(parts)) {
    CoreMessage core{{Matter::other_hlr}};
    read_component(scan, *component, place, core);
    add_message(scan, place, std::move(core), header.parties.return_cause);
  }
  // An abort refuses only what is still open.
  for (Dialogue::Invoke& asked : place.dialogue->invokes) {
    if (whole->tag == tcap::abort && asked.sender != place.sender && std::exchange(asked.is_open, false))
      add_message(scan, place, {.related = {asked.matter, Phase::refusal}, .transaction = asked.transaction},
                  {});
  }
  if (scan.found.size() == found_before)
    add_message(scan, place, {{Matter::other_hlr}}, header.parties.return_cause);
}

}  // namespace gmm
