#include "support/secrets.h"

#include <algorithm>

#include "gmm/hex.h"

namespace gmm::test {
namespace {

// Of the IMSI and the IMEI, the parts that do not name the network or the model.
const std::string own_digits = "3875926453", serial = "869375", temporary = "d7b6e5f9",
                  old_signature = "9dacbe", random_value = "d1e2f3a4b5c6d7e8f9aabbccddeeffa1",
                  response = "adbecfda", address = "c6b37d9e", password = "7a71786b7677";

// 10.5.1.4, behind its length
const std::string imsi_value = "08 091010" + own_digits, ptmsi_value = "05 f4" + temporary,
                  imeisv_value = "09 33553200" + serial + "10f1";
const std::string old_area = "00f110000101", radio_value = "0b 1953422b259660000000 88",
                  qos = "0b 23621f7396fefe744bffff";
const std::string protocol_options = "2712 80 c0230e 0101000e 0261 62 06" + password;

}  // namespace

const std::vector<Sample>& messages_with_secrets() {
  static const std::vector<Sample> all = [] {
    std::vector<Sample> samples;
    const std::pair<Direction, std::string> rows[] = {
        {uplink, "0801 03e5e034 71 0800" + imsi_value + old_area + radio_value + "1716"},
        {uplink, "0801 02e5e0 71 0800" + ptmsi_value + old_area + radio_value + "19" + old_signature +
                     "5802f070 1a" + ptmsi_value},
        {downlink, "0802 01 49 44" + old_area + "19" + old_signature + "1716 18" + ptmsi_value + "23" +
                       imsi_value + "4a0300f120"},
        {uplink, "0805 01 18" + ptmsi_value + "1903" + old_signature},
        {uplink, "0808 70" + old_area + radio_value + "19" + old_signature + "270800 18" + ptmsi_value +
                     "3103e5e034 32022000"},
        {downlink, "0809 00 49" + old_area + "19" + old_signature + "18" + ptmsi_value + "23" + ptmsi_value +
                       "32022000"},
        {uplink, "080c 07" + ptmsi_value + "32022000"},
        {downlink, "0810" + ptmsi_value + old_area + "00 19" + old_signature},
        {downlink, "0812 00 10 21" + random_value + "81 2810" + random_value},
        {uplink, "0813 01 22" + response + "23" + imeisv_value + "2904" + response},
        {uplink, "081c 15 300e" + random_value.substr(4)},
        {uplink, "0816" + imsi_value},
        {uplink, "0816" + ptmsi_value},
        {uplink, "0a41 05 03" + qos + "06 0121" + address + "2804 036c6162" + protocol_options},
        {downlink, "8a42 03" + qos + "02 2b06 0121" + address + protocol_options + "340101"},
        {uplink, "0a41 05 03 03000000 06 0121" + address + "2801 00"},
        {downlink, "8a42 03 03000000 04 2b06 0121" + address + "340100"},
        {downlink, "8a42 03 03000000 04 2b12 0157" + random_value + "340100"},
        {downlink, "8a42 03 03000000 04" + protocol_options},
        {downlink, "8a43 1b" + protocol_options},
        {downlink, "0a44 06 0121" + address + "2804 036c6162" + protocol_options},
        {uplink, "1a4d 06 03" + qos + "01 00 360c 21 30 00 09 10" + address + "ffffff"}};
    for (const auto& [direction, hex] : rows) samples.push_back({direction, octets_of(hex)});
    return samples;
  }();
  return all;
}

std::string secret_in(std::string_view output) {
  static const std::vector<std::pair<std::string, std::string>> forms = [] {
    std::vector<std::pair<std::string, std::string>> all;
    for (const std::string& secret :
         {own_digits, serial, temporary, old_signature, random_value, response, address, password}) {
      for (std::size_t at = 0; at + 6 <= secret.size(); at += 2) {
        const std::string hex = secret.substr(at, 6);
        const OctetString octets = octets_of(hex);
        std::string digits = hex;
        for (std::size_t i = 0; i < digits.size(); i += 2) std::swap(digits[i], digits[i + 1]);
        for (const std::string& form : {hex, digits, std::string(octets.begin(), octets.end())})
          all.emplace_back(form, hex);
      }
    }
    return all;
  }();
  const auto found =
      std::ranges::find_if(forms, [&](const auto& form) { return output.find(form.first) != output.npos; });
  return found != forms.end() ? found->second : "";
}

}  // namespace gmm::test
