#include "support/messages.h"

#include <stdexcept>

#include "text_input.h"

namespace gmm::test {
namespace {

using Type = MessageType;

OctetString finish(Message& message, const Edit& edit) {
  if (edit) edit(message);
  return encoded(message);
}

void fill_accept(Message& message, std::optional<std::uint32_t> new_ptmsi) {
  message.force_to_standby.emplace();
  message.t3312 = GprsTimer{.unit = 2, .value = 9};
  message.new_rai = area();
  message.cell_notification.emplace();
  if (new_ptmsi) message.allocated_ptmsi = ptmsi(*new_ptmsi);
}

void fill_request(Message& message) {
  message.cksn = KeySequenceNumber{KeySequenceNumber::no_key};
  message.old_rai = area();
  message.ms_network_capability = network_capability();
  message.ms_radio_access_capability = radio_capability();
}

}  // namespace

OctetString octets_of(std::string_view hex) { return cli::parse_hex(hex); }

OctetString encoded(const Message& message) {
  OctetString octets(longest_message);
  const Encoded result = encode(message, octets);
  if (result.error) throw std::logic_error(result.error->sentence().c_str());
  return {octets.begin(), octets.begin() + static_cast<std::ptrdiff_t>(result.size)};
}

RoutingAreaId area(std::uint16_t lac, std::uint8_t rac) { return {{"001", "01"}, lac, rac}; }

OctetString octets_of(const RoutingAreaId& rai) {
  OctetString octets(6);
  octets.resize(encode(rai, octets).size);
  return octets;
}

std::string imsi_digits(std::uint32_t number) {
  return "00101" + std::to_string(10'000'000'000ULL + number).substr(1);
}
MobileIdentity imsi(std::uint32_t number) {
  return MobileIdentity::from_digits(MobileIdentity::imsi, imsi_digits(number));
}
MobileIdentity ptmsi(std::uint32_t value) { return MobileIdentity::from_tmsi(value); }
MobileIdentity imei() { return MobileIdentity::from_digits(MobileIdentity::imei, "004400000000120"); }
MobileIdentity imeisv() { return MobileIdentity::from_digits(MobileIdentity::imeisv, "0044000000001207"); }

MsNetworkCapability network_capability() {
  return {.sms_via_gprs = 1, .revision_level = 1, .gea2 = 1, .gea3 = 1, .ps_handover_to_utran = 1};
}

MsRadioAccessCapability radio_capability(std::size_t bands) {
  constexpr std::uint8_t technologies[] = {1, 3, 7};
  const PacketClass class_12{12, 1};
  MsRadioAccessCapability capability;
  for (std::size_t band = 0; band < bands; ++band) {
    AccessTechnology entry{technologies[band],
                           {.rf_power = 4,
                            .early_classmark = 1,
                            .psk8_power = 2,
                            .revision_level = 1,
                            .umts_fdd = 1,
                            .eutra_fdd = 1,
                            .priority_reselection = 1}};
    if (band == 0) {
      entry.capabilities.a5 = A5Bits{.a5_1 = 1, .a5_3 = 1};
      entry.capabilities.multislot = MultislotCapability{.gprs = class_12, .egprs = class_12};
    }
    capability.entries.push_back(entry);
  }
  return capability;
}

OctetString attach_request(const MobileIdentity& identity, const Edit& edit) {
  Message message(Type::attach_request);
  fill_request(message);
  message.attach_type = AttachType{AttachType::gprs};
  message.drx_parameter = DrxParameter{10};
  message.mobile_identity = identity;
  if (!identity.temporary) message.old_rai->lac = 0xfffe;
  return finish(message, edit);
}

OctetString attach_accept(std::optional<std::uint32_t> new_ptmsi, const Edit& edit) {
  Message message(Type::attach_accept);
  fill_accept(message, new_ptmsi);
  message.attach_result = AttachResult{1};
  message.radio_priority_sms = RadioPriority{4};
  message.radio_priority_tom8 = RadioPriority2{4};
  return finish(message, edit);
}

OctetString update_request(std::uint8_t type, const Edit& edit) {
  Message message(Type::update_request);
  fill_request(message);
  message.update_type = UpdateType{type};
  message.pdp_context_status.emplace();
  return finish(message, edit);
}

OctetString update_accept(std::optional<std::uint32_t> new_ptmsi, const Edit& edit) {
  Message message(Type::update_accept);
  fill_accept(message, new_ptmsi);
  message.update_result = UpdateResult{0};
  return finish(message, edit);
}

OctetString reject(MessageType type, std::uint8_t cause) {
  Message message(type);
  message.cause = GmmCause{cause};
  if (type == Type::update_reject) message.force_to_standby.emplace();
  return encoded(message);
}

OctetString ms_detach(bool power_off) {
  return bare(Type::detach_request, [&](Message& message) {
    message.detach_type = DetachType{DetachType::gprs, power_off ? 1 : 0};
  });
}

OctetString network_detach(std::uint8_t type, Code cause) {
  return bare(Type::detach_request, [&](Message& message) {
    message.detach_type = DetachType{type};
    message.force_to_standby.emplace();
    if (cause) message.cause = GmmCause{cause};
  });
}

OctetString detach_accept(Direction direction) {
  Message message(Type::detach_accept, direction);
  if (direction == Direction::downlink) message.force_to_standby.emplace();
  return encoded(message);
}

OctetString service_request(std::uint32_t own_ptmsi, std::uint8_t type, const Edit& edit) {
  Message message(Type::service_request);
  message.cksn = KeySequenceNumber{0};
  message.service_type = ServiceType{type};
  message.ptmsi = ptmsi(own_ptmsi);
  message.pdp_context_status.emplace();
  return finish(message, edit);
}

OctetString reallocation_command(std::uint32_t new_ptmsi) {
  return bare(Type::reallocation_command, [&](Message& message) {
    message.allocated_ptmsi = ptmsi(new_ptmsi);
    message.new_rai = area();
    message.force_to_standby.emplace();
  });
}

OctetString authentication_request(std::uint8_t reference, std::uint8_t algorithm, const Edit& edit) {
  Message message(Type::authentication_request);
  message.ciphering_algorithm = CipheringAlgorithm{algorithm};
  message.imeisv_request.emplace();
  message.force_to_standby.emplace();
  message.ac_reference = AcReference{reference};
  message.rand.emplace().octets.assign(OctetString(16, 0xa0 + reference));
  message.cksn = KeySequenceNumber{1};
  return finish(message, edit);
}

OctetString authentication_response(std::uint8_t reference, const Edit& edit) {
  Message message(Type::authentication_response);
  message.ac_reference = AcReference{reference};
  message.authentication_response = AuthenticationResponse{{1, 2, 3, reference}};
  return finish(message, edit);
}

OctetString identity_request(std::uint8_t type) {
  return bare(Type::identity_request, [&](Message& message) {
    message.identity_type = IdentityType2{type};
    message.force_to_standby.emplace();
  });
}

OctetString identity_response(const MobileIdentity& identity) {
  return bare(Type::identity_response, [&](Message& message) { message.mobile_identity = identity; });
}

OctetString bare(MessageType type, const Edit& edit) {
  Message message(type);
  return finish(message, edit);
}

const std::vector<Sample>& full_messages() {
  const auto up = [](const std::string& hex) { return Sample{Direction::uplink, octets_of(hex)}; };
  const auto down = [](const std::string& hex) { return Sample{Direction::downlink, octets_of(hex)}; };
  const std::string radio = "07 1553432b259640 ";
  const std::string classmarks = "11 03 5758a6 20 05 6014040040 40 08 04026004 00021f02 ";
  const std::string from_eutran = "58 05 e060c04010 1a 05 f4c0000009 1b 06 00f110800102 ";
  const std::string request_end = "c1 14 05 00f1100002 f5 10 02 8040 6a 01 25 39 01 21 6e 01 35";
  const std::string lists = "4a 06 00f120 001100 ";
  const std::string emergency = "34 08 030111f2 030619f9 ";
  const std::string accept_end =
      "a8 37 01 0f 38 01 49 39 01 41 66 01 05 6a 01 e0 6e 02 3502 c1 31 03 656084 33 " + radio +
      "65 02 1234 63 03 00f110 d1";
  const std::string containers = "27 02 0000 2b 0d 0100000000000000000000 0000";
  // clang-format off
  static const std::vector<Sample> samples = {
      up("0801 03656084 2b 4173 05f4c1000002 00f110000101" + radio + "19aabbcc 1705 90 33 02 0703" + classmarks + from_eutran + "5d 01 06 d1 e1" + request_end),
      down("0802 03 49 21 00f110000101 19aabbcc 1716 1805f4c1000003 2305f400000007 2510 2a012c 8c" + lists + "bf" + emergency + accept_end),
      up("0803" + containers),
      down("0804 16 2a012c 3a0125"),
      up("0805 03 1805f4c1000003 1903aabbcc"),
      down("0805 12 250b"),
      up("0806"),
      down("0806 01"),
      up("0808 19 00f110000101" + radio + "19aabbcc 1705 270a08 91 1805f4c1000003 3103656084 32022080 33013f 35020180" + from_eutran + classmarks + "5d 01 06 e1 d1" + request_end),
      down("0809 50 49 00f110000201 19ddeeff 1805f4c1000004 23080910100000000010 260350a6ff 1716 2510 2a012c 8c" + lists + "32022000 bf" + emergency + "350101" + accept_end),
      up("080a 260250a0" + containers),
      down("080b 0d 00 2a012c 3a01e0"),
      up("080c 11 05f4c1000004 32022000 350101 36022000 d0"),
      down("080d 32022000 3500"),
      down("080e 16 3a0105"),
      down("0810 05f4c1000005 00f110000201 00 19112233 65021234"),
      up("0811"),
      down("0812 13 50 21 000102030405060708090a0b0c0d0e0f 82 28 10 101112131415 8000 2021222324252627 3103656084 91 4304deadbeef 33" + radio),
      up("0813 05 2201020304 23 09 0340040000001002f7 290405060708 4304feedface"),
      down("0814"),
      down("0815 03"),
      up("0816 08 0a40040000001002"),
      up("081c 15 30 0e 010203040506 0708090a0b0c0d0e"),
      up("0820 61"),
      down("0821 430584d4f29c0e 4505900054 20ac 4629 47 42305121436580 4803000102 490101"),
  };
  // clang-format on
  return samples;
}

}  // namespace gmm::test
