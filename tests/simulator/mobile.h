// The MS side of clause 4.7.
#pragma once

#include "simulator/radio.h"

namespace gmm::test::simulator {

inline constexpr Clock periodic_timer = 12min;

class Mobile {
 public:
  Mobile(World& world, Radio& radio, std::uint32_t number);

  /// Does what its user or its surroundings make it do next.
  void act();
  void receive(const Pdu& pdu);

  /// For the SGSN, which pages and learns capabilities in ways that are not simulated.
  [[nodiscard]] bool is_registered() const { return state_ == State::registered; }
  /// It is updated, and none of its timers will run out soon.
  [[nodiscard]] bool is_at_rest() const {
    return is_registered() && is_updated_ && !retry_.is_running() && radio_.reaches(radio_.cell()) &&
           world_.now() - last_transmission_ < periodic_timer - 1min;
  }
  /// A planted fault keeps it from answering.
  [[nodiscard]] bool is_mute() const { return is_mute_; }
  [[nodiscard]] bool has_shown_usim() const { return has_shown_usim_; }
  [[nodiscard]] bool is_combined() const { return is_combined_; }
  [[nodiscard]] bool has_usim() const { return has_usim_; }
  [[nodiscard]] bool offers_integrity() const { return number_ % 5 == 0; }
  [[nodiscard]] bool offers_handover() const { return offers_handover_; }
  [[nodiscard]] Clock timer_scale(Clock timer) const { return in_extended_coverage_ ? 3 * timer : timer; }
  [[nodiscard]] MsNetworkCapability capability() const;

 private:
  enum class State : std::uint8_t {
    off,
    deregistered,
    attaching,
    registered,
    updating,
    requesting_service,
    detaching
  };

  // What it does by itself (mobile.cpp)
  void switch_on();
  void switch_off(bool cleanly);
  void move();
  void register_if_needed();
  void attach();
  void update(std::uint8_t type);
  void request_service();
  void detach();
  void begin(State state, Pdu request);
  void transmit();
  void fail_attempt();
  void send_user_data();
  void restart_llc();
  void send(Pdu pdu);
  void describe_self(Message& request, Pdu& pdu);
  OctetString own_update(std::uint8_t type, const Edit& edit = {});

  // Its faults (faults.cpp)
  void plant_claim_faults(Message& request, Pdu& pdu);
  void plant_traffic(Rule rule);
  void plant_stray(Rule rule, Clock delay, const std::function<OctetString()>& octets);
  void plant_after_accept(const Pdu& accept);
  void plant_after_reject(const Pdu& reject);

  // What it answers (mobile_answers.cpp)
  void on_accept(const Pdu& accept);
  void on_reject(const Pdu& reject);
  void follow_reject(const Pdu& reject);
  void on_detach(const Pdu& request);
  void on_challenge(const Pdu& request);
  void on_identity_request(const Pdu& request);
  void on_reallocation(const Pdu& command);
  void obey(std::uint8_t cause, bool keeps_identity_when_roaming);
  void take_identity(const Identity& given);
  void delete_identity();
  void deregister();

  World& world_;
  Radio& radio_;
  std::uint32_t number_;
  bool is_combined_, has_usim_, offers_handover_, has_lte_, saves_power_, in_extended_coverage_,
      restarts_llc_to_attach_;

  State state_ = State::off;
  Clock off_until_{};
  /// A planted fault keeps it from doing anything by itself.
  Clock asleep_until_{};
  Identity identity_{}, replaced_{}, on_sim_{};
  /// It was last registered in E-UTRAN.
  bool uses_guti_ = false;
  bool is_updated_ = false;
  bool needs_imsi_attach_ = false;
  std::uint8_t key_number_ = KeySequenceNumber::no_key;
  bool has_tmsi_ = false;
  bool has_shown_usim_ = false;
  bool is_mute_ = false;
  bool is_barred_ = false;
  std::uint16_t forbidden_lac_ = 0;
  std::uint8_t cipher_ = 0;

  Pdu request_{};
  int transmissions_ = 0;
  Clock last_transmission_{};
  bool is_countable_ = false;
  int attempts_ = 0;
  /// The timer of the request; T3311, T3302 or T3346; T3312.
  Alarm retransmission_, retry_, periodic_;
  bool is_backing_off_ = false;

  std::uint32_t tlli_ = 0;
  std::uint16_t next_number_ = 0;
  std::uint32_t llc_start_ = 0;
};

}  // namespace gmm::test::simulator
