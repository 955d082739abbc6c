#include "simulator/sgsn.h"

#include <utility>

namespace gmm::test::simulator {
namespace {

// 4.7.1.2
bool is_always_clear(Type type) {
  return type == Type::attach_reject || type == Type::update_reject || type == Type::authentication_request ||
         type == Type::authentication_reject || type == Type::identity_request;
}

// The networks differ by area, so that one capture has many kinds.
bool ciphers(Cell cell) { return cell.lac == 4; }
bool gives_signatures(Cell cell) { return cell.lac != 2; }
bool draws_new_references(Cell cell) { return !cell.has_second_sgsn(); }

}  // namespace

void Sgsn::receive(const Pdu& pdu) {
  const bool is_request =
      pdu.kind == Pdu::Kind::gmm && (pdu.type == Type::attach_request || pdu.type == Type::update_request ||
                                     pdu.type == Type::service_request);
  // An SGSN in overload drops what it gets.
  if (is_request && !request_ &&
      (world_.options.fault == Rule::too_many_retransmissions ? world_.chance(0.3) : world_.mishap(0.005)))
    deaf_until_ = world_.now() + world_.between(10s, 200s);
  has_lost_track_ = world_.now() < deaf_until_;
  if (has_lost_track_) return;
  heard_at_ = world_.now();
  if (pdu.kind == Pdu::Kind::user_data) return;
  const bool is_new_sgsn = pdu.cell.has_second_sgsn() != cell_.has_second_sgsn();
  if (awaited_ == Type::detach_accept && pdu.cell != cell_) abort();
  cell_ = pdu.cell;
  if (cell_.is_gb()) {
    if (std::exchange(llc_start_, pdu.llc_start) != pdu.llc_start) next_number_ = 0;
    tlli_ = pdu.tlli;
    if (is_request && is_new_sgsn && !world_.options.test_bench) {
      send({.kind = Pdu::Kind::llc_reset});
      next_number_ = 0;
    }
  }
  if (is_request) return on_request(pdu);
  if (pdu.kind == Pdu::Kind::session_management && is_registered_)
    return send({.octets = octets_of("8a47"), .kind = pdu.kind});
  if (pdu.kind == Pdu::Kind::security_complete && !stages_.empty() && !awaited_) return go_on();
  if (pdu.kind == Pdu::Kind::gmm) pdu.type == Type::detach_request ? on_detach(pdu) : on_answer(pdu);
}

void Sgsn::abort() {
  // 4.7.4.2.4 b
  if (awaited_ == Type::detach_accept && question_.code != DetachType::imsi_after_vlr_failure) deregister();
  stop_waiting();
}

bool Sgsn::recognises(const Pdu& request) const {
  return std::any_of(identities_.begin(), identities_.end(), [&](const Identity& given) {
    return given.ptmsi == request.identity.ptmsi &&
           (given.signature == request.identity.signature || !request.identity.signature);
  });
}

void Sgsn::on_request(const Pdu& request) {
  // 4.7.3.1.6 d, 4.7.5.1.6 d
  if (request_ && request_->octets == request.octets && request_->cell == request.cell &&
      request.type != Type::service_request && request_->tlli == request.tlli) {
    if (awaited_ != Type::attach_complete && awaited_ != Type::update_complete) return;
    --transmissions_;
    return transmit();
  }
  // 4.7.4.2.4 d to f
  if (awaited_ == Type::detach_accept && question_.code == DetachType::reattach_not_required) return;
  if (awaited_ == Type::detach_accept && question_.code == DetachType::reattach_required &&
      request.type != Type::attach_request)
    return;
  stop_waiting();
  request_ = request;
  const bool is_known = recognises(request);
  const bool is_attach = request.type == Type::attach_request;
  knows_imsi_ = is_known || request.flag || (is_attach && !request.identity.ptmsi);
  if (is_attach) deregister();
  purge_.stop();
  if (!is_attach && !request.flag && (!is_known || !is_registered_)) return refuse(is_known ? 10 : 9);
  if (knows_imsi_ && world_.chance(0.5)) radio_.name_connection();

  if (!knows_imsi_) stages_.push_back(Stage::identify);
  if (is_attach && world_.chance(0.4)) stages_.push_back(Stage::ask_equipment);
  if (is_attach || request.flag || (cell_.is_gb() && ciphers(cell_) != (cipher_ != 0)) || world_.chance(0.2))
    stages_.push_back(Stage::authenticate);
  Pdu unsent;
  spoils_accept_ = is_attach && cell_.is_iu() && !radio_.is_secured() && !radio_.is_logged() &&
                   world_.plants(Rule::accept_before_security_mode, unsent);
  if (cell_.is_iu() && !spoils_accept_) stages_.push_back(Stage::secure);
  stages_.push_back(Stage::answer);
  go_on();
}

void Sgsn::go_on() {
  // On a test bench the answer comes before T3317 runs out.
  const Clock slowest = world_.options.test_bench && request_->type == Type::service_request ? 2s : 8s;
  work_.start(world_, world_.between(1ms, world_.chance(0.03) ? slowest : 300ms), [this] {
    if (stages_.empty()) return;
    const Stage stage = stages_.front();
    stages_.pop_front();
    constexpr std::uint8_t causes[] = {3, 7, 8, 11, 12, 13, 14, 15, 17, 17, 22, 22};
    const bool is_service = request_->type == Type::service_request;
    switch (stage) {
      case Stage::identify: return identify(MobileIdentity::imsi);
      case Stage::ask_equipment: return identify(MobileIdentity::imei);
      case Stage::authenticate: return authenticate();
      case Stage::secure:
        if (is_service && world_.chance(0.05)) return refuse(world_.chance(0.5) ? 17 : 22);
        radio_.name_connection();
        return send({.kind = Pdu::Kind::security_command});
      case Stage::answer:
        if (is_service) return stop_waiting();
        if (world_.options.fault == Rule::retry_before_t3302 && world_.chance(0.7)) return refuse(17);
        return world_.chance(0.07) ? refuse(causes[world_.below(std::size(causes))]) : accept();
    }
  });
}

void Sgsn::identify(std::uint8_t type) {
  ask({.type = Type::identity_request, .octets = identity_request(type), .code = type},
      Type::identity_response);
}

void Sgsn::authenticate() {
  reference_ = (reference_ + 1) % 8;
  offered_cipher_ = ciphers(cell_) && !world_.options.test_bench ? 3 : 0;
  Pdu request{.type = Type::authentication_request,
              .code = reference_,
              .flag = world_.chance(0.3),
              .cipher = offered_cipher_};
  const bool follows_request = request_ && request_->type != Type::service_request && cell_.is_gb();
  std::uint8_t algorithm =
      follows_request && world_.plants(Rule::cipher_not_offered, request) ? 4 : offered_cipher_;
  Pdu unsent;
  spoils_accept_ &= world_.options.fault != Rule::clear_after_ciphering;
  if (follows_request && !radio_.is_logged() && world_.plants(Rule::clear_after_ciphering, unsent)) {
    algorithm = 3;
    spoils_accept_ = true;
  }
  request.lacks_autn = cell_.is_iu() && !radio_.is_logged() && mobile_.has_shown_usim() &&
                       world_.plants(Rule::gsm_challenge_taken_by_usim, unsent);
  // 4.7.7.4
  request.key_number = key_number_ = ((request_ ? request_->key_number : key_number_) + 1) % 7;
  request.octets = authentication_request(reference_, algorithm, [&](Message& message) {
    for (std::uint8_t& octet : message.rand->octets) octet = static_cast<std::uint8_t>(world_.below(256));
    message.imeisv_request->value = request.flag ? 1 : 0;
    message.cksn->number = request.key_number;
    if (mobile_.has_usim() && !request.lacks_autn)
      message.autn = Autn{{1, 2, 3, 4, 5, 6}, {0x80, 0}, {1, 2, 3, 4, 5, 6, 7, 8}};
    if (follows_request && mobile_.has_usim() && mobile_.offers_integrity()) {
      message.integrity_algorithm =
          IntegrityAlgorithm{world_.plants(Rule::integrity_not_offered, request) ? 1 : 0};
      request.has_mac = !world_.plants(Rule::mac_missing, request);
      if (request.has_mac)
        message.message_authentication_code = MessageAuthenticationCode{world_.below(UINT32_MAX)};
    }
    if (!follows_request || world_.chance(0.7)) return;
    message.replayed_network_capability = mobile_.capability();
    if (world_.plants(Rule::replayed_capability_differs, request))
      message.replayed_network_capability->gea3 = 0;
  });
  ask(std::move(request), Type::authentication_response);
  if (follows_request && !radio_.is_logged() && world_.plants(Rule::accept_without_response, unsent))
    accept_at_once();
}

void Sgsn::accept_at_once() {
  stages_.clear();
  spoils_accept_ = true;
  accept();
}

void Sgsn::give(Identity identity) {
  if (!identity.ptmsi) identity.ptmsi = request_->identity.ptmsi;
  identities_.push_back(identity);
}

void Sgsn::accept() {
  const Pdu& request = *request_;
  const bool is_attach = request.type == Type::attach_request;
  const bool keeps_ptmsi = recognises(request) && request.identity.lac == cell_.lac && world_.chance(0.5);
  // The MS has shown which identity it holds, so the others are free.
  const auto held = std::find_if(identities_.begin(), identities_.end(), [&](const Identity& given) {
    return given.ptmsi == request.identity.ptmsi;
  });
  std::vector<Identity> former = std::exchange(
      identities_, held != identities_.end() ? std::vector{request.identity} : std::vector<Identity>());
  for (std::size_t i = 0; i < former.size(); ++i) {
    const auto is_same = [&](const Identity& other) { return other.ptmsi == former[i].ptmsi; };
    if (former[i].ptmsi != request.identity.ptmsi &&
        std::none_of(former.begin() + static_cast<std::ptrdiff_t>(i) + 1, former.end(), is_same))
      world_.release_ptmsi(former[i].ptmsi);
  }

  Pdu pdu{.type = is_attach ? Type::attach_accept : Type::update_accept, .identity = {.lac = cell_.lac}};
  if (!keeps_ptmsi) pdu.identity.ptmsi = world_.allocate_ptmsi();
  if (gives_signatures(cell_)) pdu.identity.signature = world_.below(1 << 24);
  pdu.has_npdu_numbers = !is_attach && cell_.is_gb() && world_.chance(0.1);
  pdu.asks_for_container = mobile_.offers_handover() && cell_.is_gb() && world_.chance(0.1);
  const bool asked_combined = is_attach ? request.code == AttachType::combined
                                        : request.code != UpdateType::normal && mobile_.is_combined();
  if (asked_combined && request.code != (is_attach ? 0 : UpdateType::periodic) && world_.chance(0.5))
    (world_.chance(0.7) ? pdu.gives_tmsi : pdu.deletes_tmsi) = true;
  const auto fill = [&](Message& message) {
    if (pdu.gives_tmsi) message.ms_identity = CsIdentity{ptmsi(world_.below(1 << 30))};
    if (pdu.deletes_tmsi) message.ms_identity = CsIdentity{imsi(request.truth.phone)};
    const bool combined = asked_combined || (request.code != UpdateType::periodic &&
                                             world_.plants(Rule::combined_result_unrequested, pdu));
    if (combined) is_attach ? message.attach_result->result = 3 : message.update_result->result = 1;
    message.new_rai = area(cell_.lac);
    message.t3312 = GprsTimer{1, static_cast<std::uint8_t>(periodic_timer / 1min)};
    if (cell_.is_iu()) message.cell_notification.reset();
    if (pdu.identity.signature) message.new_ptmsi_signature = PtmsiSignature{pdu.identity.signature};
    if (pdu.has_npdu_numbers) message.receive_npdu_numbers = ReceiveNpduNumbers{{{5, 10}}};
    if (pdu.asks_for_container) message.requested_ms_information = RequestedMsInformation{.inter_rat = 1};
    if (request.asks_for_power_saving) message.t3324 = GprsTimer{1, 2};
    plant_accept_faults(message, pdu);
  };
  pdu.octets = is_attach ? attach_accept(pdu.identity.ptmsi, fill) : update_accept(pdu.identity.ptmsi, fill);
  if (is_attach && !request.identity.ptmsi && world_.plants(Rule::accept_of_other_procedure, pdu))
    pdu.octets = update_accept(pdu.identity.ptmsi);
  give(pdu.identity);
  is_registered_ = true;
  if (pdu.identity.ptmsi || pdu.gives_tmsi || pdu.has_npdu_numbers || pdu.asks_for_container) {
    ask(std::move(pdu), is_attach ? Type::attach_complete : Type::update_complete, false);
    if (is_attach && !radio_.is_logged() && radio_.reaches(cell_))
      plant_stray(Rule::accept_not_resent, 1ms, attach_accept(0xc0000000));
    return;
  }
  send(std::move(pdu));
  stop_waiting();
}

void Sgsn::refuse(std::uint8_t cause) {
  const Type type = request_->type == Type::attach_request   ? Type::attach_reject
                    : request_->type == Type::update_request ? Type::update_reject
                                                             : Type::service_reject;
  Pdu pdu{.type = type, .cause = cause, .backoff = cause == 22 ? Clock(2min) : 0s};
  pdu.octets = bare(type, [&](Message& message) {
    message.cause = GmmCause{cause};
    if (type == Type::update_reject) message.force_to_standby.emplace();
    if (cause == 22) message.t3346 = GprsTimer{1, 2};
  });
  send(std::move(pdu));
  // The MS does not notice it. After these causes it sends nothing that could cross it.
  Pdu stray{.type = Type::information, .octets = attach_accept(0xc0000000)};
  if (type == Type::attach_reject && cause > 10 && world_.plants(Rule::accept_after_reject, stray))
    send(std::move(stray));
  stop_waiting();
  if (type == Type::attach_reject || (cause < 13 || cause == 14)) deregister();
}

void Sgsn::act() {
  const bool can_reach = radio_.cell() == cell_ && (cell_.is_gb() || radio_.is_secured());
  if (!is_registered_ || request_ || awaited_ || !can_reach || identities_.empty() || has_lost_track_ ||
      world_.now() < deaf_until_)
    return;
  // 4.7.2.1.1. Like some real SGSNs, it does not wait for the answer.
  if (const Clock silence = world_.now() - heard_at_; cell_.is_gb() && silence > 44s) {
    Pdu unpaged{.type = Type::information, .octets = bare(Type::information)};
    if (silence > 1min && heard_at_ > paged_at_ && !radio_.is_logged() && mobile_.is_at_rest() &&
        world_.plants(Rule::paging_missing, unpaged)) {
      paged_at_ = world_.now();
      return send(std::move(unpaged));
    }
    paged_at_ = world_.now();
    send({.kind = Pdu::Kind::paging, .identity = identities_.back()});
  }
  const std::uint32_t choice = world_.below(100);
  if (choice < 30) return reallocate();
  if (choice < 45) return authenticate();
  // The same question just when its timer would run out cannot be told from a retransmission.
  if (choice < 60 && world_.now() - asked_at_ > 7s)
    return identify(world_.chance(0.5) ? MobileIdentity::imei : MobileIdentity::imeisv);
  if (choice < 75) return detach();
  inform();
}

void Sgsn::reallocate() {
  Pdu command{.type = Type::reallocation_command, .identity = {world_.allocate_ptmsi(), {}, cell_.lac}};
  if (gives_signatures(cell_) && world_.chance(0.5)) command.identity.signature = world_.below(1 << 24);
  command.octets = bare(command.type, [&](Message& message) {
    message.allocated_ptmsi = ptmsi(*command.identity.ptmsi);
    message.new_rai = area(cell_.lac);
    message.force_to_standby.emplace();
    if (command.identity.signature) message.new_ptmsi_signature = PtmsiSignature{command.identity.signature};
  });
  identities_.push_back({command.identity.ptmsi, command.identity.signature ? command.identity.signature
                                                                            : identities_.back().signature});
  ask(std::move(command), Type::reallocation_complete);
}

void Sgsn::detach() {
  Pdu request{.type = Type::detach_request,
              .code = static_cast<std::uint8_t>(1 + world_.below(mobile_.is_combined() ? 3 : 2))};
  if (request.code == DetachType::reattach_not_required) request.cause = world_.chance(0.5) ? 7 : 12;
  request.octets = network_detach(request.code, request.cause);
  ask(std::move(request), Type::detach_accept);
}

void Sgsn::on_detach(const Pdu& request) {
  Pdu answer{.type = Type::detach_accept, .octets = detach_accept(downlink)};
  if (!request.flag || (!request.is_ciphered && !request_ && is_registered_ &&
                        world_.plants(Rule::power_off_answered, answer)))
    send(std::move(answer));
  if (!request.flag && cell_.is_gb() && !radio_.is_logged())
    plant_stray(Rule::sent_while_deregistered, 10s, bare(Type::information));
  stop_waiting();
  deregister();
}

void Sgsn::on_answer(const Pdu& answer) {
  if (answer.type == Type::authentication_failure && awaited_ == Type::authentication_response) {
    if (answer.cause == 21 && transmissions_ == 1 && request_ &&
        world_.plants(Rule::vector_not_renewed, question_))
      return transmit();
    if (answer.cause == 21) return authenticate();
    // In a log, an update with this fault looks like one that has crossed a challenge.
    if (request_ && request_->type != Type::service_request &&
        !(radio_.is_logged() && request_->type == Type::update_request) &&
        world_.options.fault == Rule::accept_after_failed_authentication)
      return accept_at_once();
    send({.type = Type::authentication_reject, .octets = bare(Type::authentication_reject)});
    stop_waiting();
    return deregister();
  }
  const bool has_code =
      answer.type == Type::authentication_response || answer.type == Type::identity_response;
  if (answer.type != awaited_ || (has_code && answer.code != question_.code)) return;
  awaited_.reset();
  retransmission_.stop();
  if (!radio_.is_logged() && stages_.empty() && world_.now() - asked_at_ < 900ms)
    plant_stray(Rule::timer_not_stopped, asked_at_ + 6s - world_.now(), question_.octets);
  if (answer.type == Type::attach_complete && cell_.is_gb() && !radio_.is_logged())
    plant_stray(Rule::drx_not_as_stored, 5s, bare(Type::information),
                cli::bssgp_element(0x0a, octets_of("4000")).octets());
  if (answer.type == Type::attach_complete && !radio_.is_logged() && transmissions_ == 1 &&
      world_.now() - asked_at_ < 900ms)
    plant_stray(Rule::reject_after_accept, 1s, reject(Type::attach_reject, 17));
  world_.succeed(answer.completes != 0 ? answer.completes : question_.truth.procedure);
  knows_imsi_ |= answer.type == Type::identity_response && answer.code == MobileIdentity::imsi;
  if (answer.type == Type::authentication_response) cipher_ = offered_cipher_;
  if (answer.type == Type::detach_accept && question_.code != DetachType::imsi_after_vlr_failure)
    deregister();
  stages_.empty() ? stop_waiting() : go_on();
}

void Sgsn::ask(Pdu request, Type answer, bool is_procedure) {
  question_ = std::move(request);
  if (is_procedure) question_.truth.procedure = world_.begin_procedure();
  awaited_ = answer;
  transmissions_ = 0;
  transmit();
}

void Sgsn::transmit() {
  asked_at_ = world_.now();
  question_.truth.has_fault |=
      ++transmissions_ == 5 && mobile_.is_mute() && radio_.is_undisturbed_for(24s) &&
      (world_.options.fault == Rule::complete_missing) == (question_.truth.procedure == 0);
  send(question_);
  question_.truth.has_fault = false;
  retransmission_.start(world_, mobile_.timer_scale(6s), [this] {
    if (transmissions_ == 5) return abort();
    if (question_.type == Type::authentication_request && draws_new_references(cell_)) {
      question_.code = reference_ = (reference_ + 1) % 8;
      question_.octets[3] = static_cast<std::uint8_t>(reference_ << 4);
    }
    transmit();
  });
}

void Sgsn::send(Pdu pdu) {
  pdu.cell = cell_;
  if (cell_.is_gb()) {
    pdu.tlli = tlli_;
    pdu.llc_start = llc_start_;
    pdu.names_imsi = knows_imsi_ && (cell_.lac != 1 || world_.options.test_bench);
    if (pdu.kind != Pdu::Kind::llc_reset && pdu.kind != Pdu::Kind::paging) pdu.number = next_number_++ % 512;
    pdu.is_ciphered = cipher_ != 0 && pdu.kind != Pdu::Kind::llc_reset &&
                      (pdu.kind != Pdu::Kind::gmm || !is_always_clear(pdu.type));
  }
  radio_.send_down(std::move(pdu));
}

// The context is kept for a while, and its P-TMSIs are then free, though the SIM may still have one.
void Sgsn::deregister() {
  is_registered_ = false;
  cipher_ = 0;
  purge_.start(world_, world_.between(1min, 20min), [this] {
    while (!identities_.empty()) {
      std::optional<std::uint32_t> ptmsi = identities_.back().ptmsi;
      std::erase_if(identities_, [&](const Identity& other) { return other.ptmsi == ptmsi; });
      world_.release_ptmsi(ptmsi);
    }
  });
}

void Sgsn::stop_waiting() {
  request_.reset();
  stages_.clear();
  awaited_.reset();
  retransmission_.stop();
  work_.stop();
}

}  // namespace gmm::test::simulator
