// NAS container for PS HO (10.5.1.14). It travels in BSSGP and RLC/MAC, never in a GMM message.
#pragma once

#include "gmm/element.h"

namespace gmm {

struct NasContainerForPsHo {
  static constexpr ElementType element_type{"NAS container for PS HO", "10.5.1.14", 5, 5};
  Code ciphering_algorithm{};
  Code old_xid{};
  std::optional<std::uint32_t> iov_ui{};
  Code spare_high{}, spare_low{};
};

void layout(Layout& walk, NasContainerForPsHo& value);

}  // namespace gmm
