#include "gmm/elements/area.h"

#include "layout/layout.h"

namespace gmm {
namespace {

struct PlmnFields {
  Field mcc, mnc, country, network;
};

constexpr PlmnFields plmn_fields(const char* mcc, const char* mnc, const char* country, const char* network) {
  return {Field{mcc, "MCC"}.twin(".mcc"), Field{mnc, "MNC"}.twin(".mnc"),
          derived_field(country, "Country", FieldType::country),
          derived_field(network, "Operator", FieldType::network)};
}

constexpr PlmnFields in_rai = plmn_fields("rai.mcc", "rai.mnc", "rai.country", "rai.operator");
constexpr PlmnFields in_lai = plmn_fields("lai.mcc", "lai.mnc", "lai.country", "lai.operator");
constexpr PlmnFields in_list = plmn_fields("equivalent_plmn.mcc", "equivalent_plmn.mnc",
                                           "equivalent_plmn.country", "equivalent_plmn.operator");
constexpr PlmnFields in_operator =
    plmn_fields("cn_operator.mcc", "cn_operator.mnc", "cn_operator.country", "cn_operator.operator");

Text& operator<<(Text& text, const Plmn& plmn) { return text << plmn.mcc.view() << '-' << plmn.mnc.view(); }

bool is_deleted_area(const Plmn& plmn, std::optional<std::uint16_t> lac) {
  return lac && (lac == 0 || lac == 0xfffe || !plmn.is_decimal());
}

void show_names(Layout& walk, const Plmn& plmn, const PlmnFields& fields, Span bits) {
  if (!walk.when(plmn.is_decimal())) return;
  std::int64_t country = 0;
  for (const char digit : plmn.mcc) country = 10 * country + (digit - '0');
  walk.show(fields.country, {bits.start, 16}, country);
  walk.show(fields.network, bits, plmn.packed());
}

// Figure 10.5.130: MCC 2|1, MNC 3|MCC 3, MNC 2|1. A two-digit MNC has the filler for its third.
Span plmn_digits(Layout& walk, Plmn& plmn, const PlmnFields& fields) {
  const Span bits{walk.position(), 24};
  walk.digits(plmn.mcc, {bits.start, 0, 3, 3}, fields.mcc);
  walk.digits(plmn.mnc, {bits.start, 4, 3, 3, true, 3}, fields.mnc);
  if (walk.shows()) show_names(walk, plmn, fields, bits);
  return bits;
}

void checked_plmn(Layout& walk, Plmn& plmn, const PlmnFields& fields, bool may_be_filler) {
  const Span bits = plmn_digits(walk, plmn, fields);
  if (plmn.mnc.empty()) return;
  if (!plmn.is_decimal()) {
    const Excuse filler{Doubt::release, "some networks fill unused entries with 0xf"};
    walk.report(Finding{.rule = Rule::plmn_digit_invalid, .bits = bits}.unless(
        may_be_filler && plmn.mcc == "fff" ? filler : Excuse()));
  }
  if (Text* summary = walk.summary()) *summary << plmn;
}

}  // namespace

bool Plmn::is_decimal() const {
  const auto decimal = [](char digit) { return digit >= '0' && digit <= '9'; };
  return mcc.size() == 3 && mnc.size() >= 2 && std::all_of(mcc.begin(), mcc.end(), decimal) &&
         std::all_of(mnc.begin(), mnc.end(), decimal);
}

std::uint32_t Plmn::packed() const {
  const auto digit = [](const InlineString<3>& digits, std::size_t i) {
    return i < digits.size() ? static_cast<std::uint32_t>(hex_value(digits[i])) & 0xf : 0xfU;
  };
  return digit(mcc, 1) << 20 | digit(mcc, 0) << 16 | digit(mnc, 2) << 12 | digit(mcc, 2) << 8 |
         digit(mnc, 1) << 4 | digit(mnc, 0);
}

bool RoutingAreaId::is_deleted() const { return is_deleted_area(plmn, lac); }

Text& operator<<(Text& text, const RoutingAreaId& rai) {
  if (!rai.plmn.mnc.empty()) text << rai.plmn;
  if (rai.lac) text << ", LAC " << *rai.lac;
  if (rai.rac) text << ", RAC " << *rai.rac;
  return rai.is_deleted() ? text << " (deleted)" : text;
}

void layout(Layout& walk, RoutingAreaId& value) {
  const Span plmn = plmn_digits(walk, value.plmn, in_rai);
  walk.number(value.lac, 16, Field{"rai.lac", "LAC"}.twin(".lac"));
  walk.number(value.rac, 8, Field{"rai.rac", "RAC"}.twin(".rac"));
  if (walk.shows() && walk.when(value.rac.has_value())) {
    walk.show_text(derived_field("rai.in_hex", "LAC and RAC in hex", FieldType::text), {plmn.start + 24, 24},
                   Text() << Hex{value.lac.value_or(0), 4} << ' ' << Hex{value.rac.value_or(0), 2});
  }
  if (walk.shows() && walk.when(value.is_deleted())) {
    walk.show(derived_field("rai.deleted", "Deleted", FieldType::number, yes_no).twin(".deleted"),
              {plmn.start, 40}, 1);
  }
  if (Text* summary = walk.summary()) *summary << value;
}

void layout(Layout& walk, LocationAreaId& value) {
  const Span plmn = plmn_digits(walk, value.plmn, in_lai);
  walk.number(value.lac, 16, {"lai.lac", "LAC"});
  const bool deleted = is_deleted_area(value.plmn, value.lac);
  if (walk.when(deleted))
    walk.show(derived_field("lai.deleted", "Deleted", FieldType::number, yes_no), {plmn.start, 40}, 1);
  if (Text* summary = walk.summary(); summary != nullptr && value.lac) {
    *summary << value.plmn << ", LAC " << *value.lac << (deleted ? " (deleted)" : "");
  }
}

void layout(Layout& walk, PlmnList& value) {
  walk.list(value.plmns, {Repeat::Until::end, 24}, Field{"equivalent_plmn", "PLMN"}.heads(),
            [&](Plmn& plmn) { checked_plmn(walk, plmn, in_list, true); });
  if (walk.remaining() != 0 && !value.plmns.empty() && !value.plmns.full() && !walk.cut()) {
    walk.report({.rule = Rule::list_entry_cut, .bits = {walk.position(), walk.remaining()}});
  }
}

void layout(Layout& walk, CnOperator& value) { checked_plmn(walk, value.plmn, in_operator, false); }

}  // namespace gmm
