// What a side may not send in each state.
#include "tracking/procedures/addressing.h"
#include "tracking/procedures/phones.h"

namespace gmm {
namespace {

namespace ms = ms_state;
namespace net = network_state;

namespace sent {
enum Kind : std::uint16_t {
  /// No state forbids it.
  anytime = 0,
  update = 1 << 0,
  service_request = 1 << 1,
  paging_response = 1 << 2,
  detach = 1 << 3,
  /// A message of session management that is no answer.
  session = 1 << 4,
  user_data = 1 << 5,
  /// A challenge or an identity request.
  question = 1 << 6,
  reallocation = 1 << 7,
  information = 1 << 8,
  ptmsi_paging = 1 << 9,
  update_accept = 1 << 10,
  other = 1 << 11,
};
constexpr unsigned service = service_request | paging_response, traffic = session | user_data,
                   command = question | reallocation | information;
}  // namespace sent

enum class Proof : std::uint8_t {
  at_once,
  /// What was queued before the state began may still come for a round trip.
  after_queue,
  /// It rests on frames without numbers that are not there, which only trust can vouch for.
  by_absence,
};

struct Ban {
  States states;
  unsigned sent;
  Rule rule;
  const char* clause;
  Proof proof;
  const char* circumstance = nullptr;
};

constexpr States not_attached = ms::deregistered | ms::attaching,
                 not_updated = ms::attempting_to_update | ms::limited_service;
constexpr const char* by_unseen_attach = "the MS may have sent a request that the capture lacks";
constexpr const char* by_lower_layers = "a failure of the lower layers may have ended the procedure";

// clang-format off
constexpr Ban bans[] = {
    {not_attached,           sent::update,          Rule::request_while_deregistered, "4.7.5",  Proof::at_once},
    {not_attached,           sent::service,         Rule::request_while_deregistered, "4.7.13", Proof::at_once},
    {not_attached,           sent::session,         Rule::request_while_deregistered, "6.1.1",  Proof::after_queue},
    {not_attached,           sent::user_data,       Rule::request_while_deregistered, "4.2.4",  Proof::after_queue},
    {ms::updating,           sent::user_data,       Rule::traffic_while_not_updated, "4.7.5",  Proof::after_queue, by_lower_layers},
    {ms::updating,           sent::session,         Rule::traffic_while_not_updated, "6.1.1",  Proof::after_queue, by_lower_layers},
    {ms::updating,           sent::service_request, Rule::traffic_while_not_updated, "4.7.13", Proof::at_once,     by_lower_layers},
    {ms::requesting_service, sent::service,         Rule::second_service_request, "4.7.13.1", Proof::at_once, by_lower_layers},
    {not_updated,            sent::service_request, Rule::service_request_while_not_updated, "4.7.13", Proof::at_once, "an emergency would allow it"},
    {not_updated,            sent::traffic,         Rule::traffic_while_not_updated, "4.1.3.1.3",   Proof::after_queue},
    {ms::suspended,          sent::session,         Rule::traffic_while_not_updated, "4.1.3.1.3.2", Proof::by_absence},
    {ms::in_new_area,        sent::service | sent::detach | sent::traffic | sent::other, Rule::update_not_first, "4.7.5.1", Proof::at_once},
    {ms::past_t3312,         sent::service_request | sent::traffic, Rule::periodic_update_missing, "4.7.2.2", Proof::by_absence},

    {net::deregistered | net::attaching, sent::ptmsi_paging, Rule::sent_while_deregistered, "4.7.9.1.1", Proof::after_queue},
    {net::deregistered,      sent::command | sent::traffic, Rule::sent_while_deregistered, "4.1.3.3", Proof::after_queue, by_unseen_attach},
    {net::deregistered,      sent::update_accept,   Rule::accept_during_detach, "4.7.4.2.4", Proof::at_once, by_unseen_attach},
    {net::attaching,         sent::reallocation,    Rule::sent_while_deregistered, "4.1.3.3", Proof::at_once},
    {net::attaching,         sent::traffic,         Rule::sent_while_deregistered, "4.1.3.3", Proof::after_queue},
    {net::detaching,         sent::update_accept,   Rule::accept_during_detach, "4.7.4.2.4", Proof::at_once, by_lower_layers},
    {net::standby,           sent::command | sent::detach | sent::traffic, Rule::paging_missing, "4.7.2.1.1", Proof::by_absence},
};
// clang-format on

sent::Kind kind_of(const Step& step) {
  using enum MessageType;
  const Related& related = step.record.related;
  const bool is_of_ms = step.direction() == Direction::uplink;
  if (related.matter == Matter::user_data) return sent::user_data;
  if (related.matter == Matter::paging) return step.sighting.tlli ? sent::ptmsi_paging : sent::anytime;
  if (related) return related.phase == Phase::request ? sent::session : sent::other;
  // In E-UTRAN the MS may have entered any state.
  if (step.claim != nullptr && step.claim->mapped) return sent::anytime;
  switch (step.record.type) {
    case attach_request: return sent::anytime;
    case update_request: return sent::update;
    case service_request:
      return is_paging_response(step.message) ? sent::paging_response : sent::service_request;
    case detach_request:
      return is_of_ms && step.message.detach_type && step.message.detach_type->power_off == 1 ? sent::anytime
                                                                                              : sent::detach;
    case authentication_request:
    case identity_request: return sent::question;
    case reallocation_command: return sent::reallocation;
    case information: return sent::information;
    case update_accept: return sent::update_accept;
    default: return sent::other;
  }
}

/// What the states of a frame's sender depend on.
struct Moment {
  const Ledger& ledger;
  const Phone& phone;
  const Subscriber& subscriber;
  const Sighting& sighting;

