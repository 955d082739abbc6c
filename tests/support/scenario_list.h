// What the files that list scenarios share.
#pragma once

#include "support/scenarios.h"

namespace gmm::test::listing {

using Type = MessageType;
inline constexpr std::uint32_t tlli = random_tlli;
inline constexpr std::uint32_t one = first_ptmsi;
inline constexpr std::uint32_t two = second_ptmsi;

inline void combined(Message& message) { message.attach_type->type = AttachType::combined; }
inline void combined_result(Message& message) {
  if (message.attach_result) message.attach_result->result = 3;
  if (message.update_result) message.update_result->result = 1;
}

inline void in_second_area(Message& message) { message.new_rai = area(2); }

inline Edit has_key(std::uint8_t number) {
  return [=](Message& message) { message.cksn = KeySequenceNumber{number}; };
}

inline void has_autn(Message& message) {
  message.autn = Autn{{1, 2, 3, 4, 5, 6}, {0x80, 0}, {1, 2, 3, 4, 5, 6, 7, 8}};
}

inline Events authenticated(std::uint32_t link, std::uint8_t reference, std::uint8_t cipher = 0) {
  return {down(link, authentication_request(reference, cipher)),
          up(link, authentication_response(reference))};
}

/// As the accepts give it.
inline constexpr std::chrono::minutes t3312{54};

inline Events repeated(const Event& event, std::size_t count, std::chrono::milliseconds period) {
  return Events{event} + Events(count - 1, event.after(period));
}

class ScenarioList {
 public:
  std::vector<Scenario> rows;

  void add(const std::string& name, Rule rule, const std::string& clause, const Events& start,
           const Events& faulty, const Events& sound, Mode mode = Mode::unknown) {
    rows.push_back({name, rule, info_of(rule).kind, clause, start + faulty, start + sound, mode});
  }
  void in_doubt(Doubt on_gb, Doubt on_iu) {
    rows.back().doubt_on_gb = on_gb;
    rows.back().doubt_on_iu = on_iu;
  }
  void in_doubt(Doubt doubt) { in_doubt(doubt, doubt); }
  void in_lasting_doubt(Doubt doubt) {
    in_doubt(doubt);
    rows.back().stays_in_doubt = true;
  }
  void needs_trust() { rows.back().needs_trust = true; }
  void is_breach() { rows.back().is_breach = true; }
};

void add_grants(ScenarioList& table);
void add_stored_values(ScenarioList& table);
void add_duties_of_network(ScenarioList& table);
void add_requests(ScenarioList& table);
void add_states(ScenarioList& table);
void add_integrity(ScenarioList& table);
void add_protection(ScenarioList& table);
void add_troubles_of_service(ScenarioList& table);

}  // namespace gmm::test::listing
