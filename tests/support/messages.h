// Sound messages built from values, for tests to vary. Networks and identities are from the test ranges.
#pragma once

#include <functional>

#include "capture.h"
#include "gmm/message.h"

namespace gmm::test {

using cli::OctetString;
using Edit = std::function<void(Message&)>;

inline constexpr Direction uplink = Direction::uplink;
inline constexpr Direction downlink = Direction::downlink;

[[nodiscard]] OctetString octets_of(std::string_view hex);
/// Throws if the message does not encode.
[[nodiscard]] OctetString encoded(const Message& message);

[[nodiscard]] RoutingAreaId area(std::uint16_t lac = 1, std::uint8_t rac = 1);
[[nodiscard]] OctetString octets_of(const RoutingAreaId& rai);
/// "00101" and ten digits.
[[nodiscard]] std::string imsi_digits(std::uint32_t number);
[[nodiscard]] MobileIdentity imsi(std::uint32_t number = 1);
[[nodiscard]] MobileIdentity ptmsi(std::uint32_t value);
[[nodiscard]] MobileIdentity imei();
[[nodiscard]] MobileIdentity imeisv();

/// GEA/2 and GEA/3, and PS handover to UTRAN.
[[nodiscard]] MsNetworkCapability network_capability();
/// A Release 8 phone of class 12; bands after the first inherit.
[[nodiscard]] MsRadioAccessCapability radio_capability(std::size_t bands = 1);

[[nodiscard]] OctetString attach_request(const MobileIdentity& identity, const Edit& edit = {});
[[nodiscard]] OctetString attach_accept(std::optional<std::uint32_t> new_ptmsi, const Edit& edit = {});
[[nodiscard]] OctetString update_request(std::uint8_t type = UpdateType::normal, const Edit& edit = {});
[[nodiscard]] OctetString update_accept(std::optional<std::uint32_t> new_ptmsi = {}, const Edit& edit = {});
[[nodiscard]] OctetString reject(MessageType type, std::uint8_t cause);
[[nodiscard]] OctetString ms_detach(bool power_off = false);
[[nodiscard]] OctetString network_detach(std::uint8_t type, Code cause = {});
[[nodiscard]] OctetString detach_accept(Direction direction);
[[nodiscard]] OctetString service_request(std::uint32_t own_ptmsi, std::uint8_t type = 0,
                                          const Edit& edit = {});
[[nodiscard]] OctetString reallocation_command(std::uint32_t new_ptmsi);
[[nodiscard]] OctetString authentication_request(std::uint8_t reference, std::uint8_t algorithm = 0,
                                                 const Edit& edit = {});
[[nodiscard]] OctetString authentication_response(std::uint8_t reference, const Edit& edit = {});
[[nodiscard]] OctetString identity_request(std::uint8_t type);
[[nodiscard]] OctetString identity_response(const MobileIdentity& identity);
/// A message with no mandatory element.
[[nodiscard]] OctetString bare(MessageType type, const Edit& edit = {});

struct Sample {
  Direction direction;
  OctetString octets;
};
/// One message for each table of clause 9.4, with every element of the table. Written by hand from the spec.
[[nodiscard]] const std::vector<Sample>& full_messages();

}  // namespace gmm::test
