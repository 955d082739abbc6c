// What each side may send in its state, and what it owes.
#include "support/core_frames.h"
#include "support/scenario_list.h"

namespace gmm::test::listing {
namespace {

Event activation(std::uint32_t link = one) { return session(uplink, link, activation_request()); }
Event information(std::uint32_t link = one) { return down(link, bare(Type::information)); }
Events detached() { return attached() + Events{up(one, ms_detach()), down(one, detach_accept(downlink))}; }
Events updating() { return attached() + Events{up(one, update_from(one))}; }

void add_bans_of_ms(ScenarioList& table) {
  const Event data = user_data(uplink, one);
  table.add("SM after a detach", Rule::request_while_deregistered, "6.1.1", detached(),
            {activation().after(20s)}, {activation().after(1s)});
  table.in_doubt(Doubt::delivery);
  table.add("data after cause 7", Rule::request_while_deregistered, "4.2.4",
            updating() + Events{down(one, reject(Type::update_reject, 7))}, {data.after(20s)},
            {data.after(2s)}, Mode::gb);
  table.in_doubt(Doubt::loss);
  table.add("SM during an update", Rule::traffic_while_not_updated, "6.1.1", updating(),
            {activation().after(8s)}, {activation().after(1s), down(one, update_accept())});
  table.in_doubt(Doubt::circumstance);
  table.add("data during an update", Rule::traffic_while_not_updated, "4.7.5", updating(), {data.after(10s)},
            {down(one, update_accept()).after(9s), data}, Mode::gb);
  table.in_doubt(Doubt::loss);
  table.add(
      "data after a failed update in a new area", Rule::traffic_while_not_updated, "4.1.3.1.3", attached(),
      {up(foreign(one), update_from(one)).in_area(2), down(foreign(one), reject(Type::update_reject, 17)),
       user_data(uplink, foreign(one)).in_area(2).after(10s)},
      {up(one, update_from(one)), down(one, reject(Type::update_reject, 17)), data.after(10s)}, Mode::gb);
  table.in_doubt(Doubt::loss);
  table.add("SM while suspended", Rule::traffic_while_not_updated, "4.1.3.1.3.2",
            attached() + Events{suspension(one)}, {activation().after(20s)},
            {up(one, update_from(one)).after(20s), down(one, update_accept()), activation()}, Mode::gb);
  table.needs_trust();
  table.add("SM long after T3312", Rule::periodic_update_missing, "4.7.2.2", attached(),
            {activation().after(t3312 + 5min)}, {data.after(30min), activation().after(30min)}, Mode::gb);
  table.needs_trust();
  const Event asking = up(one, service_request(one));
  table.add("second service request", Rule::second_service_request, "4.7.13.1", attached() + Events{asking},
            {asking.after(2s)}, {asking.after(15s)}, Mode::iu);
  table.in_doubt(Doubt::circumstance);
  const Event response = up(one, service_request(one, 2)).after(20s);
  table.add("paging response without a paging", Rule::service_type_without_reason, "4.7.13", attached(),
            {response}, {paging(one).after(20s), response.after(1s)}, Mode::iu);
  table.needs_trust();
  table.add(
      "service request without follow-on", Rule::request_without_follow_on, "4.7.13", {},
      attached([](Message& accept) { accept.attach_result->no_follow_on_proceed = 1; }) + Events{asking},
      attached() + Events{asking}, Mode::iu);
}

void add_values_of_ms(ScenarioList& table) {
  const Event request = up(tlli, attach_request(imsi(), combined)),
              complete = up(one, bare(Type::attach_complete));
  const auto for_gprs_only = [&](std::uint8_t cause) {
    return Events{request,
                  down(tlli, attach_accept(one, [=](Message& accept) { accept.cause = GmmCause{cause}; })),
                  complete, up(one, update_from(one, UpdateType::combined_with_imsi_attach)).after(15s)};
  };
  table.add("combined update after cause 2", Rule::combined_while_barred, "4.7.3.2.3.2", {}, for_gprs_only(2),
            for_gprs_only(16));
  table.in_doubt(Doubt::circumstance);
  const auto with_nri = [](std::uint16_t nri) {
    return Events{up(one, update_from(one, UpdateType::combined,
                                      [=](Message& update) { update.nri_container = NriContainer{nri}; }))};
  };
  const Event with_tmsi = down(tlli, attach_accept(one, [](Message& accept) {
                                 combined_result(accept);
                                 accept.ms_identity = CsIdentity{ptmsi(0x01'0140'00)};
                               }));
  table.add("another NRI", Rule::nri_not_of_tmsi, "10.5.5.31", {request, with_tmsi, complete}, with_nri(4),
            with_nri(5));
  const Event without_tmsi = up(tlli, attach_request(imsi(), [](Message& attach) {
                                  combined(attach);
                                  attach.tmsi_status = TmsiStatus{0};
                                }));
  table.add("a TMSI from nowhere", Rule::tmsi_status_wrong, "9.4.14.4", {without_tmsi},
            {down(tlli, attach_accept(one, combined_result)), complete,
             up(one, update_from(one, UpdateType::combined))},
            {down(tlli, reject(Type::attach_reject, 17)), request.after(15s)});
  table.in_doubt(Doubt::circumstance);
  table.add("P-TMSI after paging with the IMSI", Rule::deleted_identity_used, "4.7.9.1.2",
            attached() + Events{paging(0)}, {up(foreign(one), attach_request(ptmsi(one))).after(1s)},
            {up(one, update_from(one)).after(1s)}, Mode::gb);
  table.in_doubt(Doubt::delivery);
  table.add("a wrong old RAI in a new area", Rule::rai_not_as_given, "4.7.3.1.3", attached(),
            {up(foreign(one),
                update_from(one, UpdateType::normal, [](Message& update) { update.old_rai = area(9); }))
                 .in_area(2)},
            {up(foreign(one), update_from(one)).in_area(2)}, Mode::gb);
  table.needs_trust();
  table.add("retry in the same cell after cause 48", Rule::retry_before_t3311, "4.7.3.1.5",
            {request, down(tlli, reject(Type::attach_reject, 48))}, {request.after(3s)},
            {request.after(3s).in_area(2)}, Mode::gb);
  table.in_doubt(Doubt::circumstance);
}

void add_bans_of_network(ScenarioList& table) {
  const Event request = up(tlli, attach_request(imsi()));
  table.add("reallocation during an attach", Rule::sent_while_deregistered, "4.1.3.3", {request},
            {down(tlli, reallocation_command(two))}, {down(tlli, identity_request(MobileIdentity::imei))});
  table.add("paging after a detach", Rule::sent_while_deregistered, "4.7.9.1.1", detached(),
            {paging(one).after(1min)}, {paging(one).after(1s), paging(0).after(1min)}, Mode::gb);
  table.in_doubt(Doubt::loss);
  const Event question = down(one, identity_request(MobileIdentity::imsi));
  table.add("a question after a detach", Rule::sent_while_deregistered, "4.1.3.3", detached(),
            {question.after(20s)}, {up(one, reject(Type::status, 111)).after(20s), question});
  table.in_doubt(Doubt::circumstance);
  table.add(
      "signalling in STANDBY", Rule::paging_missing, "4.7.2.1.1", attached(), {information().after(2min)},
      {paging(one).after(2min), information(), user_data(uplink, one), information().after(40s)}, Mode::gb);
  table.needs_trust();
  table.add("data in STANDBY", Rule::paging_missing, "4.7.2.1.1", {},
            attached() + Events{user_data(downlink, one).after(2min)},
            attached([](Message& accept) {
              accept.negotiated_ready_timer = GprsTimer{1, 3};
            }) + Events{user_data(downlink, one).after(2min)},
            Mode::gb);
  table.needs_trust();
  const auto crossed_by = [](std::uint8_t type) {
    return Events{down(one, network_detach(type)),
                  up(one, update_from(one, UpdateType::combined_with_imsi_attach)),
                  down(one, update_accept({}, combined_result))};
  };
  table.add("accept during the network's detach", Rule::accept_during_detach, "4.7.4.2.4", attached(),
            crossed_by(DetachType::reattach_required), crossed_by(DetachType::imsi_after_vlr_failure));
  table.in_doubt(Doubt::circumstance);
  table.add("reject after the accept", Rule::reject_after_accept, "4.7.3.1.3", attached(),
            {down(one, reject(Type::attach_reject, 3))},
            {down(one, network_detach(DetachType::reattach_not_required, 3))});
  table.in_doubt(Doubt::circumstance);
  table.add("the random TLLI after the complete", Rule::replaced_identity_used, "4.7.1.4.1", attached(),
            {information(tlli).after(8s)}, {information(tlli).after(1s), information().after(8s)}, Mode::gb);
  table.in_doubt(Doubt::loss);
  const Events reallocated = attached() + Events{down(one, reallocation_command(two))};
  table.add("paging with the old P-TMSI", Rule::replaced_identity_used, "4.7.1.5", reallocated,
            {up(two, bare(Type::reallocation_complete)), paging(one).after(2min)}, {paging(one).after(1s)},
            Mode::gb);
  table.in_doubt(Doubt::delivery);
  const Event ciphered{
      .direction = downlink, .tlli = tlli, .octets = octets_of("5a5a"), .what = Event::What::ciphered};
  table.add("ciphering that nobody asked for", Rule::ciphering_not_agreed, "4.7.7.4", {request},
            authenticated(tlli, 1) + Events{ciphered}, authenticated(tlli, 1, 3) + Events{ciphered},
            Mode::gb);
  table.needs_trust();
  const Event second_question = down(tlli, identity_request(MobileIdentity::imeisv));
  table.add("two messages with one N(U)", Rule::llc_number_reused, "44.064 8.4.1",
            {request, down(tlli, identity_request(MobileIdentity::imei))}, {second_question.copied()},
            {second_question}, Mode::gb);
  table.in_doubt(Doubt::order);
  const Events with_context = attached() + Events{activation(), session(downlink, one, activation_accept())};
  const auto deactivated_after = [](std::uint8_t contexts) {
    return Events{up(one, update_from(one, UpdateType::normal,
                                      [=](Message& update) {
                                        update.pdp_context_status = PdpContextStatus{{contexts, 0}};
                                      })),
                  down(one, update_accept()), session(downlink, one, octets_of("8a4624"))};
  };
  table.add("deactivation of a dropped context", Rule::dropped_context_signalled, "4.7.5.1.3", with_context,
            deactivated_after(0), deactivated_after(0x20));
  table.in_doubt(Doubt::circumstance);
}

void add_synch_failures(ScenarioList& table) {
  const auto challenge = [](std::uint8_t reference, std::uint8_t rand) {
    return down(tlli, authentication_request(reference, 0, [=](Message& request) {
                  has_autn(request);
                  std::ranges::fill(request.rand->octets, rand);
                }));
  };
  const Event failure = up(tlli, bare(Type::authentication_failure, [](Message& message) {
                             message.cause = GmmCause{21};
                             message.auts = Auts{{1, 2, 3, 4, 5, 6}, {1, 2, 3, 4, 5, 6, 7, 8}};
                           }));
  const Events challenged = {up(tlli, attach_request(imsi())), challenge(1, 1)};
  table.add("the same vector after a synch failure", Rule::vector_not_renewed, "4.7.7.6",
            challenged + Events{failure}, {challenge(2, 1)}, {challenge(2, 2)});
  table.in_doubt(Doubt::delivery);
  table.add("synch failure for a RAND just answered", Rule::stored_response_not_sent, "4.7.7.2",
            challenged + Events{up(tlli, authentication_response(1))}, {challenge(2, 1).after(1s), failure},
            {challenge(2, 2).after(1s), failure});
}

void add_debts(ScenarioList& table) {
  const Event request = up(tlli, attach_request(imsi())), accept = down(tlli, attach_accept(one));
  const Events comes_back = {up(foreign(one), attach_request(ptmsi(one))).after(10s),
                             down(foreign(one), attach_accept({}))};
  const auto add = [&](const std::string& name, const std::string& clause, const Events& start,
                       const Events& sound, Doubt doubt) {
    table.add(name, Rule::request_missing, clause, start, {}, sound);
    table.rows.back().wait = 1min;
    table.in_doubt(doubt);
  };
  add("no attach after 're-attach required'", "4.7.4.2.2",
      attached() +
          Events{down(one, network_detach(DetachType::reattach_required)), up(one, detach_accept(uplink))},
      comes_back, Doubt::circumstance);
  add("no attach after cause 10", "4.7.5.1.4",
      updating() + Events{down(one, reject(Type::update_reject, 10))}, comes_back, Doubt::circumstance);
  add("no retry after cause 17", "4.7.3.1.5", {request, down(tlli, reject(Type::attach_reject, 17))},
      {request.after(15s), down(tlli, reject(Type::attach_reject, 96))}, Doubt::circumstance);
  table.add("the accept is not sent again", Rule::repeat_missing, "4.7.3.1.6", {request},
            repeated(accept, 3, 6s), repeated(accept, 3, 6s) + Events{up(one, bare(Type::attach_complete))});
  table.rows.back().wait = 10s;
  table.needs_trust();
  table.add("the request is not sent again", Rule::repeat_missing, "4.7.3.1.5", {request}, {},
            {down(tlli, reject(Type::attach_reject, 7))});
  table.rows.back().wait = 25s;
  table.needs_trust();
}

}  // namespace

void add_states(ScenarioList& table) {
  for (const auto add :
       {add_bans_of_ms, add_values_of_ms, add_bans_of_network, add_synch_failures, add_debts})
    add(table);
}

}  // namespace gmm::test::listing
