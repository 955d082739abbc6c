// Requests, their retransmissions and their answers, whatever the procedure.
#pragma once

#include <initializer_list>

#include "tracking/evidence/proof.h"
#include "tracking/subscribers/claim.h"

namespace gmm {

struct Phone;
struct Step;

/// A turn of events at which other procedures may have to give way.
enum class Turn : std::uint8_t {
  attach_begins,
  update_begins,
  ms_detach_begins,
  power_off,
  authentication_rejected,
  /// The network has accepted, rejected or detached the MS.
  network_decides,
};

/// A message that awaits an answer, with its retransmissions.
struct Exchange {
  MessageId first = 0;
  MessageId last = 0;
  std::uint8_t transmissions = 0;
};

/// An answer whose request has not been seen. It may still come, in a log or from another probe.
struct EarlyAnswer {
  MessageId id = 0;
  Code cause{}, reference{}, identity_type{};
};

/// Whether its answer is still due: none has come, and nothing has taken its place.
[[nodiscard]] bool is_waiting(const Step& step, const Exchange& exchange);
/// Null unless the exchange is waiting, and belongs to a procedure.
[[nodiscard]] ProcedureRecord* waiting_procedure(const Step& step, const Exchange& exchange);
[[nodiscard]] bool has_same_octets(const Step& step, const Exchange& exchange);
/// Whether the timer of a downlink exchange could send it now: it is waiting, or its answer was not taken.
[[nodiscard]] bool may_be_sent_again(const Step& step, const Exchange& exchange, const Timer& timer);
/// Whether the earlier one is of this message's type, and may still get its answer.
[[nodiscard]] bool is_rival(const Step& step, const Exchange& earlier);

/// Makes the message the first of the exchange, within the procedure that it belongs to already, if any.
void begin_exchange(Step& step, Exchange& exchange, const Timer& timer);
ProcedureRecord& begin_procedure(Step& step, Exchange& exchange, ProcedureKind kind, Variant variant,
                                 const Timer& timer);
/// For a frame that is no GMM message: starts a procedure with it, or makes it a retransmission of `first`.
ProcedureRecord& begin_related_procedure(Step& step, ProcedureKind kind, Variant variant, Time period);
void continue_related_procedure(Step& step, MessageId first, Time period);
/// For a message that says the same as the exchange's. If its sender can still be waiting for an answer,
/// records it as a retransmission and checks count and timing. A repeated request prompts one besides the
/// timer.
bool continue_exchange(Step& step, Exchange& exchange, const Timer& timer, bool prompted = false);
/// Its sender waits no longer. A late answer still finds it.
void abandon(Step& step, const Exchange& exchange, Ending ending);

/// 4.7.7.6 c and d, 4.7.8.4 c and d, 4.7.6.4 c
void give_way_to_attach(Step& step, const Exchange& exchange);

enum class Answer : std::uint8_t { none, first, again };

/// Links the message to the exchange if that began with a `request`.
Answer link_answer(Step& step, const Exchange& exchange, MessageType request);
/// For a message that does not fit the exchange, but may still be its answer.
void doubt_silence(Step& step, const Exchange& exchange);
/// For an answer that no exchange took.
void keep_as_early_answer(Step& step, EarlyAnswer answer = {});
/// Links the message to an answer of these types that came just before it, and that `fits`.
std::optional<EarlyAnswer> adopt_early_answer(Step& step, std::initializer_list<MessageType> types,
                                              const EarlyAnswer& fits = {});

void conclude(Step& step, Outcome outcome, Code cause = {});
/// Until then, a later message may conclude it otherwise.
void conclude_for_now(Step& step, Outcome outcome, Time until);
/// For a procedure that later messages show to have ended so.
void conclude(ProcedureRecord& procedure, Outcome outcome, Code cause = {});
/// Notes a message that carries on a procedure which had to give way to another.
void check_collision(Step& step, const ProcedureRecord* procedure, const char* clause);

}  // namespace gmm
