// What each side has stored, and what the network owes the MS.
#include "support/scenario_list.h"

namespace gmm::test::listing {
namespace {

Event element(Event::What what, const char* hex) {
  return {.direction = downlink, .tlli = one, .octets = octets_of(hex), .what = what};
}

void add_key_numbers(ScenarioList& table) {
  const Events keyed = Events{up(tlli, attach_request(imsi()))} + authenticated(tlli, 1) +
                       Events{down(tlli, attach_accept(one)), up(one, bare(Type::attach_complete))};
  const auto update = [](std::uint8_t key) {
    return up(one, update_from(one, UpdateType::normal, has_key(key)));
  };
  table.add("another key's number in an update", Rule::key_number_not_as_stored, "4.7.7.4", keyed,
            {update(0)}, {update(1)});
  table.in_doubt(Doubt::none, Doubt::circumstance);
  table.add("another key's number in a Service request", Rule::key_number_not_as_stored, "4.7.7.4", keyed,
            {up(one, service_request(one, 0, has_key(0)))}, {up(one, service_request(one, 0, has_key(1)))},
            Mode::iu);
  table.in_doubt(Doubt::circumstance);
  table.add("no key, although one was given", Rule::key_number_not_as_stored, "4.7.7.4", keyed, {update(7)},
            {update(1)}, Mode::gb);
  table.in_doubt(Doubt::circumstance);
  table.add("a wrong key number, unless the response crossed a reject", Rule::key_number_not_as_stored,
            "4.7.7.4", attached() + Events{update(7), down(one, authentication_request(1, 0, has_key(1)))},
            {up(one, authentication_response(1)), down(one, update_accept()), update(0).after(5s)},
            {down(one, reject(Type::update_reject, 9)), up(one, authentication_response(1)),
             up(tlli + 1, attach_request(imsi())).after(5s)},
            Mode::gb);
  table.add("the key outlives a handover that failed", Rule::key_number_not_as_stored, "4.7.7c",
            keyed + Events{element(Event::What::handover, "0312345678"), update(1),
                           down(one, reject(Type::update_reject, 17))},
            {update(1).after(15s)}, {update(7).after(15s)}, Mode::gb);
  table.in_doubt(Doubt::delivery);
}

void add_non_gprs_values(ScenarioList& table) {
  const auto attached_with = [](const MobileIdentity& identity) {
    const auto gives = [=](Message& message) {
      combined_result(message);
      message.ms_identity = CsIdentity{identity};
    };
    return Events{up(tlli, attach_request(imsi(), combined)), down(tlli, attach_accept(one, gives)),
                  up(one, bare(Type::attach_complete))};
  };
  const Event has_one = up(one, update_from(one, UpdateType::combined));
  const Event has_none = up(one, update_from(one, UpdateType::combined,
                                             [](Message& message) { message.tmsi_status = TmsiStatus{0}; }));
  table.add("no TMSI status without a TMSI", Rule::tmsi_status_wrong, "9.4.14.4", attached_with(imsi()),
            {has_one}, {has_none});
  table.in_doubt(Doubt::circumstance);
  table.add("TMSI status with a TMSI", Rule::tmsi_status_wrong, "9.4.14.4", attached_with(ptmsi(0x01020304)),
            {has_none}, {has_one});
  table.in_doubt(Doubt::circumstance);
}

}  // namespace

void add_stored_values(ScenarioList& table) {
  add_key_numbers(table);
  add_non_gprs_values(table);
  table.add("attach by IMSI with a P-TMSI in store", Rule::ptmsi_not_used, "4.7.3.1.1",
            attached() + Events{up(one, ms_detach()), down(one, detach_accept(downlink))},
            {up(tlli + 1, attach_request(imsi())).after(10s)},
            {up(foreign(one), attach_request(ptmsi(one))).after(10s)});
  table.in_doubt(Doubt::loss, Doubt::circumstance);
  const Event periodic = up(one, update_from(one, UpdateType::periodic));
  table.add("periodic update before T3312", Rule::periodic_update_early, "4.7.2.2", attached(),
            {periodic.after(20s)}, {periodic.after(t3312)});
  table.in_doubt(Doubt::circumstance);
  const auto updates_after = [&](GprsTimer given) {
    return Events{up(tlli, attach_request(imsi())),
                  down(tlli, attach_accept(one, [=](Message& message) { message.t3312 = given; })),
                  up(one, bare(Type::attach_complete)), periodic.after(20s)};
  };
  const GprsTimer twenty_seconds{.unit = 0, .value = 10};
  table.add("periodic update with T3312 deactivated", Rule::periodic_update_early, "4.7.2.2", {},
            updates_after({.unit = 7, .value = 1}), updates_after(twenty_seconds), Mode::gb);
  table.in_doubt(Doubt::circumstance);
  table.add("periodic update with a T3312 of 0", Rule::periodic_update_early, "4.7.2.2", {},
            updates_after({.unit = 1, .value = 0}), updates_after(twenty_seconds), Mode::gb);
  table.in_doubt(Doubt::circumstance);

  const auto combines = [](std::uint8_t bit) {
    return [=](Message& message) { message.ms_network_capability->emm_combined_procedures = bit; };
  };
  table.add("a capability that may not change", Rule::fixed_capability_changed, "10.5.5.12",
            {up(tlli, attach_request(imsi(), combines(1))), down(tlli, attach_accept(one)),
             up(one, bare(Type::attach_complete))},
            {up(one, update_from(one, UpdateType::normal, combines(0)))},
            {up(one, update_from(one, UpdateType::normal, combines(1)))});
  table.add("a USIM answers a GSM challenge", Rule::gsm_challenge_taken_by_usim, "4.7.7b",
            {up(tlli, attach_request(imsi())), down(tlli, authentication_request(1, 0, has_autn)),
             up(tlli, reject(Type::authentication_failure, 20)), down(tlli, authentication_request(2))},
            {up(tlli, authentication_response(2))}, {up(tlli, reject(Type::authentication_failure, 23))},
            Mode::iu);

  const Event multicast =
      up(one, service_request(one, 3, [](Message& message) { message.mbms_context_status.emplace(); }));
  const auto offers_mbms = [](Message& message) { message.network_feature_support.emplace().mbms = 1; };
  table.add("MBMS that was not offered", Rule::mbms_not_offered, "4.7.5", {}, attached() + Events{multicast},
            attached(offers_mbms) + Events{multicast}, Mode::iu);
  table.add("a detach before the update in a new area", Rule::update_not_first, "4.7.5.1", attached(),
            {up(one, ms_detach()).in_area(2)}, {up(one, ms_detach(true)).in_area(2)}, Mode::gb);
}

void add_duties_of_network(ScenarioList& table) {
  const Event request = up(tlli, attach_request(imsi()));
  const Event accept = down(tlli, attach_accept(one));
  const Event update = up(one, update_from(one));
  table.add("another P-TMSI for the same attach", Rule::accept_not_resent, "4.7.3.1.6",
            {request, accept, request.after(4s)}, {down(tlli, attach_accept(two))}, {accept});
  table.add("another P-TMSI when T3350 runs out", Rule::accept_not_resent, "4.7.5.1.6",
            attached() + Events{update, down(one, update_accept(two))},
            {down(one, update_accept(two + 1)).after(6s)}, {down(one, update_accept(two)).after(6s)});
  table.in_doubt(Doubt::loss);
  table.add("the old RAI in the accept", Rule::rai_not_of_cell, "4.7.5.1.3",
            attached() + Events{up(foreign(one), update_from(one)).in_area(2)},
            {down(foreign(one), update_accept())}, {down(foreign(one), update_accept({}, in_second_area))},
            Mode::gb);
  table.in_doubt(Doubt::circumstance);
  table.add("a P-TMSI from the VLR's range", Rule::allocated_ptmsi_of_vlr, "23.003 2.4", {request},
            {down(tlli, attach_accept(0x01000001))}, {accept});
  table.in_doubt(Doubt::circumstance);
  table.add("an accept without the response", Rule::accept_without_response, "4.7.7.3",
            {request, down(tlli, authentication_request(1))}, {accept},
            {up(tlli, authentication_response(1)), accept});
  table.in_doubt(Doubt::loss);
  table.is_breach();

  const auto lists = [](std::uint8_t nsapis) {
    return [=](Message& message) { message.pdp_context_status = PdpContextStatus{{nsapis, 0}}; };
  };
  table.add("an update accept keeps a context", Rule::context_not_dropped, "4.7.5.1.3",
            attached() + Events{update}, {down(one, update_accept({}, lists(0x20)))},
            {down(one, update_accept({}, lists(0)))});
  table.add("a Service accept keeps a context", Rule::context_not_dropped, "4.7.13.3",
            attached() + Events{up(one, service_request(one))},
            {down(one, bare(Type::service_accept, lists(0x20)))},
            {down(one, bare(Type::service_accept, lists(0)))}, Mode::iu);

  // An answer that comes late may cross the retransmission.
  const auto add_timer = [&](const std::string& clause, const Events& start, const Event& sent,
                             const Event& answer) {
    table.add("the timer runs on, " + clause, Rule::timer_not_stopped, clause, start + Events{sent},
              {answer, sent.after(5900ms)}, {answer.after(5900ms), sent});
    table.in_doubt(answer.tlli == sent.tlli ? Doubt::delivery : Doubt::loss, Doubt::delivery);
  };
  add_timer("4.7.3.1.3", {request}, accept, up(one, bare(Type::attach_complete)));
  add_timer("4.7.4.2.3", attached(), down(one, network_detach(DetachType::reattach_not_required, 7)),
            up(one, detach_accept(uplink)));
  add_timer("4.7.5.1.3", attached() + Events{update}, down(one, update_accept(two)),
            up(two, bare(Type::update_complete)));
  add_timer("4.7.6.3", attached(), down(one, reallocation_command(two)),
            up(two, bare(Type::reallocation_complete)));
  add_timer("4.7.7.3", attached(), down(one, authentication_request(1)), up(one, authentication_response(1)));
  add_timer("4.7.8.3", attached(), down(one, identity_request(MobileIdentity::imei)),
            up(one, identity_response(imei())));

  const Event information = down(one, bare(Type::information)).after(20s);
  table.add("N(U) starts again", Rule::llc_numbers_restarted, "44.064 8.4.1", attached(),
            {information.restarted()}, {information}, Mode::gb);
  table.in_doubt(Doubt::loss);
  table.add("the BSS gets another DRX parameter", Rule::drx_not_as_stored, "4.7.5.1.3", attached(),
            {element(Event::What::drx, "4000").after(5s)},
            {element(Event::What::drx, "0a00").after(5s), information}, Mode::gb);
}

}  // namespace gmm::test::listing
