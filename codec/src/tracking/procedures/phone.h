// All that is known of one subscriber's phone now.
#pragma once

#include <memory>

#include "tracking/evidence/outcomes.h"
#include "tracking/procedures/acceptance.h"
#include "tracking/procedures/attach.h"
#include "tracking/procedures/attempts.h"
#include "tracking/procedures/authentication.h"
#include "tracking/procedures/capabilities.h"
#include "tracking/procedures/detach.h"
#include "tracking/procedures/identification.h"
#include "tracking/procedures/ms_request.h"
#include "tracking/procedures/pdp_contexts.h"
#include "tracking/procedures/protection.h"
#include "tracking/procedures/protocol_errors.h"
#include "tracking/procedures/reallocation.h"
#include "tracking/procedures/registration.h"
#include "tracking/procedures/rejection.h"
#include "tracking/procedures/routing_area_update.h"
#include "tracking/procedures/service_request.h"
#include "tracking/subscribers/message_filter.h"

namespace gmm {

/// Where and how the phone was last seen.
struct Contact {
  Time last_seen{};
  Time old_tlli_seen{};
  Area area = 0;
  std::uint64_t cell = 0;
  /// Tells apart two networks that use the same identities.
  std::uint64_t network = 0;
  std::optional<std::uint32_t> tlli{}, old_tlli{};
  ConnectionId connection = 0;
  /// The MS itself has been heard on this TLLI or connection.
  bool has_uplink = false;
};

struct Phone {
  Contact contact{};
  MessageId first_message = 0;
  MessageId last_message = 0;
  /// The messages from this one on belong to whomever an IMSI names next.
  MessageId unconfirmed_since = 0;
  /// The holder of the P-TMSI that it claimed, while that alone is too little to join the two.
  SubscriberId presumed = 0;
  FrameTrail::End trail{};
  MessageFilter recent_messages{};

  Evidence evidence{};
  Awaited awaited{};
  InlineVector<EarlyAnswer, 4> early_answers{};

  GmmState state{};
  UpdateStatus update_status{};
  Registration registration{};
  Rejection rejection{};
  Attempts attempts{};
  Capabilities capabilities{};
  Protection protection{};
  ProtocolError protocol_error{};
  PdpContexts pdp_contexts{};

  MsRequest request{};
  Attach attach{};
  RoutingAreaUpdate update{};
  Acceptance acceptance{};
  Detach detach{};
  Authentication authentication{};
  Identification identification{};
  Reallocation reallocation{};

  void deregister() {
    state = GmmState::deregistered;
    pdp_contexts.active = 0;
    // 4.7.7.4: the MS does not keep the algorithm.
    protection.ciphered_since = 0;
  }
};

struct Subscriber {
  SubscriberId merged_into = 0;
  InlineString<17> imsi{}, imei{};
  /// Null once it is merged.
  std::unique_ptr<Phone> phone = std::make_unique<Phone>();
};

}  // namespace gmm
