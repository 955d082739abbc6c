#include "gmm/elements/drx.h"

#include "layout/layout.h"

namespace gmm {
namespace {

constexpr Meaning split_cycle_codes[] = {
    {0, "No DRX"}, {1, 98, nullptr}, {99, 255, GMM_READ_AS("Reserved", "1"), Rule::forbidden_value}};
// Table 10.5.139, codes 65 to 98.
constexpr std::uint16_t long_split_cycles[] = {71,  72,  74,  75,  77,  79,  80,  83,  86,  88,  90,  92,
                                               96,  101, 103, 107, 112, 116, 118, 128, 141, 144, 150, 160,
                                               171, 176, 192, 214, 224, 235, 256, 288, 320, 352};
constexpr Meaning coefficients[] = {
    {0, "Not specified"},          {6, "Coefficient 6, T = 32"},
    {7, "Coefficient 7, T = 64"},  {8, "Coefficient 8, T = 128"},
    {9, "Coefficient 9, T = 256"}, {0, 15, GMM_READ_AS("Undefined", "not specified"), Rule::fallback_value}};
constexpr Meaning non_drx_timers[] = {{0, "No non-DRX mode"}, {1, "Up to 1 s"}, {2, "Up to 2 s"},
                                      {3, "Up to 4 s"},       {4, "Up to 8 s"}, {5, "Up to 16 s"},
                                      {6, "Up to 32 s"},      {7, "Up to 64 s"}};

// Table 10.5.5.32
constexpr std::uint16_t gb_multiframes[] = {8, 16, 32, 52, 104, 208, 416, 832, 1664, 3328, 6656, 13312};
constexpr std::uint32_t iu_cycle_milliseconds[] = {10240,  20480,  40960,   81920,   163840,
                                                   327680, 655360, 1310720, 1966080, 2621440};
constexpr std::uint8_t iu_window_seconds[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 18, 20};
constexpr Meaning gb_cycles[] = {{0, 11, nullptr},
                                 {12, 15, GMM_READ_AS("Undefined in A/Gb mode", "0"), Rule::fallback_value}};
constexpr Meaning iu_cycles[] = {{0, 9, nullptr},
                                 {10, 15, GMM_READ_AS("Undefined in Iu mode", "0"), Rule::fallback_value}};
constexpr Meaning extended_windows[] = {{0, 31, nullptr},
                                        {32, 255, GMM_READ_AS("Undefined", "0"), Rule::fallback_value}};

}  // namespace

std::optional<unsigned> DrxParameter::split_pg_cycle() const {
  if (!split_pg_cycle_code) return {};
  const unsigned code = *split_pg_cycle_code;
  if (code == 0) return 704;
  if (code <= 64) return code;
  return code <= 98 ? long_split_cycles[code - 65] : 1U;
}

std::optional<unsigned> DrxParameter::non_drx_seconds() const {
  if (!non_drx_timer) return {};
  return (1U << (*non_drx_timer & 7U)) / 2;
}

void layout(Layout& walk, DrxParameter& value) {
  const Span code = walk.number(value.split_pg_cycle_code, 8,
                                {"drx.split_pg_cycle_code", "SPLIT PG CYCLE CODE", split_cycle_codes});
  walk.show(derived_field("drx.split_pg_cycle", "SPLIT PG CYCLE"), code, value.split_pg_cycle());
  // TS 45.002 6.5.6: the MS listens so many times in 64 multiframes of 240 ms.
  const unsigned splits = value.split_pg_cycle().value_or(1);
  const auto cycle =
      value.split_pg_cycle_code > 0 ? std::optional((64 * 240 + splits / 2) / splits) : std::nullopt;
  walk.show(derived_field("drx.cycle_seconds", "Paging cycle on the PCCCH", FieldType::duration), code,
            cycle);
  const Span coefficient = walk.number(value.cycle_coefficient, 4,
                                       {"drx.cycle_coefficient", "Cycle for Iu and S1 mode", coefficients});
  if (walk.when(value.cycle_coefficient >= 6 && value.cycle_coefficient <= 9)) {
    // 2^k radio frames of 10 ms (TS 25.304 8.3)
    walk.show(derived_field("drx.iu_cycle_seconds", "Cycle in Iu mode", FieldType::duration), coefficient,
              10 << value.cycle_coefficient.value_or(0));
  }
  walk.flag(value.split_on_ccch, "drx.split_on_ccch", "SPLIT on CCCH");
  const Span timer =
      walk.number(value.non_drx_timer, 3, {"drx.non_drx_timer", "Non-DRX timer", non_drx_timers});
  walk.show(derived_field("drx.non_drx_seconds", "Non-DRX time in seconds"), timer, value.non_drx_seconds());
  if (Text* summary = walk.summary()) {
    if (cycle) (*summary << "cycle ").seconds(*cycle) << " s (split " << splits << ')';
    if (value.split_pg_cycle_code == 0) *summary << "no DRX";
    if (value.cycle_coefficient >= 6 && value.cycle_coefficient <= 9)
      (*summary << ", on Iu ").seconds(10 << *value.cycle_coefficient) << " s";
    if (const auto seconds = value.non_drx_seconds()) *summary << ", non-DRX " << *seconds << " s";
  }
}

std::optional<unsigned> ExtendedDrx::cycle_milliseconds(Mode mode) const {
  if (!cycle || mode == Mode::unknown) return {};
  if (mode == Mode::iu) return iu_cycle_milliseconds[*cycle < std::size(iu_cycle_milliseconds) ? *cycle : 0];
  // A 51-multiframe lasts 3.06/13 s.
  return (gb_multiframes[*cycle < std::size(gb_multiframes) ? *cycle : 0] * 3060U + 6) / 13;
}

std::optional<unsigned> ExtendedDrx::paging_window_seconds(Mode mode) const {
  if (!paging_window || mode != Mode::iu) return {};
  return iu_window_seconds[*paging_window & 0xf];
}

void layout(Layout& walk, ExtendedDrx& value) {
  const Mode mode = walk.context().mode;
  const Meanings cycles = mode == Mode::gb ? gb_cycles : mode == Mode::iu ? iu_cycles : Meanings();
  const Span window = walk.number(value.paging_window, 4, {"edrx.paging_window", "Paging time window"});
  walk.show(derived_field("edrx.paging_window_seconds", "Paging time window in seconds"), window,
            value.paging_window_seconds(mode));
  const Span cycle = walk.number(value.cycle, 4, {"edrx.cycle", "eDRX value", cycles});
  walk.show(derived_field("edrx.cycle_seconds", "eDRX cycle", FieldType::duration).heads(), cycle,
            value.cycle_milliseconds(mode));
  walk.may_end();
  walk.number(value.extended_paging_window, 8,
              {"edrx.extended_paging_window", "Extended paging time window (NR)", extended_windows});
  if (Text* summary = walk.summary(); summary != nullptr && summary->empty() && value.cycle)
    *summary << "eDRX value " << *value.cycle;
}

}  // namespace gmm
