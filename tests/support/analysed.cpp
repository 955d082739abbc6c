#include "support/analysed.h"

namespace gmm::test {
namespace {

constexpr Socket radio_socket{cli::radio_address, 2157}, core_socket{cli::core_address, 2157},
    hlr_socket{9, 4222};

}  // namespace

Analysed& Analysed::frame(const std::vector<Layer>& layers, Socket from, Socket to) {
  const Packet hosts = Packet().u32(from.host).u32(to.host);
  analysis_.add_frame({.time = time_ += 100ms,
                       .from = {Bytes(hosts).first(4), from.port},
                       .to = {Bytes(hosts).last(4), to.port},
                       .source = source},
                      layers, listener_ != nullptr ? *listener_ : results_);
  return *this;
}

Analysed& Analysed::wait(Time time) {
  time_ += time - 100ms;
  return frame({}, {}, {});
}

Analysed& Analysed::ns(Direction direction, Bytes pdu) {
  const bool is_up = direction == uplink;
  return frame({{LayerKind::ns, pdu}}, is_up ? radio_socket : core_socket,
               is_up ? core_socket : radio_socket);
}

Analysed& Analysed::gb(Direction direction, std::uint32_t tlli, Bytes message, cli::GbLink link) {
  link.tlli = tlli;
  link.sequence = llc_numbers.next(direction, tlli, message);
  return ns(direction, cli::ns_unitdata(direction, link, message));
}

Analysed& Analysed::play(const Events& events) {
  for (const Event& event : events) {
    time_ += event.delay - 100ms;
    if (event.restarts_llc) llc_numbers.restart(event.tlli);
    if (event.is_lost) {
      static_cast<void>(llc_numbers.next(event.direction, event.tlli, event.octets));
    } else {
      gb(event.direction, event.tlli, event.octets,
         {.routing_area = octets_of(area(event.lac)), .bvci = static_cast<std::uint16_t>(1 + event.lac)});
    }
  }
  return *this;
}

Analysed& Analysed::iu(Direction direction, Signal signal, Bytes ranap, const IuConnection& connection) {
  constexpr std::size_t ip_header = 20;
  const Packet sctp = association_.packet(direction, {iu_chunk(connection, direction, signal, ranap)});
  const Packet sccp = sccp_message(connection, direction, signal, ranap);
  std::vector<Layer> layers = {{LayerKind::sctp, Bytes(sctp).subspan(ip_header)}, {LayerKind::sccp, sccp}};
  if (!ranap.empty()) layers.push_back({LayerKind::ranap, ranap});
  const bool is_up = direction == uplink;
  return frame(layers, is_up ? radio_socket : core_socket, is_up ? core_socket : radio_socket);
}

Analysed& Analysed::connect(Bytes message, const IuConnection& connection) {
  return iu(uplink, Signal::request, ranap_initial_message(octets_of(area()), message), connection)
      .iu(downlink, Signal::confirm, {}, connection);
}

Analysed& Analysed::gsup(Direction direction, Bytes message) {
  const bool is_up = direction == uplink;
  return frame({{LayerKind::gsup, message}}, is_up ? hlr_socket : core_socket,
               is_up ? core_socket : hlr_socket);
}

const Results& Analysed::results() {
  analysis_.finish(listener_ != nullptr ? *listener_ : results_);
  return results_;
}

Words Analysed::outcomes(ProcedureKind kind) {
  Words found;
  for (const Procedure& procedure : results().procedures) {
    if (procedure.kind != kind) continue;
    found.emplace_back(name_of(procedure.outcome));
    if (procedure.explained_in != 0)
      (found.back() += " in " + std::to_string(procedure.explained_in) + ": ") += procedure.explanation;
  }
  return found;
}

Words Analysed::findings(Kind kind) {
  Words found;
  for (const EntryFinding& finding : results().findings) {
    if (finding.kind() == kind)
      found.push_back(std::to_string(results_.entries[finding.entry].frame) + ' ' + finding.name());
  }
  return found;
}

std::string Analysed::owners() {
  std::string digits;
  for (const Entry& entry : results().entries) {
    const std::string& imsi = results_.subscriber(entry.subscriber).imsi;
    digits += imsi.empty() ? '-' : imsi.back();
  }
  return digits;
}

}  // namespace gmm::test
