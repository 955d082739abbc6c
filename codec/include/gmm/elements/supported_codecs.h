// Supported codec list (10.5.4.32, TS 26.103).
#pragma once

#include "gmm/element.h"

namespace gmm {

struct SupportedCodecs {
  static constexpr ElementType element_type{"Supported codecs", "10.5.4.32", 3, 255};
  struct System {
    Code id{};
    Code tdma_efr{}, umts_amr_2{}, umts_amr{}, hr_amr{}, fr_amr{}, gsm_efr{}, gsm_hr{}, gsm_fr{};
    Code spare{}, umts_evs{}, ohr_amr_wb{}, ofr_amr_wb{}, ohr_amr{}, umts_amr_wb{}, fr_amr_wb{}, pdc_efr{};
    Octets<251> later_codecs{};
  };
  InlineVector<System, 8> systems{};
};

void layout(Layout& walk, SupportedCodecs& value);

}  // namespace gmm
