#include "tracking/procedures/step.h"

namespace gmm {
namespace {

using Type = MessageType;

// Nothing acknowledges a reject, but the next request may be one that a waiting MS would not have sent.
void infer_delivery(Step& step) {
  const Exchange& exchange = step.phone.request.exchange;
  if (exchange.first == 0 || step.ledger.message(exchange.first).answered_by == 0) return;
  const MessageRecord& request = step.ledger.message(exchange.first);
  MessageRecord& answer = step.ledger.message(request.answered_by);
  const Type type = step.record.type;
  const bool is_reject = request.answered_by == step.phone.rejection.message;
  if (step.claim->mapped || answer.miss == Miss::radio ||
      (is_reject ? step.phone.rejection.is_past : !step.ledger.trusts_capture))
    return;
  // A registered MS does not attach. One that waits for an answer waits for its timer, unless it changes
  // area. The air can take seconds, so two transmissions may be captured closer than they were sent.
  const bool is_too_soon = type == request.type && step.claim->registers() && step.record.has_time &&
                           step.since(step.ledger.message(exchange.last).time) < t3310.period / 2 &&
                           step.contact.area == step.ledger.procedure(request.procedure).area;
  // The same request again after an accept is the MS's way to say that it has none (4.7.3.1.6 d.1).
  answer.is_delivered |= (is_too_soon && (is_reject || !has_same_octets(step, exchange))) ||
                         (is_reject && type == Type::attach_request && request.type != type);
}

// TS 44.064 8.4.2: the MS drops a frame whose number it has just had. A new request may find another LLC
// entity in the SGSN.
void check_number_is_new(Step& step) {
  constexpr int most_messages = 8;
  MessageId id = step.record.previous;
  for (int count = 0; id != 0 && count < most_messages; ++count, id = step.ledger.message(id).previous) {
    const MessageRecord& earlier = step.ledger.message(id);
    if (is_request_of_ms(earlier.type, earlier.direction) || step.phone.reception.reset_before > id ||
        step.since(earlier.time) > window::pause)
      return;
    if (earlier.direction != Direction::downlink || !earlier.has_llc_sequence ||
        earlier.llc_sequence != step.record.llc_sequence || earlier.link != step.record.link ||
        earlier.digest == step.record.digest)
      continue;
    step.judge({.rule = Rule::llc_number_reused, .seen = earlier.llc_sequence, .wanted = earlier.frame},
               {id});
    return;
  }
}

// TS 44.064 8.4.1: only a reset, or the end of the TLLI's use, takes the count back to 0. That does harm only
// within the last 32 numbers, which the MS takes for copies (8.4.2).
void check_numbering(Step& step) {
  constexpr unsigned checked_numbers = 32;
  std::uint16_t& used = step.phone.reception.used_numbers;
  const unsigned number = *step.sighting.llc_sequence;
  const bool is_late = step.continuity == Continuity::late;
  if (number == 0 && step.number_due <= checked_numbers &&
      (step.continuity == Continuity::gap || (is_late && step.ledger.trusts_capture))) {
    used = static_cast<std::uint16_t>(step.number_due);
    const GmmState state = step.phone.state();
    const MessageId grant = step.phone.registration.last_grant;
    // Where the MS has started again, the network must. Its request may be the first frame that we have of
    // it, and what it sent while out of contact we do not have.
    const MessageId request = step.phone.request.exchange.first;
    const bool follows_new_start = request > grant && step.ledger.message(request).llc_sequence == 0;
    const Reception& reception = step.phone.reception;
    if (grant != 0 && !follows_new_start &&
        std::max(reception.reset_before, reception.radio_failed_before) <= grant &&
        !step.run.has_restarted_since(grant) && !step.run.has_gap_since(grant, Direction::uplink) &&
        (state == GmmState::registered || state == GmmState::update_initiated))
      step.judge({.rule = Rule::llc_numbers_restarted, .seen = step.number_due}, {grant});
  }
  if ((is_late || step.continuity == Continuity::gap) && (number == 0 || number >= used) &&
      step.record.finding_count == 0)
    check_number_is_new(step);
  if (number >= used || step.number_due == 0) used = 0;
  if (number < used) note_miss(step.record, Miss::discarded);
}

void follow_downlink(Step& step) {
  Phone& phone = step.phone;
  if (step.sighting.llc_sequence) check_numbering(step);
  if (phone.reception.is_out_of_contact) note_miss(step.record, Miss::radio);
  // An MS that is not attached may be off, but it must answer the message that detaches it.
  if (phone.beliefs.ms.states == ms_state::deregistered)
    phone.reception.may_be_detached =
        step.ledger.message(phone.beliefs.ms.since).digest != step.record.digest;
  if (phone.reception.may_be_detached) note_miss(step.record, Miss::discarded);
  if (phone.request.has_crossed_its_answer && pending_request(step) != nullptr)
    note_miss(step.record, Miss::crossed);
  if (is_in_former_area(step)) note_miss(step.record, Miss::crossed);
}

void follow_request(Step& step) {
  infer_delivery(step);
  note_misses(step.ledger, step.record.previous, step.sighting.time - window::round_trip, Direction::downlink,
              Miss::crossed);
  const Rejection& rejection = step.phone.rejection;
  step.phone.reception.may_be_detached =
      rejection.message != 0 &&
      may_be_on_its_way(step.ledger.message(rejection.message), step.sighting.time) &&
      (rejection.reaction.sim_invalid_for_gprs || rejection.reaction.forbidden_list != ForbiddenList::none);
}

}  // namespace

void follow_reception(Step& step) {
  constexpr std::uint8_t wrong_state = 98;
  if (step.link.has_several_phones) note_miss(step.record, Miss::other_phone);
  if (step.flawed || step.has_old_key || step.sighting.is_damaged) note_miss(step.record, Miss::discarded);
  if (step.direction() == Direction::downlink) follow_downlink(step);
  if (step.claim != nullptr) follow_request(step);
  if (step.record.type == Type::status && step.message.cause && step.message.cause->cause == wrong_state)
    note_misses(step.ledger, step.record.previous, step.sighting.time - window::round_trip,
                opposite(step.direction()), Miss::discarded);
}

}  // namespace gmm
