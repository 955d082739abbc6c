#include "simulator/sgsn.h"

namespace gmm::test::simulator {
namespace {

class Subscription {
 public:
  Subscription(World& world, Probes& probes, std::uint32_t number)
      : world_(world),
        radio_(world, probes, number, number % 10 == 0),
        mobile_(world, radio_, number),
        sgsn_(world, radio_, mobile_) {
    radio_.to_network = [this](const Pdu& pdu) { sgsn_.receive(pdu); };
    radio_.to_phone = [this](const Pdu& pdu) { mobile_.receive(pdu); };
    radio_.on_release = [this] { sgsn_.abort(); };
    live();
  }

 private:
  // Some things happen in quick succession, so that procedures collide. That would excuse a planted fault.
  void live() {
    const Clock pause =
        (world_.options.fault ? world_.mishap(0.15) : world_.chance(0.15))
            ? world_.between(0s, 2s)
            : world_.between(world_.options.test_bench ? 12s : 2s, world_.chance(0.1) ? 40min : 3min);
    world_.after(pause, [this] {
      world_.chance(0.7) ? mobile_.act() : sgsn_.act();
      live();
    });
  }

  World& world_;
  Radio radio_;
  Mobile mobile_;
  Sgsn sgsn_;
};

}  // namespace

Capture simulate(const Options& options) {
  World world(options);
  Probes probes(world);
  std::deque<Subscription> subscriptions;
  for (std::uint32_t number = 1; number <= options.phones; ++number)
    subscriptions.emplace_back(world, probes, number);
  while (world.capture.frames.size() < options.frames) world.step();
  std::stable_sort(world.capture.frames.begin(), world.capture.frames.end(),
                   [](const Frame& one, const Frame& other) { return one.time < other.time; });
  return std::move(world.capture);
}

std::span<const Rule> plantable_faults() {
  static constexpr Rule rules[] = {Rule::ptmsi_not_allocated,
                                   Rule::combined_result_unrequested,
                                   Rule::npdu_numbers_not_returned,
                                   Rule::inter_rat_container_not_returned,
                                   Rule::ptmsi_not_as_given,
                                   Rule::signature_not_as_given,
                                   Rule::rai_not_as_given,
                                   Rule::deleted_identity_used,
                                   Rule::imsi_attach_not_requested,
                                   Rule::too_many_retransmissions,
                                   Rule::power_off_answered,
                                   Rule::cipher_not_offered,
                                   Rule::reference_not_echoed,
                                   Rule::imeisv_not_returned,
                                   Rule::identity_not_as_requested,
                                   Rule::replayed_capability_differs,
                                   Rule::power_saving_unrequested,
                                   Rule::extended_drx_unrequested,
                                   Rule::sms_only_cause_unrequested,
                                   Rule::gprs_only_without_cause,
                                   Rule::accept_of_other_procedure,
                                   Rule::accept_after_reject,
                                   Rule::periodic_update_in_new_area,
                                   Rule::challenge_not_answered,
                                   Rule::extension_to_gsm_challenge,
                                   Rule::integrity_not_offered,
                                   Rule::mac_missing,
                                   Rule::answer_missing,
                                   Rule::complete_missing,
                                   Rule::retry_before_t3311,
                                   Rule::retry_before_t3302,
                                   Rule::retry_before_t3346,
                                   Rule::retry_while_barred,
                                   Rule::request_while_deregistered,
                                   Rule::service_request_while_not_updated,
                                   Rule::ptmsi_not_used,
                                   Rule::key_number_not_as_stored,
                                   Rule::tmsi_status_wrong,
                                   Rule::periodic_update_early,
                                   Rule::fixed_capability_changed,
                                   Rule::gsm_challenge_taken_by_usim,
                                   Rule::mbms_not_offered,
                                   Rule::update_not_first,
                                   Rule::accept_not_resent,
                                   Rule::rai_not_of_cell,
                                   Rule::context_not_dropped,
                                   Rule::allocated_ptmsi_of_vlr,
                                   Rule::timer_not_stopped,
                                   Rule::llc_numbers_restarted,
                                   Rule::drx_not_as_stored,
                                   Rule::accept_without_response,
                                   Rule::accept_after_failed_authentication,
                                   Rule::accept_before_security_mode,
                                   Rule::clear_after_ciphering,
                                   Rule::traffic_while_not_updated,
                                   Rule::request_missing,
                                   Rule::repeat_missing,
                                   Rule::sent_while_deregistered,
                                   Rule::paging_missing,
                                   Rule::reject_after_accept,
                                   Rule::vector_not_renewed};
  return rules;
}

}  // namespace gmm::test::simulator
