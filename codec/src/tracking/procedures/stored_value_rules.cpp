// Compares what a side sends with what it has stored.
#include <utility>

#include "elements/value_names.h"
#include "tracking/procedures/step.h"

namespace gmm {
namespace {

using Type = MessageType;

/// The finding names the message that set the value. One that the other side sent binds once it has arrived.
void judge_against(Step& step, Value value, Finding finding, Grounds grounds = {}) {
  const MessageId set_in = std::exchange(step.phone.values[value], {}).set_in;
  // A frame that cannot be read may as well have set it anew.
  if (step.run.has_ciphered_since(set_in)) return;
  const MessageRecord& source = step.ledger.message(set_in);
  finding.wanted = source.frame;
  grounds.since = source.answers != 0 && source.direction == Direction::uplink ? source.answers : set_in;
  grounds.arrived = source.direction != step.direction() ? set_in : 0;
  step.judge(finding, grounds);
}

// 4.7.7.4
void check_key_number(Step& step, const Claim& claim) {
  const Known& known = step.phone.values[Value::key_number];
  const auto* sent = step.message.usable(step.message.cksn);
  const Exchange& before = step.phone.request.exchange;
  // An MS may send its request again just as it was.
  if (sent == nullptr || !known.is_not(*sent->number) ||
      (known.value != KeySequenceNumber::no_key && has_same_octets(step, before) &&
       step.since(step.ledger.message(before.last).time) < window::latest_answer))
    return;
  Grounds grounds;
  // Only N(U) would show that the first try was lost on the air.
  if (!step.sighting.llc_sequence &&
      step.since(step.ledger.message(known.set_in).time) < window::latest_answer)
    grounds.circumstance = "the MS may be sending again a request that it made before";
  if (sent->number == KeySequenceNumber::no_key) {
    if (follows_failed_attach(step, claim)) return step.phone.values.forget({Value::key_number});
    grounds.circumstance = "the MS may have lost its key with its SIM or its power";
    if (step.sighting.link != Sighting::Link::gb)
      grounds.excuse = {Doubt::circumstance,
                        "in Iu mode the MS deletes a key whose lifetime is over (TS 33.102 6.4.3)"};
  }
  judge_against(step, Value::key_number,
                {.rule = Rule::key_number_not_as_stored,
                 .bits = step.bits_of(step.message.cksn),
                 .own_clause = known.value == KeySequenceNumber::no_key ? "4.7.7c" : "4.7.7.4",
                 .seen = *sent->number},
                grounds);
}

// 9.4.1.3, 9.4.14.4
void check_tmsi_status(Step& step) {
  const Message& request = step.message;
  const bool is_combined = request.attach_type ? request.attach_type->is_combined()
                                               : request.update_type && request.update_type->is_combined();
  const bool has_none = request.tmsi_status && request.tmsi_status->valid == 0;
  if (!is_combined || (!request.tmsi_status && !step.lacks(request.tmsi_status)) ||
      !step.phone.values[Value::has_tmsi].is_not(has_none ? 0 : 1))
    return;
  // 4.7.3.2.5, 4.7.5.2.5: an attempt that fails may delete it.
  if (has_none && step.phone.request.exchange.first > step.phone.registration.last_grant) return;
  Grounds grounds{.circumstance = "the MSC may have given or deleted a TMSI through MM"};
  if (step.phone.capabilities.revision_level != 1 && !has_none)
    grounds.excuse = {Doubt::release, "an MS of Release 97 may not know this element"};
  judge_against(step, Value::has_tmsi,
                {.rule = Rule::tmsi_status_wrong,
                 .bits = step.bits_of(request.tmsi_status),
                 .own_clause = request.attach_type ? "9.4.1.3" : "9.4.14.4",
                 .element = has_none ? "says that it has no TMSI" : "does not say that it lacks a TMSI",
                 .field = has_none ? "with one" : "without one"},
                grounds);
}

// 10.5.5.31, TS 23.236 4.3: bits 23 to 14
void check_nri(Step& step) {
  const StoredValues& values = step.phone.values;
  const auto* sent = step.message.usable(step.message.nri_container);
  const Known& tmsi = values[Value::tmsi];
  if (sent == nullptr || !sent->container || !values[Value::has_tmsi].is(1) ||
      tmsi.set_in != values[Value::has_tmsi].set_in || *sent->container == (tmsi.value >> 14 & 0x3ff))
    return;
  judge_against(step, Value::tmsi,
                {.rule = Rule::nri_not_of_tmsi,
                 .bits = step.bits_of(step.message.nri_container),
                 .seen = *sent->container});
}

// 4.7.3.2.3.2, 4.7.4.2.2, 4.7.5.2.3.2
void check_cs_bar(Step& step) {
  const Known& barred = step.phone.values[Value::cs_is_barred];
  if (!barred || step.ledger.procedure_of(step.id)->variant != Variant::combined) return;
  const MessageRecord& demand = step.ledger.message(barred.set_in);
  if (step.since(demand.time) >= at_least(least_t3245)) return;
  judge_against(step, Value::cs_is_barred,
                {.rule = Rule::combined_while_barred,
                 .own_clause = demand.type == Type::attach_accept   ? "4.7.3.2.3.2"
                               : demand.type == Type::update_accept ? "4.7.5.2.3.2"
                                                                    : "4.7.4.2.2",
                 .element = name_of(step.record.type)},
                {.circumstance = "the user may have restarted the MS"});
}

// 4.7.13
void check_follow_on(Step& step) {
  const Known& refused = step.phone.values[Value::must_await_release];
  if (refused && step.ledger.message(refused.set_in).link == step.record.link)
    judge_against(step, Value::must_await_release, {.rule = Rule::request_without_follow_on});
}

const char* clause_of_imsi_attach(Type demand) {
  switch (demand) {
    case Type::attach_accept: return "4.7.3.2.3.2";
    case Type::update_accept: return "4.7.5.2.3.2";
    case Type::update_reject: return "4.7.5.2.4";
    default: return "4.7.4.2.2";
  }
}

// Outside network operation mode I the update is not combined at all, which is no fault.
void check_imsi_attach(Step& step) {
  const auto& type = step.message.update_type;
  const Known& due = step.phone.values[Value::imsi_attach_is_due];
  if (!due || type->type != UpdateType::combined) return;
  judge_against(step, Value::imsi_attach_is_due,
                named_by(update_type_meanings(),
                         {.rule = Rule::imsi_attach_not_requested,
                          .bits = step.bits_of(type),
                          .own_clause = clause_of_imsi_attach(step.ledger.message(due.set_in).type),
                          .seen = *type->type}));
}

// 4.7.2.2. Any contact starts T3312 anew, so only an update that comes too early shows anything.
void check_periodic_timer(Step& step) {
  const Known& t3312 = step.phone.values[Value::t3312];
  if (!t3312 || step.message.update_type->type != UpdateType::periodic || !step.record.has_time) return;
  const Time waited = step.since(step.ledger.message(t3312.set_in).time);
  if (waited >= at_least(std::chrono::seconds(t3312.value))) return;
  judge_against(step, Value::t3312,
                {.rule = Rule::periodic_update_early,
                 .bits = step.bits_of(step.message.update_type),
                 .seen = static_cast<std::uint32_t>(std::max(waited, Time{}) / 1s)},
                {.circumstance = "the MS may have had another reason, such as a return to coverage"});
}

// 10.5.5.12
void check_fixed_capability(Step& step) {
  const auto* sent = step.message.usable(step.message.ms_network_capability);
  if (sent == nullptr || !sent->emm_combined_procedures ||
      !step.phone.values[Value::emm_combined_procedures].is_not(*sent->emm_combined_procedures))
    return;
  judge_against(step, Value::emm_combined_procedures,
                {.rule = Rule::fixed_capability_changed,
                 .bits = step.bits_of(step.message.ms_network_capability),
                 .seen = *sent->emm_combined_procedures});
}

// 4.7.3.1.3, 4.7.5
void check_mbms(Step& step) {
  constexpr std::uint8_t multicast_reception = 3;
  const auto& type = step.message.service_type;
  if (type && type->type == multicast_reception && step.phone.values[Value::mbms_is_offered].is(0))
    judge_against(step, Value::mbms_is_offered, {.rule = Rule::mbms_not_offered, .bits = step.bits_of(type)});
}

}  // namespace

void check_stored_values(Step& step, const Claim& claim) {
  if (claim.mapped) return;
  check_key_number(step, claim);
  check_tmsi_status(step);
  check_nri(step);
  check_mbms(step);
  if (claim.registers()) check_cs_bar(step);
  if (claim.type == Type::service_request) check_follow_on(step);
  if (!step.message.update_type) return;
  check_imsi_attach(step);
  check_periodic_timer(step);
  check_fixed_capability(step);
}

// 4.7.7b
void check_gsm_challenge_on_iu(Step& step, MessageId challenge) {
  if (step.sighting.link != Sighting::Link::iu || !step.phone.values[Value::has_usim] ||
      step.phone.values[Value::has_usim].set_in > challenge)
    return;
  judge_against(step, Value::has_usim, {.rule = Rule::gsm_challenge_taken_by_usim});
}

// 4.7.5.1.3. Until the complete, the SGSN may keep to the old one.
bool has_stale_drx(const Ledger& ledger, const Phone& phone, Time time, const DrxParameter& drx) {
  const Known& known = phone.values[Value::drx];
  const auto sent = drx_to_store(&drx);
  if (!sent || !known.is_not(*sent)) return false;
  const MessageRecord& accept = ledger.message(known.set_in);
  return phone.state() == GmmState::registered && time - accept.time > window::queue &&
         (accept.answered_by != 0 || !phone.acceptance.needs_complete);
}

void report_stale_drx(Step& step) {
  const MessageId request =
      step.ledger.message(std::exchange(step.phone.values[Value::drx], {}).set_in).answers;
  step.judge(
      {.rule = Rule::drx_not_as_stored, .bits = {0, 16}, .wanted = step.frame_of(request)},
      {.since = request,
       .circumstance =
           step.sighting.llc_sequence ? nullptr : "the MS may have sent a new one over another radio"});
}

}  // namespace gmm
