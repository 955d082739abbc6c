// BSSGP (TS 48.018).
#include "carriers/gb/bssgp.h"

#include "base/tlli.h"
#include "carriers/common/gb_elements.h"
#include "carriers/common/handover_command.h"
#include "carriers/common/imsi_digits.h"
#include "carriers/gb/llc.h"
#include "messages/roles.h"
#include "tracking/ledger/windows.h"

namespace gmm {
namespace bssgp {
namespace {

// 11.3.26
enum Type : std::uint8_t {
  dl_unitdata = 0x00,
  ul_unitdata = 0x01,
  ra_capability = 0x02,
  paging_ps = 0x06,
  paging_cs = 0x07,
  ra_capability_update = 0x08,
  ra_capability_update_ack = 0x09,
  radio_status = 0x0a,
  suspend = 0x0b,
  suspend_ack = 0x0c,
  suspend_nack = 0x0d,
  resume = 0x0e,
  resume_ack = 0x0f,
  resume_nack = 0x10,
  paging_ps_reject = 0x11,
  bvc_block = 0x20,
  bvc_reset = 0x22,
  flush_ll = 0x2a,
  flush_ll_ack = 0x2b,
  llc_discarded = 0x2c,
  status = 0x41,
  create_bss_pfc = 0x51,
  ps_handover_required = 0x59,
  ps_handover_required_ack = 0x5a,
  ps_handover_required_nack = 0x5b,
  ps_handover_request = 0x5c,
  ps_handover_request_ack = 0x5d,
  ps_handover_request_nack = 0x5e,
  perform_location_request = 0x60,
  ps_handover_complete = 0x91,
  ps_handover_cancel = 0x92,
};
// 11.3
enum Iei : std::uint8_t {
  bvci = 0x04,
  cause = 0x07,
  cell_identifier = 0x08,
  drx_parameters = 0x0a,
  imsi = 0x0d,
  llc_pdu = 0x0e,
  radio_access_capability = 0x13,
  pdu_in_error = 0x15,
  pdu_lifetime = 0x16,
  radio_cause = 0x19,
  tlli = 0x1f,
  tmsi = 0x20,
  source_to_target_container = 0x64,
  target_to_source_container = 0x65,
  nas_container_for_ps_ho = 0x66,
  redirection_indication = 0x88,
  coverage_class = 0x98,
};

// Type, TLLI and QoS profile
constexpr std::size_t unitdata_header = 8;

bool is_unitdata(std::uint8_t type) { return type == dl_unitdata || type == ul_unitdata; }

/// A PDU without an LLC frame that concerns one MS.
struct AboutMs {
  Direction direction{};
  Related related{};
};

AboutMs about_ms(std::uint8_t type) {
  constexpr Direction up = Direction::uplink, down = Direction::downlink;
  switch (type) {
    case paging_ps: return {down, {Matter::paging}};
    case paging_ps_reject: return {up, {Matter::paging, Phase::refusal}};
    case radio_status: return {up, {Matter::radio_status, Phase::none, CauseList::radio}};
    case llc_discarded: return {up, {Matter::llc_discarded}};
    case suspend: return {up, {Matter::suspend}};
    case suspend_ack: return {down, {Matter::suspend, Phase::answer}};
    case suspend_nack: return {down, {Matter::suspend, Phase::refusal}};
    case resume: return {up, {Matter::resume}};
    case resume_ack: return {down, {Matter::resume, Phase::answer}};
    case resume_nack: return {down, {Matter::resume, Phase::refusal}};
    case ps_handover_required: return {up, {Matter::ps_handover}};
    case ps_handover_request: return {down, {Matter::ps_handover, Phase::request}};
    case ps_handover_request_ack: return {up, {Matter::ps_handover, Phase::answer}};
    case ps_handover_required_ack: return {down, {Matter::ps_handover, Phase::answer}};
    case ps_handover_request_nack: return {up, {Matter::ps_handover, Phase::refusal}};
    case ps_handover_required_nack: return {down, {Matter::ps_handover, Phase::refusal}};
    case ps_handover_complete: return {up, {Matter::handover_complete}};
    case ps_handover_cancel: return {up, {Matter::handover_cancel}};
    case ra_capability_update:
    case flush_ll_ack: return {up, {Matter::other_bssgp}};
    case paging_cs:
    case ra_capability:
    case ra_capability_update_ack:
    case flush_ll:
    case create_bss_pfc:
    case perform_location_request: return {down, {Matter::other_bssgp}};
    default: return {};
  }
}

/// Clause 10: the element that each type starts with.
bool starts_rightly(std::uint8_t type, const GbElement& first) {
  switch (type) {
    case dl_unitdata: return first.iei == pdu_lifetime && first.length == 2;
    case ul_unitdata: return first.iei == cell_identifier && first.length == 8;
    case bvc_block:
    case bvc_reset: return first.iei == bvci && first.length == 2;
    case paging_ps:
    case paging_ps_reject:
    case paging_cs: return first.iei == imsi && first.length >= 3 && first.length <= 8;
    case status: return first.iei == cause && first.length == 1;
    case radio_status:
      return first.iei == imsi || ((first.iei == tlli || first.iei == tmsi) && first.length == 4);
    default: return about_ms(type).related && first.iei == tlli && first.length == 4;
  }
}

/// The views point into the PDU.
struct BssgpPdu {
  /// Known for the two UNITDATA PDUs.
  Direction direction = Direction::unknown;
  std::optional<std::uint32_t> tlli{}, old_tlli{};
  /// Value parts: a mobile identity, and the RAI of the cell.
  Bytes imsi{}, routing_area{};
  std::optional<std::uint16_t> cell_identity{};
  EmbeddedElements elements{};
};

struct Contents {
  BssgpPdu fields;
  std::optional<Pdu> llc_frame, initial_llc_frame, in_error;
  Bytes handover_commands;
  std::optional<std::uint32_t> tmsi, bvci;
  Code radio_cause;
  bool redirected = false;
  bool extended_coverage = false;
  /// Its lengths disagree, or it does not start as its type must.
  bool is_damaged = false;
};

void note_element(Contents& contents, Pdu pdu, const GbElement& element) {
  BssgpPdu& fields = contents.fields;
  const Pdu value = pdu.part(element.start, element.length);
  const Span bits{static_cast<std::uint32_t>(8 * element.start),
                  static_cast<std::uint32_t>(8 * element.length)};
  switch (element.iei) {
    case radio_access_capability: fields.elements.push_back({&role::ms_radio_access_capability, bits}); break;
    case drx_parameters: fields.elements.push_back({&role::drx_parameter, bits}); break;
    case nas_container_for_ps_ho: fields.elements.push_back({&role::nas_container_for_ps_ho, bits}); break;
    // 10.2.1: a second one is the request that a redirection returns.
    case llc_pdu: (contents.llc_frame ? contents.initial_llc_frame : contents.llc_frame) = value; break;
    case redirection_indication: contents.redirected = true; break;
    case coverage_class: contents.extended_coverage = true; break;
    case pdu_in_error: contents.in_error = value; break;
    case target_to_source_container: contents.handover_commands = value.octets; break;
    case bvci: contents.bvci = number_at(value.octets, 0, 2); break;
    case radio_cause: contents.radio_cause = number_at(value.octets, 0, 1); break;
    case imsi:
      if (value.uncaptured == 0) fields.imsi = value.octets;
      break;
    case cell_identifier:
      if (value.octets.size() < 6 || !fields.routing_area.empty()) break;
      fields.routing_area = value.octets.first(6);
      fields.cell_identity = number_at(value.octets, 6, 2);
      break;
    case tlli:
      if (value.octets.size() == 4)
        (fields.tlli ? fields.old_tlli : fields.tlli) = number_at(value.octets, 0, 4);
      break;
    case tmsi:
      if (value.octets.size() == 4) contents.tmsi = number_at(value.octets, 0, 4);
      break;
    default: break;
  }
}

Contents read(Pdu pdu) {
  Contents contents;
  if (pdu.octets.empty()) return contents;
  std::size_t at = 1;
  if (is_unitdata(pdu.octets[0])) {
    if (pdu.octets.size() < unitdata_header) return contents;
    contents.fields.direction = pdu.octets[0] == ul_unitdata ? Direction::uplink : Direction::downlink;
    contents.fields.tlli = number_at(pdu.octets, 1, 4);
    at = unitdata_header;
  }
  const auto first = gb_element_at(pdu.octets, at);
  std::size_t llc_end = 0;
  contents.is_damaged = !first || !starts_rightly(pdu.octets[0], *first);
  for (auto element = first; element; element = gb_element_at(pdu.octets, at)) {
    contents.is_damaged |= element->end() > pdu.sent();
    if (element->iei == llc_pdu) llc_end = element->end();
    note_element(contents, pdu, *element);
    // The container holds elements in the same format, so the scan just goes on into it.
    at = element->iei == source_to_target_container ? element->start : element->end();
  }
  // Of a PDU that is cut, we can check only that a cut LLC frame comes last, as it does in 10.2.
  const bool is_checkable = pdu.uncaptured == 0 || llc_end > pdu.octets.size();
  contents.is_damaged |= is_checkable && (at != pdu.sent() || (is_unitdata(pdu.octets[0]) && llc_end == 0));
  return contents;
}

void describe_link(const BssgpPdu& pdu, Sighting& sighting) {
  sighting.tlli = pdu.tlli;
  sighting.old_tlli = pdu.old_tlli;
  sighting.cell_identity = pdu.cell_identity;
  if (!pdu.routing_area.empty()) std::copy_n(pdu.routing_area.begin(), 6, sighting.area.emplace().begin());
  // The first half octet is the type of identity.
  if (!pdu.imsi.empty() && (pdu.imsi[0] & 7) == MobileIdentity::imsi)
    sighting.imsi = imsi_digits(pdu.imsi, 1);
}

void add_about_ms(Scan& scan, std::uint8_t type, const Contents& contents) {
  scan_bss_container(scan, contents.handover_commands);
  if (type == bvc_block || type == bvc_reset) {
    scan.sighting.bvci = static_cast<std::uint16_t>(contents.bvci.value_or(0));
    return scan.add(Carried::What::cell_reset);
  }
  AboutMs about = about_ms(type);
  if (!about.related) return;
  if (contents.tmsi && type != paging_cs) scan.sighting.tlli = local_tlli(*contents.tmsi);
  if (type == radio_status) about.related.cause = contents.radio_cause;
  scan.context.direction = about.direction;
  scan.name_core_node(about.direction);
  scan.add_related(about.related);
}

}  // namespace
}  // namespace bssgp

bool is_bssgp(Pdu pdu, Fit fit) {
  if (pdu.octets.empty()) return false;
  const std::uint8_t type = pdu.octets[0];
  auto element = gb_element_at(pdu.octets, bssgp::is_unitdata(type) ? bssgp::unitdata_header : 1);
  if (!element || !bssgp::starts_rightly(type, *element)) return false;
  std::size_t end = 0;
  bool has_llc = false;
  for (; element; element = gb_element_at(pdu.octets, end)) {
    end = element->end();
    has_llc |= element->iei == bssgp::llc_pdu;
  }
  if (bssgp::is_unitdata(type) && !has_llc) return false;
  return fit == Fit::start || (pdu.uncaptured == 0 ? end == pdu.sent() : end <= pdu.sent());
}

bool starts_as_unitdata(Pdu pdu) {
  const auto first = gb_element_at(pdu.octets, bssgp::unitdata_header);
  return first && bssgp::is_unitdata(pdu.octets[0]) && bssgp::starts_rightly(pdu.octets[0], *first);
}

void scan_bssgp_on(Scan& scan, Pdu pdu, std::uint16_t bvci) {
  const bssgp::Contents contents = bssgp::read(pdu);
  scan.start(Sighting::Link::gb, {.direction = contents.fields.direction, .mode = Mode::gb});
  bssgp::describe_link(contents.fields, scan.sighting);
  scan.sighting.bvci = bvci;
  scan.sighting.extended_coverage = contents.extended_coverage;
  scan.name_core_node(contents.fields.direction);
  scan.sighting.redirected = contents.redirected;
  scan.context.carrier_damaged = contents.is_damaged;
  const std::size_t found_before = scan.found.size();
  if (contents.llc_frame) scan_llc(scan, *contents.llc_frame);
  if (scan.quoted_in != Quotation::none && scan.sighting.llc_sequence)
    scan.add_related({Matter::returned_frame, Phase::returned});
  if (scan.found.size() == found_before && scan.quoted_in == Quotation::none && !contents.is_damaged) {
    if (contents.llc_frame && holds_user_data(contents.llc_frame->octets)) {
      scan.add(Carried::What::user_data);
    } else if (contents.fields.direction == Direction::uplink) {
      scan.add(Carried::What::contact);
    }
  }
  if (!contents.llc_frame && pdu.uncaptured != 0 && starts_as_unitdata(pdu)) scan.count_cut_signalling();
  for (EmbeddedElement element : contents.fields.elements) {
    element.carrier_damaged = contents.is_damaged || scan.context.checksum_wrong;
    scan.add_element(element, pdu.octets, ElementCarrier::bssgp);
  }
  if (!contents.llc_frame && !contents.is_damaged && !pdu.octets.empty())
    bssgp::add_about_ms(scan, pdu.octets[0], contents);
  if (contents.initial_llc_frame) {
    scan.context.direction = Direction::uplink;
    scan.sighting.redirected = false;
    scan.quote(Quotation::redirection, scan_llc, *contents.initial_llc_frame);
  }
  if (contents.in_error) {
    const auto scan_quoted = [](Scan& within, Pdu quoted) { scan_bssgp_on(within, quoted, 0); };
    scan.quote(Quotation::bssgp_status, scan_quoted, *contents.in_error);
  }
  scan.rest = Scan::Rest::nothing;
}

}  // namespace gmm
