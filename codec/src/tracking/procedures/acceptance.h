// The accept and the complete, in which attach (4.7.3.1.3) and routing area update (4.7.5.1.3) agree.
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

struct Acceptance {
  /// The last accept, whether or not it calls for a complete.
  Exchange exchange{};
  bool needs_complete = false;
  bool has_npdu_numbers = false;
  bool asks_for_container = false;
  /// The request has come again, so the accept is sent again at once (4.7.3.1.6 d.1).
  bool is_asked_again = false;
};

struct AcceptKind {
  ProcedureKind procedure;
  MessageType request, accept, complete;
  const Timer& timer;
  const char* clause;
  /// The rules of this procedure alone, for an accept that answers the request.
  void (*check)(Step& step, const ProcedureRecord& procedure);
};

void on_accept(Step& step, const AcceptKind& kind);
void on_complete(Step& step, const AcceptKind& kind);
/// The request has come after its accept, which so far belonged to no procedure.
void join_early_accept(Step& step, ProcedureRecord& procedure);

}  // namespace gmm
