#include "gmm/elements/identity.h"

#include "elements/value_names.h"
#include "layout/layout.h"

namespace gmm {
namespace {

constexpr Meaning identity_types[] = {{0, "No identity"},
                                      {1, "IMSI"},
                                      {2, "IMEI"},
                                      {3, "IMEISV"},
                                      {4, "TMSI or P-TMSI"},
                                      {5, "TMGI"},
                                      {6, 7, "Reserved", Rule::reserved_value}};
constexpr Meaning parities[] = {{0, "Even"}, {1, "Odd"}};
constexpr Meaning requested_types[] = {{1, "IMSI"},
                                       {2, "IMEI"},
                                       {3, "IMEISV"},
                                       {4, "TMSI"},
                                       {0, 7, GMM_READ_AS("Undefined", "IMSI"), Rule::fallback_value}};
constexpr Meaning tmsi_validity[] = {{0, "No valid TMSI"}, {1, "Valid TMSI"}};
constexpr Meaning ptmsi_types[] = {{0, "Native"}, {1, "Mapped"}};

struct DigitIdentity {
  MobileIdentity::Type type;
  Field field;
  std::uint32_t least_digits;
  std::uint32_t octets;
};

// An IMSI has at least MCC, MNC and one more digit (TS 23.003 2.2).
constexpr DigitIdentity digit_identities[] = {
    {MobileIdentity::imsi, {"imsi", "IMSI"}, 6, 8},
    {MobileIdentity::imei, {"imei", "IMEI"}, 15, 8},
    {MobileIdentity::imeisv, {"imeisv", "IMEISV"}, 16, 9},
};

void check_digits(Layout& walk, const MobileIdentity& value, const DigitIdentity& kind, Span bits) {
  const std::string_view digits = value.digits.view();
  const auto count = static_cast<std::uint32_t>(digits.size());
  const char* label = kind.field.label;
  if (const auto bad = digits.find_first_not_of("0123456789"); bad != std::string_view::npos) {
    walk.report({.rule = Rule::identity_digit_invalid,
                 .bits = bits,
                 .field = label,
                 .seen = static_cast<std::uint32_t>(bad + 1)});
  } else if (walk.cut()) {
    return;
  } else if (count < kind.least_digits) {
    walk.report({.rule = Rule::identity_length_wrong,
                 .bits = bits,
                 .field = label,
                 .seen = count,
                 .wanted = kind.least_digits});
  } else if (value.parity_inverted == 1 || count == 17) {
    walk.report({.rule = Rule::identity_parity_wrong, .bits = bits, .field = label});
  } else if (kind.type == MobileIdentity::imei && digits.back() != '0') {
    walk.report({.rule = Rule::imei_check_digit_sent,
                 .bits = bits,
                 .seen = static_cast<std::uint32_t>(digits.back() - '0')});
  }
}

void temporary_identity(Layout& walk, MobileIdentity& value, const Field& field, Span first_octet) {
  const Span bits = walk.number(value.temporary, 32, field.as(FieldType::hex).twin(".value"));
  // The operator chooses how many of these bits, from the top, are the NRI (TS 23.236 4.3).
  walk.show(derived_field("nri", "NRI, if it has all 10 bits"), {bits.start + 8, 10},
            value.temporary ? std::optional<std::int64_t>(*value.temporary >> 14 & 0x3ff) : std::nullopt);
  if (!walk.reads()) return;
  const unsigned prefix =
      value.prefix.value_or(0) << 4U | value.parity_inverted.value_or(0) << 3U | MobileIdentity::tmsi;
  if (prefix != 0xf4) walk.report({.rule = Rule::tmsi_prefix_wrong, .bits = first_octet, .seen = prefix});
  if (!value.temporary && !walk.cut()) {
    walk.report({.rule = Rule::identity_length_wrong,
                 .bits = first_octet,
                 .field = field.label,
                 .seen = walk.remaining() / 4,
                 .wanted = 8});
  }
}

// The first octet is read from its low end, because the type decides what its high half is.
void mobile_identity(Layout& walk, MobileIdentity& value, const Field& temporary) {
  const std::uint32_t start = walk.position();
  walk.move_to(start + 5);
  walk.number(value.type, 3, {"identity.type", "Type of identity", identity_types});
  if (walk.reads() && !value.type) return;
  if (walk.writes() && !value.type) walk.fail(EncodeFault::value_missing, {"", "Type of identity"}, 0, 0);
  walk.move_to(start + 4);
  Code odd = static_cast<std::uint8_t>((value.digits.size() + value.parity_inverted.value_or(0)) % 2);
  walk.number(odd, 1, Field{"identity.odd", "Number of digits", parities}.from(Origin::computed));
  const auto note_parity = [&] {
    if (walk.reads() && odd != value.digits.size() % 2) value.parity_inverted = 1;
  };

  bool has_digits = false;
  for (const DigitIdentity& kind : digit_identities) {
    if (!walk.when(value.type == kind.type)) continue;
    has_digits = value.type == kind.type;
    const Span bits = walk.digits(value.digits, {start, 1, 1, 2 * kind.octets - 1, true}, kind.field);
    note_parity();
    if (walk.reads()) check_digits(walk, value, kind, bits);
  }
  if (walk.when(!has_digits)) {
    Code usual_prefix = value.type == MobileIdentity::tmsi ? 0xf : 0;
    walk.move_to(start);
    walk.number(walk.writes() && !value.prefix ? usual_prefix : value.prefix, 4,
                {"identity.prefix", "Filler"});
    walk.move_to(start + 8);
    note_parity();
    if (walk.when(value.type == MobileIdentity::tmsi)) temporary_identity(walk, value, temporary, {start, 8});
    if (walk.when(value.type != MobileIdentity::tmsi)) walk.octets(value.other, {"identity.other", "Octets"});
  }
  if (Text* summary = walk.summary()) summarise(*summary, value, temporary.label);
  if (!walk.reads() || !walk.cut()) {
    walk.quirk(value.parity_inverted, {"identity.parity_inverted", "Odd/even flag is inverted", yes_no});
  }
}

}  // namespace

void summarise(Text& line, const MobileIdentity& value, const char* temporary) {
  if (value.temporary) {
    line.next() << temporary << ' ' << Hex{*value.temporary, 8};
    return;
  }
  add_meaning(line, identity_types, value.type);
  if (!value.digits.empty()) line << ' ' << value.digits.view();
}

void summarise(Text& line, const IdentityType2& value) { add_meaning(line, requested_types, value.type); }

Meanings identity_type_meanings() { return identity_types; }

MobileIdentity MobileIdentity::from_digits(Type type, std::string_view digits) {
  return {.type = type, .digits = digits};
}

MobileIdentity MobileIdentity::from_tmsi(std::uint32_t value) { return {.type = tmsi, .temporary = value}; }

MobileIdentity MobileIdentity::no_identity() { return {.type = none, .other = {0, 0}}; }

void layout(Layout& walk, MobileIdentity& value) { mobile_identity(walk, value, {"ptmsi", "P-TMSI"}); }

void layout(Layout& walk, CsIdentity& value) { mobile_identity(walk, value, {"tmsi", "TMSI"}); }

void layout(Layout& walk, IdentityType2& value) {
  walk.spare(value.spare, 1, "identity_request.spare");
  walk.number(value.type, 3, Field{"identity_request.type", "Requested identity", requested_types}.heads());
}

void layout(Layout& walk, PtmsiSignature& value) {
  walk.number(value.signature, 24,
              Field{"ptmsi_signature", "P-TMSI signature", {}, FieldType::hex}.heads().twin(".value"));
}

void layout(Layout& walk, TmsiStatus& value) {
  walk.spare(value.spare, 3, "tmsi_status.spare");
  walk.number(value.valid, 1, Field{"tmsi_status.valid", "TMSI flag", tmsi_validity}.heads());
}

void layout(Layout& walk, PtmsiType& value) {
  walk.spare(value.spare, 3, "ptmsi_type.spare");
  walk.number(value.mapped, 1, Field{"ptmsi_type.mapped", "P-TMSI type", ptmsi_types}.heads());
}

void layout(Layout& walk, NriContainer& value) {
  walk.number(value.container, 10, Field{"nri_container.value", "Bits 23 to 14 of the TMSI"}.heads());
  walk.spare(value.spare, 6, "nri_container.spare");
}

}  // namespace gmm
