#include "gmm/anonymiser.h"

#include <algorithm>
#include <cstring>

#include "analysis/harmless.h"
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

// Zeros are no routing area that a network may give.
void blank(std::span<std::uint8_t> value, const Element* element) {
  constexpr std::uint8_t private_area[] = {0x99, 0xf9, 0x99, 0, 1, 0};
  std::ranges::fill(value, 0);
  if (element != nullptr && is_one_of<RoutingAreaId, LocationAreaId, CnOperator>(*element))
    std::copy_n(private_area, std::min(value.size(), std::size(private_area)), value.begin());
}

bool has_new_charge(const Findings& before, const Findings& after) {
  return std::ranges::any_of(after, [&](const Finding& finding) {
    return finding.kind() <= Kind::security && std::ranges::none_of(before, [&](const Finding& old) {
             return old.rule == finding.rule && old.kind() == finding.kind();
           });
  });
}

}  // namespace

std::uint64_t Anonymiser::number_of(Sort sort, std::string_view value) {
  Numbers& numbers = numbers_[sort];
  const auto [place, is_new] = numbers.known.try_emplace(std::string(value));
  return is_new ? place->second = ++numbers.last : place->second;
}

// ITU-T E.212 keeps MCC 999 for private use.
std::string Anonymiser::imsi(std::string_view digits) {
  std::string other = with_zeros(number_of(Sort::imsi, digits), digits.size());
  if (other.size() > 10) other.replace(0, 5, "99999");
  return other;
}

