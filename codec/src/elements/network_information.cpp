#include "gmm/elements/network_information.h"

#include <chrono>

#include "layout/layout.h"

namespace gmm {
namespace {

constexpr Meaning signs[] = {{0, "East of Greenwich"}, {1, "West of Greenwich"}};
constexpr Meaning adjustments[] = {
    {0, "None"}, {1, "+1 hour"}, {2, "+2 hours"}, {3, "Reserved", Rule::reserved_value}};

/// Empty unless both digits are decimal and the number lies in the range.
std::optional<unsigned> in_range(const InlineString<2>& digits, unsigned least, unsigned most) {
  if (digits.size() != 2) return {};
  const auto tens = static_cast<unsigned>(digits[0] - '0');
  const auto units = static_cast<unsigned>(digits[1] - '0');
  const unsigned number = 10 * tens + units;
  return tens <= 9 && units <= 9 && number >= least && number <= most ? std::optional(number) : std::nullopt;
}

void time_zone(Layout& walk, TimeZone& value) {
  const Span units = walk.number(value.units, 4, {".units", "Quarter hours, units"});
  walk.flag(value.negative, ".negative", "Sign", signs);
  walk.number(value.tens, 3, {".tens", "Quarter hours, tens"});
  if (value.units > 9) walk.report({.rule = Rule::time_invalid, .bits = units, .field = "The zone"});
  const auto minutes = value.offset_minutes();
  walk.show(derived_field(".offset_minutes", "Offset from UTC in minutes", FieldType::signed_number),
            {units.start, 8}, minutes);
  if (Text* summary = walk.summary(); summary != nullptr && minutes) {
    const int size = std::abs(*minutes);
    summary->next() << (*minutes < 0 ? "UTC-" : "UTC+") << size / 60 << ':' << size % 60 / 10 << size % 10;
  }
}

void emergency_number(Layout& walk, EmergencyNumbers::Entry& value) {
  const Span whole{walk.position(), walk.remaining()};
  walk.may_end();
  // Other uses of the service category give bits 6 and 7 to eCall.
  walk.spare(value.spare, 3, "emergency.spare", Rule::unknown_bits_set);
  walk.flag(value.mountain_rescue, "emergency.mountain_rescue", "Mountain rescue", yes_no);
  walk.flag(value.marine_guard, "emergency.marine_guard", "Marine guard", yes_no);
  walk.flag(value.fire_brigade, "emergency.fire_brigade", "Fire brigade", yes_no);
  walk.flag(value.ambulance, "emergency.ambulance", "Ambulance", yes_no);
  walk.flag(value.police, "emergency.police", "Police", yes_no);
  if (!walk.writes() || !value.digits.empty()) {
    // Table 10.5.118
    constexpr std::string_view dialled = "0123456789*#abcf";
    walk.digits(value.digits, {whole.start + 8, 0, 0, decltype(value.digits)::capacity(), true, {}, dialled},
                Field{"emergency.number", "Number"}.heads());
  }
  if (!walk.cut() && (value.digits.empty() || value.digits.view().find('f') != std::string_view::npos)) {
    walk.report({.rule = Rule::emergency_number_invalid, .bits = whole});
  }
}

}  // namespace

std::optional<int> TimeZone::offset_minutes() const {
  if (!tens || !units || *units > 9) return {};
  return (10 * *tens + *units) * (negative == 1 ? -15 : 15);
}

std::optional<std::int64_t> TimeAndZone::unix_seconds() const {
  const auto h = in_range(hour, 0, 23);
  const auto m = in_range(minute, 0, 59);
  const auto s = in_range(second, 0, 60);
  const auto y = in_range(year, 0, 99);
  if (!y || !h || !m || !s) return {};
  const std::chrono::year_month_day date{std::chrono::year(2000 + static_cast<int>(*y)),
                                         std::chrono::month(in_range(month, 1, 12).value_or(0)),
                                         std::chrono::day(in_range(day, 1, 31).value_or(0))};
  if (!date.ok()) return {};
  return std::int64_t{std::chrono::sys_days(date).time_since_epoch().count()} * 86400 +
         (*h * 3600 + *m * 60 + *s);
}

void layout(Layout& walk, TimeZone& value) { time_zone(walk, value); }

void layout(Layout& walk, TimeAndZone& value) {
  const Span bits{walk.position(), 48};
  const auto pair = [&](InlineString<2>& digits, const Field& field) {
    walk.digits(digits, {walk.position(), 0, 2, 2}, field);
  };
  pair(value.year, {"time.year", "Year"});
  pair(value.month, {"time.month", "Month"});
  pair(value.day, {"time.day", "Day"});
  pair(value.hour, {"time.hour", "Hour"});
  pair(value.minute, {"time.minute", "Minute"});
  pair(value.second, {"time.second", "Second"});
  const auto seconds = value.unix_seconds();
  if (!seconds && !value.second.empty())
    walk.report({.rule = Rule::time_invalid, .bits = bits, .field = "The date or time"});
  walk.show(derived_field("time.utc", "Network time", FieldType::timestamp).heads(), bits, seconds);
  time_zone(walk, value.zone);
}

void layout(Layout& walk, DaylightSaving& value) {
  walk.spare(value.spare, 6, "daylight_saving.spare");
  walk.number(value.adjustment, 2, Field{"daylight_saving.adjustment", "Adjustment", adjustments}.heads());
}

void layout(Layout& walk, LsaIdentity& value) {
  walk.may_end();
  walk.number(value.id, 24, Field{"lsa_identity", "LSA identity", {}, FieldType::hex}.heads());
  if (value.id || walk.cut()) return;
  if (walk.remaining() != 0) {
    walk.report({.rule = Rule::element_too_short,
                 .bits = {walk.position(), walk.remaining()},
                 .seen = walk.remaining() / 8,
                 .wanted = 3});
  } else if (Text* summary = walk.summary()) {
    *summary << "no LSA";
  }
}

void layout(Layout& walk, EmergencyNumbers& value) {
  walk.list(value.entries, {Repeat::Until::end, 8}, Field{"emergency.entry", "Emergency number"}.heads(),
            [&](auto& entry) {
              walk.sized({{"emergency.length", "Length"}, 8, 8, Rule::list_entry_cut},
                         [&] { emergency_number(walk, entry); });
            });
}

}  // namespace gmm
