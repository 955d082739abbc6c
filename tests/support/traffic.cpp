#include "support/traffic.h"

namespace gmm::test {

std::vector<PhoneMessage> visit(std::uint32_t subscriber, std::uint32_t serial) {
  const std::uint32_t random_tlli = 0x78000000 | (serial & 0x7ffffff);
  const std::uint32_t first = 0xc0000000 | 2 * serial;
  const std::uint32_t second = first + 1;
  const auto as_phones_ask = [](Message& message) {
    message.ms_radio_access_capability = radio_capability(3);
    message.ms_network_capability->gea1 = 1;
    message.requested_ready_timer = GprsTimer{0, 5};
    if (message.type != MessageType::update_request) return;
    message.cksn->number = 1;
    message.ue_network_capability = UeNetworkCapability{.eea = {1, 1, 1}, .eia = {0, 1, 1}, .uia = {{}, 1}};
  };
  const auto as_networks_accept = [](Message& message) {
    message.t3302 = GprsTimer{1, 12};
    message.equivalent_plmns = PlmnList{{{"001", "02"}, {"001", "03"}}};
    message.t3323 = GprsTimer{2, 9};
  };
  const auto umts_challenge = [=](Message& message) {
    for (std::size_t i = 0; i < 4; ++i) message.rand->octets[i] = static_cast<std::uint8_t>(serial >> 8 * i);
    message.autn = Autn{{1, 2, 3, 4, 5, 6}, {0x80, 0}, {1, 2, 3, 4, 5, 6, 7, 8}};
  };
  const auto umts_result = [](Message& message) {
    message.authentication_response_extension = AuthenticationResponseExtension{{5, 6, 7, 8}};
  };
  const auto name_and_time = [](Message& message) {
    message.full_name.emplace().set_text("Test Net");
    message.time = TimeAndZone{"24", "01", "01", "00", "00", "00", {0, 4}};
  };
  const auto switches_off = [=](Message& message) {
    message.detach_type = DetachType{DetachType::gprs, 1};
    message.ptmsi = ptmsi(second);
  };
  return {
      {uplink, random_tlli, attach_request(imsi(subscriber), as_phones_ask)},
      {downlink, random_tlli, authentication_request(1, 3, umts_challenge)},
      {uplink, random_tlli, authentication_response(1, umts_result)},
      {downlink, random_tlli, identity_request(MobileIdentity::imeisv)},
      {uplink, random_tlli, identity_response(imeisv())},
      {downlink, random_tlli, attach_accept(first, as_networks_accept)},
      {uplink, first, bare(MessageType::attach_complete)},
      {downlink, first, bare(MessageType::information, name_and_time)},
      {uplink, first, update_request(UpdateType::periodic, as_phones_ask)},
      {downlink, first, update_accept(second, as_networks_accept)},
      {uplink, second, bare(MessageType::update_complete)},
      {uplink, second, bare(MessageType::detach_request, switches_off)},
  };
}

Recording gb_traffic(std::size_t messages, std::uint32_t subscribers) {
  constexpr std::uint32_t at_a_time = 10;
  Recording recording;
  recording.step = 1ms;
  for (std::uint32_t serial = 0; messages > 0; serial += at_a_time) {
    std::vector<std::vector<PhoneMessage>> visits;
    for (std::uint32_t phone = serial; phone < serial + at_a_time; ++phone)
      visits.push_back(visit(1 + phone % subscribers, phone));
    for (std::size_t i = 0; i < at_a_time * messages_per_visit && messages > 0; ++i, --messages) {
      const PhoneMessage& message = visits[i % at_a_time][i / at_a_time];
      recording.gb(message.direction, message.octets, {.tlli = message.tlli});
    }
  }
  return recording;
}

OctetString mutate(OctetString octets, std::mt19937& random) {
  for (auto edits = 1 + random() % 3; edits > 0 && octets.size() > 1; --edits) {
    const auto place = octets.begin() + static_cast<std::ptrdiff_t>(1 + random() % (octets.size() - 1));
    const auto value = static_cast<std::uint8_t>(random());
    switch (random() % 8) {
      case 0: *place = value; break;
      case 1: octets.insert(place, value); break;
      case 2: octets.erase(place); break;
      case 3: octets.erase(place, octets.end()); break;
      case 4: {
        const OctetString piece(place, place + std::min<std::ptrdiff_t>(value % 12, octets.end() - place));
        octets.insert(octets.end(), piece.begin(), piece.end());
        break;
      }
      default: *place ^= static_cast<std::uint8_t>(1U << value % 8);
    }
  }
  return octets;
}

}  // namespace gmm::test
