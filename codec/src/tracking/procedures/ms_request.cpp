#include "tracking/procedures/addressing.h"
#include "tracking/procedures/step.h"

namespace gmm {
namespace {

// Between two transmissions the MS may get a key, or come to want a follow-on. Both stand in the octet of the
// type.
std::uint32_t contents_of(const Step& step) {
  const Message& message = step.message;
  const Part* type =
      message.attach_type ? message.part_of(message.attach_type) : message.part_of(message.update_type);
  const std::size_t at = type != nullptr ? type->bits.start / 8 : step.octets.size();
  if (at >= step.octets.size()) return step.record.digest;
  return static_cast<std::uint32_t>(
      mix(mix(digest(step.octets.first(at)), step.octets[at] & 7), digest(step.octets.subspan(at + 1))));
}

bool lacks_umts(const MsRadioAccessCapability* radio) {
  if (radio == nullptr || radio->entries.empty()) return false;
  const AccessCapabilities& first = radio->entries[0].capabilities;
  return first.rf_power > 0 && first.umts_fdd == 0 && first.umts_384_tdd == 0 && first.umts_128_tdd != 1;
}

MsRequest::Wishes wishes_of(const Step& step) {
  const Message& request = step.message;
  const auto& features = request.ms_network_feature_support;
  const auto& update_type = request.additional_update_type;
  return {.power_saving = !step.lacks(request.t3324),
          .extended_drx = !step.lacks(request.extended_drx),
          .extended_t3312 = features ? features->extended_periodic_timers == 1 : request.cut,
          .sms_only = update_type ? update_type->sms_only == 1 : request.cut,
          .is_imsi_attached_already =
              request.attach_type && request.attach_type->type == AttachType::while_imsi_attached,
          // 9.4.14.5
          .shows_gb_mode = (request.update_type && step.lacks(request.ptmsi)) ||
                           lacks_umts(request.usable(request.ms_radio_access_capability)),
          .low_priority = request.device_properties && request.device_properties->low_priority == 1,
          .is_whole = !request.cut && !step.flawed};
}

// 4.7.3.1.6 d, 4.7.5.1.6 d, 4.7.13.6 c: a request that differs starts anew. So does one in another area.
bool is_retransmission(Step& step, const RequestKind& kind) {
  Phone& phone = step.phone;
  Exchange& exchange = phone.request.exchange;
  if (exchange.first == 0) return false;
  const MessageRecord& first = step.ledger.message(exchange.first);
  const bool may_differ_unsent =
      first.type == step.record.type && (first.is_inexact || step.record.is_inexact);
  if (phone.request.contents != contents_of(step) && !may_differ_unsent) return false;
  const ProcedureRecord& procedure = step.ledger.procedure(first.procedure);
  if (step.sighting.area && procedure.area != 0 && procedure.area != step.contact.area) return false;
  const bool accept_was_lost = phone.acceptance.needs_complete &&
                               is_waiting(step, phone.acceptance.exchange) &&
                               first.answered_by == phone.acceptance.exchange.first;
  if (!is_waiting(step, exchange) && !accept_was_lost) return false;
  if (!continue_exchange(step, exchange, kind.timer)) return false;
  phone.acceptance.is_asked_again = accept_was_lost;
  phone.request.has_changed |= first.digest != step.record.digest || first.link != step.record.link;
  return true;
}

// 4.7.3.1.5 g, 4.7.5.1.5 k, 4.7.13.5 e and f, 4.7.13.6 c to e: these end the earlier procedure at once.
// Any other request may as well show that it has succeeded unseen.
bool collides(const ProcedureRecord& earlier, const RequestKind& later) {
  return later.kind == ProcedureKind::detach || later.kind == earlier.kind ||
         earlier.kind == ProcedureKind::service_request;
}

// The MS has then taken the first answer, and ignores one to this.
bool has_crossed_its_answer(const Step& step) {
  const Exchange& earlier = step.phone.request.exchange;
  if (earlier.first == 0 || step.phone.request.contents != contents_of(step)) return false;
  const MessageId answer = step.ledger.message(earlier.first).answered_by;
  return answer != 0 && may_be_on_its_way(step.ledger.message(answer), step.sighting.time);
}

void end_earlier_request(Step& step, const RequestKind& kind) {
  Phone& phone = step.phone;
  if (const ProcedureRecord* earlier = pending_request(step))
    abandon(step, phone.request.exchange, collides(*earlier, kind) ? Ending::collision : Ending::left_behind);
  // 4.7.3.1.5 f, 4.7.5.1.5 e: in a new area the MS updates in place of its complete.
  ProcedureRecord* accepted = waiting_procedure(step, phone.acceptance.exchange);
  if (accepted != nullptr && step.sighting.time < accepted->deadline + window::round_trip &&
      kind.kind == ProcedureKind::routing_area_update && kind.variant != Variant::periodic &&
      !(step.sighting.area && same_codes(step.contact.area, accepted->area))) {
    if (step.ledger.message(phone.acceptance.exchange.first).is_delivered)
      return conclude(*accepted, Outcome::accepted);
    note_miss(step.ledger.message(accepted->last_sent), Miss::crossed);
  }
  abandon(step, phone.acceptance.exchange, Ending::left_behind);
}

}  // namespace

Request on_request(Step& step, const Claim& claim, const RequestKind& kind) {
  Phone& phone = step.phone;
  if (is_retransmission(step, kind)) return Request::spent;

  Exchange exchange;
  ProcedureRecord& procedure = begin_procedure(step, exchange, kind.kind, kind.variant, kind.timer);
  const auto early = adopt_early_answer(step, {kind.accept, kind.reject});
  check_tlli(step, claim);
  const Exchange rival = is_rival(step, phone.request.exchange) ? phone.request.exchange : Exchange();
  if (!early) {
    count_silence(step, claim);
    check_request(step, claim);
    check_wait(step, claim);
    end_earlier_request(step, kind);
  }
  phone.request = {
      .exchange = exchange,
      .rival = rival,
      .claim = claim,
      .contents = contents_of(step),
      .flawed = step.flawed,
      .has_crossed_its_answer = has_crossed_its_answer(step),
      .names_cell = step.sighting.area.has_value(),
      .within_stored_area = step.contact.area == claim.identity.rai,
      .is_from_new_area = has_left_old_area(step, claim),
      .follows_handover = step.sighting.time - phone.protection.last_handover < window::procedure,
      .wishes = wishes_of(step),
      .drx = drx_to_store(step.message.usable(step.message.drx_parameter)),
      .wanted_t3312 = step.message.t3312_extended ? step.message.t3312_extended->seconds().value_or(0) : 0,
      .ready_timer = ready_timer_in(step.message, step.message.requested_ready_timer),
      .key_number = step.message.cksn ? step.message.cksn->number : Code()};
  if (claim.registers() && phone.most_attempts < UINT8_MAX) ++phone.most_attempts;
  step.facts.asked(step.id, claim);
  remember_capabilities(step);
  store_from_request(step, claim);
  if (early) {
    const bool accepted = step.ledger.message(early->id).type == kind.accept;
    conclude(step, accepted ? Outcome::accepted : Outcome::rejected, early->cause);
    if (accepted && kind.kind <= ProcedureKind::routing_area_update) join_early_accept(step, procedure);
    return Request::spent;
  }
  adopt_claim(step, claim);
  phone.pdp_contexts.note_request(step);
  return Request::fresh;
}

ProcedureRecord* pending_request(const Step& step) {
  const Exchange& exchange = step.phone.request.exchange;
  return waiting_procedure(step, exchange);
}

ProcedureRecord* pending_request(const Step& step, ProcedureKind kind) {
  ProcedureRecord* procedure = pending_request(step);
  return procedure != nullptr && procedure->kind == kind ? procedure : nullptr;
}

void hold_up_request(Ledger& ledger, const Phone& phone, bool is_held_up) {
  if (ProcedureRecord* procedure = ledger.procedure_of(phone.request.exchange.first))
    procedure->is_held_up = is_held_up && procedure->awaited == Direction::downlink;
}

bool is_in_former_area(const Step& step) {
  const Area cell = step.ledger.cells.area_of(step.record.cell), last = step.phone.registration.cell_area;
  return cell != 0 && last != 0 && !same_codes(cell, last);
}

bool answers_rival(Step& step, MessageType request) {
  const Exchange& rival = step.phone.request.rival;
  return rival.first != 0 && is_in_former_area(step) && link_answer(step, rival, request) != Answer::none;
}

Grounds grounds_of_request(const Step& step) {
  const MsRequest& request = step.phone.request;
  Grounds grounds{request.exchange.first};
  if (request.rival.first != 0 && step.record.previous == request.exchange.first &&
      (step.ledger.message(request.rival.last).miss != Miss::radio ||
       step.ledger.message(request.rival.last).cell == step.record.cell) &&
      step.since(step.ledger.message(request.exchange.first).time) < window::round_trip)
    grounds.excuse = {Doubt::order, "this may answer the request before, and have crossed the last one"};
  return grounds;
}

}  // namespace gmm
