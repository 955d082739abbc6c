// Hands each layer to its carrier.
#include "gmm/scanner.h"

#include "carriers/ciphering/cipher_setup.h"
#include "carriers/common/handover_command.h"
#include "carriers/common/udp.h"
#include "carriers/core/gsup.h"
#include "carriers/core/gtp.h"
#include "carriers/core/gtpv2.h"
#include "carriers/core/map.h"
#include "carriers/gb/bssgp.h"
#include "carriers/gb/llc.h"
#include "carriers/gb/ns.h"
#include "carriers/iu/iu_transports.h"
#include "carriers/iu/m3ua.h"
#include "carriers/iu/ranap.h"
#include "carriers/iu/sctp.h"
#include "carriers/radio/gsmtap.h"
#include "carriers/radio/lte.h"
#include "carriers/radio/rrc.h"
#include "messages/roles.h"

namespace gmm {
namespace {

bool is_handover_container(const Carried& carried) {
  return carried.element.element == &role::nas_container_for_ps_ho;
}

bool is_in_log(const Scan& scan) { return scan.sighting.link == Sighting::Link::phone_log; }

// Gb may be on any port.
void scan_datagram(Scan& scan, Pdu datagram) {
  const std::optional<Pdu> payload = scan_udp(scan, datagram);
  if (payload) scan_if_gb(scan, *payload);
}

void scan_layer_3(Scan& scan, Pdu message) {
  if (scan.rest != Scan::Rest::anything) return take_as_deciphered(scan, message);
  // LLC and RANAP, which can tunnel GMM over such a channel, have been read by now.
  if (scan.on_circuit_channel) return;
  scan.end_waiting();
  message = without_rrc_padding(scan, message);
  is_in_log(scan) ? scan_logged_message(scan, message) : scan.add_message(message);
}

// text2pcap makes such frames of the lines of a modem's log.
void start_text_log(Scan& scan, const Layer& exported, const Layer& content) {
  if (scan.started || content.kind != LayerKind::layer_3) return;
  scan.start(Sighting::Link::phone_log,
             {.direction = static_cast<Direction>(exported.value % 3), .logged = true});
}

void scan_layer(Scan& scan, const Layer& layer) {
  using Kind = LayerKind;
  const Pdu pdu{layer.octets, layer.uncaptured};
  if (scan.rest == Scan::Rest::nothing && layer.kind != Kind::layer_3) return;
  switch (layer.kind) {
    case Kind::udp: return scan_datagram(scan, pdu);
    case Kind::frame_relay: return scan_frame_relay(scan, pdu);
    case Kind::ns: return scan_ns(scan, pdu);
    case Kind::bssgp:
      // Within RANAP or S1AP it is RAN information management, and the next chunk may well hold GMM.
      if (!sctp_packet_of(scan)) scan_bssgp_on(scan, pdu, 0);
      return;
    case Kind::llc: return is_in_log(scan) ? scan_logged_llc(scan, pdu) : scan_llc(scan, pdu);
    case Kind::gsmtap: return scan_gsmtap(scan, pdu);
    case Kind::ranap: return scan_ranap(scan, pdu);
    case Kind::sctp: return scan_sctp(scan, pdu);
    case Kind::m3ua: return scan_m3ua(scan, pdu);
    case Kind::sccp: return scan_iu_transport(scan, pdu, IuSignal::Transport::sccp);
    case Kind::sua: return scan_iu_transport(scan, pdu, IuSignal::Transport::sua);
    case Kind::rua: return scan_iu_transport(scan, pdu, IuSignal::Transport::rua);
    case Kind::rrc_uplink: return scan_rrc(scan, pdu, Direction::uplink);
    case Kind::rrc_downlink: return scan_rrc(scan, pdu, Direction::downlink);
    case Kind::gtpv2: return scan_gtpv2(scan, pdu);
    case Kind::gtp: return scan_gtp(scan, pdu);
    case Kind::tcp: return scan_tcp(scan, pdu);
    case Kind::gsup: return scan_gsup(scan, pdu);
    case Kind::tcap: return scan_map(scan, pdu);
    case Kind::ps_handover_command: return scan_handover_command(scan, pdu.octets);
    case Kind::exported_pdu:
    case Kind::comment:
    case Kind::message_alone:
    case Kind::element_alone: return;
    case Kind::eps_nas: return scan_eps_nas(scan, pdu);
    case Kind::lte_capability_container: return scan_lte_capability(scan, pdu);
    case Kind::lte_rat_type: return scan_lte_rat_type(scan, layer.value);
    case Kind::lte_target_type: return scan_lte_target_type(scan, layer.value);
    case Kind::lte_target_container: return scan_lte_target(scan, pdu);
    case Kind::layer_3: return scan_layer_3(scan, pdu);
    case Kind::origin_point_code: scan.state_of_frame<PointCodes>().origin = layer.value; return;
    case Kind::destination_point_code: scan.state_of_frame<PointCodes>().destination = layer.value; return;
    case Kind::rrc_security_mode: return scan_rrc_security_mode(scan);
    case Kind::rrc_domain: return scan_rrc_domain(scan, layer.value);
    case Kind::rlcmac_control:
      // GSMTAP and LTE have been read by now.
      if (!scan.started) scan_handover_command(scan, pdu.octets, layer.value);
      return;
    case Kind::icmp_error:
      scan.in_icmp_error = true;
      scan.quoted_in = Quotation::icmp_error;
      return;
    case Kind::user_plane: scan.rest = Scan::Rest::nothing; return;
    case Kind::circuit_channel: scan.on_circuit_channel = true; return;
  }
}

void count_signalling(const Scan& scan) {
  using What = Carried::What;
  Census& census = scan.census();
  unsigned cut_messages = 0;
  for (const Carried& carried : scan.found) {
    if (carried.quoted_in != Quotation::none) continue;
    if (carried.what == What::ciphered) ++census.ciphered;
    if (carried.what != What::message && carried.what != What::other_signalling) continue;
    const bool is_cut = carried.context.uncaptured != 0 && !carried.context.carrier_damaged;
    is_cut ? ++cut_messages : ++census.read;
    census.barely_cut += is_cut && carried.context.uncaptured == 1 ? 1 : 0;
  }
  // A cut message is also the end of a cut carrier.
  census.cut += std::max(cut_messages, scan.has_cut_signalling ? 1U : 0U);
}

}  // namespace

Census& Census::operator+=(const Census& other) {
  for (const auto count :
       {&Census::read, &Census::ciphered, &Census::cut, &Census::barely_cut, &Census::deciphered_frames,
        &Census::gb_starts, &Census::gb_start_acknowledgements, &Census::gb_upkeep})
    this->*count += other.*count;
  return *this;
}

struct Scanner::State {
  ScanMemory memory;
  std::vector<Carried> found;
};

Scanner::Scanner(bool trust_capture) : state_(std::make_unique<State>()) {
  state_->memory.trusts_capture = trust_capture;
}
Scanner::~Scanner() = default;
Scanner::Scanner(Scanner&&) noexcept = default;
Scanner& Scanner::operator=(Scanner&&) noexcept = default;

void Scanner::decipher_with(const Ciphers& ciphers, std::vector<KeyEntry> table) {
  state_->memory.states.of<KeyStore>().set_up(ciphers, std::move(table));
}

void Scanner::keep_about(std::size_t entries) { state_->memory.states.keep_about(entries); }

void Scanner::hide_frames_from(std::uint32_t frame) { state_->memory.marks.hide_from(frame); }

std::span<const Carried> Scanner::scan(const Envelope& envelope, std::span<const Layer> layers) {
  state_->found.clear();
  Scan scan(envelope, state_->memory, state_->found);
  for (; scan.layer < layers.size(); ++scan.layer) {
    const std::size_t found_before = scan.found.size();
    if (scan.layer != 0 && layers[scan.layer - 1].kind == LayerKind::exported_pdu)
      start_text_log(scan, layers[scan.layer - 1], layers[scan.layer]);
    scan.uncaptured = layers[scan.layer].uncaptured;
    scan_layer(scan, layers[scan.layer]);
    for (const Carried& added : std::span(scan.found).subspan(found_before)) {
      if (is_handover_container(added)) learn_from_handover(scan, added);
    }
  }
  scan.layer = 0;
  scan.end_waiting();
  count_signalling(scan);
  return state_->found;
}

const Census& Scanner::census() const { return state_->memory.census; }

const char* name_of(Quotation quotation) {
  constexpr const char* names[] = {"", "icmp_error", "ns_status", "bssgp_status", "redirection"};
  return names[static_cast<std::size_t>(quotation)];
}

const char* name_of(ElementCarrier carrier) {
  constexpr const char* names[] = {"BSSGP", "GTP", "RLC/MAC", "LTE RRC", "EPS NAS", "a named dissector"};
  return names[static_cast<std::size_t>(carrier)];
}

bool holds_gmm(Bytes message) { return !message.empty() && (message[0] & 0xf) == protocol_discriminator; }

}  // namespace gmm
