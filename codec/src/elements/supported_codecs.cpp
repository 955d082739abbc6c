#include "gmm/elements/supported_codecs.h"

#include "layout/layout.h"

namespace gmm {
namespace {

constexpr Meaning systems[] = {{0, "GSM"}, {4, "UMTS"}};

void bitmap(Layout& walk, SupportedCodecs::System& value) {
  walk.may_end();
  walk.flag(value.tdma_efr, "codecs.tdma_efr", "TDMA EFR");
  walk.flag(value.umts_amr_2, "codecs.umts_amr_2", "UMTS AMR 2");
  walk.flag(value.umts_amr, "codecs.umts_amr", "UMTS AMR");
  walk.flag(value.hr_amr, "codecs.hr_amr", "HR AMR");
  walk.flag(value.fr_amr, "codecs.fr_amr", "FR AMR");
  walk.flag(value.gsm_efr, "codecs.gsm_efr", "GSM EFR");
  walk.flag(value.gsm_hr, "codecs.gsm_hr", "GSM HR");
  walk.flag(value.gsm_fr, "codecs.gsm_fr", "GSM FR");

  walk.spare(value.spare, 1, "codecs.spare", Rule::unknown_bits_set);
  walk.flag(value.umts_evs, "codecs.umts_evs", "UMTS EVS");
  walk.flag(value.ohr_amr_wb, "codecs.ohr_amr_wb", "OHR AMR-WB");
  walk.flag(value.ofr_amr_wb, "codecs.ofr_amr_wb", "OFR AMR-WB");
  walk.flag(value.ohr_amr, "codecs.ohr_amr", "OHR AMR");
  walk.flag(value.umts_amr_wb, "codecs.umts_amr_wb", "UMTS AMR-WB");
  walk.flag(value.fr_amr_wb, "codecs.fr_amr_wb", "FR AMR-WB");
  walk.flag(value.pdc_efr, "codecs.pdc_efr", "PDC EFR");
  walk.octets(value.later_codecs, {"codecs.later", "Further octets"});
}

}  // namespace

void layout(Layout& walk, SupportedCodecs& value) {
  walk.list(value.systems, {Repeat::Until::end, 16}, Field{"codecs.entry", "System"}.heads(),
            [&](auto& system) {
              walk.number(system.id, 8, Field{"codecs.system", "System", systems}.heads());
              walk.sized({{"codecs.length", "Length of the bitmap"}, 8, 8, Rule::list_entry_cut},
                         [&] { bitmap(walk, system); });
            });
  if (walk.remaining() == 8 && !value.systems.empty() && !walk.cut()) {
    walk.report({.rule = Rule::list_entry_cut, .bits = {walk.position(), 8}});
  }
}

}  // namespace gmm
