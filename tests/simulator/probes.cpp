#include "simulator/probes.h"

#include "support/carriers.h"

namespace gmm::test::simulator {
namespace {

// From the ranges kept for tests (RFC 2544).
constexpr std::uint32_t radio_nodes = 0xc6120000, core_nodes = 0xc6120100, logging_hosts = 0xc6130000;
constexpr std::size_t m3ua_before_sccp = 24;

std::uint32_t radio_node(Cell cell) {
  return radio_nodes + 16 * static_cast<std::uint32_t>(cell.radio) + cell.lac;
}
std::uint32_t core_node(Cell cell) { return core_nodes + (cell.has_second_sgsn() ? 2 : 1); }

Frame between_nodes(Frame::Carrier carrier, Direction direction, Cell cell, Bytes payload, Truth truth) {
  const bool up = direction == uplink;
  return {.carrier = carrier,
          .from = up ? radio_node(cell) : core_node(cell),
          .to = up ? core_node(cell) : radio_node(cell),
          .payload = {payload.begin(), payload.end()},
          .truth = truth};
}

}  // namespace

Probes::Probes(World& world)
    : world_(world),
      skew_(world.between(-400ms, 400ms)),
      lag_(world.between(1ms, world.chance(0.5) ? 20ms : 3s)) {}

void Probes::record(Frame frame, Direction direction, Cell cell) {
  const bool is_ideal = world_.options.test_bench;
  frame.time =
      world_.now() + (direction == uplink
                          ? world_.options.uplink_skew.value_or(!is_ideal && cell.lac == 3 ? skew_ : 0ms)
                          : 0ms);
  if (!world_.mishap(world_.options.probe_loss)) world_.capture.frames.push_back(frame);
  if (is_ideal || cell.lac != 2 || !cell.is_gb() || world_.mishap(world_.options.probe_loss)) return;
  frame.time += lag_;
  world_.capture.frames.push_back(std::move(frame));
}

void Probes::on_gb(Direction direction, const Pdu& pdu) {
  if (pdu.kind == Pdu::Kind::paging) {
    const Packet paging =
        ns_paging(pdu.truth.phone, *pdu.identity.ptmsi, static_cast<std::uint16_t>(10 + pdu.cell.lac));
    return record(between_nodes(Frame::Carrier::gb, direction, pdu.cell, paging, pdu.truth), direction,
                  pdu.cell);
  }
  cli::GbLink link{.tlli = pdu.tlli,
                   .routing_area = octets_of(area(pdu.cell.lac)),
                   .bvci = static_cast<std::uint16_t>(10 + pdu.cell.lac),
                   .sequence = pdu.number,
                   .sapi = static_cast<std::uint8_t>(pdu.kind == Pdu::Kind::user_data ? 3 : 1),
                   .ciphered = pdu.is_ciphered};
  if (pdu.names_imsi) {
    const OctetString response = identity_response(imsi(pdu.truth.phone));
    link.elements = cli::bssgp_element(0x0d, Bytes(response).subspan(3)).octets();
  }
  link.elements.insert(link.elements.begin(), pdu.bssgp_elements.begin(), pdu.bssgp_elements.end());
  OctetString frame =
      (pdu.kind == Pdu::Kind::llc_reset ? with_fcs("41fb30") : cli::llc(direction, link, pdu.octets))
          .octets();
  if (pdu.is_ciphered) std::generate(frame.begin() + 3, frame.end(), [&] { return world_.below(256); });
  record(between_nodes(Frame::Carrier::gb, direction, pdu.cell, ns_around(direction, frame, link), pdu.truth),
         direction, pdu.cell);
}

void Probes::report_lost(const Pdu& pdu) {
  const Packet status =
      cli::ns_radio_status({.tlli = pdu.tlli, .bvci = static_cast<std::uint16_t>(10 + pdu.cell.lac)});
  record(between_nodes(Frame::Carrier::gb, uplink, pdu.cell, status, {.phone = pdu.truth.phone}), uplink,
         pdu.cell);
}

void Probes::on_iu(Direction direction, Cell cell, const IuConnection& connection, Signal signal, Bytes ranap,
                   Truth truth) {
  const bool is_rua = connection.transport == Transport::rua;
  if (!cell.is_probed || (is_rua && signal == Signal::confirm)) return;
  Frame frame = between_nodes(is_rua ? Frame::Carrier::rua : Frame::Carrier::sccp, direction, cell,
                              iu_chunk(connection, direction, signal, ranap).payload, truth);
  if (!is_rua) {
    // The point codes, which follow the header and the tag of M3UA
    const Packet codes = Packet().u32(frame.from & 0x1ff).u32(frame.to & 0x1ff);
    std::copy(codes.octets().begin(), codes.octets().end(), frame.payload.begin() + m3ua_before_sccp - 12);
  }
  frame.ranap.assign(ranap.begin(), ranap.end());
  frame.tsn = ++last_tsns_[{frame.from, frame.to}];
  record(std::move(frame), direction, cell);
}

// A log is stamped by several threads, and may hold a message again with stale memory behind it.
void Probes::in_log(Direction direction, const Pdu& pdu) {
  if (pdu.kind != Pdu::Kind::gmm || world_.mishap(world_.options.probe_loss)) return;
  const std::uint32_t host = logging_hosts + pdu.truth.phone;
  Packet logged = gsmtap_pdu(cli::GsmtapType::layer_3, direction, pdu.octets);
  const Clock time = world_.now() + (world_.mishap(0.1) ? world_.between(-400ms, 400ms) : 0ms);
  world_.capture.frames.push_back({.time = time,
                                   .carrier = Frame::Carrier::log,
                                   .from = host,
                                   .to = host,
                                   .payload = logged.octets(),
                                   .truth = pdu.truth});
  if (!world_.mishap(0.2)) return;
  world_.capture.frames.push_back(world_.capture.frames.back());
  Frame& again = world_.capture.frames.back();
  again.time += world_.between(-5ms, 5ms);
  // Memory that happens to read as an element of the message cannot be told from one, so this never does.
  again.payload.push_back(static_cast<std::uint8_t>(world_.below(16)));
  for (std::uint32_t octets = 8 + world_.below(16); octets > 0; --octets)
    again.payload.push_back(static_cast<std::uint8_t>(world_.below(256)));
}

std::uint32_t Probes::take_reference() {
  if (free_references_.size() < 200) return ++references_;
  const std::uint32_t reference = free_references_.front();
  free_references_.pop_front();
  return reference;
}

IuConnection Probes::open_connection(Cell cell) {
  return {cell.radio == Cell::Radio::femtocell ? Transport::rua : Transport::m3ua, take_reference(),
          take_reference()};
}

void Probes::close_connection(const IuConnection& connection) {
  free_references_.insert(free_references_.end(), {connection.radio_reference, connection.core_reference});
}

Packet sctp_packet(const Frame& frame) {
  const bool is_rua = frame.carrier == Frame::Carrier::rua;
  const std::uint16_t port = is_rua ? 29169 : 2905;
  Packet packet;
  packet.u16(port).u16(port).u32(frame.from << 16 | (frame.to & 0xffff)).u32(0);
  packet.u16(3).u16(16 + frame.payload.size()).u32(frame.tsn).u32(0).u32(is_rua ? 19 : 3).add(frame.payload);
  while (packet.octets().size() % 4 != 0) packet.u8(0);
  return packet;
}

std::string as_pcap(const Capture& capture) {
  std::string file = cli::pcap_header();
  for (const Frame& frame : capture.frames) {
    const bool is_udp = frame.carrier == Frame::Carrier::gb || frame.carrier == Frame::Carrier::log;
    file += cli::pcap_record(
        frame.time, is_udp ? datagram(frame.from, frame.to, frame.carrier == Frame::Carrier::gb ? 2157 : 4729,
                                      frame.payload)
                           : cli::ipv4(frame.from, frame.to, 132, sctp_packet(frame)));
  }
  return file;
}

}  // namespace gmm::test::simulator
