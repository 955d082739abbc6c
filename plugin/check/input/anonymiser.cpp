#include "input/anonymiser.h"

#include <algorithm>
#include <charconv>
#include <cstring>

#include "gmm/hex.h"
#include "gmm/message_table.h"

namespace gmm::check {
namespace {

constexpr std::size_t tac_size = 8, imei_size = 14;

std::string with_zeros(std::uint64_t number, std::size_t size) {
  const std::string digits = std::string(size, '0') + std::to_string(number);
  return digits.substr(digits.size() - size);
}

/// The mandatory elements of an SM message (9.5): V is one octet, L has a length, and A is a PDP address.
std::string_view mandatory_part_of(std::uint8_t type) {
  constexpr std::pair<std::uint8_t, std::string_view> layouts[] = {
      {0x41, "VVLA"}, {0x42, "VLV"}, {0x43, "V"},  {0x44, "A"},    {0x45, "V"},
      {0x46, "V"},    {0x48, "VVL"}, {0x4c, "V"},  {0x4d, "VVLL"}, {0x4e, "VLV"},
      {0x4f, "V"},    {0x55, "V"},   {0x5b, "LL"}, {0x5c, "V"},    {0x5d, "L"}};
  const auto* found = std::ranges::find(layouts, type, [](auto& layout) { return layout.first; });
  return found != std::end(layouts) ? found->second : "";
}

template <class... Values>
bool is_one_of(const Element& element) {
  return ((std::string_view(element.type.label) == Values::element_type.label) || ...);
}

}  // namespace

std::uint64_t Anonymiser::number_of(char kind, std::string_view value) {
  auto& known = numbers_[kind];
  return known.try_emplace(std::string(value), known.size() + 1).first->second;
}

// ITU-T E.212 keeps MCC 999 for private use.
std::string Anonymiser::imsi(std::string_view digits) {
  std::string other = with_zeros(number_of('i', digits), digits.size());
  if (other.size() > 10) other.replace(0, 5, "99999");
  return other;
}

std::string Anonymiser::imei(std::string_view digits) {
  std::string other(digits);
  if (other.size() <= tac_size) return other;
  const std::size_t size = std::min(other.size(), imei_size) - tac_size;
  other.replace(tac_size, size, with_zeros(900'000 + number_of('e', digits.substr(0, imei_size)), size));
  // A check digit tells something of the serial number.
  if (other.size() == imei_size + 1 && other.back() != '0') other.back() = '1';
  return other;
}

// The five top bits say what kind of identity it is (TS 23.003 2.6). A TLLI and its P-TMSI share the others.
std::uint32_t Anonymiser::temporary(std::uint32_t identity) {
  constexpr std::uint32_t own_bits = 0x07ffffff, made_up = 0x02000000;
  if ((identity & own_bits) == own_bits) return identity;
  return (identity & ~own_bits) |
         ((made_up + number_of('t', std::to_string(identity & own_bits))) & own_bits);
}

void Anonymiser::replace(Value value) {
  // All ones mean that there is no value.
  if (std::ranges::all_of(value, [](std::uint8_t octet) { return octet == 0xff; })) return;
  std::uint64_t number = number_of('v', to_hex(value));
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
    } else if (is_one_of<PtmsiSignature, Rand, Autn, Auts, AuthenticationResponse,
                         AuthenticationResponseExtension, MessageAuthenticationCode>(element)) {
      replace(value);
    }
  }
  std::ranges::fill(octets.subspan(end), 0);
}

// Protocol options hold addresses and passwords, and packet filters addresses. So only what is known to be
// harmless stays of the optional part.
std::size_t Anonymiser::rewrite_session(Value octets) {
  constexpr std::uint8_t apn = 0x28, address = 0x2b, qos = 0x30, llc_sapi = 0x32, packet_flow = 0x34,
                         back_off = 0x37, cause = 0x39;
  std::size_t at = !octets.empty() && (octets[0] & 0x70) == 0x70 ? 3 : 2;
  if (octets.size() < at) return octets.size();
  const auto size_at = [&](std::size_t place) {
    return place < octets.size() ? std::size_t{octets[place]} : octets.size();
  };
  for (const char format : mandatory_part_of(octets[at - 1])) {
    const std::size_t size = format == 'V' ? 1 : 1 + size_at(at);
    if (at + size > octets.size()) return at;
    if (format == 'A') replace_address(octets.subspan(at + 1, size - 1));
    at += size;
  }
  std::size_t kept = at;
  while (at < octets.size()) {
    const std::uint8_t iei = octets[at];
    const std::size_t size = iei >= 0x80       ? 1
                             : iei == llc_sapi ? 2
                             : iei >> 4 == 7   ? 3 + 256 * size_at(at + 1) + size_at(at + 2)
                                               : 2 + size_at(at + 1);
    if (at + size > octets.size()) break;
    if (iei == address) replace_address(octets.subspan(at + 2, size - 2));
    if (iei >= 0x80 ||
        std::ranges::count(std::array{apn, address, qos, llc_sapi, packet_flow, back_off, cause}, iei) != 0) {
      std::memmove(&octets[kept], &octets[at], size);
      kept += size;
    }
    at += size;
  }
  return kept;
}

std::string Anonymiser::sentence(std::string_view text, std::size_t shortest_value) {
  std::string rewritten;
  while (!text.empty()) {
    const std::size_t size = std::min(text.find_first_not_of("0123456789abcdefx"), text.size());
    const std::string_view word = text.substr(0, std::max<std::size_t>(size, 1));
    text.remove_prefix(word.size());
    std::uint32_t value = 0;
    if (word.starts_with("0x") && word.size() > 6 &&
        std::from_chars(word.begin() + 2, word.end(), value, 16).ec == std::errc()) {
      rewritten += (Text() << Hex{temporary(value), 8}).view();
    } else if (numbers_['i'].contains(word)) {
      rewritten += imsi(word);
    } else if (numbers_['e'].contains(word.substr(0, imei_size))) {
      rewritten += imei(word);
    } else {
      const bool is_value =
          word.size() >= shortest_value && word.find_first_of("0123456789") != std::string_view::npos;
      rewritten += is_value ? "(value " + std::to_string(number_of('v', word)) + ')' : std::string(word);
    }
  }
  return rewritten;
}

std::string Anonymiser::without_values(std::string_view text) { return sentence(text, 6); }

void Anonymiser::rewrite(Results& results) {
  for (auto& subscriber : results.subscribers) {
    if (subscriber)
      subscriber = {subscriber->imsi.empty() ? "" : imsi(subscriber->imsi), imei(subscriber->imei)};
  }
  for (Entry& entry : results.entries) {
    const Value octets = std::span(results.octets).subspan(entry.octets_at, entry.size);
    if (entry.what == Entry::What::message) rewrite_gmm(octets, entry.context());
    if (entry.what == Entry::What::related) entry.size = static_cast<std::uint16_t>(rewrite_session(octets));
  }
  for (Carriage& carriage : results.carriages) {
    for (auto* tlli : {&carriage.tlli, &carriage.old_tlli}) {
      if (*tlli) *tlli = temporary(**tlli);
    }
  }
  for (EntryFinding& finding : results.findings)
    finding.sentence = results.keep(sentence(finding.sentence, imei_size));
}

}  // namespace gmm::check
