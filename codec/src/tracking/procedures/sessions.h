// The activation and the deactivation of PDP contexts (6.1.3.1, 6.1.3.2, 6.1.3.4).
#pragma once

#include <algorithm>
#include <vector>

#include "messages/session_message.h"
#include "tracking/ledger/ledger.h"

namespace gmm {

struct Step;

class Sessions {
 public:
  void on_message(Step& step, const SessionMessage& message);
  /// `other` was kept for another subscriber, which has turned out to be the same phone.
  void merge(const Sessions& other);
  /// From now on, each transaction may stand for another context.
  void forget_contexts();

 private:
  struct Session {
    std::uint8_t transaction = 0;
    bool is_chosen_by_ms = true;
    /// The activation of the context whose address it has, or 0.
    MessageId primary = 0;
    Code nsapi{};
    std::uint32_t apn = 0;
    /// The first transmissions of its last requests. Both sides may ask for the deactivation at once.
    MessageId activation = 0, deactivation_by_ms = 0, deactivation_by_network = 0;
    /// An answer without a request. With a probe for each direction, that may still come.
    MessageId early_answer = 0;
    bool tears_down = false, has_ended = false;

    void forget_context() {
      nsapi.reset();
      primary = apn = 0;
    }
    [[nodiscard]] MessageId last_request() const {
      return std::max({activation, deactivation_by_ms, deactivation_by_network});
    }
  };

  Session& session_of(std::uint8_t transaction, bool is_chosen_by_ms);
  Session& session_of(const Step& step, const SessionMessage& message);
  [[nodiscard]] bool is_copy(Step& step);
  void remember(MessageId message);
  /// Returns whether its answer has come already.
  static bool on_request(Step& step, Session& session, MessageId& request, const SessionMessage& message);
  void on_activation(Step& step, Session& session, const SessionMessage& message);
  void on_deactivation(Step& step, Session& session, const SessionMessage& message);
  void on_status(Step& step, Session& session);
  /// `ended_in` is the message that binds the MS to it, or 0.
  void end_context(Step& step, Session& session, MessageId ended_in);

  std::vector<Session> sessions_;
  /// The latest messages, for a second probe's copies.
  std::vector<MessageId> recent_;
};

}  // namespace gmm
