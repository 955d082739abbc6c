// The network side of clause 4.7, for one phone.
#pragma once

#include "simulator/mobile.h"

namespace gmm::test::simulator {

class Sgsn {
 public:
  Sgsn(World& world, Radio& radio, const Mobile& mobile) : world_(world), radio_(radio), mobile_(mobile) {}

  /// Starts a procedure of its own, if the phone can be reached.
  void act();
  void receive(const Pdu& pdu);
  /// After a failure of the lower layers.
  void abort();

 private:
  enum class Stage : std::uint8_t { identify, ask_equipment, authenticate, secure, answer };

  void on_request(const Pdu& request);
  void on_detach(const Pdu& request);
  void on_answer(const Pdu& answer);
  [[nodiscard]] bool recognises(const Pdu& request) const;
  void go_on();
  void identify(std::uint8_t type);
  void authenticate();
  void accept();
  void accept_at_once();

  void refuse(std::uint8_t cause);
  void reallocate();
  void detach();
  void ask(Pdu request, Type answer, bool is_procedure = true);
  void transmit();
  void send(Pdu pdu);
  void give(Identity identity);
  void deregister();
  void stop_waiting();

  // Its faults (faults.cpp)
  void plant_accept_faults(Message& accept, Pdu& pdu);
  void plant_stray(Rule rule, Clock delay, OctetString octets, OctetString bssgp_elements = {});
  void inform();

  World& world_;
  Radio& radio_;
  const Mobile& mobile_;

  bool is_registered_ = false;
  bool knows_imsi_ = false;
  /// Each that the MS may hold, until it shows which.
  std::vector<Identity> identities_;
  std::uint8_t cipher_ = 0, offered_cipher_ = 0;
  std::uint8_t reference_ = 0, key_number_ = 0;
  /// A fault has been planted that shows in the accept.
  bool spoils_accept_ = false;
  Clock asked_at_{}, heard_at_{}, paged_at_{};
  Alarm purge_;

  std::optional<Pdu> request_;
  std::deque<Stage> stages_;
  Pdu question_{};
  std::optional<Type> awaited_;
  int transmissions_ = 0;
  Alarm retransmission_, work_;
  Clock deaf_until_{};
  /// It has dropped the last frame of the MS.
  bool has_lost_track_ = false;

  Cell cell_{};
  std::uint32_t tlli_ = 0;
  std::uint16_t next_number_ = 0;
  std::uint32_t llc_start_ = 0;
};

}  // namespace gmm::test::simulator
