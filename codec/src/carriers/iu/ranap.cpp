// RANAP (TS 25.413).
#include "carriers/iu/ranap.h"

#include "carriers/common/handover_command.h"

#include "carriers/common/csn_reader.h"
#include "carriers/common/imsi_digits.h"
#include "carriers/iu/aligned_per.h"
#include "carriers/iu/iu_transports.h"

namespace gmm {
namespace ranap {
namespace {

struct Messages {
  std::optional<Pdu> sent, returned;
  /// Octets behind the message that its element still claims.
  std::size_t excess = 0;
  Bytes bss_container, reset_list, cause, failed_rabs;
  std::optional<std::uint32_t> paged_identity;
};

// 9.2.1.4: a choice of six ranges. Those behind its extension mark have no octet's room.
Code take_cause(CsnReader& bits) {
  constexpr std::pair<unsigned, unsigned> ranges[] = {{1, 6}, {65, 4}, {81, 4}, {97, 4}, {113, 4}};
  const std::uint32_t choice = bits.take(4);
  if (choice >= std::size(ranges)) return {};
  const auto cause = static_cast<std::uint8_t>(ranges[choice].first + bits.take(ranges[choice].second));
  return bits.is_past_end() ? Code() : cause;
}

// 9.1.4. Of several bearers that have failed, the first stands for all.
Related failure_of_rab(Bytes list, Sighting& sighting) {
  Related failure{Matter::rab_assignment, Phase::refusal, CauseList::ranap};
  list = Pdu{list}.from(1).octets;
  take_per_elements(list, 0, [&](std::uint32_t id, Bytes item) {
    if (id != failed_rab) return;
    CsnReader bits(item);
    bits.skip(2);
    sighting.bearer = static_cast<std::uint8_t>(bits.take(8));
    failure.cause = take_cause(bits);
  });
  return failure;
}

Related related_to(const IuSignal& signal, const Messages& messages, Sighting& sighting) {
  constexpr Phase phases[] = {Phase::request, Phase::answer, Phase::refusal, Phase::answer};
  const Phase phase = phases[static_cast<std::size_t>(signal.ranap_outcome)];
  if (signal.is_security_mode()) {
    CsnReader bits(messages.cause);
    return {Matter::security_mode, phase, CauseList::ranap,
            phase == Phase::refusal ? take_cause(bits) : Code()};
  }
  if (signal.ranap_procedure == rab_assignment)
    return messages.failed_rabs.empty() ? Related{Matter::rab_assignment, phase}
                                        : failure_of_rab(messages.failed_rabs, sighting);
  if (signal.is_release_request()) return {Matter::iu_release_request};
  if (signal.ranap_procedure == iu_release)
    return {Matter::iu_release, phase == Phase::request ? Phase::none : phase};
  return {signal.ranap_procedure == paging && signal.names_packet_domain ? Matter::paging
                                                                         : Matter::other_ranap};
}

// The LAI and the IMSI each start with an octet of PER's own.
Messages read(Bytes pdu, IuSignal& signal, Sighting& sighting) {
  Messages messages;
  Bytes location;
  Bytes code;
  signal.ranap_procedure = read_procedure(pdu, [&](std::uint32_t id, Bytes value) {
    if (id == lai) location = value;
    if (id == rac) code = value;
    if (id == cause) messages.cause = value;
    if (id == failed_rabs) messages.failed_rabs = value;
    if (id == sai) sighting.service_area = number_at(value, 6, 2);
    if (id == sapi) signal.has_sapi = true;
    if (id == domain) signal.names_packet_domain = number_at(value, 0, 1) >= 0x80U;
    if (id == connection_id) signal.connection_id = number_at(value, 0, 3);
    if (id == reset_list) messages.reset_list = value;
    if (id == temporary_identity) messages.paged_identity = number_at(value, 1, 4);
    if (id == bss_container) messages.bss_container = take_with_length(value).octets;
    if (id == permanent_identity && !value.empty() && value.size() == 4U + (value[0] >> 4))
      sighting.imsi = imsi_digits(value, 2);
    if (id == nas_pdu) {
      messages.sent = take_with_length(value);
      messages.excess = value.size();
    }
    if (id != redirection_indication) return;
    sighting.redirected = true;
    take_per_elements(value, 0, [&](std::uint32_t inner_id, Bytes inner) {
      if (inner_id == nas_pdu) messages.returned = take_with_length(inner);
    });
  });
  if (!pdu.empty()) signal.ranap_outcome = static_cast<IuSignal::Outcome>(pdu[0] >> 5 & 3);
  signal.has_location = !location.empty();
  if (location.size() >= 6 && !code.empty())
    sighting.area = {location[1], location[2], location[3], location[4], location[5], code[0]};
  return messages;
}

// 9.1.44: a count, and for each connection a list of elements. Each gives a signal of its own.
void add_resets(Scan& scan, Bytes list) {
  if (list.empty()) return;
  Carried signal = scan.found.back();
  for (list = Pdu{list}.from(1).octets; !list.empty();) {
    take_per_elements(list, 0, [&](std::uint32_t id, Bytes item) {
      signal.signal.connection_id = number_at(item, 1, 3);
      if (id == reset_item) scan.found.push_back(signal);
    });
  }
}

}  // namespace
}  // namespace ranap

void scan_ranap(Scan& scan, Pdu pdu) {
  IuSignal& signal = waiting_iu_signal(scan);
  const ranap::Messages messages = ranap::read(pdu.octets, signal, scan.sighting);
  const bool returns_all = signal.ranap_procedure == ranap::reroute_nas_request;
  const bool is_spliced = is_spliced_across_gap(scan);
  const Related related =
      messages.sent || messages.returned ? Related() : ranap::related_to(signal, messages, scan.sighting);
  if (related.matter == Matter::paging) scan.sighting.tlli = messages.paged_identity;
  scan.end_waiting();
  if (scan.quoted_in == Quotation::none) {
    ranap::add_resets(scan, messages.reset_list);
    scan.found.back().related = related;
  }
  scan_bss_container(scan, messages.bss_container);
  constexpr std::size_t header = 3;
  scan.context.carrier_damaged = is_spliced || !is_filled_by_value(pdu.from(header)) ||
                                 messages.excess != 0 ||
                                 (messages.sent && messages.sent->uncaptured > pdu.uncaptured);
  if (messages.sent) scan.add_message(*messages.sent);
  if (messages.returned) {
    scan.context.direction = Direction::uplink;
    scan.sighting.redirected = false;
    const auto add = [](Scan& within, Pdu message) { within.add_message(message); };
    scan.quote(Quotation::redirection, add, *messages.returned);
  }
  if (messages.sent || messages.returned) scan.rest = Scan::Rest::other_carriers;
  // It holds a whole Initial UE Message, which comes as the next layer.
  if (returns_all && !scan.in_icmp_error) scan.quoted_in = Quotation::redirection;
}

}  // namespace gmm
