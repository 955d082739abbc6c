#include "support/scenarios.h"

#include <algorithm>
#include <utility>

#include "support/carriers.h"
#include "support/core_frames.h"
#include "support/scenario_list.h"

namespace gmm::test {
namespace listing {
namespace {

void asks_for_container(Message& message) {
  message.requested_ms_information = RequestedMsInformation{.inter_rat = 1};
}
void has_container(Message& message) { message.inter_rat_container = InterRatContainer{{0, 0}}; }
void has_npdu_numbers(Message& message) { message.receive_npdu_numbers = ReceiveNpduNumbers{{{5, 10}}}; }
void asks_for_imeisv(Message& message) { message.imeisv_request->value = 1; }
void has_imeisv(Message& message) { message.imeisv = imeisv(); }
Edit old_signature(std::uint32_t value) {
  return [=](Message& message) { message.old_ptmsi_signature = PtmsiSignature{value}; };
}
Edit new_signature(std::uint32_t value) {
  return [=](Message& message) { message.new_ptmsi_signature = PtmsiSignature{value}; };
}

void add_accepts(ScenarioList& table) {
  const Event request = up(tlli, attach_request(imsi()));
  const Event accept = down(tlli, attach_accept(one));
  const Event complete = up(one, bare(Type::attach_complete));
  const Event update = up(one, update_from(one));
  table.add("attach by IMSI gets no P-TMSI", Rule::ptmsi_not_allocated, "4.7.3.1.3", {request},
            {down(tlli, attach_accept({}))}, {accept, complete});
  table.add("combined attach result for a GPRS attach", Rule::combined_result_unrequested, "4.7.3.2", {},
            {request, down(tlli, attach_accept(one, combined_result))},
            {up(tlli, attach_request(imsi(), combined)), down(tlli, attach_accept(one, combined_result)),
             complete});
  table.add("combined update result for a normal update", Rule::combined_result_unrequested, "4.7.5.2",
            attached(), {update, down(one, update_accept({}, combined_result))},
            {up(one, update_from(one, UpdateType::combined)), down(one, update_accept({}, combined_result))});
  table.add("N-PDU numbers are not returned", Rule::npdu_numbers_not_returned, "4.7.5.1.3",
            attached() + Events{update, down(one, update_accept({}, has_npdu_numbers))},
            {up(one, bare(Type::update_complete))}, {up(one, bare(Type::update_complete, has_npdu_numbers))});
  table.add("inter-RAT container is not returned", Rule::inter_rat_container_not_returned, "4.7.3.1.3",
            {request, down(tlli, attach_accept(one, asks_for_container))}, {complete},
            {up(one, bare(Type::attach_complete, has_container))});
  table.add("container is asked of an MS without PS handover", Rule::inter_rat_container_unsupported,
            "4.7.3.1.3", {},
            {up(tlli, attach_request(
                          imsi(),
                          [](Message& message) { message.ms_network_capability->ps_handover_to_utran = 0; })),
             down(tlli, attach_accept(one, asks_for_container))},
            {request, down(tlli, attach_accept(one, asks_for_container))});
  table.add("complete without a reason", Rule::complete_not_due, "4.7.5.1.3", attached() + Events{update},
            {down(one, update_accept()), up(one, bare(Type::update_complete))},
            {down(one, update_accept(two)), up(two, bare(Type::update_complete))});
  table.add("accept is sent five times in vain", Rule::complete_missing, "4.7.3.1.3", {request},
            repeated(accept, 5, 6s), repeated(accept, 4, 6s) + Events{complete});
  table.rows.back().wait = 7s;
  table.in_doubt(Doubt::delivery);
}

void add_identities(ScenarioList& table) {
  const Events moved_on = attached() + Events{up(one, update_from(one)), down(one, update_accept(two)),
                                              up(two, bare(Type::update_complete))};
  const auto attaches_again = [](std::uint32_t own) {
    return Events{up(foreign(own), attach_request(ptmsi(own))).after(200s).restarted(),
                  down(foreign(own), identity_request(MobileIdentity::imsi)),
                  up(foreign(own), identity_response(imsi()))};
  };
  table.add("old P-TMSI on the same connection", Rule::ptmsi_not_as_given, "4.7.5.1.3", moved_on,
            {up(two, update_from(one))}, {up(two, update_from(two))});
  table.add("old P-TMSI shows once the IMSI is known", Rule::ptmsi_not_as_given, "4.7.5.1.3", moved_on,
            attaches_again(one), attaches_again(two), Mode::gb);
  table.in_doubt(Doubt::elsewhere);
  table.add("another signature", Rule::signature_not_as_given, "4.7.3.1.3", attached(new_signature(0xaabbcc)),
            {up(one, update_from(one, UpdateType::normal, old_signature(0x112233)))},
            {up(one, update_from(one, UpdateType::normal, old_signature(0xaabbcc)))});
  const Events signature_deleted =
      attached(new_signature(7)) + Events{up(one, update_from(one, UpdateType::normal, old_signature(7))),
                                          down(one, update_accept(two)),
                                          up(two, bare(Type::update_complete))};
  table.add("a signature that had to be deleted", Rule::signature_not_as_given, "4.7.5.1.3",
            signature_deleted, {up(two, update_from(two, UpdateType::normal, old_signature(7)))},
            {up(two, update_from(two))});
  table.add(
      "another old RAI", Rule::rai_not_as_given, "4.7.3.1.3", attached(),
      {up(one, update_from(one, UpdateType::normal, [](Message& message) { message.old_rai = area(9); }))},
      {up(one, update_from(one))});
}

void add_rejects(ScenarioList& table) {
  const Event reuse = up(foreign(one), attach_request(ptmsi(one))).after(3s);
  const Events afresh = {up(tlli + 1, attach_request(imsi())).after(1h).in_area(2),
                         down(tlli + 1, attach_accept(one, in_second_area)),
                         up(one, bare(Type::attach_complete)).in_area(2)};
  const auto update_rejected = [](std::uint8_t type, std::uint8_t cause) {
    return attached() +
           Events{up(one, update_from(one, type)), down(one, reject(Type::update_reject, cause))};
  };
  for (const std::uint8_t cause : {3, 6, 7, 8, 9, 11, 12, 13, 14, 15}) {
    const std::string name = "P-TMSI after cause " + std::to_string(cause);
    if (cause != 9) {
      table.add(name + " in a combined attach", Rule::deleted_identity_used, "4.7.3.2.4",
                {up(foreign(one), attach_request(ptmsi(one), combined)),
                 down(foreign(one), reject(Type::attach_reject, cause))},
                {reuse}, afresh);
      table.add(name + " in a detach", Rule::deleted_identity_used, "4.7.4.2.2",
                attached() + Events{down(one, network_detach(DetachType::reattach_not_required, cause)),
                                    up(one, detach_accept(Direction::uplink))},
                {reuse}, afresh);
    }
    if (cause == 13 || cause == 15) {
      const auto update = [](std::uint8_t type) {
        return Events{up(foreign(one), update_from(one, type)).after(10s).in_area(2)};
      };
      table.add("update type after cause " + std::to_string(cause), Rule::imsi_attach_not_requested,
                "4.7.5.2.4", update_rejected(UpdateType::combined, cause), update(UpdateType::combined),
                update(UpdateType::combined_with_imsi_attach));
      table.in_doubt(Doubt::delivery);
      continue;
    }
    table.add(name + " in a combined update", Rule::deleted_identity_used, "4.7.5.2.4",
              update_rejected(UpdateType::combined, cause), {reuse}, afresh);
    if (cause != 8)
      table.add(name + " in an update", Rule::deleted_identity_used, "4.7.5.1.4",
                update_rejected(UpdateType::normal, cause), {reuse}, afresh);
  }
  const Event again = up(tlli + 1, attach_request(imsi(), combined)).after(3s);
  table.add("retry in a forbidden area", Rule::retry_while_barred, "4.7.3.2.4",
            {up(tlli, attach_request(imsi(), combined)), down(tlli, reject(Type::attach_reject, 12))},
            {again}, {again.in_area(2)}, Mode::gb);
  table.in_doubt(Doubt::loss);
  table.add("update after an implicit detach", Rule::request_while_deregistered, "4.7.5",
            update_rejected(UpdateType::normal, 10), {up(one, update_from(one)).after(10s)}, {reuse});
  table.in_doubt(Doubt::delivery);
}

void add_timers_and_collisions(ScenarioList& table) {
  const Event update = up(one, update_from(one));
  const Event request = up(tlli, attach_request(imsi()));
  table.add("sixth update request", Rule::too_many_retransmissions, "4.7.5.1.5",
            attached() + repeated(update, 4, 15s), repeated(update.after(15s), 2, 15s),
            {down(one, update_accept())});
  table.in_doubt(Doubt::delivery, Doubt::loss);
  table.add("sixth attach request", Rule::too_many_retransmissions, "4.7.3.1.5", repeated(request, 4, 15s),
            repeated(request.after(15s), 2, 15s), {down(tlli, attach_accept(one))});
  table.in_doubt(Doubt::delivery, Doubt::loss);
  table.add("request again after two seconds", Rule::retransmission_early, "11.2.2", {request},
            {request.after(2s)}, {request.after(15s)});
  table.in_doubt(Doubt::delivery);
  table.add("no answer to an update", Rule::answer_missing, "4.7.5.1.3", attached() + Events{update},
            {down(one, bare(Type::information)).after(20s), up(one, ms_detach())},
            {down(one, update_accept()), up(one, ms_detach()).after(20s)});
  table.in_doubt(Doubt::delivery);
  const Event imsi_detach = down(one, network_detach(DetachType::imsi_after_vlr_failure));
  table.add("IMSI detach is answered during an update", Rule::collision_mishandled, "4.7.5.1.5",
            attached() + Events{update}, {imsi_detach, up(one, detach_accept(Direction::uplink))},
            {down(one, update_accept()), imsi_detach, up(one, detach_accept(Direction::uplink))});
  table.add("reallocation is completed during an update", Rule::collision_mishandled, "4.7.5.1.5",
            attached() + Events{update, down(one, reallocation_command(two))},
            {up(two, bare(Type::reallocation_complete))}, {down(one, update_accept())});
  table.add("faulty service request is accepted", Rule::protocol_error_not_rejected, "4.7.13.6", attached(),
            {up(one, service_request(one, 7)), down(one, bare(Type::service_accept))},
            {up(one, service_request(one)), down(one, bare(Type::service_accept))}, Mode::iu);
  table.add("power off is answered", Rule::power_off_answered, "4.7.4.1.2", attached(),
            {up(one, ms_detach(true)), down(one, detach_accept(Direction::downlink))},
            {up(one, ms_detach()), down(one, detach_accept(Direction::downlink))});
}

void add_security(ScenarioList& table) {
  const Events start = {up(tlli, attach_request(imsi()))};
  const auto asked = [&](const OctetString& octets) { return start + Events{down(tlli, octets)}; };
  const auto handover = [](const char* hex) {
    return Events{{.direction = Direction::downlink,
                   .tlli = one,
                   .octets = octets_of(hex),
                   .what = Event::What::handover}};
  };
  const auto replays = [](bool faithfully) {
    return Events{down(tlli, authentication_request(1, 0, [=](Message& message) {
                         message.replayed_network_capability = network_capability();
                         if (!faithfully) message.replayed_network_capability->gea3 = 0;
                       }))};
  };
  const auto replays_radio = [](std::size_t bands) {
    return Events{down(tlli, attach_accept(one, [=](Message& message) {
                         message.replayed_radio_access_capability = radio_capability(bands);
                       }))};
  };
  table.add("GEA/4 was not offered", Rule::cipher_not_offered, "4.7.7", start,
            {down(tlli, authentication_request(1, 4))}, {down(tlli, authentication_request(1, 3))}, Mode::gb);
  table.add("GEA/4 at handover was not offered", Rule::cipher_not_offered, "4.7.7c", attached(),
            handover("0412345678"), handover("0312345678"), Mode::gb);
  table.add("another reference", Rule::reference_not_echoed, "10.5.5.19", asked(authentication_request(1)),
            {up(tlli, authentication_response(2))},
            {down(tlli, authentication_request(2)).after(6s), up(tlli, authentication_response(2))});
  table.add("no IMEISV", Rule::imeisv_not_returned, "10.5.5.10",
            asked(authentication_request(1, 0, asks_for_imeisv)), {up(tlli, authentication_response(1))},
            {up(tlli, authentication_response(1, has_imeisv))});
  table.add("IMEISV unasked", Rule::imeisv_unrequested, "10.5.5.10", asked(authentication_request(1)),
            {up(tlli, authentication_response(1, has_imeisv))}, {up(tlli, authentication_response(1))});
  table.add("no result for RAND", Rule::challenge_not_answered, "4.7.7.2", asked(authentication_request(1)),
            {up(tlli, authentication_response(
                          1, [](Message& message) { message.authentication_response.reset(); }))},
            {up(tlli, authentication_response(1))});
  table.add("IMEISV for IMEI", Rule::identity_not_as_requested, "10.5.5.9",
            asked(identity_request(MobileIdentity::imei)), {up(tlli, identity_response(imeisv()))},
            {up(tlli, identity_response(imei())), down(tlli, identity_request(MobileIdentity::tmsi)),
             up(tlli, identity_response(MobileIdentity::no_identity()))});
  table.add("replayed network capability differs", Rule::replayed_capability_differs, "10.5.5.12", start,
            replays(false), replays(true));
  table.add("replayed radio capability differs", Rule::replayed_capability_differs, "10.5.5.12a", start,
            replays_radio(2), replays_radio(1));
}

}  // namespace
}  // namespace listing

Event Event::after(std::chrono::milliseconds time) const {
  Event later = *this;
  later.delay = time;
  return later;
}

Event Event::lost() const {
  Event missed = *this;
  missed.is_lost = true;
  return missed;
}

Event Event::copied() const {
  Event again = *this;
  again.is_copy = true;
  return again;
}

Event Event::restarted() const {
  Event first = *this;
  first.restarts_llc = true;
  return first;
}

Event Event::unprotected() const {
  Event bare = *this;
  bare.is_unprotected = true;
  return bare;
}

bool Event::needs_security_mode() const {
  using enum MessageType;
  constexpr MessageType types[] = {attach_accept,        update_accept,  service_accept,
                                   reallocation_command, detach_request, information};
  return direction == downlink && what == What::message && !is_unprotected &&
         std::ranges::count(types, MessageType{octets.at(1)}) != 0;
}

Event Event::in_area(std::uint16_t other_lac) const {
  Event moved = *this;
  moved.lac = other_lac;
  return moved;
}

Event up(std::uint32_t link, OctetString octets) { return {Direction::uplink, link, std::move(octets)}; }
Event down(std::uint32_t link, OctetString octets) { return {Direction::downlink, link, std::move(octets)}; }

Events operator+(Events first, const Events& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Events attached(const Edit& edit_accept) {
  return {up(random_tlli, attach_request(imsi())), down(random_tlli, attach_accept(first_ptmsi, edit_accept)),
          up(first_ptmsi, bare(MessageType::attach_complete))};
}

OctetString update_from(std::uint32_t own, std::uint8_t type, const Edit& edit) {
  return update_request(type, [&](Message& message) {
    message.ptmsi = ptmsi(own);
    if (edit) edit(message);
  });
}

const std::vector<Scenario>& scenarios() {
  static const std::vector<Scenario> rows = [] {
    using namespace listing;
    ScenarioList table;
    for (const auto add : {add_accepts, add_identities, add_rejects, add_timers_and_collisions, add_security,
                           add_grants, add_requests, add_integrity, add_protection, add_stored_values,
                           add_duties_of_network, add_troubles_of_service, add_states})
      add(table);
    return table.rows;
  }();
  return rows;
}

Event with_hlr(OctetString octets) {
  Event event = octets.at(0) % 4 == 0 ? down(0, std::move(octets)) : up(0, std::move(octets));
  event.what = Event::What::gsup;
  return event;
}

Event session(Direction direction, std::uint32_t link, OctetString octets) {
  return {.direction = direction, .tlli = link, .octets = std::move(octets), .what = Event::What::session};
}

Event user_data(Direction direction, std::uint32_t link) {
  return {.direction = direction, .tlli = link, .octets = octets_of("6500"), .what = Event::What::user_data};
}

Event paging(std::uint32_t own_ptmsi) {
  return {.direction = downlink, .tlli = own_ptmsi, .octets = {}, .what = Event::What::paging};
}

Event suspension(std::uint32_t link) {
  return {.direction = downlink, .tlli = link, .octets = {}, .what = Event::What::suspension};
}

Recording record(const Events& events, Mode mode) {
  Recording recording;
  recording.step = 0ms;
  bool is_secured = false;
  for (const Event& event : events) {
    recording.wait(event.delay).is_blind = event.is_lost;
    if (event.restarts_llc) recording.llc_numbers.restart(event.tlli);
    if (event.is_copy && mode == Mode::gb) recording.llc_numbers.take_back(event.direction, event.tlli);
    if (event.what == Event::What::handover) {
      recording.frame(ps_handover_request(event.tlli, event.octets));
    } else if (event.what == Event::What::gsup) {
      recording.gsup(event.direction, event.octets);
    } else if (event.what == Event::What::drx) {
      recording.gb(downlink, octets_of("8a47"),
                   {.tlli = event.tlli, .elements = cli::bssgp_element(0x0a, event.octets).octets()});
    } else if (event.what == Event::What::paging && mode == Mode::gb) {
      recording.frame(cli::udp(downlink, 2157, ns_paging(1, event.tlli)));
    } else if (event.what == Event::What::paging) {
      recording.iu(downlink, {iu_chunk({}, downlink, Signal::data, ranap_paging(packed_imsi(), true))});
    } else if (event.what == Event::What::suspension) {
      for (const Direction direction : {uplink, downlink})
        recording.frame(cli::udp(direction, 2157, ns_suspend(direction, event.tlli)));
    } else if (mode == Mode::gb) {
      recording.gb(event.direction, event.octets,
                   {.tlli = event.tlli,
                    .routing_area = octets_of(area(event.lac)),
                    .sapi = static_cast<std::uint8_t>(event.what == Event::What::user_data ? 3 : 1),
                    .ciphered = event.what == Event::What::ciphered});
    } else if (&event == &events.front()) {
      recording.iu_connect({}, event.octets);
    } else {
      if (event.needs_security_mode() && !std::exchange(is_secured, true))
        recording.iu(downlink, {iu_chunk({}, downlink, Signal::data, ranap_security_mode_command())})
            .iu(uplink, {iu_chunk({}, uplink, Signal::data, ranap_security_mode_complete())});
      recording.iu_transfer({}, event.direction, event.octets);
    }
  }
  return recording;
}

}  // namespace gmm::test
