#include "simulator/radio.h"

namespace gmm::test::simulator {

// Neither direction overtakes itself.
void Radio::deliver(Clock& last_arrival, std::function<void()> arrival) {
  const Clock slowest = !world_.options.test_bench ? 4s : world_.options.fault ? 1s : 2s;
  last_arrival = std::max(last_arrival + 1ms,
                          world_.now() + world_.between(40ms, world_.chance(0.02) ? slowest : 400ms));
  world_.after(last_arrival - world_.now(), [this, moves = moves_, arrival = std::move(arrival)] {
    if (moves == moves_) arrival();
  });
}

void Radio::send_up(Pdu pdu) {
  last_sent_ = world_.now();
  ++events_;
  is_listening_ = true;
  if (pdu.kind == Pdu::Kind::gmm) last_disturbed_ = world_.now();
  pdu.cell = cell_;
  pdu.truth.phone = phone_;
  if (is_logged_) probes_.in_log(uplink, pdu);
  if (world_.mishap(world_.options.air_loss)) return;
  deliver(last_up_, [this, pdu = std::move(pdu)] {
    const bool can_open =
        pdu.kind == Pdu::Kind::gmm && (pdu.type == Type::attach_request || pdu.type == Type::update_request ||
                                       pdu.type == Type::service_request || pdu.type == Type::detach_request);
    if (cell_.is_iu() && !connection_ && !can_open) return;
    record(uplink, pdu);
    to_network(pdu);
  });
}

void Radio::send_down(Pdu pdu) {
  pdu.truth.phone = phone_;
  last_sent_ = world_.now();
  ++events_;
  if (pdu.cell.is_iu() && (!connection_ || pdu.cell != cell_)) return;
  record(downlink, pdu);
  if (pdu.cell != cell_ || !is_listening_) return pdu.kind != Pdu::Kind::paging ? report_lost(pdu) : void();
  if (world_.mishap(world_.options.air_loss)) return;
  deliver(last_down_, [this, pdu = std::move(pdu)] {
    if (is_logged_) probes_.in_log(downlink, pdu);
    to_phone(pdu);
  });
}

void Radio::record(Direction direction, const Pdu& pdu) {
  Cell seen = pdu.cell;
  seen.is_probed &= !is_logged_;
  if (seen.is_gb()) last_on_gb_ = {.truth = {.phone = phone_}, .cell = seen, .tlli = pdu.tlli};
  if (seen.is_gb()) return seen.is_probed ? probes_.on_gb(direction, pdu) : void();

  inactivity_.start(world_, 20s, [this] { release(); });
  if (!connection_) {
    connection_ = probes_.open_connection(seen);
    probes_.on_iu(uplink, seen, *connection_, Signal::request,
                  ranap_initial_message(octets_of(area(seen.lac)), pdu.octets), pdu.truth);
    return probes_.on_iu(downlink, seen, *connection_, Signal::confirm, {}, {});
  }
  is_secured_ |= pdu.kind == Pdu::Kind::security_command;
  const Packet ranap = pdu.kind == Pdu::Kind::security_command    ? ranap_security_mode_command()
                       : pdu.kind == Pdu::Kind::security_complete ? ranap_security_mode_complete()
                                                                  : ranap_direct_transfer(pdu.octets);
  probes_.on_iu(direction, seen, *connection_, Signal::data, ranap, pdu.truth);
}

void Radio::name_connection() {
  if (connection_ && !is_logged_)
    probes_.on_iu(downlink, cell_, *connection_, Signal::data, ranap_common_id(imsi_digits(phone_)), {});
}

void Radio::release() {
  if (!connection_) return;
  if (!is_logged_) {
    probes_.on_iu(downlink, cell_, *connection_, Signal::data, ranap_release_command(), {.phone = phone_});
    probes_.on_iu(uplink, cell_, *connection_, Signal::data, ranap_release_complete(), {});
    probes_.on_iu(downlink, cell_, *connection_, Signal::release, {}, {});
  }
  probes_.close_connection(*connection_);
  connection_.reset();
  is_secured_ = false;
  inactivity_.stop();
  on_release();
}

void Radio::report_lost(const Pdu& pdu) {
  if (pdu.cell.is_gb() && pdu.cell.is_probed && pdu.tlli != 0 && !is_logged_ && !world_.mishap(0.7))
    probes_.report_lost(pdu);
}

void Radio::lose_contact() {
  is_listening_ = false;
  last_lost_ = last_disturbed_ = world_.now();
  ++events_;
  if (is_quiet(world_.options.test_bench ? 25s : 10s)) return;
  if (cell_.is_gb()) report_lost(last_on_gb_);
  if (connection_ && !is_logged_)
    probes_.on_iu(uplink, cell_, *connection_, Signal::data, ranap_release_request(), {.phone = phone_});
}

void Radio::move_to(Cell cell) {
  lose_contact();
  release();
  cell_ = cell;
  ++moves_;
}

}  // namespace gmm::test::simulator
