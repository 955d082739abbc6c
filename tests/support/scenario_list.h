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
};

void add_grants(ScenarioList& table);
void add_requests(ScenarioList& table);
void add_integrity(ScenarioList& table);
void add_protection(ScenarioList& table);

}  // namespace gmm::test::listing
