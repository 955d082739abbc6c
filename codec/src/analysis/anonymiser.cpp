#include "gmm/anonymiser.h"

#include <algorithm>
#include <cstring>

#include "gmm/hex.h"
#include "gmm/message_table.h"
#include "messages/session_message.h"

namespace gmm {
namespace {

constexpr std::size_t tac_size = 8, imei_size = 14;

std::string with_zeros(std::uint64_t number, std::size_t size) {
  const std::string digits = std::string(size, '0') + std::to_string(number);
  return digits.substr(digits.size() - size);
}

template <class... Values>
bool is_one_of(const Element& element) {
  return ((std::string_view(element.type.label) == Values::element_type.label) || ...);
}

}  // namespace

std::uint64_t Anonymiser::number_of(Sort sort, std::string_view value) {
  auto& known = numbers_[sort];
  return known.try_emplace(std::string(value), known.size() + 1).first->second;
}

// ITU-T E.212 keeps MCC 999 for private use.
std::string Anonymiser::imsi(std::string_view digits) {
  std::string other = with_zeros(number_of(Sort::imsi, digits), digits.size());
  if (other.size() > 10) other.replace(0, 5, "99999");
  return other;
}

std::string Anonymiser::imei(std::string_view digits) {
  std::string other(digits);
  if (other.size() <= tac_size) return other;
  const std::size_t size = std::min(other.size(), imei_size) - tac_size;
  other.replace(tac_size, size,
                with_zeros(900'000 + number_of(Sort::imei, digits.substr(0, imei_size)), size));
  // A check digit tells something of the serial number.
  if (other.size() == imei_size + 1 && other.back() != '0') other.back() = '1';
  return other;
}

// The five top bits say what kind of identity it is (TS 23.003 2.6). A TLLI and its P-TMSI share the others.
std::uint32_t Anonymiser::temporary(std::uint32_t identity) {
  constexpr std::uint32_t own_bits = 0x07ffffff, made_up = 0x02000000;
  if ((identity & own_bits) == own_bits) return identity;
  return (identity & ~own_bits) |
         ((made_up + number_of(Sort::temporary, std::to_string(identity & own_bits))) & own_bits);
}

void Anonymiser::replace(Value value) {
  // All ones mean that there is no value.
  if (std::ranges::all_of(value, [](std::uint8_t octet) { return octet == 0xff; })) return;
  std::uint64_t number = number_of(Sort::other, to_hex(value));
  for (auto octet = value.rbegin(); octet != value.rend(); ++octet, number >>= 8)
    *octet = static_cast<std::uint8_t>(number);
}

// 10.5.1.4
void Anonymiser::replace_identity(Value value) {
  if (value.empty()) return;
  const unsigned type = value[0] & 7;
  if (type == MobileIdentity::tmsi && value.size() == 5) {
    std::uint32_t other = temporary(std::uint32_t{value[1]} << 24 | std::uint32_t{value[2]} << 16 |
                                    std::uint32_t{value[3]} << 8 | value[4]);
    for (std::size_t i = 4; i > 0; --i, other >>= 8) value[i] = static_cast<std::uint8_t>(other);
    return;
  }
  if (type == MobileIdentity::none || type >= MobileIdentity::tmsi) return replace(value.subspan(1));
  const auto shift_of = [](std::size_t digit) { return digit % 2 == 0 ? 4 : 0; };
  std::string digits;
  for (std::size_t i = 0; i + 1 < 2 * value.size(); ++i)
    digits += hex_digits[value[(i + 1) / 2] >> shift_of(i) & 0xf];
  if (digits.ends_with('f')) digits.pop_back();
  const std::string other = type == MobileIdentity::imsi ? imsi(digits) : imei(digits);
  for (std::size_t i = 0; i < digits.size(); ++i) {
    // What is no digit stays, since a finding is about it.
    if (digits[i] <= '9')
      value[(i + 1) / 2] ^= static_cast<std::uint8_t>((digits[i] ^ other[i]) << shift_of(i));
  }
}

// 10.5.6.4: two octets of type, then an IPv4 address, an IPv6 address or both.
void Anonymiser::replace_address(Value value) {
  if (value.size() <= 2) return;
  const Value address = value.subspan(2);
  const std::size_t first = address.size() == 20 ? 4 : address.size();
  for (const Value one : {address.first(first), address.subspan(first)}) {
    if (std::ranges::all_of(one, [](std::uint8_t octet) { return octet == 0; })) continue;
    replace(one);
    // Private ranges
    one[0] = one.size() == 4 ? 10 : 0xfd;
  }
}

// What the decoder cannot name may hold anything, so it is set to 0.
void Anonymiser::rewrite_gmm(Value octets, const Context& context) {
  const std::vector<std::uint8_t> sent(octets.begin(), octets.end());
  const auto decoded = decode_message(sent, context);
  std::size_t end = std::min<std::size_t>(2, octets.size());
  for (const Part& part : decoded.value.parts) {
    const auto octet_at = [&](std::size_t bit) { return std::min((bit + 7) / 8, octets.size()); };
    end = std::max(end, octet_at(part.bits.end()));
    const std::size_t start = octet_at(part.row != nullptr ? part.value_bits.start : part.bits.start + 16);
    const Value value = octets.subspan(
        start,
        std::max(start, octet_at(part.row != nullptr ? part.value_bits.end() : part.bits.end())) - start);
    if (part.row == nullptr || is_one_of<NriContainer>(*part.row->element) ||
        (part.row->element->type.max_length != 0 && value.size() > part.row->element->type.max_length)) {
      std::ranges::fill(value, 0);
    } else if (const Element& element = *part.row->element; is_one_of<MobileIdentity>(element)) {
      replace_identity(value);
    } else if (!is_harmless(element)) {
      replace(value);
    }
  }
  std::ranges::fill(octets.subspan(end), 0);
}

// Protocol options hold addresses and passwords, and packet filters addresses. So only what is known to be
// harmless stays of the optional part.
std::size_t Anonymiser::rewrite_session(Value octets) {
  const std::vector<std::uint8_t> sent(octets.begin(), octets.end());
  SessionParts parts(sent);
  std::size_t kept = parts.place();
  for (std::optional<SessionPart> part; (part = parts.next()) && !part->is_cut;) {
    const std::size_t size = part->end - part->start;
    if (part->element == SessionElement::address)
      replace_address(octets.subspan(part->value_start, part->end - part->value_start));
    if (part->is_optional && part->element == SessionElement::other && size > 1) continue;
    std::memmove(&octets[kept], &octets[part->start], size);
    kept += size;
  }
  return kept;
}

bool Anonymiser::is_harmless(const Element& element) {
  return !is_one_of<MobileIdentity, NriContainer, PtmsiSignature, Rand, Autn, Auts, AuthenticationResponse,
                    AuthenticationResponseExtension, MessageAuthenticationCode>(element);
}

bool Anonymiser::is_harmless(const CatalogueEntry& field) {
  constexpr std::string_view identities[] = {"gmm.subscriber.imsi", "gmm.subscriber.imei",
                                             "gmm.related.imsi"};
  const bool is_code = field.type == FieldType::number && !field.meanings.empty();
  return field.type != FieldType::octets && std::ranges::count(identities, field.name) == 0 &&
         (is_code ||
          std::ranges::all_of(field.elements, [](auto* element) { return is_harmless(*element); }));
}

std::string Anonymiser::placeholder_for(std::string_view value) {
  return "(value " + std::to_string(number_of(Sort::other, value)) + ')';
}

SubscriberName Anonymiser::rewritten(const SubscriberName& name) {
  return {name.imsi.empty() ? "" : imsi(name.imsi), imei(name.imei)};
}

void Anonymiser::rewrite(Results& results) {
  for (std::optional<SubscriberName>& name : results.subscribers) {
    if (name) name = rewritten(*name);
  }
  for (Entry& entry : results.entries) {
    if (entry.kept == 0) continue;
    const Value octets = std::span(results.octets).subspan(entry.kept - 1, entry.size);
    if (entry.what == Entry::What::message) rewrite_gmm(octets, entry.context());
    if (entry.what == Entry::What::related) entry.size = static_cast<std::uint16_t>(rewrite_session(octets));
  }
  for (Carriage& carriage : results.carriages) {
    carriage.imsi.clear();
    for (auto* tlli : {&carriage.tlli, &carriage.old_tlli}) {
      if (*tlli) *tlli = temporary(**tlli);
    }
  }
  for (Finding& finding : results.findings) rewrite(finding);
}

void Anonymiser::rewrite(Finding& finding) {
  const NamedValues& names = info_of(finding.rule).names;
  if (names.seen_is_identity) finding.seen = temporary(finding.seen);
  if (names.wanted_is_identity) finding.wanted = temporary(finding.wanted);
}

}  // namespace gmm
