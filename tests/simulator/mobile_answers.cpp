#include "simulator/mobile.h"

namespace gmm::test::simulator {

void Mobile::receive(const Pdu& pdu) {
  if (state_ == State::off || (pdu.cell.is_gb() && pdu.llc_start != llc_start_)) return;
  if (pdu.kind == Pdu::Kind::llc_reset) next_number_ = 0;
  if (pdu.kind == Pdu::Kind::paging && state_ == State::registered && is_updated_ && !world_.options.fault)
    send_user_data();
  if (pdu.kind == Pdu::Kind::security_command) {
    radio_.send_up({.kind = Pdu::Kind::security_complete});
    if (state_ != State::requesting_service) return;
    world_.succeed(request_.truth.procedure);
    retransmission_.stop();
    state_ = State::registered;
  }
  if (pdu.kind != Pdu::Kind::gmm || (pdu.is_ciphered && cipher_ == 0)) return;
  Pdu unsent;
  is_mute_ |= pdu.type == Type::identity_request && world_.plants(Rule::answer_missing, unsent);
  if (is_mute_) return;
  switch (pdu.type) {
    case Type::attach_accept:
    case Type::update_accept: return on_accept(pdu);
    case Type::attach_reject:
    case Type::update_reject:
    case Type::service_reject: return on_reject(pdu);
    case Type::detach_request: return on_detach(pdu);
    case Type::authentication_request: return on_challenge(pdu);
    case Type::identity_request: return on_identity_request(pdu);
    case Type::reallocation_command: return on_reallocation(pdu);
    case Type::authentication_reject: return state_ != State::deregistered ? obey(3, false) : void();
    case Type::detach_accept:
      if (state_ != State::detaching) return;
      world_.succeed(request_.truth.procedure);
      identity_.signature.reset();
      plant_stray(Rule::request_while_deregistered, 10s, [&] { return own_update(UpdateType::normal); });
      return deregister();
    default: return;
  }
}

void Mobile::take_identity(const Identity& given) {
  if (given.ptmsi != identity_.ptmsi && given.ptmsi) replaced_ = identity_;
  if (given.ptmsi) identity_.ptmsi = given.ptmsi;
  if (!given.ptmsi) replaced_ = {};
  identity_.lac = given.lac;
  identity_.signature = given.signature;
  tlli_ = identity_.ptmsi.value_or(tlli_);
  if (!world_.mishap(0.5)) on_sim_ = identity_;
}

void Mobile::delete_identity() {
  replaced_ = identity_;
  identity_ = on_sim_ = {};
  key_number_ = KeySequenceNumber::no_key;
  uses_guti_ = false;
}

void Mobile::deregister() {
  state_ = State::deregistered;
  is_updated_ = false;
  cipher_ = 0;
  retransmission_.stop();
  periodic_.stop();
}

void Mobile::on_accept(const Pdu& accept) {
  const bool is_attach = accept.type == Type::attach_accept;
  const bool is_awaited = state_ == (is_attach ? State::attaching : State::updating);
  // One that comes again, because the complete was lost, is answered again.
  const bool is_repeated =
      state_ == State::registered && accept.identity.ptmsi && accept.identity.ptmsi == identity_.ptmsi;
  if ((!is_awaited && !is_repeated) || (!accept.identity.ptmsi && !identity_.ptmsi)) return;
  const bool needs_complete =
      accept.identity.ptmsi || accept.gives_tmsi || accept.has_npdu_numbers || accept.asks_for_container;
  if (is_awaited) {
    take_identity(accept.identity);
    has_tmsi_ = accept.gives_tmsi || (has_tmsi_ && !accept.deletes_tmsi);
    state_ = State::registered;
    is_updated_ = true;
    uses_guti_ = needs_imsi_attach_ = false;
    attempts_ = 0;
    retransmission_.stop();
    if (!needs_complete) world_.succeed(request_.truth.procedure);
  }
  if (!needs_complete) return;
  Pdu complete{.type = is_attach ? Type::attach_complete : Type::update_complete, .code = 0};
  is_mute_ = is_attach && world_.plants(Rule::complete_missing, complete);
  if (is_mute_) return;
  complete.completes = request_.truth.procedure;
  complete.octets = bare(complete.type, [&](Message& message) {
    if (accept.has_npdu_numbers && !(is_awaited && world_.plants(Rule::npdu_numbers_not_returned, complete)))
      message.receive_npdu_numbers = ReceiveNpduNumbers{{{5, 10}}};
    if (accept.asks_for_container &&
        !(is_awaited && world_.plants(Rule::inter_rat_container_not_returned, complete)))
      message.inter_rat_container = InterRatContainer{{0, 0}};
  });
  send(std::move(complete));
  if (is_awaited) plant_after_accept(accept);
}

// 4.7.3.1.4, 4.7.4.2.2, 4.7.5.1.4, 4.7.13.4
void Mobile::obey(std::uint8_t cause, bool keeps_identity_when_roaming) {
  retransmission_.stop();
  attempts_ = 0;
  is_updated_ = false;
  if (cause == 12 || cause == 13 || cause == 15) forbidden_lac_ = radio_.cell().lac;
  const bool is_roaming = cause == 13 || cause == 15;
  if (cause == 3 || cause == 8 || cause == 11 || cause == 12 || (is_roaming && !keeps_identity_when_roaming))
    has_tmsi_ = false;
  if (keeps_identity_when_roaming && is_roaming) {
    needs_imsi_attach_ =
        state_ == State::updating &&
        (request_.code == UpdateType::combined || request_.code == UpdateType::combined_with_imsi_attach);
    state_ = State::registered;
    return;
  }
  if (cause != 10) delete_identity();
  if (cause == 10) replaced_ = {};
  deregister();
  is_barred_ = cause < 9 || cause == 11 || cause == 14;
  if (cause == 9 || cause == 10)
    retry_.start(world_, world_.between(100ms, 3s), [this] { register_if_needed(); });
}

void Mobile::on_reject(const Pdu& reject) {
  const State awaited = reject.type == Type::attach_reject   ? State::attaching
                        : reject.type == Type::update_reject ? State::updating
                                                             : State::requesting_service;
  if (state_ != awaited) return;
  follow_reject(reject);
  plant_after_reject(reject);
}

void Mobile::follow_reject(const Pdu& reject) {
  if (reject.cause < 16) return obey(*reject.cause, state_ != State::attaching);
  if (reject.backoff == 0s) {
    if (state_ != State::requesting_service) return fail_attempt();
    retransmission_.stop();
    state_ = State::registered;
    return;
  }
  if (state_ == State::attaching) deregister();
  if (state_ == State::updating) is_updated_ = false;
  if (state_ != State::deregistered) state_ = State::registered;
  retransmission_.stop();
  attempts_ = 0;
  is_backing_off_ = true;
  // Without integrity protection the MS draws the value itself.
  retry_.start(world_,
               radio_.cell().is_iu() && world_.chance(0.5) ? reject.backoff : world_.between(15min, 30min),
               [this] {
                 is_backing_off_ = false;
                 if (state_ == State::deregistered || !is_updated_) register_if_needed();
               });
}

void Mobile::on_detach(const Pdu& request) {
  const bool imsi_only = request.code == DetachType::imsi_after_vlr_failure;
  const bool attaches_again = request.code == DetachType::reattach_required;
  // 4.7.3.1.5 h, 4.7.5.1.5 g
  if ((state_ == State::attaching && (imsi_only || attaches_again)) ||
      (state_ == State::updating && imsi_only))
    return;
  // 4.7.4.2.2: the update may stand for the accept.
  const bool updates = imsi_only && state_ == State::registered && is_updated_ && !is_backing_off_ &&
                       !retry_.is_running() && !world_.options.fault;
  Pdu accept{.type = Type::detach_accept, .octets = detach_accept(uplink)};
  const bool stays_away = attaches_again && is_at_rest() && !is_backing_off_ && attempts_ == 0 &&
                          request_.type != Type::service_request && !in_extended_coverage_ &&
                          world_.plants(Rule::request_missing, accept);
  if (!updates || world_.chance(0.7)) send(std::move(accept));
  if (state_ == State::deregistered) return;
  if (imsi_only) {
    needs_imsi_attach_ = true;
    if (state_ == State::registered && !retry_.is_running()) register_if_needed();
    return;
  }
  if (attaches_again) is_backing_off_ = false;
  const bool was_detaching = state_ == State::detaching;
  obey(attaches_again ? 10 : *request.cause, false);
  if (stays_away) asleep_until_ = world_.now() + 40s;
  if ((was_detaching || stays_away) && !is_backing_off_) retry_.stop();
}

void Mobile::on_challenge(const Pdu& request) {
  if (request.lacks_autn) {
    Pdu response{.type = Type::authentication_response,
                 .octets = authentication_response(request.code),
                 .code = request.code,
                 .truth = {.has_fault = true}};
    has_shown_usim_ = false;
    key_number_ = request.key_number;
    return send(std::move(response));
  }
  if (has_usim_ && world_.chance(0.04)) {
    const std::uint8_t cause = world_.chance(0.7) ? 21 : 20;
    const OctetString octets = bare(Type::authentication_failure, [&](Message& failure) {
      failure.cause = GmmCause{cause};
      if (cause == 21) failure.auts = Auts{{1, 2, 3, 4, 5, 6}, {1, 2, 3, 4, 5, 6, 7, 8}};
    });
    return send({.type = Type::authentication_failure, .octets = octets, .cause = cause});
  }
  Pdu response{.type = Type::authentication_response, .code = request.code};
  const std::uint8_t reference =
      world_.plants(Rule::reference_not_echoed, response) ? request.code ^ 8 : request.code;
  response.octets = authentication_response(reference, [&](Message& message) {
    if (request.flag && !world_.plants(Rule::imeisv_not_returned, response)) message.imeisv = imeisv();
    if (has_usim_ || world_.plants(Rule::extension_to_gsm_challenge, response))
      message.authentication_response_extension = AuthenticationResponseExtension{{5, 6, 7, 8}};
    if (!has_usim_ && world_.plants(Rule::challenge_not_answered, response))
      message.authentication_response.reset();
    if (request.has_mac)
      message.message_authentication_code = MessageAuthenticationCode{world_.below(UINT32_MAX)};
  });
  send(std::move(response));
  key_number_ = request.key_number;
  has_shown_usim_ = has_usim_;
  if (state_ != State::deregistered) cipher_ = request.cipher;
}

void Mobile::on_identity_request(const Pdu& request) {
  Pdu response{.type = Type::identity_response, .code = request.code};
  const bool gives_imei =
      request.code == MobileIdentity::imei && !world_.plants(Rule::identity_not_as_requested, response);
  response.octets = identity_response(request.code == MobileIdentity::imsi ? imsi(number_)
                                      : gives_imei                         ? imei()
                                                                           : imeisv());
  send(std::move(response));
}

void Mobile::on_reallocation(const Pdu& command) {
  // 4.7.5.1.5 h, 4.7.4.1.4 d
  if (state_ != State::registered && state_ != State::requesting_service) return;
  Identity given = command.identity;
  // 4.7.6.2
  if (!given.signature) given.signature = identity_.signature;
  take_identity(given);
  send({.type = Type::reallocation_complete, .octets = bare(Type::reallocation_complete)});
}

}  // namespace gmm::test::simulator
