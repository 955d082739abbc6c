// What enters a state. bans.cpp has what may not be sent in it, and evidence/debts.cpp what is owed.
#include <utility>

#include "tracking/procedures/step.h"

namespace gmm {
namespace {

namespace ms = ms_state;
namespace net = network_state;

/// Each possible state within `from` gives way to those of `to`. All rows of an event count.
struct Transition {
  Event event;
  States from, to;
};

// clang-format off
constexpr Transition transitions[] = {
    {Event::attach_request,          ms::any,                               ms::attaching},
    {Event::attach_request,          net::deregistered,                     net::attaching},
    {Event::attach_request,          net::any & ~(net::deregistered | net::attaching), net::attaching | net::keeps_old_context},
    {Event::update_request,          ms::any,                               ms::updating},
    // The SGSN may get the context from another.
    {Event::update_request,          net::deregistered | net::attaching,    net::deregistered | net::registered},
    {Event::service_request,         ms::any,                               ms::requesting_service},
    {Event::detach_request,          ms::any,                               ms::detaching},
    {Event::accepted,                ms::any,                               ms::registered},
    {Event::accepted,                net::any,                              net::registered},
    {Event::detached,                ms::any,                               ms::deregistered},
    {Event::detached,                net::any,                              net::deregistered},
    {Event::network_detaches,        ms::any,                               ms::deregistered},
    {Event::network_detaches,        net::any,                              net::detaching},
    {Event::network_detach_accepted, net::detaching,                        net::deregistered},
    {Event::rejected,                ms::any,                               ms::deregistered},
    {Event::rejected,                net::any & ~net::keeps_old_context,    net::deregistered},
    {Event::not_recognised,          ms::any,                               ms::deregistered},
    {Event::not_recognised,          net::any,                              net::deregistered | net::keeps_old_context},
    {Event::update_failed,           ms::any,                               ms::attempting_to_update},
    {Event::update_failed_at_home,   ms::any,                               ms::attempting_to_update | ms::registered},
    {Event::area_refused,            ms::any,                               ms::limited_service},
    {Event::service_refused,         ms::any,                               ms::registered},
    {Event::suspended,               ms::registered,                        ms::suspended},
    {Event::resumed,                 ms::suspended,                         ms::registered},
    {Event::lost_track,              ms::any,                               ms::any},
    {Event::lost_track,              net::any,                              net::any},
};

constexpr std::pair<States, GmmState> main_states[] = {
    {ms::deregistered,       GmmState::deregistered},
    {ms::attaching,          GmmState::registered_initiated},
    {ms::updating,           GmmState::update_initiated},
    {ms::requesting_service, GmmState::service_request_initiated},
    {ms::detaching,          GmmState::deregistered_initiated},
    {ms::registered | ms::attempting_to_update | ms::limited_service | ms::suspended, GmmState::registered},
};
// clang-format on

void follow(Belief& belief, Event event, MessageId since) {
  States left = 0, entered = 0;
  for (const Transition& row : transitions) {
    if (row.event != event || (row.from & belief.states) == 0) continue;
    left |= row.from;
    entered |= row.to;
  }
  if (entered != 0) belief = {(belief.states & ~left) | entered, since};
}

}  // namespace

GmmState Beliefs::main_state() const {
  for (const auto& [states, state] : main_states) {
    if ((ms.states & ~states) == 0) return state;
  }
  return GmmState::unknown;
}

void change_state(Phone& phone, Event event, MessageId since) {
  Belief& of_ms = phone.beliefs.ms;
  follow(of_ms, event, since);
  follow(phone.beliefs.network, event, since);
  if (of_ms.since != since || (of_ms.states & ~(ms::deregistered | ms::attaching)) != 0) return;
  phone.pdp_contexts.end_all(since);
  // 4.7.7.4, 4.7.7.2: the MS keeps neither the algorithm nor its last response.
  phone.protection.ciphered_since = 0;
  phone.values.forget({Value::answered_rand});
}

void change_state(Step& step, Event event) {
  Beliefs& beliefs = step.phone.beliefs;
  if (std::exchange(beliefs.sgsn, step.sighting.stream) != beliefs.sgsn) beliefs.network = {net::any};
  change_state(step.phone, event, step.id);
}

}  // namespace gmm
