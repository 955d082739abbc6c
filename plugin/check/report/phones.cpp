#include "report/phones.h"

namespace gmm::check {

namespace {

void add_bands(Abilities& own, const MsRadioAccessCapability& radio) {
  for (std::size_t entry = 0; entry < radio.entries.size(); ++entry) {
    for (const EffectiveCapabilities& band : radio.bands_of(entry)) {
      if (band.rf_power > 0) own.bands.insert(band.megahertz());
      if (band.rf_power_dbm() <= own.power_dbm) continue;
      own.power_class = band.rf_power;
      own.power_dbm = band.rf_power_dbm();
    }
  }
}

}  // namespace

std::string name_of_cipher(unsigned algorithm) {
  return algorithm == 0 ? "none" : "GEA/" + std::to_string(algorithm);
}

std::vector<std::string> Abilities::cipher_names() const {
  std::vector<std::string> names;
  for (unsigned algorithm = 1; algorithm <= 7; ++algorithm) {
    if ((ciphers.value_or(0) >> algorithm & 1) != 0) names.push_back(name_of_cipher(algorithm));
  }
  return names;
}

std::vector<Abilities> abilities_in(const Results& results) {
  std::vector<Abilities> all(results.subscribers.size());
  for (auto entry = results.entries.rbegin(); entry != results.entries.rend(); ++entry) {
    if (entry->type == MessageType::authentication_request && entry->is_first_sighting() &&
        entry->subscriber != 0 && !all[entry->subscriber].chosen_cipher &&
        entry->context().mode != Mode::iu) {
      const auto challenge = decode_message(results.octets_of(*entry), entry->context());
      if (const auto& chosen = challenge.value.ciphering_algorithm)
        all[entry->subscriber].chosen_cipher = chosen->algorithm;
    }
    const bool is_request =
        entry->type == MessageType::attach_request || entry->type == MessageType::update_request;
    if (!is_request || !entry->is_first_sighting() || entry->subscriber == 0) continue;
    Abilities& own = all[entry->subscriber];
    own.radios.bits |= entry->radios.bits;
    if (own.ciphers && own.gprs_class) continue;
    const auto decoded = decode_message(results.octets_of(*entry), entry->context());
    const Message& request = decoded.value;
    if (const auto* network = request.usable(request.ms_network_capability);
        network != nullptr && !own.ciphers) {
      own.ciphers = 0;
      own.epc = network->epc == 1;
      for (unsigned algorithm = 1; algorithm <= 7; ++algorithm)
        *own.ciphers |= network->offers_gea(algorithm) ? 1U << algorithm : 0;
    }
    const auto* radio = request.usable(request.ms_radio_access_capability);
    if (radio == nullptr || radio->entries.empty() || own.gprs_class) continue;
    for (const EffectiveCapabilities& band : radio->bands_of(0)) {
      own.gprs_class = band.gprs_multislot_class;
      own.egprs_class = band.egprs_multislot_class;
    }
    if (own.bands.empty()) add_bands(own, *radio);
  }
  return all;
}

}  // namespace gmm::check