// ITU-T E.164 keeps the country code 999 in reserve.
std::string Anonymiser::msisdn(std::string_view digits) {
  return "999" + with_zeros(number_of(Sort::msisdn, digits), 8);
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
    // What is no digit stays none, since a finding is about it.
    const int digit = digits[i] <= '9' ? other[i] - '0' : 0xf;
    std::uint8_t& octet = value[(i + 1) / 2];
    octet = static_cast<std::uint8_t>((octet & 0xf0 >> shift_of(i)) | (digit & 0xf) << shift_of(i));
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

// What follows a fault is left out as if the capture had cut it off, since any filler would be a fault too.
std::optional<Anonymiser::Blanked> Anonymiser::rewrite_gmm(Entry& entry, Value octets) {
  const std::vector<std::uint8_t> sent(octets.begin(), octets.end());
  const auto decoded = decode_message(sent, entry.context());
  const std::optional<Unsafe> unsafe = unsafe_part_of(decoded, sent);
  const std::size_t end = unsafe ? unsafe->end : octets.size();
  std::size_t first_change = end;
  for (const Part& part : decoded.value.parts) {
    const auto octet_at = [&](std::size_t bit) { return std::min((bit + 7) / 8, end); };
    const std::size_t start = octet_at(part.row != nullptr ? part.value_bits.start : part.bits.start + 16);
    const Value value = octets.subspan(start, std::max(start, octet_at(part.bits.end())) - start);
    const Element* element = part.row != nullptr ? part.row->element : nullptr;
    if (value.empty() || (element == nullptr && !unsafe)) continue;
    if (element != nullptr && is_one_of<MobileIdentity>(*element)) {
      replace_identity(value);
    } else if (element != nullptr &&
               is_one_of<PtmsiSignature, Rand, Autn, Auts, AuthenticationResponse,
                         AuthenticationResponseExtension, MessageAuthenticationCode>(*element)) {
      replace(value);
    } else if (element == nullptr || !is_harmless(*element) ||
               (unsafe && start >= unsafe->start && value.size() > 1)) {
      blank(value, element);
      first_change = std::min(first_change, std::size_t{part.bits.start} / 8);
    }
  }
  const std::size_t shed_from = unsafe ? unsafe->shed_start : end, shed_to = unsafe ? unsafe->shed_end : end;
  std::ranges::copy(octets.subspan(shed_to, end - shed_to),
                    octets.begin() + static_cast<std::ptrdiff_t>(shed_from));
  entry.size = static_cast<std::uint16_t>(entry.size - (shed_to - shed_from));
  if (shed_from != shed_to) first_change = std::min(first_change, shed_from);
  const std::size_t kept = end - (shed_to - shed_from);
  const auto cut_to = [&](std::size_t size) {
    std::ranges::fill(octets.subspan(size), 0);
    entry.uncaptured = static_cast<std::uint16_t>(entry.uncaptured + entry.size - size);
    entry.size = static_cast<std::uint16_t>(size);
  };
  cut_to(kept);
  if (first_change < kept &&
      has_new_charge(decoded.findings, decode_message(Bytes(octets).first(kept), entry.context()).findings))
    cut_to(first_change);
  return unsafe ? std::optional(Blanked::of(*unsafe)) : std::nullopt;
}

Anonymiser::Blanked Anonymiser::Blanked::of(const Unsafe& unsafe) {
  return {static_cast<std::uint32_t>(8 * unsafe.start), static_cast<std::uint32_t>(8 * unsafe.end - 1),
          unsafe.fault};
}

// Protocol options hold addresses and passwords, and packet filters addresses. So only what is known to be
// harmless stays of the optional part.
std::optional<Anonymiser::Blanked> Anonymiser::rewrite_session(Entry& entry, Value octets) {
  const std::vector<std::uint8_t> sent(octets.begin(), octets.end());
  const std::optional<Unsafe> unsafe = unsafe_part_of_session(sent);
  SessionParts parts(sent);
  std::size_t kept = parts.place();
  for (std::optional<SessionPart> part; (part = parts.next()) && (!unsafe || part->end <= unsafe->end);) {
    const std::size_t size = part->end - part->start;
    const Value value = octets.subspan(part->value_start, part->end - part->value_start);
    if (unsafe && part->end > unsafe->start && value.size() > 1) {
      blank(value, nullptr);
    } else if (part->element == SessionElement::address) {
      replace_address(value);
    }
    // 9.5: radio priority, request type, connectivity type and device properties have one octet, and small
    // codes.
    const std::uint8_t first = sent[part->start];
    const bool is_small_code = first >= 0x80 && first < 0xd0 && (first & 0xf) <= 4;
    if (part->is_optional && part->element == SessionElement::other && !is_small_code) continue;
    std::memmove(&octets[kept], &octets[part->start], size);
    kept += size;
  }
  std::ranges::fill(octets.subspan(kept), 0);
  entry.size = static_cast<std::uint16_t>(kept);
  return unsafe ? std::optional(Blanked{}) : std::nullopt;
}

bool Anonymiser::is_harmless(const Element& element) { return is_harmless_element(element); }

bool Anonymiser::is_harmless(const CatalogueEntry& field) {
  constexpr std::string_view identities[] = {"gmm.subscriber.imsi", "gmm.subscriber.imei", "gmm.related.imsi",
                                             "gmm.related.imei", "gmm.ended.imsi"};
  const bool is_code = field.type == FieldType::number && !field.meanings.empty();
  return field.type != FieldType::octets && std::ranges::count(identities, field.name) == 0 &&
         (is_code ||
          std::ranges::all_of(field.elements, [](auto* element) { return is_harmless(*element); }));
}

std::string Anonymiser::placeholder_for(std::string_view value) {
  return "(value " + std::to_string(number_of(Sort::other, value)) + ')';
}

SubscriberName Anonymiser::rewritten(const SubscriberName& name) {
  return {name.imsi.empty() ? "" : imsi(name.imsi), imei(name.imei), name.number,
          name.msisdn.empty() ? "" : msisdn(name.msisdn)};
}

void Anonymiser::rewrite(Results& results) {
  for (std::optional<SubscriberName>& name : results.subscribers) {
    if (name) name = rewritten(*name);
  }
  for (auto& [entry, digits] : results.strangers) digits = imsi(digits);
  results.names_of_strangers.clear();
  blanked_.clear();
  blanked_messages_.clear();
  for (std::size_t place = 0; place < results.entries.size(); ++place) {
    Entry& entry = results.entries[place];
    if (entry.kept == 0 || !entry.is_gmm_or_sm()) continue;
    const Value octets = std::span(results.octets).subspan(entry.kept - 1, entry.size);
    const auto blanked =
        entry.what == Entry::What::message ? rewrite_gmm(entry, octets) : rewrite_session(entry, octets);
    if (blanked) blanked_messages_[entry.tracked] = blanked_[place] = *blanked;
  }
  for (Carriage& carriage : results.carriages) {
    carriage.imsi.clear();
    for (auto* tlli : {&carriage.tlli, &carriage.old_tlli}) {
      if (*tlli) *tlli = temporary(**tlli);
    }
  }
  rewrite_told(results);
}

void Anonymiser::rewrite_told(Results& results) {
  // Where no carrier names the area, it is that of the accept.
  for (Procedure& procedure : results.procedures) {
    if (!procedure.cell && procedure.answer != 0 && blanked_messages_.contains(procedure.answer))
      procedure.area.reset();
  }
  for (Whereabouts& place : results.places) {
    if (!place.cell) place.area.reset();
  }
  for (EntryFinding& finding : results.findings) rewrite(finding);
}

void Anonymiser::note_live(const Entry& entry, Bytes octets) {
  if (entry.what != Entry::What::message || entry.is_quoted()) return;
  const std::optional<Unsafe> unsafe = unsafe_part_of(decode_message(octets, entry.context()), octets);
  // Without tracking, nothing tells one message from another.
  if (unsafe) blanked_messages_[entry.tracked] = entry.tracked != 0 ? Blanked::of(*unsafe) : Blanked{};
}

void Anonymiser::rewrite_live(Results& results) {
  for (std::optional<SubscriberName>& name : results.subscribers) {
    if (name) name = rewritten(*name);
  }
  blanked_.clear();
  for (std::size_t place = 0; place < results.entries.size(); ++place) {
    if (const auto found = blanked_messages_.find(results.entries[place].tracked);
        found != blanked_messages_.end())
      blanked_[place] = found->second;
  }
  rewrite_told(results);
}

void Anonymiser::forget(std::string_view imsi) { numbers_[Sort::imsi].known.erase(std::string(imsi)); }

void Anonymiser::sift(const Tracker& tracker) {
  std::erase_if(blanked_messages_,
                [&](const auto& blanked) { return tracker.message(blanked.first).frame == 0; });
  // Only the findings of one procedure need to agree on a P-TMSI.
  constexpr std::size_t most_temporary = 1 << 12;
  if (numbers_[Sort::temporary].known.size() > most_temporary) numbers_[Sort::temporary].known.clear();
}

void Anonymiser::rewrite(EntryFinding& finding) {
  const NamedValues& names = info_of(finding.rule).names;
  if (names.seen_is_identity) finding.seen = temporary(finding.seen);
  if (names.wanted_is_identity) finding.wanted = temporary(finding.wanted);
  const auto blanked = blanked_.find(finding.entry);
  if (blanked == blanked_.end() || finding.bits.end() <= blanked->second.start || names.seen_is_identity)
    return;
  // The first fault of framing shows one octet, a length or an identifier.
  finding.hides_value = finding.rule != blanked->second.fault || finding.seen > UINT8_MAX ||
                        finding.bits.start > blanked->second.end;
}

}  // namespace gmm
