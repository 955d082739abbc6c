// What each message does to the procedures and the state of its subscriber (clause 4.7).
#pragma once

#include "tracking/ledger.h"

namespace gmm {

// Attach, routing area update, service request and detach (specific_procedures.cpp)
void on_request(Step& step, Claim claim);
void on_accept(Step& step);
void on_complete(Step& step);
void on_reject(Step& step);
void on_service_accept(Step& step);
void on_network_detach(Step& step);
void on_detach_accept(Step& step);

/// Stores the identity that an accept or a reallocation command gives.
void give_identity(Step& step);
/// Applies what the message demands of the MS.
void impose(Step& step, Combined combined);

// Authentication, identification and P-TMSI reallocation (common_procedures.cpp)
void on_authentication_request(Step& step);
void on_authentication_answer(Step& step);
void on_authentication_reject(Step& step);
void on_identity_request(Step& step);
void on_identity_response(Step& step);
void on_reallocation_command(Step& step);
void on_reallocation_complete(Step& step);

/// From now on the subscriber's messages may be invisible.
void lose_sight(Ledger& ledger, Subscriber& subscriber);

}  // namespace gmm
