#include "gmm/carriers.h"

#include "carriers/imsi_digits.h"
#include "layout/reader.h"
#include "messages/roles.h"

namespace gmm {
namespace {

// TS 48.018 11.3
enum BssgpType : std::uint8_t { dl_unitdata = 0x00, ul_unitdata = 0x01 };
enum BssgpIei : std::uint8_t {
  cell_identifier = 0x08,
  drx_parameters = 0x0a,
  imsi = 0x0d,
  llc_pdu = 0x0e,
  radio_access_capability = 0x13,
  tlli = 0x1f,
  source_to_target_container = 0x64,
  nas_container_for_ps_ho = 0x66,
};

std::uint32_t read_32(Bytes octets) { return BitCursor(octets.data(), {0, 32}).peek(0, 32); }

void note_llc_frame(BssgpPdu& pdu, Bytes frame, std::size_t length) {
  const bool is_ui_on_sapi_1 = frame.size() >= 3 && (frame[0] & 0x8f) == 1 && (frame[1] & 0xe0) == 0xc0;
  if (!is_ui_on_sapi_1) return;
  pdu.llc_sequence = (frame[1] & 7) << 6 | frame[2] >> 2;
  pdu.ciphered_signalling = (frame[2] & 2) != 0;
  constexpr std::size_t header = 3;
  constexpr std::size_t check_sequence = 3;
  if (pdu.ciphered_signalling || length <= header + check_sequence) return;
  pdu.message = frame.first(std::min(frame.size(), length - check_sequence)).subspan(header);
  pdu.missing_octets = length - header - check_sequence - pdu.message.size();
}

void scan_elements(BssgpPdu& pdu, Bytes octets, std::size_t at) {
  while (at + 2 <= octets.size()) {
    const std::uint8_t iei = octets[at];
    const bool short_length = (octets[at + 1] & 0x80) != 0;
    if (!short_length && at + 3 > octets.size()) return;
    const std::size_t length = short_length ? octets[at + 1] & 0x7fU : octets[at + 1] << 8U | octets[at + 2];
    at += short_length ? 2 : 3;
    // The container holds elements in the same format, so the scan just goes on into it.
    if (iei == source_to_target_container) continue;
    const Bytes value = octets.subspan(at, std::min(length, octets.size() - at));
    const Span bits{static_cast<std::uint32_t>(8 * at), static_cast<std::uint32_t>(8 * length)};
    const bool whole = value.size() == length;
    at += length;
    if (iei == radio_access_capability) pdu.elements.push_back({&role::ms_radio_access_capability, bits});
    if (iei == drx_parameters) pdu.elements.push_back({&role::drx_parameter, bits});
    if (iei == nas_container_for_ps_ho) pdu.elements.push_back({&role::nas_container_for_ps_ho, bits});
    if (iei == nas_container_for_ps_ho) pdu.handover_container = value;
    if (iei == llc_pdu) note_llc_frame(pdu, value, length);
    if (iei == imsi && whole) pdu.imsi = value;
    if (iei == cell_identifier && value.size() >= 6 && pdu.routing_area.empty())
      pdu.routing_area = value.first(6);
    if (iei == tlli && value.size() == 4) (pdu.tlli ? pdu.old_tlli : pdu.tlli) = read_32(value);
  }
}

}  // namespace

BssgpPdu scan_bssgp(Bytes pdu) {
  constexpr std::size_t unitdata_header = 8;  // Type, TLLI and QoS profile
  BssgpPdu result;
  if (pdu.empty()) return result;
  if (pdu[0] != dl_unitdata && pdu[0] != ul_unitdata) {
    scan_elements(result, pdu, 1);
  } else if (pdu.size() >= unitdata_header) {
    result.direction = pdu[0] == ul_unitdata ? Direction::uplink : Direction::downlink;
    result.tlli = read_32(pdu.subspan(1));
    scan_elements(result, pdu, unitdata_header);
  }
  return result;
}

void describe_link(const BssgpPdu& pdu, Sighting& sighting) {
  sighting.tlli = pdu.tlli;
  sighting.old_tlli = pdu.old_tlli;
  sighting.llc_sequence = pdu.llc_sequence;
  if (!pdu.routing_area.empty()) std::copy_n(pdu.routing_area.begin(), 6, sighting.area.emplace().begin());
  // The first half octet is the type of identity.
  if (!pdu.imsi.empty() && (pdu.imsi[0] & 7) == MobileIdentity::imsi)
    sighting.imsi = imsi_digits(pdu.imsi, 1);
}

EmbeddedElements elements_at(Anchor anchor, Bytes octets, std::uint32_t bit) {
  EmbeddedElements found;
  const auto after_length = [&](const Element& element, std::uint32_t width) {
    if (bit + width > 8 * octets.size()) return;
    const std::uint32_t length = BitCursor(octets.data(), {bit, width}).peek(bit, width);
    if (length != 0) found.push_back({&element, {bit + width, 8 * length}});
  };
  switch (anchor) {
    case Anchor::gtp_network_capability_length:
      if (bit >= 16) found.push_back({&role::drx_parameter, {bit - 16, 16}});
      after_length(role::ms_network_capability, 8);
      break;
    case Anchor::gtpv2_network_capability_length: after_length(role::ms_network_capability, 8); break;
    case Anchor::gtpv2_drx_parameter: found.push_back({&role::drx_parameter, {bit, 16}}); break;
    case Anchor::rlcmac_nas_container_length: after_length(role::nas_container_for_ps_ho, 7); break;
  }
  return found;
}

void decode_embedded(const EmbeddedElement& embedded, Bytes carrier, Findings& findings, Observer* observer) {
  const auto size = static_cast<std::uint32_t>(8 * carrier.size());
  const std::uint32_t start = std::min(embedded.bits.start, size);
  const Span bits{start, std::min(embedded.bits.size, size - start) / 8 * 8};
  Frame frame{
      .element = embedded.element, .whole = bits, .value = bits, .cut = bits.size < embedded.bits.size};
  // Whether the capture or the carrier's sender cut it, the fault is not one of GMM.
  if (frame.cut)
    frame.fault =
        Finding{.rule = Rule::cut_by_capture, .bits = bits, .seen = (embedded.bits.size - bits.size) / 8};
  Reader reader(carrier, {}, findings, observer);
  with_empty_value(*frame.element, [&](void* value) { reader.read(frame, value); });
}

bool is_gmm(std::uint8_t first_octet) { return (first_octet & 0xf) == protocol_discriminator; }

}  // namespace gmm
