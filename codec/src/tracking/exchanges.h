// Requests, their retransmissions and their answers, whatever the procedure.
#pragma once

#include <initializer_list>

#include "tracking/ledger.h"

namespace gmm {

/// A supervision timer with its default value (11.2.2).
struct Timer {
  const char* name;
  Time period;
};

inline constexpr Timer t3310{"T3310", 15s}, t3317{"T3317", 15s}, t3321{"T3321", 15s}, t3330{"T3330", 15s};
inline constexpr Timer t3322{"T3322", 6s}, t3350{"T3350", 6s}, t3360{"T3360", 6s}, t3370{"T3370", 6s};

/// If the message repeats the one of the exchange, records that and checks count and timing.
bool continue_exchange(Step& step, Exchange& exchange, const Timer& timer);
/// Ends what the exchange held, and notes an answer that never came.
void abandon(Step& step, Exchange& exchange);
/// Makes the message the first of a new exchange, without a procedure of its own.
void begin_exchange(Step& step, Exchange& exchange, std::uint8_t asked);
ProcedureRecord& begin_procedure(Step& step, Exchange& exchange, ProcedureKind kind, Variant variant,
                                 const Timer& timer, std::uint8_t asked = 0);

enum class Answer : std::uint8_t { none, first, again };

/// Links the message to the exchange if that began with a `request`; else marks it as an orphan.
Answer link_answer(Step& step, Exchange& exchange, MessageType request);
void conclude(Step& step, Outcome outcome, Code cause = {});
/// Whether the answer came before the timer ran out, so that no newer request can have been missed.
[[nodiscard]] bool is_timely(const Step& step, const Exchange& exchange, const Timer& timer);

/// A log can hold an answer before its request. Links the newest such orphan of these types, and returns it.
MessageRecord* adopt_early_answer(Step& step, std::initializer_list<MessageType> types,
                                  bool same_detail = false);

}  // namespace gmm
