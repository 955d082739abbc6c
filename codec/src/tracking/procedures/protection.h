// What leaves a subscriber unprotected. The security findings say what was seen, and a known gap silences
// them.
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

struct Protection {
  /// The response with which ciphering began; 0 while it is off.
  MessageId ciphered_since = 0;
  /// The last authentication request, and the last transmission of the last one with a challenge.
  MessageId authenticated_in = 0;
  MessageId challenged_in = 0;
  /// That challenge, until it has an answer.
  MessageId open_challenge = 0;
  /// Its response, if the vector has another, and if it has the same.
  MessageId wrong_response = 0, right_response = 0;
  /// The identity responses with the IMSI, and with the IMEI or the IMEISV.
  MessageId imsi_given_in = 0;
  MessageId equipment_given_in = 0;
  /// In a log: a request that chose no ciphering, while nothing told the mode.
  MessageId cipher_omitted_in = 0;
  /// A PS handover that is asked for, and has neither succeeded nor failed.
  struct Handover {
    MessageId request = 0;
    std::uint32_t target_cell = 0;
    std::uint8_t cipher = 0;
  } handover{};
  /// When a frame of any PS handover was last seen.
  Time last_handover = Time::min() / 2;
  std::uint8_t cipher = 0;
  /// Accepts in a row that left the P-TMSI as it was.
  std::uint8_t accepts_with_same_ptmsi = 0;
};

/// For any message, before its procedure sees it.
void check_protection(Step& step);
/// For a frame that is ciphered, whether or not it can be read.
void check_ciphering_was_agreed(Step& step);
void check_cipher_in_log(Step& step);
/// For the accept that answers a request, before the procedure is concluded and the identity is stored.
void check_protection_of_accept(Step& step, const ProcedureRecord& procedure);
void check_protection_of_reject(Step& step);

}  // namespace gmm
