#include "verdict/attempts.h"

#include <algorithm>

#include "tracking/ledger/area.h"

namespace gmm::check {

const char* name_of(Scope scope) {
  constexpr const char* names[] = {"cell", "area", "tac", "apn"};
  return names[static_cast<std::size_t>(scope)];
}

std::uint32_t Attempts::number_of(std::string_view name) {
  if (name.empty()) return 0;
  if (const auto known = numbers_.find(name); known != numbers_.end()) return known->second;
  const auto number = static_cast<std::uint32_t>(names_.size());
  return numbers_[names_.emplace_back(name)] = number;
}

std::pair<std::uint32_t, std::uint32_t> Attempts::places_of(const Procedure& procedure) {
  const std::optional<Cell>& cell = procedure.cell;
  const auto [known, is_new] = places_.try_emplace(
      {cell ? pack(cell->area) : 0, cell ? cell->identity : 0U, procedure.area ? pack(*procedure.area) : 0});
  if (is_new) {
    known->second.first = cell ? number_of(name_of(*cell).view()) : 0;
    Text area;
    known->second.second = procedure.area ? number_of((area << *procedure.area).view()) : 0;
  }
  return known->second;
}

void Attempts::add(const Results& results, bool is_part) {
  struct Phone {
    std::uint32_t number = 0, model = 0;
  };
  std::vector<Phone> phones(results.subscribers.size() + 1);
  for (const Procedure& procedure : results.procedures) {
    if (std::ranges::count(procedures_of_service, procedure.kind) == 0) continue;
    const Entry& request = results.entries[procedure.entry];
    Phone& phone = phones[request.subscriber];
    if (phone.number == 0) {
      const auto& [imsi, imei, number] = results.subscriber(request.subscriber);
      phone = {
          subscribers_
              .try_emplace(imsi.empty() ? '#' + std::to_string(is_part ? number : subscribers_.size()) : imsi,
                           subscribers_.size() + 1)
              .first->second,
          number_of(tac_of(imei))};
    }
    const std::uint32_t reason = procedure.has_failed() ? number_of(procedure.explained_reason()) : 0;
    const auto [cell, area] = places_of(procedure);
    all_.push_back({request.time,
                    reason,
                    phone.number,
                    {cell, area, phone.model, number_of(procedure.apn)},
                    procedure.kind,
                    procedure.outcome});
  }
}

void Attempts::finish() {
  if (!std::ranges::is_sorted(all_, {}, &Attempt::time)) std::ranges::stable_sort(all_, {}, &Attempt::time);
}

}  // namespace gmm::check
