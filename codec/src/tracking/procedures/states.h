// The states of the MS (4.1.3.1) and of the network (4.1.3.3). We know a set of possible states for each
// side, and only what all of them forbid is a fault.
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

struct Subscriber;

using States = std::uint32_t;

namespace ms_state {
enum : States {
  deregistered = 1 << 0,
  attaching = 1 << 1,
  registered = 1 << 2,
  updating = 1 << 3,
  requesting_service = 1 << 4,
  detaching = 1 << 5,
  attempting_to_update = 1 << 6,
  limited_service = 1 << 7,
  suspended = 1 << 8,
  // UPDATE-NEEDED. No message enters these two: the cell or the clock does.
  in_new_area = 1 << 9,
  past_t3312 = 1 << 10,
  any = (1 << 11) - 1,
};
}
namespace network_state {
enum : States {
  deregistered = 1 << 11,
  attaching = 1 << 12,
  /// 4.7.3.1.6 e: a request that is not verified leaves the context of the real subscriber alone.
  keeps_old_context = 1 << 13,
  registered = 1 << 14,
  detaching = 1 << 15,
  /// The READY timer has run out.
  standby = 1 << 16,
  any = (1 << 17) - (1 << 11),
};
}

enum class Event : std::uint8_t {
  attach_request,
  update_request,
  service_request,
  detach_request,
  accepted,
  /// A detach by the MS is complete.
  detached,
  network_detaches,
  network_detach_accepted,
  rejected,
  /// Cause 9, or a failed authentication.
  not_recognised,
  update_failed,
  /// Within the stored routing area, where the MS may stay updated (4.7.5.1.5).
  update_failed_at_home,
  area_refused,
  service_refused,
  suspended,
  resumed,
  lost_track,
};

struct Belief {
  States states;
  /// The message that led to them.
  MessageId since = 0;
  /// The kinds of frame that have had their finding since. One is enough.
  std::uint16_t reported = 0;
};

struct Beliefs {
  Belief ms{ms_state::any}, network{network_state::any};
  /// Each SGSN has its own state. We know that of the last one.
  std::uint64_t sgsn = 0;

  /// Unknown unless all possible states of the MS have the same main state.
  [[nodiscard]] GmmState main_state() const;
};

/// The only way to another state. `since` is the message that leads there.
void change_state(Phone& phone, Event event, MessageId since);
void change_state(Step& step, Event event);

/// Judges a frame against the states of its sender, before it changes them. A retransmission by the network
/// is not judged.
void check_state(Step& step);
/// Whether check_state() may find fault with user data. Only then does that get a record.
[[nodiscard]] bool may_forbid_user_data(const Ledger& ledger, const Phone& phone,
                                        const Subscriber& subscriber, const Sighting& sighting);

}  // namespace gmm
