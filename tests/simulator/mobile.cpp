#include "simulator/mobile.h"

namespace gmm::test::simulator {
namespace {

constexpr std::uint16_t lac_of_mme = 0x8001;

// 4.7.1.2
bool is_never_ciphered(Type type) {
  return type == Type::attach_request || type == Type::update_request ||
         type == Type::authentication_response || type == Type::authentication_failure ||
         type == Type::identity_response;
}

}  // namespace

Mobile::Mobile(World& world, Radio& radio, std::uint32_t number)
    : world_(world),
      radio_(radio),
      number_(number),
      is_combined_(world.chance(0.4)),
      has_usim_(world.chance(0.7)),
      offers_handover_(world.chance(0.5)),
      has_lte_(world.mishap(0.5)),
      saves_power_(world.chance(0.2)),
      in_extended_coverage_(world.mishap(0.03)),
      restarts_llc_to_attach_(world.mishap(0.5)) {
  radio_.move_to({Cell::Radio::geran, static_cast<std::uint16_t>(1 + number % 4)});
  // The capture starts long after the SIM's first use.
  if (world.mishap(0.5)) on_sim_ = {0xc0000000 | number * 7919, world.below(1 << 24), radio.cell().lac};
}

MsNetworkCapability Mobile::capability() const {
  MsNetworkCapability own = network_capability();
  own.ps_handover_to_utran = offers_handover_ ? 1 : 0;
  own.emm_combined_procedures = 0;
  if (offers_integrity()) own.gia4 = 1;
  return own;
}

void Mobile::act() {
  if (state_ == State::off) return world_.now() > off_until_ ? switch_on() : void();
  if (world_.now() < asleep_until_) return;
  if (is_mute_ && !radio_.is_quiet(30s)) return;
  // A log does not show that the radio failed, so on a test bench it must not.
  if (world_.options.test_bench && radio_.is_logged() &&
      (!radio_.is_quiet(25s) || retransmission_.is_running()))
    return;
  const std::uint32_t choice = world_.below(100);
  const bool is_idle = state_ == State::registered && is_updated_ && !is_backing_off_ &&
                       radio_.cell().radio != Cell::Radio::lte;
  if (choice < 35) return move();
  if (choice < 43 || is_barred_) return switch_off(!world_.mishap(0.3));
  if (state_ == State::deregistered && !retry_.is_running()) return register_if_needed();
  if (!is_idle) return;
  if (choice < 50) return detach();
  if (choice < 60 && !retry_.is_running())
    return update(is_combined_ ? UpdateType::combined : UpdateType::normal);
  if (radio_.cell().is_iu() && !radio_.is_connected()) return request_service();
  if (radio_.cell().is_gb() && world_.chance(0.5)) return send_user_data();
  send({.octets = octets_of("0a4624"), .kind = Pdu::Kind::session_management});
}

void Mobile::switch_on() {
  state_ = State::deregistered;
  identity_ = on_sim_;
  replaced_ = {};
  is_barred_ = uses_guti_ = needs_imsi_attach_ = false;
  forbidden_lac_ = 0;
  attempts_ = 0;
  restart_llc();
  radio_.move_to(radio_.cell().radio == Cell::Radio::lte ? Cell{Cell::Radio::geran, radio_.cell().lac}
                                                         : radio_.cell());
  register_if_needed();
}

void Mobile::switch_off(bool cleanly) {
  const bool detaches =
      cleanly && state_ != State::deregistered && radio_.cell().radio != Cell::Radio::lte && !uses_guti_;
  if (detaches) {
    Pdu pdu{.type = Type::detach_request, .identity = identity_, .flag = true};
    pdu.octets = bare(pdu.type, [&](Message& request) {
      request.detach_type = DetachType{DetachType::gprs, 1};
      if (identity_.ptmsi) request.ptmsi = ptmsi(*identity_.ptmsi);
      if (identity_.ptmsi && identity_.signature)
        request.old_ptmsi_signature = PtmsiSignature{identity_.signature};
    });
    send(std::move(pdu));
    identity_.signature.reset();
  }
  // Without power, the SIM keeps what was last written to it.
  if (cleanly) on_sim_ = identity_;
  deregister();
  state_ = State::off;
  radio_.lose_contact();
  // On a test bench nobody restarts a phone unseen to cut a wait short.
  off_until_ = world_.now() + (world_.options.test_bench && !detaches ? Clock(31min) : 5s);
  // 4.7.3.1.5: T3346 runs on while the MS is off.
  if (!is_backing_off_) retry_.stop();
}

void Mobile::move() {
  using Kind = Cell::Radio;
  const Cell old = radio_.cell();
  Cell cell{Kind::geran, world_.chance(0.5) ? old.lac : static_cast<std::uint16_t>(1 + world_.below(4)),
            !world_.mishap(0.15)};
  if (!in_extended_coverage_ && world_.chance(0.4))
    cell.radio = world_.chance(0.8) ? Kind::utran : Kind::femtocell;
  if (has_lte_ && state_ == State::registered && world_.chance(0.15)) cell.radio = Kind::lte;
  if (cell == old) return;
  radio_.move_to(cell);
  if (!old.is_gb()) restart_llc();
  Pdu stray{.type = Type::status, .octets = reject(Type::status, 111)};
  if (old.is_gb() && cell.is_gb() && old.lac != cell.lac && old.has_second_sgsn() == cell.has_second_sgsn() &&
      state_ == State::registered && is_updated_ && !retry_.is_running() && !radio_.is_logged() &&
      world_.plants(Rule::update_not_first, stray))
    send(std::move(stray));
  if (cell.radio == Kind::lte) {
    uses_guti_ = true;
    periodic_.stop();
    if (!is_backing_off_) retry_.stop();
    return;
  }
  if (cell.lac == old.lac && cell.is_gb() && old.is_gb()) return;
  // 4.7.3.1.5 f, 4.7.5.1.5 e, 4.7.4.1.4 f, 4.7.13.5 e: a procedure under way is aborted.
  const bool was_interrupted = retransmission_.is_running();
  retransmission_.stop();
  if (state_ == State::attaching || state_ == State::detaching) deregister();
  if (state_ != State::deregistered) state_ = State::registered;
  if (cell.lac == old.lac && was_interrupted && request_.type != Type::service_request &&
      request_.type != Type::detach_request) {
    // Within one area that is a lower layer failure.
    is_updated_ = false;
    return fail_attempt();
  }
  if (cell.lac != old.lac) attempts_ = 0;
  if (cell.lac != old.lac && !is_backing_off_) retry_.stop();
  is_updated_ = false;
  if (!retry_.is_running()) register_if_needed();
}

void Mobile::register_if_needed() {
  if (is_barred_ || is_backing_off_ || radio_.cell().lac == forbidden_lac_ ||
      radio_.cell().radio == Cell::Radio::lte)
    return;
  if (state_ == State::deregistered) return attach();
  if (state_ != State::registered) return;
  const std::uint8_t combined =
      needs_imsi_attach_ ? UpdateType::combined_with_imsi_attach : UpdateType::combined;
  update(is_combined_ ? combined : std::uint8_t{UpdateType::normal});
}

void Mobile::describe_self(Message& request, Pdu& pdu) {
  Identity own = identity_;
  if (uses_guti_) {
    own = {0xc0000000 | number_ << 8 | world_.below(256), world_.below(1 << 24), lac_of_mme};
    request.ue_network_capability = UeNetworkCapability{.eea = {1, 1, 1}, .eia = {0, 1, 1}};
    if (identity_.ptmsi) {
      request.additional_identity = ptmsi(*identity_.ptmsi);
      request.additional_old_rai = area(identity_.lac);
    }
  }
  if (has_lte_ && own.ptmsi) request.ptmsi_type = PtmsiType{uses_guti_ ? 1 : 0};
  request.ms_network_capability = capability();
  if (const auto& values = world_.options.radio_capabilities; !values.empty() && !in_extended_coverage_)
    request.ms_radio_access_capability =
        decode<MsRadioAccessCapability>(values[number_ % values.size()]).value;
  if (in_extended_coverage_) request.ms_radio_access_capability->entries[0].capabilities.pch_monitoring = 1;
  request.cksn->number = pdu.key_number = key_number_;
  if (is_combined_ && !has_tmsi_ && !(request.update_type && !request.update_type->is_combined()))
    request.tmsi_status = TmsiStatus{0};
  request.old_rai = area(own.ptmsi ? own.lac : 0xfffe);
  if (own.ptmsi && own.signature) request.old_ptmsi_signature = PtmsiSignature{own.signature};
  if (request.type == Type::attach_request)
    request.mobile_identity = own.ptmsi ? ptmsi(*own.ptmsi) : imsi(number_);
  if (request.type == Type::update_request && own.ptmsi && (radio_.cell().is_iu() || world_.options.fault))
    request.ptmsi = ptmsi(*own.ptmsi);
  if (saves_power_) request.t3324 = GprsTimer{1, 2};
  pdu.asks_for_power_saving = saves_power_;
  pdu.identity = identity_;
  pdu.flag = uses_guti_;
  // 4.7.1.4.1
  const bool stays_local = request.type == Type::update_request && is_updated_;
  tlli_ = !own.ptmsi    ? 0x78000000 | world_.below(1 << 27)
          : stays_local ? *own.ptmsi
                        : *own.ptmsi & 0xbfffffff;
  if (!uses_guti_) plant_claim_faults(request, pdu);
}

void Mobile::attach() {
  if (restarts_llc_to_attach_) restart_llc();
  Pdu pdu{.type = Type::attach_request, .code = is_combined_ ? AttachType::combined : AttachType::gprs};
  pdu.octets = attach_request(imsi(number_), [&](Message& request) {
    request.attach_type->type = pdu.code;
    describe_self(request, pdu);
  });
  begin(State::attaching, std::move(pdu));
}

void Mobile::update(std::uint8_t type) {
  Pdu pdu{.type = Type::update_request, .code = type};
  pdu.octets = update_request(type, [&](Message& request) { describe_self(request, pdu); });
  const bool has_data_queued =
      state_ == State::registered && is_updated_ && radio_.cell().is_gb() && world_.chance(0.1);
  begin(State::updating, std::move(pdu));
  if (has_data_queued) send_user_data();
}

OctetString Mobile::own_update(std::uint8_t type, const Edit& edit) {
  return update_request(type, [&](Message& request) {
    Pdu unused;
    describe_self(request, unused);
    if (edit) edit(request);
  });
}

void Mobile::request_service() {
  const OctetString octets =
      service_request(*identity_.ptmsi, 0, [&](Message& request) { request.cksn->number = key_number_; });
  begin(State::requesting_service,
        {.type = Type::service_request, .octets = octets, .identity = identity_, .key_number = key_number_});
}

void Mobile::detach() {
  const OctetString octets = bare(Type::detach_request, [&](Message& request) {
    request.detach_type = DetachType{DetachType::gprs, 0};
    request.ptmsi = ptmsi(*identity_.ptmsi);
    if (identity_.signature) request.old_ptmsi_signature = PtmsiSignature{identity_.signature};
  });
  begin(State::detaching, {.type = Type::detach_request, .octets = octets, .identity = identity_});
}

void Mobile::begin(State state, Pdu request) {
  state_ = state;
  is_mute_ = false;
  request_ = std::move(request);
  request_.truth.procedure = world_.begin_procedure();
  transmissions_ = 0;
  if (state != State::requesting_service) retry_.stop();
  transmit();
}

void Mobile::transmit() {
  // Otherwise it looks like the last one, seen again behind a gateway.
  if (++transmissions_ == 1) is_countable_ = world_.now() - last_transmission_ > 6s;
  last_transmission_ = world_.now();
  send(request_);
  request_.truth.has_fault = false;
  retransmission_.start(world_, timer_scale(15s), [this] {
    if (state_ == State::requesting_service) {
      state_ = State::registered;
      return radio_.release();
    }
    if (transmissions_ < 5 ||
        (transmissions_ == 5 && is_countable_ && world_.plants(Rule::too_many_retransmissions, request_)))
      return transmit();
    radio_.release();
    if (state_ == State::detaching) return deregister();
    fail_attempt();
  });
}

// 4.7.3.1.5 and 4.7.5.1.5, "proceed as described below"
void Mobile::fail_attempt() {
  retransmission_.stop();
  if (state_ == State::attaching) deregister();
  if (state_ == State::updating) state_ = State::registered;
  const bool gives_up = ++attempts_ >= 5;
  if (gives_up && state_ == State::deregistered) delete_identity();
  if (gives_up) replaced_ = {};
  if (gives_up) is_updated_ = false;
  if (is_backing_off_) return;
  retry_.start(world_, gives_up ? Clock(12min) : 15s, [this, gives_up] {
    if (gives_up) attempts_ = 0;
    const bool was_periodic = request_.type == Type::update_request && request_.code == UpdateType::periodic;
    state_ == State::registered&& is_updated_&& was_periodic ? update(UpdateType::periodic)
                                                             : register_if_needed();
  });
}

void Mobile::send_user_data() { send({.octets = octets_of("6500"), .kind = Pdu::Kind::user_data}); }

void Mobile::restart_llc() {
  next_number_ = 0;
  ++llc_start_;
}

void Mobile::send(Pdu pdu) {
  if (radio_.cell().is_gb()) {
    pdu.tlli = tlli_;
    if (pdu.kind != Pdu::Kind::user_data) pdu.number = next_number_++ % 512;
    pdu.llc_start = llc_start_;
    pdu.is_ciphered = cipher_ != 0 && (pdu.kind != Pdu::Kind::gmm || !is_never_ciphered(pdu.type));
  }
  radio_.send_up(std::move(pdu));
  periodic_.start(world_, periodic_timer, [this] {
    if (state_ == State::registered && is_updated_ && !retry_.is_running() && !uses_guti_)
      update(UpdateType::periodic);
  });
}

}  // namespace gmm::test::simulator
