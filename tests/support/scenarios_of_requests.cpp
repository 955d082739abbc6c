// What an accept may grant, and when and how the MS may ask.
#include "support/scenario_list.h"

namespace gmm::test::listing {
namespace {

void saves_power(Message& message) { message.t3324 = GprsTimer{1, 2}; }
void has_extended_drx(Message& message) { message.extended_drx = ExtendedDrx{1, 2}; }
void has_tmsi(Message& message) { message.ms_identity = CsIdentity{ptmsi(0x01020304)}; }
Edit with_cause(std::uint8_t cause) {
  return [=](Message& message) { message.cause = GmmCause{cause}; };
}

void add_waits(ScenarioList& table) {
  const Event request = up(tlli, attach_request(imsi()));
  const Event congestion = down(tlli, bare(Type::attach_reject, [](Message& message) {
                                  message.cause = GmmCause{22};
                                  message.t3346 = GprsTimer{1, 5};
                                }));
  const Event failure = down(tlli, reject(Type::attach_reject, 17));
  const Event of_release_10 = up(tlli, attach_request(imsi(), [](Message& message) {
                                   message.ms_network_feature_support = MsNetworkFeatureSupport{1};
                                 }));
  table.add("attach during T3346", Rule::retry_before_t3346, "4.7.3.1.5", {of_release_10, congestion},
            {of_release_10.after(20s)}, {of_release_10.after(300s)});
  table.in_doubt(Doubt::delivery);
  table.add("attach during T3346 by an MS that may be older", Rule::retry_before_t3346, "4.7.3.1.5",
            {request, congestion}, {request.after(20s)}, {request.after(300s)});
  table.in_lasting_doubt(Doubt::release);
  table.add("attach during T3311", Rule::retry_before_t3311, "4.7.3.1.5", {request, failure},
            {request.after(3s)}, {request.after(15s)}, Mode::gb);
  table.in_doubt(Doubt::circumstance);
  const Events failed = {request.after(15s), failure};
  table.add("sixth attempt during T3302", Rule::retry_before_t3302, "4.7.3.1.5",
            failed + failed + failed + failed + failed, {request.after(15s)}, {request.after(720s)},
            Mode::gb);
  table.in_doubt(Doubt::delivery);
  table.add("attach during T3302 after a protocol error", Rule::retry_before_t3302, "4.7.3.1.5",
            {request, down(tlli, reject(Type::attach_reject, 96))}, {request.after(15s)},
            {request.after(720s)}, Mode::gb);
  table.in_lasting_doubt(Doubt::release);
  table.add("service request in limited service", Rule::service_request_while_not_updated, "4.7.13",
            attached() + Events{up(one, update_from(one))},
            {down(one, reject(Type::update_reject, 15)), up(one, service_request(one)).after(10s)},
            {down(one, update_accept()), up(one, service_request(one))}, Mode::iu);
  table.in_doubt(Doubt::delivery);
}

// After the fifth expiry of its timer, each sender gives up.
void add_sixth_transmissions(ScenarioList& table) {
  const auto add = [&](const std::string& clause, const Events& start, const Event& sent,
                       std::chrono::seconds period) {
    table.add("sixth transmission, " + clause, Rule::too_many_retransmissions, clause,
              start + repeated(sent, 4, period), {sent.after(period), sent.after(period)}, {});
    table.in_doubt(sent.direction == uplink ? Doubt::delivery : Doubt::elsewhere, Doubt::loss);
  };
  add("4.7.3.1.6", {up(tlli, attach_request(imsi()))}, down(tlli, attach_accept(one)), 6s);
  add("4.7.4.1.4", attached(), up(one, ms_detach()), 15s);
  add("4.7.4.2.4", attached(), down(one, network_detach(DetachType::reattach_required)), 6s);
  add("4.7.5.1.6", attached() + Events{up(one, update_from(one))}, down(one, update_accept(two)), 6s);
  add("4.7.6.4", attached(), down(one, reallocation_command(two)), 6s);
  add("4.7.7.6", attached(), down(one, authentication_request(1)), 6s);
  add("4.7.8.4", attached(), down(one, identity_request(MobileIdentity::imei)), 6s);
}

}  // namespace

void add_grants(ScenarioList& table) {
  const auto add_pair = [&](const std::string& name, Rule rule, const std::string& clause,
                            const Edit& faulty_request, const Edit& sound_request, const Edit& accept) {
    const Event answer = down(tlli, attach_accept(one, accept));
    table.add(name, rule, clause, {}, {up(tlli, attach_request(imsi(), faulty_request)), answer},
              {up(tlli, attach_request(imsi(), sound_request)), answer});
  };
  add_pair("T3324 unasked", Rule::power_saving_unrequested, "4.7.3.1.3", {}, saves_power, saves_power);
  add_pair("extended DRX unasked", Rule::extended_drx_unrequested, "4.7.3.1.3", {}, has_extended_drx,
           has_extended_drx);
  add_pair(
      "extended T3312 for an MS without it", Rule::t3312_extended_unsupported, "4.7.2.2", {},
      [](Message& message) { message.ms_network_feature_support = MsNetworkFeatureSupport{1}; },
      [](Message& message) {
        message.t3312_extended = GprsTimer3{1, 5};
      });
  table.in_doubt(Doubt::circumstance);
  add_pair(
      "cause 28 unasked", Rule::sms_only_cause_unrequested, "4.7.3.2.3.2", combined,
      [](Message& message) {
        combined(message);
        message.additional_update_type = AdditionalUpdateType{.sms_only = 1};
      },
      with_cause(28));
  add_pair("GPRS only without a cause", Rule::gprs_only_without_cause, "9.4.2.5", combined, {}, {});
  table.add("RA updated without a cause", Rule::gprs_only_without_cause, "9.4.15.6",
            attached() + Events{up(one, update_from(one, UpdateType::combined))},
            {down(one, update_accept())}, {down(one, update_accept({}, with_cause(17)))});
  table.add("a TMSI in a plain attach", Rule::tmsi_outside_combined, "9.4.2.4",
            {up(tlli, attach_request(imsi()))}, {down(tlli, attach_accept(one, has_tmsi))},
            {down(tlli, attach_accept(one))});
  const Event emergency = up(tlli, attach_request(imei(), [](Message& message) {
                               message.attach_type = AttachType{AttachType::emergency, 1};
                             }));
  table.add("attach by IMEI gets no P-TMSI", Rule::ptmsi_not_allocated, "4.7.3.1.3", {emergency},
            {down(tlli, attach_accept({}))}, {down(tlli, attach_accept(one))});

  const Event request = up(tlli, attach_request(imsi()));
  const Event accept = down(tlli, attach_accept(one));
  table.add("an update accept for an attach", Rule::accept_of_other_procedure, "4.7.3.1.3", {request},
            {down(tlli, update_accept(one))}, {accept});
  table.add("an accept after the reject", Rule::accept_after_reject, "4.7.3.1.4",
            {request, down(tlli, reject(Type::attach_reject, 17))}, {accept}, {request.after(15s), accept});
  table.in_doubt(Doubt::loss);
  const Events second_phone = {up(tlli + 1, attach_request(imsi(2))), down(tlli + 1, attach_accept(one))};
  table.add("one P-TMSI for two phones", Rule::ptmsi_given_twice, "4.7.6", attached(), second_phone,
            Events{up(one, ms_detach(true))} + second_phone, Mode::gb);
}

void add_requests(ScenarioList& table) {
  add_waits(table);
  add_sixth_transmissions(table);
  table.add("periodic update in a new area", Rule::periodic_update_in_new_area, "4.7.5.1", attached(),
            {up(foreign(one), update_from(one, UpdateType::periodic)).in_area(2)},
            {up(foreign(one), update_from(one)).in_area(2)}, Mode::gb);
  table.add("local TLLI in a new area", Rule::tlli_of_wrong_kind, "4.7.1.4.1", attached(),
            {up(one, update_from(one)).in_area(2)}, {up(foreign(one), update_from(one)).in_area(2)},
            Mode::gb);
  table.in_doubt(Doubt::circumstance);
  table.add("P-TMSI on a random TLLI", Rule::tlli_of_wrong_kind, "4.7.1.4.1", {},
            {up(tlli, attach_request(ptmsi(one)))}, {up(foreign(one), attach_request(ptmsi(one)))}, Mode::gb);
  table.in_doubt(Doubt::circumstance);
  table.add("detach without the P-TMSI", Rule::detach_without_ptmsi, "4.7.4.1.1", attached(),
            {up(one, ms_detach())}, {up(one, bare(Type::detach_request, [](Message& message) {
                                          message.detach_type = DetachType{DetachType::gprs, 0};
                                          message.ptmsi = ptmsi(one);
                                        }))});
  const Event cut_request = down(one, octets_of("0815"));
  table.add("status with the wrong cause", Rule::status_cause_unexpected, "8.5", attached(),
            {cut_request, up(one, reject(Type::status, 111))},
            {down(one, bare(Type::information)), up(one, reject(Type::status, 97))});
  table.add("faulty update request gets the wrong cause", Rule::protocol_error_not_rejected, "4.7.5.1.6",
            attached(), {up(one, update_from(one, 7)), down(one, reject(Type::update_reject, 17))},
            {up(one, update_from(one)), down(one, reject(Type::update_reject, 17))});
}

}  // namespace gmm::test::listing
