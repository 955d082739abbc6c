// Gives the frames of other protocols to their subscribers, and to the procedures that they are part of.
#include "tracking/ledger/windows.h"
#include "tracking/procedures/hlr.h"
#include "tracking/procedures/paging.h"
#include "tracking/tracker_state.h"

namespace gmm {
namespace {

void file_under(Ledger& ledger, MessageId id, const InlineString<17>& imsi) {
  MessageRecord& record = ledger.message(id);
  record.link = ledger.core.add(imsi.view(), id);
  record.is_known_by_imsi = true;
}

/// Links an answer to its request, and a retransmission to the first. Returns the request of an answer, or 0.
MessageId pair_up(Ledger& ledger, MessageId id, std::uint64_t transaction) {
  MessageRecord& record = ledger.message(id);
  if (transaction == 0) return 0;
  MessageId& first = ledger.core.request_of(transaction);
  const bool is_open = first != 0 && ledger.message(first).answered_by == 0 &&
                       record.time - ledger.message(first).time < window::core_answer;
  if (record.related.phase == Phase::request) {
    // Where the protocol numbers no transaction, the next attempt looks the same.
    const bool is_repeated = is_open && party_of(record.related.matter) != Party::hlr;
    (is_repeated ? record.repeats : first) = is_repeated ? first : id;
    return 0;
  }
  if (!is_open || record.related.phase == Phase::none) return 0;
  MessageRecord& request = ledger.message(first);
  request.answered_by = id;
  record.answers = first;
  record.nsapi = request.nsapi;
  record.is_of_circuit_domain |= request.is_of_circuit_domain;
  record.subscriber = request.subscriber;
  return first;
}

bool is_radio_failure(Matter matter) {
  return matter == Matter::radio_status || matter == Matter::llc_discarded ||
         matter == Matter::iu_release_request;
}

}  // namespace

MessageId Tracker::observe_related(const Sighting& seen, const Related& related) {
  Ledger& ledger = state_->ledger;
  const Sighting sighting = with_sane_time(ledger, seen);
  if (related.matter == Matter::ps_handover && related.phase == Phase::request && sighting.tlli &&
      !sighting.imsi.empty())
    state_->directory.announce(*sighting.tlli, sighting.imsi);
  const SubscriberId subscriber = state_->directory.find(sighting);
  if (subscriber == 0 && sighting.imsi.empty()) return 0;
  const MessageId id = state_->add_record(sighting, sighting.direction);
  ledger.message(id).related = related;
  if (subscriber == 0) {
    file_under(ledger, id, sighting.imsi);
    return id;
  }
  Step step = state_->step_without_message(id, subscriber, sighting);
  if (step.phone.paged_in != 0) note_contact(step);
  if (related.matter != Matter::paging && !is_radio_failure(related.matter)) return id;
  ledger.trail.extend(state_->subscriber(subscriber).trail, sighting.frame);
  if (related.matter == Matter::paging) {
    on_paging(step);
  } else {
    state_->fail_radio(subscriber, sighting.time);
    step.phone.awaited.note_trouble(ledger, sighting.time, Trouble::radio, id);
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
  step.phone.sessions.on_message(step, message);
  if (step.phone.paged_in != 0) note_contact(step);
  return id;
}

MessageId Tracker::observe_core(const Sighting& seen, const CoreMessage& message) {
  Ledger& ledger = state_->ledger;
  Directory& directory = state_->directory;
  // Its answer will name the IMSI.
  const bool asks_for_imsi = party_of(message.related.matter) == Party::other_sgsn;
  if (message.imsi.empty() && !asks_for_imsi) return 0;
  const Sighting sighting = with_sane_time(ledger, seen);
  const MessageId id =
      state_->add_record(sighting, message.is_from_sgsn ? Direction::downlink : Direction::uplink);
  MessageRecord& record = ledger.message(id);
  record.related = message.related;
  record.nsapi = message.nsapi;
  record.is_of_circuit_domain = message.is_of_circuit_domain;
  if (message.old_identity && message.old_area)
    record.subscriber = directory.find_by_old_identity(*message.old_identity, pack(*message.old_area));
  const MessageId request = pair_up(ledger, id, message.transaction);
  InlineString<17> imsi = message.imsi;
  // A refusal may have an IMSI that the old SGSN does not vouch for.
  if (record.subscriber != 0 && !imsi.empty() && message.related.phase != Phase::refusal) {
    directory.name(directory.index().survivor(record.subscriber), imsi, sighting.time);
    state_->follow_moves(nullptr);
  }
  if (imsi.empty() && record.subscriber != 0)
    imsi = directory.index().name(directory.index().survivor(record.subscriber)).imsi;
  if (imsi.empty()) return id;
  file_under(ledger, id, imsi);
  if (request != 0 && !ledger.message(request).is_known_by_imsi) file_under(ledger, request, imsi);
  for (const CoreMessage::Vector& vector : message.vectors) ledger.core.expect(imsi.view(), vector);
  if (message.related.matter == Matter::update_location && message.related.phase == Phase::refusal &&
      !record.is_of_circuit_domain) {
    if (const SubscriberId subscriber = directory.index().by_imsi(imsi))
      note_refusal_of_hlr(ledger, state_->phones.phone(subscriber), id);
  }
  return id;
}

void Tracker::observe_contact(const Sighting& seen) {
  const Sighting sighting = with_sane_time(state_->ledger, seen);
  const SubscriberId subscriber = state_->directory.find(sighting);
  if (subscriber == 0 || state_->phones.phone(subscriber).paged_in == 0) return;
  Step step =
      state_->step_without_message(state_->add_record(sighting, Direction::uplink), subscriber, sighting);
  note_contact(step);
}

}  // namespace gmm
