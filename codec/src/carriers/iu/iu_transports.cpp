// SCCP and its kin SUA and RUA, as far as they tell connections apart.
#include "carriers/iu/iu_transports.h"

#include <utility>

#include "base/aging_map.h"
#include "carriers/iu/aligned_per.h"
#include "carriers/iu/m3ua.h"
#include "carriers/iu/sccp_parties.h"
#include "carriers/iu/sctp.h"
#include "carriers/iu/sigtran.h"

namespace gmm {
namespace {

// Q.713 4: the references follow the type, the destination's first. Only a request has no destination.
void read_sccp(Bytes message, IuSignal& signal) {
  constexpr std::uint32_t data_form_1 = 6, data_form_2 = 7, inactivity_test = 16;
  signal.type = number_at(message, 0, 1);
  if (signal.type == 1U) {
    signal.source_reference = number_at(message, 1, 3);
  } else if (signal.type <= data_form_2 || signal.type == inactivity_test) {
    signal.destination_reference = number_at(message, 1, 3);
    if (signal.type != 3U && signal.type < data_form_1) signal.source_reference = number_at(message, 4, 3);
  }
}

// RFC 3868 3.1
void read_sua(Bytes message, IuSignal& signal) {
  constexpr std::uint32_t connection_oriented = 8, source_tag = 0x0104, destination_tag = 0x0105;
  if (number_at(message, 2, 1) != connection_oriented) return;
  signal.type = number_at(message, 3, 1);
  take_sigtran_parameters(message, [&](std::uint32_t tag, std::size_t value) {
    if (tag == source_tag) signal.source_reference = number_at(message, value, 4);
    if (tag == destination_tag) signal.destination_reference = number_at(message, value, 4);
  });
}

// TS 25.468 9.3.6
void read_rua(Bytes pdu, IuSignal& signal) {
  constexpr std::uint32_t context_id = 3, domain_id = 7;
  signal.type = read_procedure(pdu, [&](std::uint32_t id, Bytes value) {
    if (id == context_id) signal.context = number_at(value, 0, 3);
    if (id == domain_id) signal.domain = number_at(value, 0, 1);
  });
}

struct Segments {
  /// By receiver and reference: the losses of the association at the first segment of an unfinished message.
  AgingMap<std::optional<std::uint16_t>, 4096> losses_at_start;
  bool last_is_spliced = false;
};

// Q.713 3.7, 3.9: the M bit of a data form says that more segments follow.
void follow_segments(Scan& scan, Bytes sccp, const IuSignal& signal) {
  constexpr std::uint32_t data_form_1 = 6, data_form_2 = 7;
  if (!scan.sighting.losses || (signal.type != data_form_1 && signal.type != data_form_2)) return;
  auto& segments = scan.state<Segments>();
  const bool has_more = (number_at(sccp, signal.type == data_form_1 ? 4 : 5, 1).value_or(0) & 1) != 0;
  const std::uint64_t key = mix(mix(scan.sighting.leg, signal.to), signal.destination_reference.value_or(0));
  const std::uint16_t losses = scan.sighting.losses->this_way;
  if (has_more) {
    auto& at_start = segments.losses_at_start[key];
    at_start = at_start.value_or(losses);
  } else if (auto* at_start = segments.losses_at_start.find(key)) {
    segments.last_is_spliced = std::exchange(*at_start, std::nullopt).value_or(losses) != losses;
  }
}

void finish_iu_signal(Scan& scan) {
  const IuSignal signal = scan.state<IuSignal>();
  if (scan.quoted_in != Quotation::none) return;
  scan.context = scan.state<IuRoles>().observe(signal);
  scan.name_core_node(scan.context.direction);
  scan.add(Carried::What::iu_signal);
  scan.found.back().signal = signal;
}

void start_iu_signal(Scan& scan, const IuSignal& header) {
  scan.start(Sighting::Link::iu, {.mode = Mode::iu});
  IuSignal& signal = scan.state<IuSignal>() = header;
  scan.waiting = finish_iu_signal;
  scan.state<Segments>().last_is_spliced = false;
  Nodes nodes = scan.ends();
  scan.sighting.losses.reset();
  if (const auto& packet = sctp_packet_of(scan)) {
    const Associations::Sighted sighted = scan.state<Associations>().hear(*packet, header);
    nodes = sighted.nodes;
    scan.sighting.losses = sighted.losses;
    scan.sighting.leg = either_way(nodes.from, nodes.to);
  }
  // Point codes name the two ends, on whichever side of a transfer point the message is seen.
  const auto& [origin, destination] = scan.state_of_frame<PointCodes>();
  const bool has_point_codes = origin && destination && origin != destination;
  signal.from = has_point_codes ? *origin : nodes.from;
  signal.to = has_point_codes ? *destination : nodes.to;
}

IuSignal read_iu_header(IuSignal::Transport transport, Bytes header) {
  IuSignal signal{.transport = transport};
  if (transport == IuSignal::Transport::sccp) read_sccp(header, signal);
  if (transport == IuSignal::Transport::sua) read_sua(header, signal);
  if (transport == IuSignal::Transport::rua) read_rua(header, signal);
  return signal;
}

}  // namespace

IuSignal& waiting_iu_signal(Scan& scan) {
  if (scan.waiting != finish_iu_signal) {
    start_iu_signal(scan, {});
    scan.keep_to_source();
  }
  return scan.state<IuSignal>();
}

void scan_iu_transport(Scan& scan, Pdu pdu, IuSignal::Transport transport) {
  scan.end_waiting();
  if (!scan.in_icmp_error) scan.quoted_in = Quotation::none;
  scan.state_of_frame<LastSccp>() = {pdu.octets, transport};
  start_iu_signal(scan, read_iu_header(transport, pdu.octets));
  if (transport == IuSignal::Transport::sccp) follow_segments(scan, pdu.octets, scan.state<IuSignal>());
}

bool is_spliced_across_gap(const Scan& scan) { return scan.state<Segments>().last_is_spliced; }

}  // namespace gmm
