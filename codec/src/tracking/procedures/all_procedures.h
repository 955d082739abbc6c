// The one list of the procedures. Each is a struct with its state and `on_message(Step&)`. One that must
// give way to others also has `on_turn(Step&, Turn)`.
#pragma once

#include <tuple>
#include "tracking/procedures/attach.h"
#include "tracking/procedures/authentication.h"
#include "tracking/procedures/detach.h"
#include "tracking/procedures/identification.h"
#include "tracking/procedures/protocol_errors.h"
#include "tracking/procedures/reallocation.h"
#include "tracking/procedures/routing_area_update.h"
#include "tracking/procedures/service_request.h"

namespace gmm {

using AllProcedures = std::tuple<Attach, RoutingAreaUpdate, ServiceRequest, Detach, Authentication,
                                 Identification, Reallocation, Status>;

}  // namespace gmm
