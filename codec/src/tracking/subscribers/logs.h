// A log has no TLLI and no connection. It is one phone's, until a request shows another SIM or phone.
#pragma once

#include "tracking/subscribers/arrival.h"
#include "tracking/subscribers/subscriber.h"

namespace gmm {

/// Whether a message in the log is still that of the subscriber before it.
[[nodiscard]] bool goes_on_in_log(const Arrival& arrival, const std::optional<Claim>& claim,
                                  const Subscriber& last);
/// Whether a request that is no copy comes from a second phone, while `last` is still there.
[[nodiscard]] bool shows_second_phone(const Arrival& arrival, const Subscriber& last, bool has_other_imsi);

}  // namespace gmm
