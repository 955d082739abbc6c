#include "verdict/attempts.h"

#include <algorithm>

#include "tracking/ledger/area.h"

namespace gmm::check {

const char* name_of(Scope scope) {
  constexpr const char* names[] = {"cell", "service_area", "area", "tac", "apn"};
  return names[static_cast<std::size_t>(scope)];
}

std::uint32_t Attempts::number_of(std::string_view name) {
  if (name.empty()) return 0;
  if (const auto known = numbers_.find(name); known != numbers_.end()) return known->second;
  const auto number = static_cast<std::uint32_t>(names_.size());
  return numbers_[names_.emplace_back(name)] = number;
}

std::array<std::uint32_t, 3> Attempts::places_of(const Procedure& procedure) {
  const auto& [cell, area, sac] = std::tie(procedure.cell, procedure.area, procedure.sac);
  const auto [known, is_new] = places_.try_emplace(
      {cell ? pack(cell->area) : 0, cell ? cell->identity : 0U, area ? pack(*area) : 0, sac ? *sac + 1U : 0});
  if (!is_new) return known->second;
  Text words;
  if (area) words << *area;
  // TS 23.003 12.5: a service area is part of a location area.
  Text service_area;
  if (sac && area) service_area << RoutingAreaId{area->plmn, area->lac} << ", ";
  if (sac) sacs_[number_of((service_area << "SAC " << *sac).view())] = *sac;
  return known->second = {cell ? number_of(name_of(*cell).view()) : 0, number_of(service_area.view()),
                          number_of(words.view())};
}

void Attempts::add(const Results& results, bool is_part) {
  struct Phone {
    std::uint32_t number = 0, model = 0;
  };
  std::vector<Phone> phones(results.subscribers.size() + 1);
  for (const Procedure& procedure : results.procedures) {
    if (std::ranges::count(procedures_of_service, procedure.kind) == 0 && !procedure.loss) continue;
    const Entry& request = results.entries[procedure.entry];
    Phone& phone = phones[request.subscriber];
    if (phone.number == 0) {
      const auto& [imsi, imei, number, msisdn] = results.subscriber(request.subscriber);
      phone = {
          subscribers_
              .try_emplace(imsi.empty() ? '#' + std::to_string(is_part ? number : subscribers_.size()) : imsi,
                           subscribers_.size() + 1)
              .first->second,
          number_of(tac_of(imei))};
    }
    const auto [cell, service_area, area] = places_of(procedure);
    Attempt& added =
        all_.emplace_back(Attempt{request.time,
                                  0,
                                  phone.number,
                                  {captures_, request.subscriber},
                                  {cell, service_area, area, phone.model, number_of(procedure.apn)},
                                  procedure.kind,
                                  procedure.outcome});
    if (procedure.loss) {
      added.reason = number_of(procedure.explained_loss());
      added.kind =
          procedure.kind == ProcedureKind::detach ? ProcedureKind::attach : ProcedureKind::pdp_activation;
      added.is_loss = true;
      added.may_be_routine = procedure.kind == ProcedureKind::detach && procedure.loss->explained_in == 0;
    } else if (procedure.has_failed()) {
      added.reason = number_of(procedure.explained_reason());
    }
  }
  ++captures_;
}

void Attempts::finish() {
  if (!std::ranges::is_sorted(all_, {}, &Attempt::time)) std::ranges::stable_sort(all_, {}, &Attempt::time);
}

}  // namespace gmm::check
