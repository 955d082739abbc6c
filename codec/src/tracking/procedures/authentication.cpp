#include "tracking/procedures/authentication.h"

#include <utility>

#include "tracking/procedures/step.h"

namespace gmm {
namespace {

using Type = MessageType;

std::uint8_t reference_in(const Message& message) {
  return message.ac_reference ? message.ac_reference->number.value_or(0) & 0xf : 0;
}

std::uint32_t digest_without_reference(const Step& step) {
  const std::uint64_t choices = step.octets.size() > 2 ? step.octets[2] : 0;
  return static_cast<std::uint32_t>(mix(choices, step.digest_of(step.message.rand)));
}

// The network may identify the MS before it rejects the response (4.7.7.6 f).
constexpr Time time_to_reject = most_transmissions * t3370.period;

/// The attach, update or service request that the authentication is part of.
ProcedureRecord* enclosing_procedure(const Step& step) {
  ProcedureRecord* procedure = pending_request(step);
  return procedure != nullptr && procedure->kind != ProcedureKind::detach ? procedure : nullptr;
}

/// It may be why the authentication fails, and with it the procedure that it is part of.
void note_trouble(Step& step, Trouble trouble, MessageId shown_in) {
  for (ProcedureRecord* procedure : {step.ledger.procedure_of(step.id), enclosing_procedure(step)}) {
    if (procedure != nullptr) procedure->note_trouble(trouble, shown_in);
  }
}

// 4.7.7.3
void compare_with_vector(Step& step, const Authentication::Request& request) {
  const Message& message = step.message;
  const auto* first = message.usable(message.authentication_response);
  if (first == nullptr || message.cut || message.inexact) return;
  Octets<16> whole;
  for (const std::uint8_t octet : first->octets) whole.push_back(octet);
  if (const auto* rest = message.usable(message.authentication_response_extension)) {
    for (const std::uint8_t octet : rest->octets) whole.push_back(octet);
  }
  const std::optional<bool> is_right = step.ledger.core.allows(step.imsi(), request.rand, whole);
  if (is_right == true) step.phone.protection.right_response = step.id;
  if (is_right != false) return;
  step.phone.protection.wrong_response = step.id;
  note_trouble(step, Trouble::wrong_response, step.id);
}

void fail_authentication(Step& step, Code cause) {
  conclude(step, Outcome::rejected, cause);
  if (ProcedureRecord* enclosing = enclosing_procedure(step)) {
    enclosing->authentication_failed = true;
    enclosing->cause = cause;
    // 4.7.7.6 f and g: the MS stops its timer, and waits for a new challenge.
    enclosing->deadline = std::max(enclosing->deadline, step.sighting.time + t3318.period);
  }
}

// A failure has no reference number, so it may have been meant for another request.
bool may_still_get_response(const Step& step, const Exchange& exchange) {
  const MessageId answer = step.ledger.message(exchange.first).answered_by;
  return answer == 0 || exchange.transmissions > 1 ||
         step.ledger.message(answer).type == Type::authentication_failure;
}

// 4.7.7.2: the response has what the request asked for.
void check_response(Step& step, const Authentication::Request& request) {
  const Message& message = step.message;
  const Grounds grounds = Grounds{request.exchange.first};
  const std::uint32_t asked_in = step.frame_of(request.exchange.first);
  if (message.usable(message.imeisv) != nullptr && !request.asks_for_imeisv)
    step.note({.rule = Rule::imeisv_unrequested, .bits = step.bits_of(message.imeisv), .wanted = asked_in});
  if (request.asks_for_imeisv && step.lacks(message.imeisv))
    step.judge({.rule = Rule::imeisv_not_returned, .wanted = asked_in}, grounds);
  if (request.has_challenge && step.lacks(message.authentication_response))
    step.judge({.rule = Rule::challenge_not_answered, .wanted = asked_in}, grounds);
  if (request.is_gsm_challenge && message.usable(message.authentication_response_extension) != nullptr)
    step.judge({.rule = Rule::extension_to_gsm_challenge,
                .bits = step.bits_of(message.authentication_response_extension),
                .wanted = asked_in},
               grounds);
  const Capabilities& offer = step.phone.capabilities;
  if (request.has_mac && offer.integrity_algorithms != 0 && step.lacks(message.message_authentication_code))
    step.judge({.rule = Rule::mac_missing,
                .own_clause = "4.7.7.2",
                .element = "The response",
                .wanted = step.frame_of(offer.stated_in)},
               grounds);
}

// 4.7.7.4: the MS starts ciphering after its response.
void take_into_use(Step& step, const Authentication::Request& request) {
  Protection& protection = step.phone.protection;
  protection.ciphered_since = request.cipher != 0 && step.sighting.llc_sequence ? step.id : 0;
  protection.cipher = request.cipher;
  if (Known& in_clear = step.phone.values[Value::is_in_clear];
      !in_clear && request.cipher == 0 && step.sighting.llc_sequence)
    in_clear = {step.id, 1};
  if (request.has_challenge && !request.is_gsm_challenge)
    step.phone.values[Value::answered_rand] = {step.id, static_cast<std::uint32_t>(request.rand)};
  if (request.has_challenge) step.ledger.answered_challenges.set(request.rand, request.exchange.first);
}

// A second response to a request that was sent twice may cross the next request, and have its reference too.
bool is_for_earlier_request(const Step& step, const Authentication& authentication, std::uint8_t reference) {
  const Message& response = step.message;
  const auto suits = [&](const Authentication::Request& request) {
    return request.has_reference(reference) &&
           request.has_challenge == response.authentication_response.has_value() &&
           request.asks_for_imeisv == response.imeisv.has_value();
  };
  const auto& [current, earlier] = authentication;
  return earlier.has_reference(reference) && may_still_get_response(step, earlier.exchange) &&
         (!current.has_reference(reference) ||
          (suits(earlier) && !suits(current) &&
           step.since(step.ledger.message(current.exchange.first).time) < window::round_trip));
}

// 4.7.7.2: the MS stores the key as it answers. Only a USIM gives more than four octets (9.4.10.3).
void store_key(Step& step, const Authentication::Request& request, bool is_sure) {
  StoredValues& values = step.phone.values;
  if (step.message.authentication_response_extension && !request.is_gsm_challenge)
    values[Value::has_usim] = {step.id, 1};
  // The response may have crossed a reject that deletes the key.
  is_sure &= step.held.deleted_in < request.exchange.first;
  if (request.has_challenge)
    values[Value::key_number] = is_sure && request.key_number ? Known{step.id, *request.key_number} : Known();
}

Authentication::Request request_in(const Step& step, std::uint32_t own_digest) {
  const Message& message = step.message;
  const Rand* rand = message.usable(message.rand);
  return {.rand = rand != nullptr ? digest_of_rand(rand->octets) : 0,
          .digest = own_digest,
          .cipher = message.ciphering_algorithm ? message.ciphering_algorithm->algorithm.value_or(0)
                                                : std::uint8_t{},
          .key_number = message.usable(message.cksn) != nullptr ? message.cksn->number : Code(),
          .has_challenge = rand != nullptr,
          .is_gsm_challenge = rand != nullptr && step.lacks(message.autn),
          .has_mac = rand != nullptr && message.usable(message.message_authentication_code) != nullptr,
          .asks_for_imeisv = message.imeisv_request && message.imeisv_request->value == 1};
}

void check_challenge(Step& step, const Authentication::Request& request) {
  if (!request.has_challenge) return;
  const Message& message = step.message;
  if (const MessageId first_use = step.ledger.answered_challenges.find(request.rand); first_use != 0)
    step.note(
        {.rule = Rule::rand_reused, .bits = step.bits_of(message.rand), .wanted = step.frame_of(first_use)});
  const MsRequest& asked = step.phone.request;
  if (message.cksn && asked.key_number == message.cksn->number && !asked.has_no_key() &&
      enclosing_procedure(step) != nullptr)
    step.note({.rule = Rule::key_number_reused,
               .bits = step.bits_of(message.cksn),
               .seen = asked.key_number.value_or(0),
               .wanted = step.frame_of(asked.exchange.first)});
}

constexpr std::uint8_t synch_failure = 21;

// 4.7.7.6 g: the network resynchronises, and gets new vectors.
void check_resynchronisation(Step& step, const Authentication::Request& failed) {
  const Rand* rand = step.message.usable(step.message.rand);
  if (failed.out_of_step_in == 0 || rand == nullptr || digest_of_rand(rand->octets) != failed.rand) return;
  const bool may_be_timer = step.since(step.ledger.message(failed.exchange.last).time) >= t3360.at_least();
  step.judge({.rule = Rule::vector_not_renewed,
              .bits = step.bits_of(step.message.rand),
              .wanted = step.frame_of(failed.out_of_step_in),
              .blamed = Side::network},
             {.since = failed.exchange.first, .arrived = failed.out_of_step_in, .may_cross = may_be_timer});
}

// 4.7.7.2: until T3316 runs out, the MS answers the same RAND from its memory.
void check_stored_response(Step& step, const Authentication::Request& request) {
  const Known answered = std::exchange(step.phone.values[Value::answered_rand], {});
  if (!answered.is(static_cast<std::uint32_t>(request.rand)) ||
      step.run.has_restarted_since(answered.set_in) ||
      step.since(step.ledger.message(answered.set_in).time) >= at_least(t3316))
    return;
  Grounds grounds{answered.set_in};
  if (step.sighting.link == Sighting::Link::phone_log)
    grounds.excuse = {Doubt::loss, "a log need not show the security mode control that deletes the response"};
  step.judge({.rule = Rule::stored_response_not_sent, .wanted = step.frame_of(answered.set_in)}, grounds);
}

void on_authentication_request(Step& step, Authentication& authentication) {
  const Message& message = step.message;
  Authentication::Request& request = authentication.current;
  const std::uint32_t digest = digest_without_reference(step);
  const std::uint8_t reference = reference_in(message);
  check_resynchronisation(step, request);
  if (!message.ciphering_algorithm || message.ciphering_algorithm->algorithm != 0)
    step.phone.values.forget({Value::is_in_clear});
  // The answer may have been lost behind the probe, so a request that has one can still come again.
  const ProcedureRecord* last = step.ledger.procedure_of(request.exchange.first);
  const bool is_repeated =
      last != nullptr && request.digest == digest && last->ending == Ending::none &&
      (may_be_sent_again(step, request.exchange, t3360) ||
       step.record.previous == step.ledger.message(request.exchange.first).answered_by) &&
      continue_exchange(step, request.exchange, t3360);
  if (!is_repeated) {
    abandon(step, request.exchange, Ending::left_behind);
    authentication.earlier = request;
    request = request_in(step, digest);
    // It may switch ciphering off, whether or not the capture has its response.
    if (request.cipher == 0) step.phone.protection.ciphered_since = 0;
    begin_procedure(step, request.exchange, ProcedureKind::authentication, Variant::none, t3360);
  }
  // Where the capture has cut it off, it may have been any.
  request.references |= message.ac_reference ? static_cast<std::uint16_t>(1U << reference) : UINT16_MAX;
  request.last_reference = reference;
  step.phone.protection.authenticated_in = request.exchange.first;
  if (request.has_challenge) step.phone.protection.challenged_in = step.id;
  if (request.has_challenge && !is_repeated) {
    step.phone.protection.open_challenge = step.id;
    step.phone.protection.wrong_response = 0;
    if (ProcedureRecord* enclosing = enclosing_procedure(step)) {
      enclosing->trouble = Trouble::none;
      enclosing->was_authenticated = false;
    }
    step.phone.values.forget({Value::key_number});
  }
  if (ProcedureRecord* enclosing = enclosing_procedure(step)) enclosing->authentication_failed = false;
  if (step.ledger.message(request.exchange.first).answered_by == 0) {
    if (const auto early = adopt_early_answer(
            step, {Type::authentication_response, Type::authentication_failure}, {.reference = reference})) {
      step.ledger.message(request.exchange.first).answered_by = early->id;
      step.phone.protection.open_challenge = 0;
      early->reference ? conclude(step, Outcome::accepted) : fail_authentication(step, early->cause);
    }
  }
  if (is_repeated) return;

  // 4.7.7.2: in Iu mode an MS without A/Gb mode ignores the algorithm, and only Gb shows that it has that
  // mode.
  const bool in_gb_mode = step.sighting.link == Sighting::Link::gb || step.sighting.llc_sequence;
  if (in_gb_mode || (step.sighting.link != Sighting::Link::iu && step.phone.capabilities.ciphers != 0))
    check_cipher(step, request.cipher, step.bits_of(message.ciphering_algorithm), "4.7.7");
  check_integrity_algorithm(step);
  check_replayed_capabilities(step);
  check_challenge(step, request);
  check_cipher_in_log(step);
}

void on_authentication_response(Step& step, const Authentication& authentication) {
  const std::uint8_t reference = reference_in(step.message);
  const bool is_late = is_for_earlier_request(step, authentication, reference);
  if (!is_late) step.phone.protection.open_challenge = 0;
  const Authentication::Request& request = is_late ? authentication.earlier : authentication.current;
  // 4.7.7.2: the MS copies the reference number. With another, it may answer a request that the capture
  // lacks.
  const bool fits = !step.message.ac_reference || request.has_reference(reference);
  const bool answers_this = fits || (is_waiting(step, request.exchange) &&
                                     step.judge({.rule = Rule::reference_not_echoed,
                                                 .bits = step.bits_of(step.message.ac_reference),
                                                 .seen = reference,
                                                 .wanted = request.last_reference},
                                                Grounds{request.exchange.first}));
  const Answer answer =
      answers_this ? link_answer(step, request.exchange, Type::authentication_request) : Answer::none;
  if (answer == Answer::none) {
    keep_as_early_answer(step, {.reference = reference});
    step.phone.values.forget({Value::key_number});
  }
  // 4.7.7.3: the network may take only the response to its last transmission.
  if (is_late || reference != request.last_reference) note_miss(step.record, Miss::discarded);
  // A retransmission may have a new reference, so this may answer one that the capture lacks.
  if (!answers_this) doubt_silence(step, request.exchange);
  if (ProcedureRecord* enclosing = enclosing_procedure(step)) enclosing->authentication_failed = false;
  if (answer != Answer::first) return;
  conclude_for_now(step, Outcome::accepted, step.ledger.message(request.exchange.last).time + time_to_reject);
  if (request.has_challenge) step.phone.authenticated_by = step.id;
  if (ProcedureRecord* enclosing = enclosing_procedure(step))
    enclosing->was_authenticated |= request.has_challenge;
  if (fits) check_response(step, request);
  if (fits && !is_late && !step.run.has_gap_since(request.exchange.first)) compare_with_vector(step, request);
  if (fits && request.is_gsm_challenge) check_gsm_challenge_on_iu(step, request.exchange.first);
  take_into_use(step, request);
  store_key(step, request, fits && !is_late);
}

void on_authentication_failure(Step& step, Authentication::Request& request) {
  const Code cause = step.message.cause ? step.message.cause->cause : Code();
  const bool had_rival = step.ledger.procedure_of(request.exchange.first) == nullptr ||
                         step.ledger.message(request.exchange.first).has_rival;
  // A failure has no reference number, so only the order says which challenge it refuses.
  if (cause == synch_failure && !had_rival) {
    const MessageId answer = step.ledger.message(request.exchange.first).answered_by;
    if (answer < request.exchange.last) check_stored_response(step, request);
    if (answer == 0) request.out_of_step_in = step.id;
  }
  const Answer answer = link_answer(step, request.exchange, Type::authentication_request);
  step.phone.protection.open_challenge = 0;
  // 4.7.7.5.1: only a USIM checks the network.
  step.phone.values[Value::has_usim] = {step.id, 1};
  if (answer == Answer::none) keep_as_early_answer(step, {.cause = cause});
  if (answer == Answer::again) return;
  fail_authentication(step, cause);
  note_trouble(step, Trouble::refused_by_sim, step.id);
}

// 4.7.7.5: the MS aborts any procedure.
void on_authentication_reject(Step& step, const Exchange& exchange) {
  Code cause;
  if (exchange.first > step.phone.request.exchange.first &&
      step.since(step.ledger.message(exchange.last).time) < time_to_reject) {
    step.record.answers = exchange.first;
    step.record.procedure = step.ledger.message(exchange.first).procedure;
    cause = step.ledger.procedure_of(step.id)->cause;
    if (const MessageId response = step.phone.protection.right_response; response > exchange.first)
      note_trouble(step, Trouble::right_response, response);
    conclude(step, Outcome::rejected, cause);
  }
  if (ProcedureRecord* enclosing = enclosing_procedure(step);
      enclosing != nullptr && step.sighting.time < enclosing->deadline + t3310.period)
    conclude(*enclosing, Outcome::rejected, enclosing->authentication_failed ? enclosing->cause : cause);
  step.phone.authenticated_by = 0;
  step.announce(Turn::authentication_rejected);
  impose_demands(step, Combined::unknown);
}

}  // namespace

void Authentication::on_message(Step& step) {
  const MessageId challenge = current.exchange.first;
  switch (step.record.type) {
    case MessageType::authentication_request:
      on_authentication_request(step, *this);
      if (current.exchange.first == challenge) return;
      break;
    case MessageType::authentication_response: return on_authentication_response(step, *this);
    case MessageType::authentication_failure: return on_authentication_failure(step, current);
    case MessageType::authentication_reject: return on_authentication_reject(step, current.exchange);
    case MessageType::identity_request: return;
    default:
      if (step.direction() == Direction::downlink) step.phone.values.forget({Value::answered_rand});
  }
  // A network that goes on has taken the response.
  if (step.direction() != Direction::downlink || challenge < step.phone.request.exchange.first) return;
  if (ProcedureRecord* procedure = step.ledger.procedure_of(challenge)) procedure->is_provisional = false;
}

// 4.7.7.6 c to e: it goes on beside an update, and is completed before a detach without power off.
void Authentication::on_turn(Step& step, Turn turn) const {
  if (turn == Turn::attach_begins) give_way_to_attach(step, current.exchange);
  if (turn == Turn::power_off) abandon(step, current.exchange, Ending::collision);
  if (turn == Turn::network_decides) abandon(step, current.exchange, Ending::left_behind);
}

}  // namespace gmm
