// The faults that can be planted. A stray message is one that its receiver passes over, so that the rest of
// the simulation stays sound.
#include <utility>

#include "simulator/mobile.h"
#include "simulator/sgsn.h"

namespace gmm::test::simulator {

void Mobile::plant_claim_faults(Message& request, Pdu& pdu) {
  if (request.type == Type::attach_request) {
    if (!identity_.ptmsi && replaced_.ptmsi && world_.plants(Rule::deleted_identity_used, pdu)) {
      request.mobile_identity = ptmsi(*replaced_.ptmsi);
      request.old_rai = area(replaced_.lac);
      if (replaced_.signature) request.old_ptmsi_signature = PtmsiSignature{replaced_.signature};
      tlli_ = *replaced_.ptmsi & 0xbfffffff;
    }
    replaced_ = {};
    return;
  }
  // The demand binds the first update after it.
  const bool has_asked =
      request_.type == Type::update_request && request_.code == UpdateType::combined_with_imsi_attach;
  if (needs_imsi_attach_ && is_combined_ && !has_asked && world_.now() - last_transmission_ > 20s &&
      world_.plants(Rule::imsi_attach_not_requested, pdu))
    request.update_type->type = UpdateType::combined;
  // A log does not name the cell.
  if (radio_.cell().is_gb() && !radio_.is_logged() && radio_.cell().lac != identity_.lac &&
      world_.plants(Rule::periodic_update_in_new_area, pdu))
    request.update_type->type = UpdateType::periodic;
  // Only a phone that stays on its link can be told from another that has those identities.
  if (!is_updated_ || attempts_ != 0 || needs_imsi_attach_ ||
      (!radio_.cell().is_gb() && !radio_.is_connected()))
    return;
  if (identity_.signature && world_.plants(Rule::signature_not_as_given, pdu))
    request.old_ptmsi_signature = PtmsiSignature{*identity_.signature ^ 1};
  if (world_.plants(Rule::rai_not_as_given, pdu)) request.old_rai = area(9);
  if (replaced_.ptmsi && replaced_.ptmsi != identity_.ptmsi && world_.plants(Rule::ptmsi_not_as_given, pdu))
    request.ptmsi = ptmsi(*replaced_.ptmsi);
}

void Mobile::plant_stray(Rule rule, Clock delay, const std::function<OctetString()>& octets) {
  Pdu stray{.type = Type::status};
  if (!world_.plants(rule, stray)) return;
  stray.octets = octets();
  world_.after(delay, [this, stray, events = radio_.events()] {
    if (events == radio_.events()) send(stray);
  });
}

void Mobile::plant_traffic(Rule rule) {
  Pdu stray{.octets = octets_of("6500"), .kind = Pdu::Kind::user_data};
  if (!radio_.cell().is_gb() || !world_.plants(rule, stray)) return;
  world_.after(10s, [this, stray, events = radio_.events()] {
    if (events == radio_.events()) send(stray);
  });
}

void Mobile::plant_after_accept(const Pdu& accept) {
  const auto update_with = [&](Rule rule, std::uint8_t type, const Edit& edit) {
    plant_stray(rule, 10s, [&] { return own_update(type, edit); });
  };
  update_with(Rule::periodic_update_early, UpdateType::periodic, {});
  if (accept.type == Type::attach_accept)
    update_with(Rule::key_number_not_as_stored, UpdateType::normal,
                [&](Message& request) { request.cksn->number = (key_number_ + 1) % 7; });
  if (accept.deletes_tmsi)
    update_with(Rule::tmsi_status_wrong, UpdateType::combined,
                [](Message& request) { request.tmsi_status.reset(); });
  if (accept.type == Type::attach_accept)
    update_with(Rule::fixed_capability_changed, UpdateType::normal,
                [](Message& request) { request.ms_network_capability->emm_combined_procedures = 1; });
  plant_stray(Rule::ptmsi_not_used, 10s, [&] { return attach_request(imsi(number_)); });
  if (radio_.cell().is_iu())
    plant_stray(Rule::mbms_not_offered, 10s, [&] { return service_request(*identity_.ptmsi, 3); });
}

void Mobile::plant_after_reject(const Pdu& reject) {
  // A log does not show whether the MS has entered another area.
  if (radio_.is_logged() || reject.type == Type::service_reject) return;
  const auto again = [&] { return request_.octets; };
  if (is_backing_off_ && radio_.cell().is_gb()) plant_stray(Rule::retry_before_t3346, 6s, again);
  if (reject.cause == 17 && attempts_ == 1) plant_stray(Rule::retry_before_t3311, 6s, again);
  if (reject.cause == 17 && attempts_ == 5 && radio_.has_stayed_for(3min))
    plant_stray(Rule::retry_before_t3302, 15s, again);
  // Release 6 does not bar the MS after cause 8 in a plain update.
  if (is_barred_ && reject.cause != 8)
    plant_stray(Rule::retry_while_barred, 10s, [&] { return attach_request(imsi(number_)); });
  if (state_ == State::registered && reject.cause == 13) plant_traffic(Rule::traffic_while_not_updated);
  if (state_ == State::registered && (reject.cause == 13 || reject.cause == 15) && radio_.cell().is_iu())
    plant_stray(Rule::service_request_while_not_updated, 10s,
                [&] { return service_request(*identity_.ptmsi); });
}

void Sgsn::plant_accept_faults(Message& accept, Pdu& pdu) {
  const Pdu& request = *request_;
  const bool is_attach = request.type == Type::attach_request;
  if (is_attach && !request.identity.ptmsi && !request.flag && world_.plants(Rule::ptmsi_not_allocated, pdu))
    accept.allocated_ptmsi.reset();
  if (!request.asks_for_power_saving && world_.plants(Rule::power_saving_unrequested, pdu))
    accept.t3324 = GprsTimer{1, 2};
  if (world_.plants(Rule::extended_drx_unrequested, pdu)) accept.extended_drx = ExtendedDrx{1, 2};
  if (cell_.is_gb() && !radio_.is_logged() && world_.plants(Rule::rai_not_of_cell, pdu))
    accept.new_rai = area(9);
  if (!is_attach && world_.plants(Rule::context_not_dropped, pdu))
    accept.pdp_context_status = PdpContextStatus{{0x20, 0}};
  if (pdu.identity.ptmsi && world_.plants(Rule::allocated_ptmsi_of_vlr, pdu))
    accept.allocated_ptmsi = ptmsi(*pdu.identity.ptmsi & 0x3fffffff);
  pdu.truth.has_fault |= std::exchange(spoils_accept_, false);
  if (!is_attach || request.code != AttachType::combined) return;
  if (world_.plants(Rule::sms_only_cause_unrequested, pdu)) accept.cause = GmmCause{28};
  if (accept.cause || world_.plants(Rule::gprs_only_without_cause, pdu)) accept.attach_result->result = 1;
}

void Sgsn::plant_stray(Rule rule, Clock delay, OctetString octets, OctetString bssgp_elements) {
  Pdu stray{
      .type = Type::information, .octets = std::move(octets), .bssgp_elements = std::move(bssgp_elements)};
  if (!world_.plants(rule, stray)) return;
  world_.after(delay, [this, stray, events = radio_.events()] {
    if (events == radio_.events()) send(stray);
  });
}

void Sgsn::inform() {
  Pdu pdu{.type = Type::information, .octets = bare(Type::information)};
  // The MS takes it for a GMM information, and so does not answer.
  if (cell_.is_gb() && !radio_.is_logged() && radio_.is_quiet() && mobile_.is_at_rest() &&
      world_.plants(Rule::repeat_missing, pdu))
    pdu.octets = identity_request(MobileIdentity::imsi);
  if (cell_.is_gb() && !radio_.is_logged() && radio_.is_quiet() && mobile_.is_registered()) {
    if (next_number_ > 1 && world_.plants(Rule::llc_numbers_restarted, pdu)) next_number_ = 0;
  }
  send(std::move(pdu));
}

}  // namespace gmm::test::simulator