  /// Only BSSGP shows all frames of the MS.
  [[nodiscard]] bool is_on_bssgp() const { return sighting.link == Sighting::Link::gb && sighting.bvci != 0; }
};

constexpr States pending =
    ms::attaching | ms::updating | ms::requesting_service | net::attaching | net::detaching;

/// A procedure can end without a message. An attach then leaves the MS deregistered, which allows no more.
bool may_be_over(const Moment& now, const Belief& belief) {
  const ProcedureRecord* procedure = now.ledger.procedures.find(now.ledger.message(belief.since).procedure);
  if (procedure == nullptr || procedure->awaited == Direction::unknown || procedure->ending != Ending::none ||
      procedure->silence == Silence::hidden)
    return true;
  if (procedure->kind == ProcedureKind::attach) return false;
  const MessageRecord& last = now.ledger.message(procedure->last_sent);
  return now.sighting.time - last.time > at_least(procedure->deadline - last.time) ||
         now.phone.reception.radio_failed_before > belief.since || last.miss == Miss::radio;
}

States states_of_ms(const Moment& now) {
  const Phone& phone = now.phone;
  const States states = phone.beliefs.ms.states;
  // 4.7.5: data goes on during the update after a PS handover.
  if (states == ms::updating && phone.request.follows_handover) return ms::any;
  if (states != ms::registered || phone.rejection.message != 0) return states;
  if (is_in_new_area(phone, now.subscriber.held, now.sighting)) return ms::in_new_area;
  const Known& t3312 = phone.values[Value::longest_t3312];
  const bool shows_silence = now.is_on_bssgp() || now.sighting.link == Sighting::Link::iu;
  const Time due = std::chrono::seconds(t3312.value) + window::pause +
                   std::chrono::seconds(now.is_on_bssgp() ? phone.values[Value::ready_timer].value : 0);
  return t3312 && shows_silence && phone.reception.silence_before > due ? ms::past_t3312 : states;
}

States states_of_network(const Moment& now, sent::Kind kind) {
  const Phone& phone = now.phone;
  const Sighting& sighting = now.sighting;
  States states = phone.beliefs.network.states;
  if (sighting.stream != phone.beliefs.sgsn) return net::any;
  // The old context has another TLLI or connection than the attach.
  const std::uint32_t link =
      sighting.link == Sighting::Link::iu ? sighting.connection : sighting.tlli.value_or(0);
  if ((states & net::keeps_old_context) != 0 && kind != sent::ptmsi_paging &&
      phone.request.claim.type == MessageType::attach_request &&
      now.ledger.message(phone.request.exchange.first).link == link)
    states &= ~net::keeps_old_context;
  // The network may ask who it is that speaks.
  if (states == net::deregistered && kind == sent::question &&
      now.subscriber.contact.last_contact > now.ledger.message(phone.beliefs.network.since).time)
    return net::any;
  const Known& ready = phone.values[Value::ready_timer];
  const bool is_in_standby =
      states == net::registered && phone.beliefs.ms.states == ms::registered && ready && now.is_on_bssgp() &&
      phone.paged_in == 0 &&
      sighting.time - phone.reception.idle_since > std::chrono::seconds(ready.value) + window::round_trip;
  return is_in_standby ? net::standby : states;
}

/// Null unless each possible state forbids the frame.
const Ban* ban_on(const Moment& now, Direction direction, sent::Kind kind) {
  const Belief& belief = direction == Direction::uplink ? now.phone.beliefs.ms : now.phone.beliefs.network;
  if (belief.since == 0 || (belief.reported & kind) != 0) return nullptr;
  const States states = direction == Direction::uplink ? states_of_ms(now) : states_of_network(now, kind);
  const Ban* first = nullptr;
  States allowing = states;
  for (const Ban& ban : bans) {
    if ((ban.sent & kind) == 0 || (ban.states & allowing) == 0) continue;
    allowing &= ~ban.states;
    if (first == nullptr) first = &ban;
  }
  if (allowing != 0 || first == nullptr || ((states & pending) != 0 && may_be_over(now, belief)))
    return nullptr;
  const MessageRecord& cause = now.ledger.message(belief.since);
  const Time age = now.sighting.time - cause.time;
  // An answer that has no request may be that of this one, out of order.
  const bool is_early = cause.direction != direction && cause.answers == 0 && cause.procedure == 0;
  if (age < (first->proof == Proof::after_queue ? window::round_trip
             : is_early                         ? window::reordering
                                                : Time::min()))
    return nullptr;
  return first->proof != Proof::by_absence || now.ledger.trusts_capture ? first : nullptr;
}

Grounds grounds_of_ban(const Step& step, const Ban& ban, sent::Kind kind, MessageId since) {
  const Phone& phone = step.phone;
  if (ban.states == ms::in_new_area) since = phone.registration.last_grant;
  Grounds grounds{.since = since, .circumstance = ban.circumstance};
  const MessageRecord& cause = step.ledger.message(since);
  if (ban.states != ms::in_new_area && ban.proof != Proof::by_absence &&
      cause.direction != step.direction() && (ban.states & pending & net::any) == 0)
    grounds.arrived = since;
  const Identities& held = step.held;
  if (step.direction() == Direction::uplink && since == phone.rejection.message) {
    grounds.excuse = excuse_for_ignoring_reject(step, (ban.states & not_updated) != 0);
  }
  if (grounds.excuse) return grounds;
  const bool is_nameless = (kind & sent::traffic) != 0 && step.sighting.link == Sighting::Link::gb &&
                           !(step.sighting.llc_sequence && !step.run.has_restarted_since(since));
  if (is_nameless && (held.is_contested || held.former_holder != 0)) {
    grounds.excuse = {Doubt::identity, "another phone has had this P-TMSI, and may still use it"};
  } else if ((kind & (sent::user_data | sent::ptmsi_paging)) != 0 && !step.ledger.trusts_capture) {
    grounds.excuse = {Doubt::loss, "this frame has no number to show that none is missing before it"};
  }
  return grounds;
}

}  // namespace

void check_state(Step& step) {
  const sent::Kind kind = kind_of(step);
  const Direction direction = step.direction();
  if (direction == Direction::unknown) return;
  Phone& phone = step.phone;
  const Ban* ban = ban_on({step.ledger, phone, step.phones.subscriber(step.record.subscriber), step.sighting},
                          direction, kind);
  if (direction == Direction::uplink && step.sighting.area)
    phone.registration.cell_area = pack(*step.sighting.area);
  if (ban == nullptr) return;
  Belief& belief = direction == Direction::uplink ? phone.beliefs.ms : phone.beliefs.network;
  belief.reported |= kind;
  // The answer that ends a procedure may be in a frame that is missing or ciphered.
  if ((belief.states & pending) != 0 && !step.is_sure({belief.since})) return;
  const MessageRecord& cause = step.ledger.message(belief.since);
  step.judge({.rule = ban->rule,
              .own_clause = ban->clause,
              .element = name_of(step.record),
              .field = name_of(cause),
              .wanted = cause.frame},
             grounds_of_ban(step, *ban, kind, belief.since));
}

bool may_forbid_user_data(const Ledger& ledger, const Phone& phone, const Subscriber& subscriber,
                          const Sighting& sighting) {
  return ban_on({ledger, phone, subscriber, sighting}, sighting.direction, sent::user_data) != nullptr;
}

}  // namespace gmm
