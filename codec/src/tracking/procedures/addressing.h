// The TLLI (4.7.1.4.1) and the routing area that a message must come in.
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

struct Identities;

void check_tlli(Step& step, const Claim& claim);
/// For any message or paging, before its procedure sees it.
void check_new_identity_is_used(Step& step);
/// For an uplink frame: whether it is the first from another routing area than the MS is registered in.
[[nodiscard]] bool is_in_new_area(const Phone& phone, const Identities& held, const Sighting& sighting);
/// Whether the carrier shows that the cell is not in the routing area of the old RAI.
[[nodiscard]] bool has_left_old_area(const Step& step, const Claim& claim);

}  // namespace gmm
