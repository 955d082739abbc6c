#include "verdict/fleet.h"

#include "base/wording.h"

namespace gmm::check {

std::vector<std::string> names_of(Radios radios) {
  std::vector<std::string> names;
  for (const Radio radio : all_radios) {
    if (radios.has(radio)) names.emplace_back(name_of(radio));
  }
  return names;
}

std::string words_for(Radios radios) {
  std::string words;
  for (const std::string& name : names_of(radios)) append_to_list(words, name);
  return words.empty() ? "not declared" : words;
}

void Fleet::add(const Results& results) {
  std::vector<Radios> declared(results.subscribers.size());
  for (const Entry& entry : results.entries) {
    // The network only gives back what the MS has sent.
    if (entry.subscriber != 0 && entry.direction == Direction::uplink && entry.is_first_sighting())
      declared[entry.subscriber].bits |= entry.radios.bits;
  }
  for (std::size_t number = 0; number < declared.size(); ++number) {
    const auto& name = results.subscribers[number];
    if (name && name->imsi.empty()) ++without_imsi_[{declared[number].bits, std::string(tac_of(name->imei))}];
    if (!name || name->imsi.empty()) continue;
    Phone& phone = by_imsi_[name->imsi];
    if (!name->imei.empty()) phone.tac = tac_of(name->imei);
    phone.radios.bits |= declared[number].bits;
  }
}

std::vector<Fleet::Group> Fleet::groups() const {
  std::map<std::uint8_t, Group> by_radios;
  for (const auto& [imsi, phone] : by_imsi_) {
    ++by_radios[phone.radios.bits].phones.with_imsi;
    ++by_radios[phone.radios.bits].models[phone.tac].with_imsi;
  }
  for (const auto& [key, count] : without_imsi_) {
    by_radios[key.first].phones.without_imsi += count;
    by_radios[key.first].models[key.second].without_imsi += count;
  }
  std::vector<Group> groups;
  if (by_radios.empty() || by_radios.rbegin()->first == 0) return groups;
  for (auto& [bits, group] : by_radios) groups.emplace_back(std::move(group)).radios = {bits};
  if (groups[0].radios.bits == 0) std::rotate(groups.begin(), groups.begin() + 1, groups.end());
  return groups;
}

}  // namespace gmm::check
