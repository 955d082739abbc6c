// What an accept may grant, and when it may come: the rules that attach and routing area update share.
#pragma once

#include "tracking/procedures/acceptance.h"

namespace gmm {

/// For the accept that answers the request.
void check_grants(Step& step, const ProcedureRecord& procedure, const AcceptKind& kind);
/// Likewise: the set of Shortfall.
[[nodiscard]] std::uint8_t shortfalls_of(const Step& step, const ProcedureRecord& procedure);
/// For any accept, Service accept too, that answers the request.
void check_contexts(Step& step, const char* clause);
/// For an accept that is no retransmission, before it is linked to a request.
void check_second_accept(Step& step, const AcceptKind& kind);
/// For one that answers none.
void check_stray_accept(Step& step, const AcceptKind& kind);

}  // namespace gmm
