// Discontinuous reception: DRX parameter (10.5.5.6) and extended DRX parameters (10.5.5.32).
#pragma once

#include "gmm/element.h"

namespace gmm {

struct DrxParameter {
  static constexpr ElementType element_type{"DRX parameter", "10.5.5.6", 2, 2};
  Code split_pg_cycle_code{};
  Code cycle_coefficient{};
  Code split_on_ccch{};
  Code non_drx_timer{};

  [[nodiscard]] std::optional<unsigned> split_pg_cycle() const;
  [[nodiscard]] std::optional<unsigned> non_drx_seconds() const;
};

struct ExtendedDrx {
  static constexpr ElementType element_type{"Extended DRX parameters", "10.5.5.32", 1, 2};
  Code paging_window{};
  Code cycle{};
  Code extended_paging_window{};

  /// Both are empty where the mode is unknown; A/Gb mode has no paging window.
  [[nodiscard]] std::optional<unsigned> cycle_milliseconds(Mode mode) const;
  [[nodiscard]] std::optional<unsigned> paging_window_seconds(Mode mode) const;
};

void layout(Layout& walk, DrxParameter& value);
void layout(Layout& walk, ExtendedDrx& value);

}  // namespace gmm
