#include "analysis/harmless.h"

#include <algorithm>

#include "gmm/message_table.h"
#include "messages/session_message.h"

namespace gmm {
namespace {

std::size_t octet_after(std::uint32_t bit) { return (bit + 7) / 8; }

bool shows_misplaced_octets(const Finding& finding, const Part& part) {
  using enum Rule;
  constexpr Rule of_framing[] = {unknown_element,          element_out_of_sequence, element_repeated,
                                 element_too_long,         unknown_bits_set,        ra_cap_entry_overrun,
                                 ra_cap_unknown_technology};
  const Effect effect = info_of(finding.rule).effect;
  // A code in half an octet is too small to hide anything.
  const bool is_of_value = finding.rule == reserved_value || finding.rule == spare_bits_set;
  return finding.rule != mandatory_element_missing && finding.bits.start >= part.bits.start &&
         finding.bits.start < part.bits.end() &&
         (is_of_value ? part.value_bits.size > 8
                      : effect == Effect::syntax || std::ranges::count(of_framing, finding.rule) != 0);
}

// 10.5.1.4: a length, and then a TMSI or decimal digits.
bool holds_identity(Bytes length_and_value) {
  for (Bytes rest = length_and_value; rest.size() >= 4; rest = rest.subspan(1)) {
    const Bytes digits = rest.subspan(2, std::min<std::size_t>(rest.size() - 2, 6));
    const unsigned type = rest[1] & 7;
    if (rest[0] == 5 && rest[1] == 0xf4) return true;
    if ((rest[0] == 8 || rest[0] == 9) && type >= MobileIdentity::imsi && type <= MobileIdentity::imeisv &&
        digits.size() >= 4 && rest[1] < 0xa0 &&
        std::ranges::all_of(digits, [](std::uint8_t pair) { return pair < 0xa0 && (pair & 0xf) < 10; }))
      return true;
  }
  return false;
}

bool is_well_formed(const Part& part, Bytes octets) {
  if (part.row == nullptr || !part.usable) return false;
  const bool has_length = part.row->format == Format::lv || part.row->format == Format::tlv;
  return !has_length || is_one_of<MobileIdentity>(*part.row->element) ||
         !holds_identity(octets.subspan(part.value_bits.start / 8 - 1, part.value_bits.size / 8 + 1));
}

std::size_t start_of_short_elements(const Message& message, std::size_t end) {
  constexpr std::size_t signature_element = 4;
  for (const Part& part : message.parts) {
    const std::size_t start = part.bits.start / 8;
    if (start >= end || (part.row->place != Place::mandatory && start + signature_element > end))
      return start;
  }
  return end;
}

// The starts of an IETF address (10.5.6.4), of protocol options (10.5.6.3), and of a linked transaction with
// packet filters behind it (9.5.4).
bool holds_private_element(Bytes value) {
  for (Bytes rest = value; rest.size() >= 3; rest = rest.subspan(1)) {
    const bool is_address = rest[1] == 1 && (rest[2] == 0x21 || rest[2] == 0x57 || rest[2] == 0x8d);
    if ((is_address && rest[0] >= 6 && rest[0] <= 22) || (rest[0] == 0x27 && rest[2] == 0x80) ||
        (rest[0] == 1 && rest[2] == 0x36))
      return true;
  }
  return false;
}

// 10.5.6
bool is_well_formed(const SessionPart& part, Bytes value, std::uint8_t type) {
  constexpr std::size_t qos_sizes[] = {3, 11, 12, 14, 16, 18, 20}, address_sizes[] = {2, 6, 18, 22};
  constexpr std::uint8_t modify_request = 0x4a, modify_accept = 0x4b;
  const auto has_spare_bits = [&](unsigned mask) { return !value.empty() && (value[0] & mask) == 0; };
  if (part.is_cut) return false;
  switch (part.element) {
    case SessionElement::nsapi:
    case SessionElement::llc_sapi: return has_spare_bits(0xf0);
    case SessionElement::radio_priority: return has_spare_bits(0xf8);
    case SessionElement::qos:
      return std::ranges::count(qos_sizes, value.size()) != 0 && has_spare_bits(0xc0) &&
             !holds_private_element(value) &&
             (!part.is_optional || type == modify_request || type == modify_accept);
    case SessionElement::address:
      return std::ranges::count(address_sizes, value.size()) != 0 && has_spare_bits(0xf0);
    case SessionElement::apn: return !value.empty() && sound_labels_in(value) == value.size();
    case SessionElement::linked_transaction: return value.size() <= 2;
    case SessionElement::other: return part.is_optional || value.size() == 1;
    default: return value.size() == 1;
  }
}

}  // namespace

bool is_harmless_element(const Element& element) {
  return element.type.max_length <= 1 ||
         is_one_of<PdpContextStatus, UplinkDataStatus, MbmsContextStatus, ReceiveNpduNumbers,
                   MsNetworkCapability, Classmark2, Classmark3, NetworkName, TimeAndZone, LsaIdentity,
                   EmergencyNumbers, MsRadioAccessCapability, PsLcsCapability, DcnId, UeNetworkCapability,
                   RoutingAreaId, LocationAreaId, PlmnList, CnOperator, SupportedCodecs, DrxParameter,
                   ExtendedDrx, NasContainerForPsHo>(element);
}

std::optional<Unsafe> unsafe_part_of(const Decoded<Message>& decoded, Bytes octets) {
  const Findings& findings = decoded.findings;
  Unsafe unsafe{std::min<std::size_t>(2, octets.size())};
  unsafe.end = unsafe.start;
  for (const Rule rule : {Rule::not_gmm, Rule::unknown_message_type, Rule::wrong_direction}) {
    if (findings.has(rule)) return Unsafe{unsafe.start, unsafe.end, rule};
  }
  for (const Part& part : decoded.value.parts) {
    unsafe.end = octet_after(part.bits.end());
    const auto* fault =
        std::ranges::find_if(findings, [&](const Finding& one) { return shows_misplaced_octets(one, part); });
    if (fault == findings.end() && part.row == nullptr && findings.has(Rule::trailing_padding)) return {};
    if (fault != findings.end() || !is_well_formed(part, octets)) {
      if (fault != findings.end()) unsafe.fault = fault->rule;
      // Such a part may be several elements.
      if (fault != findings.end() && part.row == nullptr) unsafe.end = octet_after(fault->bits.end());
      unsafe.shed_end = part.bits.start / 8;
      unsafe.shed_start = start_of_short_elements(decoded.value, unsafe.shed_end);
      return unsafe;
    }
    // Chance does not give these their form.
    if (is_one_of<MobileIdentity, MsRadioAccessCapability>(*part.row->element) && part.value_bits.size >= 40)
      unsafe.start = unsafe.end;
  }
  const bool is_whole = unsafe.end == octets.size() && !decoded.value.cut && findings.dropped() == 0;
  return is_whole ? std::nullopt : std::optional(unsafe);
}

std::optional<Unsafe> unsafe_part_of_session(Bytes octets) {
  SessionParts parts(octets);
  Unsafe unsafe{parts.place(), parts.place()};
  while (const std::optional<SessionPart> part = parts.next()) {
    unsafe.end = part->end;
    if (!is_well_formed(*part, parts.value_of(*part), parts.type().value_or(0))) return unsafe;
    if (part->element == SessionElement::apn) unsafe.start = unsafe.end;
  }
  return parts.lacks_mandatory_part() ? std::optional(unsafe) : std::nullopt;
}

}  // namespace gmm
