// Routing area updating: normal, periodic and combined (4.7.5).
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

struct RoutingAreaUpdate {
  /// The old RAI is that of the cell.
  bool within_stored_area = false;
};

/// Whether the carrier shows that the cell is not in the routing area of the old RAI.
[[nodiscard]] bool has_left_old_area(const Step& step, const Claim& claim);

void on_update_request(Step& step, const Claim& claim);
void on_update_accept(Step& step);
void on_update_complete(Step& step);

}  // namespace gmm
