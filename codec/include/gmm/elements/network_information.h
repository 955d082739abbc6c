// What the network tells about itself: names, time, localised service area and emergency numbers.
#pragma once

#include "gmm/element.h"

namespace gmm {

struct NetworkName {
  static constexpr ElementType element_type{"Network name", "10.5.3.5a", 1, 255};
  enum Coding : std::uint8_t { gsm_7bit, ucs2 };
  Code extension{}, coding{}, add_country{}, unused_bits{};
  Octets<254> octets{};

  /// UTF-8 that is safe to print: controls stand as "\uXXXX", broken UCS2 as U+FFFD.
  [[nodiscard]] Text text() const;
  /// Codes UTF-8 as `coding` says; if that is empty, in 7 bits where possible.
  /// Returns 0, or the number of the first character that the coding lacks.
  std::size_t set_text(std::string_view utf8);
};

struct TimeZone {
  static constexpr ElementType element_type{"Local time zone", "10.5.3.8", 1, 1};
  /// The digits of a count of quarter hours.
  Code tens{}, units{}, negative{};

  [[nodiscard]] std::optional<int> offset_minutes() const;
};

struct TimeAndZone {
  static constexpr ElementType element_type{"Universal time and local time zone", "10.5.3.9", 7, 7};
  InlineString<2> year{}, month{}, day{}, hour{}, minute{}, second{};
  TimeZone zone{};

  /// Empty unless it is a real date and time. The year counts from 2000.
  [[nodiscard]] std::optional<std::int64_t> unix_seconds() const;
};

struct DaylightSaving {
  static constexpr ElementType element_type{"Daylight saving time", "10.5.3.12", 1, 1};
  Code adjustment{}, spare{};
};

struct LsaIdentity {
  static constexpr ElementType element_type{"LSA identity", "10.5.3.11", 0, 3};
  /// Empty for "no LSA".
  std::optional<std::uint32_t> id{};
};

struct EmergencyNumbers {
  static constexpr ElementType element_type{"Emergency number list", "10.5.3.13", 3, 48};
  struct Entry {
    Code spare{}, mountain_rescue{}, marine_guard{}, fire_brigade{}, ambulance{}, police{};
    InlineString<506> digits{};
  };
  InlineVector<Entry, 16> entries{};
};

void layout(Layout& walk, NetworkName& value);
void layout(Layout& walk, TimeZone& value);
void layout(Layout& walk, TimeAndZone& value);
void layout(Layout& walk, DaylightSaving& value);
void layout(Layout& walk, LsaIdentity& value);
void layout(Layout& walk, EmergencyNumbers& value);

}  // namespace gmm
