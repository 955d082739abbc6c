// What the procedures share of one phone. Each keeps the rest in its own file.
#pragma once

#include "tracking/evidence/outcomes.h"
#include "tracking/procedures/acceptance.h"
#include "tracking/procedures/attempts.h"
#include "tracking/procedures/capabilities.h"
#include "tracking/procedures/loops.h"
#include "tracking/procedures/ms_request.h"
#include "tracking/procedures/pdp_contexts.h"
#include "tracking/procedures/protection.h"
#include "tracking/procedures/protocol_errors.h"
#include "tracking/procedures/reception.h"
#include "tracking/procedures/registration.h"
#include "tracking/procedures/rejection.h"
#include "tracking/procedures/sessions.h"
#include "tracking/procedures/states.h"
#include "tracking/procedures/stored_values.h"

namespace gmm {

/// What the MS and the network keep from one procedure to the next.
struct Stored {
  Beliefs beliefs{};
  UpdateStatus update_status{};
  bool is_attached_for_emergency = false;
  /// Its attaches and updates since the last accept: the most that its attempt counter can be.
  std::uint8_t most_attempts = 0;
  /// Its last response to a challenge.
  MessageId authenticated_by = 0;
  StoredValues values{};
  Registration registration{};
  Rejection rejection{};
  Attempts attempts{};
  Capabilities capabilities{};
  PdpContexts pdp_contexts{};
  Sessions sessions{};
  Loops loops{};

  [[nodiscard]] GmmState state() const { return beliefs.main_state(); }
};

/// With what is under way.
struct Phone : Stored {
  MsRequest request{};
  Acceptance acceptance{};
  Reception reception{};
  Protection protection{};
  ProtocolError protocol_error{};
  Awaited awaited{};
  /// The first transmission of a paging that waits for its answer, or 0.
  MessageId paged_in = 0;
  InlineVector<EarlyAnswer, 4> early_answers{};

  /// The last message, if it has a debt. Any frame of the phone settles that.
  MessageId debt_in = 0;
};

}  // namespace gmm
