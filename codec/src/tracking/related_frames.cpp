// Gives the frames of other protocols to their subscribers, and to the procedures that they are part of.
#include "tracking/evidence/debts.h"
#include "tracking/ledger/windows.h"
#include "tracking/procedures/hlr.h"
#include "tracking/procedures/paging.h"
#include "tracking/tracker_state.h"

namespace gmm {
namespace {

void file_under(Ledger& ledger, const CoreEntry& entry, const InlineString<17>& imsi) {
  MessageRecord& record = ledger.message(entry.id);
  record.link = ledger.core.add(imsi.view(), entry);
  record.is_known_by_imsi = true;
}

/// Links an answer to its request, and a retransmission to the first. Returns the request of an answer, or 0.
MessageId pair_up(Ledger& ledger, MessageId id, std::uint64_t transaction) {
  MessageRecord& record = ledger.message(id);
  if (transaction == 0) return 0;
  MessageId& first = ledger.core.request_of(transaction);
  if (record.related.phase == Phase::request) {
    (first != 0 ? record.repeats : first) = first != 0 ? first : id;
    return 0;
  }
  if (first == 0) return 0;
  MessageRecord& request = ledger.message(first);
  // A result may come in parts, and a retransmission may still get through.
  if (request.answered_by != 0 && ledger.message(request.answered_by).related.phase == record.related.phase) {
    record.repeats = request.answered_by;
  } else {
    request.answered_by = id;
  }
  record.answers = first;
  record.nsapi = request.nsapi;
  record.subscriber = request.subscriber;
  return first;
}

// TS 23.060 16.2.1: a suspended MS is in a call, and hears nothing of GPRS.
bool is_radio_failure(const Related& related) {
  const Matter matter = related.matter;
  return matter == Matter::radio_status || matter == Matter::llc_discarded ||
         matter == Matter::iu_release_request || (matter == Matter::suspend && related.phase == Phase::none);
}

bool is_of_handover(Matter matter) {
  return matter >= Matter::ps_handover && matter <= Matter::handover_complete;
}

void follow_state(Step& step) {
  const Matter matter = step.record.related.matter;
  const Phase phase = step.record.related.phase;
  if ((matter == Matter::security_mode || matter == Matter::rab_assignment) && phase == Phase::refusal) {
    const Code bearer = step.sighting.bearer;
    step.phone.awaited.note_refusal(
        step.ledger, Trouble::refused_by_radio, step.id, [&](const ProcedureRecord& procedure) {
          // TS 23.060 14.4: the RAB ID is the NSAPI.
          return procedure.awaited == Direction::downlink &&
                 (!bearer || procedure.nsapi == bearer || procedure.kind == ProcedureKind::service_request);
        });
  }
  if (matter == Matter::ciphered_frame) check_ciphering_was_agreed(step);
  if (is_of_handover(matter)) step.phone.protection.last_handover = step.sighting.time;
  if (matter == Matter::paging || is_of_handover(matter))
    settle(step.ledger, step.phone.debt_in, step.sighting.time);
  if (matter == Matter::resume) change_state(step.phone, Event::resumed, step.id);
  if (matter != Matter::suspend || phase != Phase::answer) return;
  change_state(step.phone, Event::suspended, step.id);
  // In a call, MM may give it another TMSI.
  step.phone.values.forget({Value::has_tmsi});
}

void note_return(Step& step, MessageId last) {
  constexpr int most_messages = 16;
  for (int count = 0; last != 0 && count < most_messages;
       ++count, last = step.ledger.message(last).previous) {
    MessageRecord& sent = step.ledger.message(last);
    if (sent.direction != step.sighting.direction || sent.llc_sequence != step.record.llc_sequence) continue;
    note_miss(sent, Miss::radio);
    break;
  }
  step.phone.awaited.note_trouble(step.ledger, step.sighting.time, Trouble::radio, step.id);
}

}  // namespace

MessageId Tracker::observe_related(const Sighting& seen, const Related& related) {
  Ledger& ledger = state_->ledger;
  Sighting sighting = with_sane_time(ledger, seen);
  const bool ends_handover = related.matter == Matter::handover_cancel || related.phase == Phase::refusal;
  if (is_of_handover(related.matter) && sighting.tlli) {
    InlineString<17>& coming = state_->directory.announced_on(*sighting.tlli);
    if (related.phase == Phase::request) coming = sighting.imsi;
    if (sighting.imsi.empty()) sighting.imsi = coming;
    if (ends_handover) coming = {};
  }
  const SubscriberId subscriber = state_->directory.find(sighting);
  if (subscriber == 0 && sighting.imsi.empty()) return 0;
  const bool is_returned = related.phase == Phase::returned;
  const MessageId id =
      state_->add_record(sighting, is_returned ? opposite(sighting.direction) : sighting.direction);
  ledger.message(id).related = related;
  if (subscriber == 0) {
    file_under(ledger, {id}, sighting.imsi);
    return id;
  }
  Step step = state_->step_without_message(id, subscriber, sighting);
  if (step.phone.paged_in != 0) note_contact(step);
  if (step.direction() == Direction::uplink && party_of(related.matter) == Party::ms)
    state_->hear_ms(subscriber, sighting);
  follow_state(step);
  if (is_radio_failure(related)) {
    state_->fail_radio(subscriber, Trouble::radio, id);
  } else if (related.matter == Matter::paging || is_returned || is_of_handover(related.matter)) {
    ledger.trail.extend(state_->subscriber(subscriber).trail, sighting.frame);
    if (is_returned) note_return(step, state_->subscriber(subscriber).last_message);
    if (related.matter == Matter::paging) on_paging(step);
    if (related.matter == Matter::handover_complete) complete_handover(step);
    if (is_of_handover(related.matter) && ends_handover) step.phone.protection.handover = {};
  }
  return id;
}

MessageId Tracker::observe_session(const Sighting& seen, Bytes octets) {
  Ledger& ledger = state_->ledger;
  Sighting sighting = with_sane_time(ledger, seen);
  const SessionMessage message = read_session_message(octets);
  const bool starts_procedure = message.related.phase == Phase::request &&
                                sighting.link != Sighting::Link::unknown && !sighting.is_damaged;
  if (!sighting.direction_certain) sighting.direction = message.direction;
  const SubscriberId known = state_->directory.find(sighting);
  if (sighting.is_damaged || (known == 0 && !starts_procedure))
    return observe_related(sighting, message.related);
  const MessageId id = state_->add_record(sighting, sighting.direction, octets);
  Step step = state_->step_without_message(id, known != 0 ? known : state_->directory.find_or_make(sighting),
                                           sighting);
  step.record.related = message.related;
  step.record.cell = ledger.cells.hear(sighting);
  // On Gb its LLC frame has been heard already.
  if (!sighting.llc_sequence && sighting.direction == Direction::uplink)
    state_->hear_ms(step.record.subscriber, sighting);
  step.phone.sessions.on_message(step, message);
  if (step.phone.paged_in != 0) note_contact(step);
  return id;
}

MessageId Tracker::observe_core(const Sighting& seen, const CoreMessage& message) {
  Ledger& ledger = state_->ledger;
  Directory& directory = state_->directory;
  // Its answer will name the IMSI.
  const bool asks_for_imsi = party_of(message.related.matter) == Party::other_sgsn;
  const Sighting sighting = with_sane_time(ledger, seen);
  const Matter matter = message.related.matter;
  const bool concerns_all = matter == Matter::hlr_link || matter == Matter::gateway_restart;
  const SubscriberId by_imei =
      message.imsi.empty() && !message.imei.empty() ? directory.find_by_imei(message.imei, sighting.time) : 0;
  if (message.imsi.empty() && !asks_for_imsi && !concerns_all && by_imei == 0) return 0;
  const MessageId id =
      state_->add_record(sighting, message.is_from_sgsn ? Direction::downlink : Direction::uplink);
  MessageRecord& record = ledger.message(id);
  record.related = message.related;
  record.nsapi = message.nsapi;
  record.is_of_circuit_domain = message.is_of_circuit_domain;
  record.subscriber = by_imei;
  if (concerns_all) {
    ledger.core.add_event(record.link = message.gateway, id);
    return 0;
  }
  if (message.old_identity && message.old_area)
    record.subscriber = directory.find_by_old_identity(*message.old_identity, pack(*message.old_area));
  const MessageId request = pair_up(ledger, id, message.transaction);
  if (record.subscriber != 0 && matter == Matter::context_transfer &&
      message.related.phase == Phase::request && record.repeats == 0) {
    const Phone& asking = state_->phones.phone(directory.index().survivor(record.subscriber));
    ProcedureRecord* procedure = ledger.procedure_of(asking.request.exchange.first);
    if (procedure != nullptr && procedure->awaited == Direction::downlink) procedure->transfer_in = id;
  }
  InlineString<17> imsi = message.imsi;
  // A refusal may have an IMSI that the old SGSN does not vouch for.
  if (record.subscriber != 0 && !imsi.empty() && message.related.phase < Phase::refusal) {
    directory.name(directory.index().survivor(record.subscriber), imsi, sighting.time);
    state_->follow_moves(nullptr);
  }
  if (imsi.empty() && record.subscriber != 0)
    imsi = directory.index().name(directory.index().survivor(record.subscriber)).imsi;
  if (imsi.empty()) return id;
  const SubscriberId subscriber = directory.index().by_imsi(imsi);
  const Phone* phone = subscriber != 0 ? &state_->phones.phone(subscriber) : nullptr;
  file_under(
      ledger,
      {id, message.sgsn, phone != nullptr && is_registering(ledger, *phone, sighting.time), message.gateway},
      imsi);
  ledger.core.learn(record.link, id, message);
  if (request != 0 && !ledger.message(request).is_known_by_imsi) file_under(ledger, {request}, imsi);
  for (const CoreMessage::Vector& vector : message.vectors) ledger.core.expect(imsi.view(), vector);
  // An SGSN that loses the subscriber drops what it was doing.
  if (phone != nullptr && (asks_for_imsi || message.related.matter == Matter::cancel_location) &&
      phone->debt_in != 0 && ledger.message(phone->debt_in).debt == Debt::repeat)
    settle(ledger, phone->debt_in, sighting.time);
  if (phone != nullptr && message.related.matter == Matter::update_location && !record.is_of_circuit_domain)
    note_word_of_hlr(ledger, *phone, imsi.view(), {id, message.sgsn});
  return id;
}

void Tracker::observe_contact(const Sighting& seen) {
  const Sighting sighting = with_sane_time(state_->ledger, seen);
  const SubscriberId subscriber = state_->directory.find(sighting);
  if (subscriber == 0) return;
  state_->hear_ms(subscriber, sighting);
  if (state_->phones.phone(subscriber).paged_in == 0) return;
  Step step =
      state_->step_without_message(state_->add_record(sighting, Direction::uplink), subscriber, sighting);
  note_contact(step);
}

MessageId Tracker::observe_user_data(const Sighting& seen) {
  Ledger& ledger = state_->ledger;
  const Sighting sighting = with_sane_time(ledger, seen);
  const SubscriberId subscriber = state_->directory.find(sighting);
  if (subscriber == 0 || sighting.direction == Direction::unknown) return 0;
  const bool is_uplink = sighting.direction == Direction::uplink;
  if (is_uplink) state_->hear_ms(subscriber, sighting);
  const Phone& phone = state_->phones.phone(subscriber);
  if (!(is_uplink && phone.paged_in != 0) &&
      !may_forbid_user_data(ledger, phone, state_->subscriber(subscriber), sighting))
    return 0;
  Step step =
      state_->step_without_message(state_->add_record(sighting, sighting.direction), subscriber, sighting);
  step.record.related = {Matter::user_data};
  if (phone.paged_in != 0) note_contact(step);
  check_state(step);
  if (step.record.finding_count == 0) return 0;
  step.record.cell = ledger.cells.hear(sighting);
  ledger.trail.extend(state_->subscriber(subscriber).trail, sighting.frame);
  return step.id;
}

}  // namespace gmm
