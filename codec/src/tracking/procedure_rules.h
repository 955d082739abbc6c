// The rules across messages. Each runs before the message has changed the subscriber's record.
#pragma once

#include "tracking/ledger.h"

namespace gmm {

/// A new request against the identity given and the last reject.
void check_claim(const Step& step, const Claim& claim);
/// The same, once this message's IMSI has shown whose the request `made_in` was.
void check_claim_in_hindsight(const Step& step, const Subscriber& subscriber, const Claim& claim,
                              MessageId made_in);
/// `procedure` is null where the request was not seen.
void check_accept(const Step& step, const ProcedureRecord* procedure, bool timely);
void check_complete(const Step& step);
/// Notes a message that carries on an aborted procedure.
void check_collision(const Step& step);
void check_service_answer(const Step& step);
void check_cipher(const Step& step, std::uint8_t algorithm, Span bits, const char* clause);
void check_replayed_capabilities(const Step& step);
void check_authentication_response(const Step& step, bool timely);

}  // namespace gmm
