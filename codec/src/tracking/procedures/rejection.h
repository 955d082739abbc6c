// What a reject, or a detach by the network, demands of the MS, and whether the MS obeys.
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

struct Rejection {
  Reaction reaction{};
  Area area = 0;
  MessageId message = 0;
  Code cause{};
  /// The MS has made a request since.
  bool is_past = false;
  /// No cause demands it, but the attach attempt counter.
  bool is_fifth_attempt = false;

  void note_request(const Claim& claim, bool with_held_identity);
};

/// Attach reject, Routing area update reject or Service reject.
void on_reject(Step& step);
/// Applies the message's Reaction to the state of the phone.
void impose_demands(Step& step, Combined combined);
void check_demands(Step& step, const Claim& claim);
void check_deleted_identity(Step& step, const Claim& claim);
void delete_after_imsi_paging(Step& step, MessageId paging);
/// What lets an MS of an earlier release take the last reject otherwise.
[[nodiscard]] Excuse excuse_for_ignoring_reject(const Step& step, bool stays_registered);
/// 4.7.3.1.5
void delete_after_fifth_attempt(Step& step, MessageId failure);

}  // namespace gmm
