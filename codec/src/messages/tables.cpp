// Clause 9.4, without the two header octets. Rows stand in the order of transmission.
#include <array>
#include <utility>

#include "gmm/message_table.h"
#include "messages/roles.h"

namespace gmm {
namespace {

constexpr Row half(const Element& element) { return {&element, Format::half_v}; }
constexpr Row v(const Element& element) { return {&element, Format::v}; }
constexpr Row lv(const Element& element) { return {&element, Format::lv}; }
constexpr Row t(std::uint8_t iei, const Element& element) {
  return {&element, Format::t, iei, Place::optional};
}
constexpr Row half_tv(std::uint8_t iei, const Element& element, Place place = Place::optional) {
  return {&element, Format::half_tv, iei, place};
}
constexpr Row tv(std::uint8_t iei, const Element& element) {
  return {&element, Format::tv, iei, Place::optional};
}
constexpr Row tlv(std::uint8_t iei, const Element& element) {
  return {&element, Format::tlv, iei, Place::optional};
}

// clang-format off
constexpr Row attach_request[] = {
    lv(role::ms_network_capability),
    half(role::attach_type),
    half(role::cksn),
    v(role::drx_parameter),
    lv(role::mobile_identity),
    v(role::old_rai),
    lv(role::ms_radio_access_capability),
    tv(0x19, role::old_ptmsi_signature),
    tv(0x17, role::requested_ready_timer),
    half_tv(0x90, role::tmsi_status),
    tlv(0x33, role::ps_lcs_capability),
    tlv(0x11, role::classmark2),
    tlv(0x20, role::classmark3),
    tlv(0x40, role::supported_codecs),
    tlv(0x58, role::ue_network_capability),
    tlv(0x1a, role::additional_identity),
    tlv(0x1b, role::additional_old_rai),
    tlv(0x5d, role::voice_domain_preference),
    half_tv(0xd0, role::device_properties),
    half_tv(0xe0, role::ptmsi_type),
    half_tv(0xc0, role::ms_network_feature_support),
    tlv(0x14, role::old_lai),
    half_tv(0xf0, role::additional_update_type),
    tlv(0x10, role::nri_container),
    tlv(0x6a, role::t3324),
    tlv(0x39, role::t3312_extended),
    tlv(0x6e, role::extended_drx),
};

constexpr Row attach_accept[] = {
    half(role::attach_result),
    half(role::force_to_standby),
    v(role::t3312),
    half(role::radio_priority_sms),
    half(role::radio_priority_tom8),
    v(role::new_rai),
    tv(0x19, role::new_ptmsi_signature),
    tv(0x17, role::negotiated_ready_timer),
    tlv(0x18, role::allocated_ptmsi),
    tlv(0x23, role::ms_identity),
    tv(0x25, role::cause),
    tlv(0x2a, role::t3302),
    t(0x8c, role::cell_notification),
    tlv(0x4a, role::equivalent_plmns),
    half_tv(0xb0, role::network_feature_support),
    tlv(0x34, role::emergency_numbers),
    half_tv(0xa0, role::requested_ms_information),
    tlv(0x37, role::t3319),
    tlv(0x38, role::t3323),
    tlv(0x39, role::t3312_extended),
    tlv(0x66, role::additional_network_feature_support),
    tlv(0x6a, role::t3324),
    tlv(0x6e, role::extended_drx),
    half_tv(0xc0, role::user_plane_integrity),
    tlv(0x31, role::replayed_network_capability),
    tlv(0x33, role::replayed_radio_access_capability),
    tlv(0x65, role::dcn_id),
    tlv(0x63, role::cn_operator),
    half_tv(0xd0, role::non_3gpp_policies),
};

constexpr Row attach_complete[] = {
    tlv(0x27, role::inter_rat_container),
    tlv(0x2b, role::eutran_inter_rat_container),
};

constexpr Row attach_reject[] = {
    v(role::cause),
    tlv(0x2a, role::t3302),
    tlv(0x3a, role::t3346),
};

constexpr Row detach_request_from_ms[] = {
    half(role::detach_type),
    half(role::spare_half_octet),
    tlv(0x18, role::ptmsi),
    tlv(0x19, role::old_ptmsi_signature),
};

constexpr Row detach_request_from_network[] = {
    half(role::detach_type),
    half(role::force_to_standby),
    tv(0x25, role::cause),
};

constexpr Row detach_accept_from_network[] = {
    half(role::force_to_standby),
    half(role::spare_half_octet),
};

constexpr Row update_request[] = {
    half(role::update_type),
    half(role::cksn),
    v(role::old_rai),
    lv(role::ms_radio_access_capability),
    tv(0x19, role::old_ptmsi_signature),
    tv(0x17, role::requested_ready_timer),
    tv(0x27, role::drx_parameter),
    half_tv(0x90, role::tmsi_status),
    tlv(0x18, role::ptmsi),
    tlv(0x31, role::ms_network_capability),
    tlv(0x32, role::pdp_context_status),
    tlv(0x33, role::ps_lcs_capability),
    tlv(0x35, role::mbms_context_status),
    tlv(0x58, role::ue_network_capability),
    tlv(0x1a, role::additional_identity),
    tlv(0x1b, role::additional_old_rai),
    tlv(0x11, role::classmark2),
    tlv(0x20, role::classmark3),
    tlv(0x40, role::supported_codecs),
    tlv(0x5d, role::voice_domain_preference),
    half_tv(0xe0, role::ptmsi_type),
    half_tv(0xd0, role::device_properties),
    half_tv(0xc0, role::ms_network_feature_support),
    tlv(0x14, role::old_lai),
    half_tv(0xf0, role::additional_update_type),
    tlv(0x10, role::nri_container),
    tlv(0x6a, role::t3324),
    tlv(0x39, role::t3312_extended),
    tlv(0x6e, role::extended_drx),
};

constexpr Row update_accept[] = {
    half(role::force_to_standby),
    half(role::update_result),
    v(role::t3312),
    v(role::new_rai),
    tv(0x19, role::new_ptmsi_signature),
    tlv(0x18, role::allocated_ptmsi),
    tlv(0x23, role::ms_identity),
    tlv(0x26, role::receive_npdu_numbers),
    tv(0x17, role::negotiated_ready_timer),
    tv(0x25, role::cause),
    tlv(0x2a, role::t3302),
    t(0x8c, role::cell_notification),
    tlv(0x4a, role::equivalent_plmns),
    tlv(0x32, role::pdp_context_status),
    half_tv(0xb0, role::network_feature_support),
    tlv(0x34, role::emergency_numbers),
    tlv(0x35, role::mbms_context_status),
    half_tv(0xa0, role::requested_ms_information),
    tlv(0x37, role::t3319),
    tlv(0x38, role::t3323),
    tlv(0x39, role::t3312_extended),
    tlv(0x66, role::additional_network_feature_support),
    tlv(0x6a, role::t3324),
    tlv(0x6e, role::extended_drx),
    half_tv(0xc0, role::user_plane_integrity),
    tlv(0x31, role::replayed_network_capability),
    tlv(0x33, role::replayed_radio_access_capability),
    tlv(0x65, role::dcn_id),
    tlv(0x63, role::cn_operator),
    half_tv(0xd0, role::non_3gpp_policies),
};

constexpr Row update_complete[] = {
    tlv(0x26, role::receive_npdu_numbers),
    tlv(0x27, role::inter_rat_container),
    tlv(0x2b, role::eutran_inter_rat_container),
};

constexpr Row update_reject[] = {
    v(role::cause),
    half(role::force_to_standby),
    half(role::spare_half_octet),
    tlv(0x2a, role::t3302),
    tlv(0x3a, role::t3346),
};

constexpr Row service_request[] = {
    half(role::cksn),
    half(role::service_type),
    lv(role::ptmsi),
    tlv(0x32, role::pdp_context_status),
    tlv(0x35, role::mbms_context_status),
    tlv(0x36, role::uplink_data_status),
    half_tv(0xd0, role::device_properties),
};

constexpr Row service_accept[] = {
    tlv(0x32, role::pdp_context_status),
    tlv(0x35, role::mbms_context_status),
};

constexpr Row service_reject[] = {
    v(role::cause),
    tlv(0x3a, role::t3346),
};

constexpr Row reallocation_command[] = {
    lv(role::allocated_ptmsi),
    v(role::new_rai),
    half(role::force_to_standby),
    half(role::spare_half_octet),
    tv(0x19, role::new_ptmsi_signature),
    tlv(0x65, role::dcn_id),
};

constexpr Row authentication_request[] = {
    half(role::ciphering_algorithm),
    half(role::imeisv_request),
    half(role::force_to_standby),
    half(role::ac_reference),
    tv(0x21, role::rand),
    half_tv(0x80, role::cksn, Place::conditional),
    tlv(0x28, role::autn),
    tlv(0x31, role::replayed_network_capability),
    half_tv(0x90, role::integrity_algorithm),
    tlv(0x43, role::message_authentication_code),
    tlv(0x33, role::replayed_radio_access_capability),
};

constexpr Row authentication_response[] = {
    half(role::ac_reference),
    half(role::spare_half_octet),
    tv(0x22, role::authentication_response),
    tlv(0x23, role::imeisv),
    tlv(0x29, role::authentication_response_extension),
    tlv(0x43, role::message_authentication_code),
};

constexpr Row identity_request[] = {
    half(role::identity_type),
    half(role::force_to_standby),
};

constexpr Row identity_response[] = {
    lv(role::mobile_identity),
};

constexpr Row authentication_failure[] = {
    v(role::cause),
    tlv(0x30, role::auts),
};

constexpr Row status[] = {
    v(role::cause),
};

constexpr Row information[] = {
    tlv(0x43, role::full_name),
    tlv(0x45, role::short_name),
    tv(0x46, role::time_zone),
    tv(0x47, role::time),
    tlv(0x48, role::lsa_identity),
    tlv(0x49, role::daylight_saving),
};

constexpr MessageTable tables[] = {
    {MessageType::attach_request, Direction::uplink, "9.4.1", attach_request},
    {MessageType::attach_accept, Direction::downlink, "9.4.2", attach_accept},
    {MessageType::attach_complete, Direction::uplink, "9.4.3", attach_complete},
    {MessageType::attach_reject, Direction::downlink, "9.4.4", attach_reject},
    {MessageType::detach_request, Direction::uplink, "9.4.5.2", detach_request_from_ms},
    {MessageType::detach_request, Direction::downlink, "9.4.5.1", detach_request_from_network},
    {MessageType::detach_accept, Direction::uplink, "9.4.6.1", {}},
    {MessageType::detach_accept, Direction::downlink, "9.4.6.2", detach_accept_from_network},
    {MessageType::update_request, Direction::uplink, "9.4.14", update_request},
    {MessageType::update_accept, Direction::downlink, "9.4.15", update_accept},
    {MessageType::update_complete, Direction::uplink, "9.4.16", update_complete},
    {MessageType::update_reject, Direction::downlink, "9.4.17", update_reject},
    {MessageType::service_request, Direction::uplink, "9.4.20", service_request},
    {MessageType::service_accept, Direction::downlink, "9.4.21", service_accept},
    {MessageType::service_reject, Direction::downlink, "9.4.22", service_reject},
    {MessageType::reallocation_command, Direction::downlink, "9.4.7", reallocation_command},
    {MessageType::reallocation_complete, Direction::uplink, "9.4.8", {}},
    {MessageType::authentication_request, Direction::downlink, "9.4.9", authentication_request},
    {MessageType::authentication_response, Direction::uplink, "9.4.10", authentication_response},
    {MessageType::authentication_reject, Direction::downlink, "9.4.11", {}},
    {MessageType::identity_request, Direction::downlink, "9.4.12", identity_request},
    {MessageType::identity_response, Direction::uplink, "9.4.13", identity_response},
    {MessageType::authentication_failure, Direction::uplink, "9.4.10a", authentication_failure},
    {MessageType::status, Direction::unknown, "9.4.18", status},
    {MessageType::information, Direction::downlink, "9.4.19", information},
};
// clang-format on

constexpr auto members = [] {
  struct {
    const Element* elements[128]{};
    std::size_t size = 0;
  } found;
  for (const MessageTable& table : tables) {
    for (const Row& row : table.rows) {
      const auto is_same = [&](const Element* known) {
        return std::string_view(known->name) == row.element->name;
      };
      if (std::none_of(found.elements, found.elements + found.size, is_same))
        found.elements[found.size++] = row.element;
    }
  }
  return found;
}();

constexpr auto first_table_of_type = [] {
  std::array<std::uint8_t, 256> indexes{};
  indexes.fill(std::size(tables));
  for (std::size_t i = std::size(tables); i-- > 0;)
    indexes[static_cast<std::size_t>(tables[i].type)] = static_cast<std::uint8_t>(i);
  return indexes;
}();

}  // namespace

std::span<const Element* const> message_elements() { return {members.elements, members.size}; }

// Unrolled, so that each test is one load rather than a call.
std::size_t count_elements(const Message& message) {
  return [&]<std::size_t... Index>(std::index_sequence<Index...>) {
    return (std::size_t{members.elements[Index]->find_in(message) != nullptr} + ...);
  }
  (std::make_index_sequence<members.size>());
}

std::span<const MessageTable> all_message_tables() { return tables; }

const MessageTable* find_table(MessageType type, Direction direction) {
  const MessageTable* first = tables + first_table_of_type[static_cast<std::size_t>(type)];
  if (first == std::end(tables)) return nullptr;
  const MessageTable* second = first + 1;
  return second != std::end(tables) && second->type == type && second->direction == direction ? second
                                                                                              : first;
}

}  // namespace gmm
