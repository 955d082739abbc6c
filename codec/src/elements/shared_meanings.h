// Value tables and parts of layouts that several elements have.
#pragma once

#include "gmm/elements/ms_radio_access_capability.h"
#include "layout/layout.h"

namespace gmm {

inline constexpr Meaning ucs2_preferences[] = {{0, "Prefers the default alphabet"}, {1, "No preference"}};
// TS 24.080 3.7.1
inline constexpr Meaning ss_screenings[] = {
    {0, "Phase 1"}, {1, "Ellipsis notation and phase 2 error handling"}, {2, 3, "For future use"}};
inline constexpr Meaning revision_levels[] = {{0, "Release 98 or older"}, {1, "Release 99 or later"}};
inline constexpr Meaning a5_2_support[] = {{0, "Not supported"}, {1, "Supported", Rule::a5_2_offered}};
inline constexpr Meaning tighter_levels[] = {
    {0, "Not supported"}, {1, "Speech and signalling"}, {2, "Also GPRS and EGPRS"}, {3, "Also EGPRS2"}};
// Table 10.5.146
inline constexpr Meaning high_multislots[] = {{0, "To class 30, 32, 33 or 39"},
                                              {1, "To class 35, 36, 38 or 45"},
                                              {2, "To class 40, 41, 42 or 44"},
                                              {3, "To class 31, 34, 37 or 43"}};
inline constexpr Meaning power_profiles[] = {{0, "Profile 0, the most reduction with several timeslots"},
                                             {1, "Profile 1"},
                                             {2, "Profile 2"},
                                             {3, "Profile 3, the least reduction with several timeslots"}};
inline constexpr Meaning access_technologies[] = {
    {0, "GSM P"},     {1, "GSM E"},      {2, "GSM R"},
    {3, "GSM 1800"},  {4, "GSM 1900"},   {5, "GSM 450"},
    {6, "GSM 480"},   {7, "GSM 850"},    {8, "GSM 750"},
    {9, "GSM T 380"}, {10, "GSM T 410"}, {11, "GSM T 900", Rule::withdrawn_value},
    {12, "GSM 710"},  {13, "GSM T 810"}, {14, 15, "Unknown", Rule::ra_cap_unknown_technology}};
inline constexpr Meaning psk8_power_classes[] = {
    {0, "No 8PSK in the uplink"}, {1, "E1"}, {2, "E2"}, {3, "E3"}};
inline constexpr Meaning ciphering_algorithms[] = {{0, "No ciphering"},
                                                   {1, "GEA/1", Rule::weak_cipher_selected},
                                                   {2, "GEA/2", Rule::weak_cipher_selected},
                                                   {3, "GEA/3"},
                                                   {4, "GEA/4"},
                                                   {5, "GEA/5"},
                                                   {6, "GEA/6"},
                                                   {7, "GEA/7"}};

struct GeranIuNames {
  const char *choice, *length, *flo, *spare;
};

/// `{ 0 | 1 <GERAN Iu Mode Capabilities> }` of Release 6.
inline void geran_iu_mode(Layout& walk, Choice<GeranIuMode>& choice, const GeranIuNames& names) {
  const Span bit = walk.choice(choice, {names.choice, "GERAN Iu mode capabilities"}, [&](GeranIuMode& value) {
    // The outer struct may end inside this one, so its length is a value like any other.
    Code just_flo = 1;
    Code& length = walk.writes() && value.flo && !value.length ? just_flo : value.length;
    walk.number(length, 4, {names.length, "GERAN Iu mode length"});
    if (walk.when(length > 0)) walk.flag(value.flo, names.flo, "FLO in GERAN Iu mode");
    if (walk.when(length > 1 && length < 16))
      walk.number(value.spare, length.value_or(15) - 1U, {names.spare, spare_label});
  });
  if (choice) walk.report({.rule = Rule::geran_iu_mode_offered, .bits = bit});
}

/// Notes bits that no release known here gives a meaning.
inline void note_unknown_bits(Layout& walk, std::string_view rest, Span bits) {
  if (rest.find('1') != std::string_view::npos) walk.report({.rule = Rule::unknown_bits_set, .bits = bits});
}

inline void spare_octets(Layout& walk, Octets<4>& octets, const char* name) {
  const Span bits = walk.octets(octets, {name, spare_label});
  if (std::any_of(octets.begin(), octets.end(), [](std::uint8_t octet) { return octet != 0; })) {
    walk.report({.rule = Rule::unknown_bits_set, .bits = bits});
  }
}

}  // namespace gmm
