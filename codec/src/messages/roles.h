// Each member of Message as an element in its role.
#pragma once

#include "gmm/message.h"

namespace gmm {

struct UnknownElement {
  static constexpr ElementType element_type{"Unknown element", "8.6.1", 0, 255};
  Octets<255> octets{};
};
void layout(Layout& walk, UnknownElement& value);

/// Those of all tables, each once.
[[nodiscard]] std::span<const Element* const> message_elements();
/// The members that have a value.
[[nodiscard]] std::size_t count_elements(const Message& message);

}  // namespace gmm

namespace gmm::role {

template <auto Member>
constexpr Element in_message(const char* name, const char* label, const char* scope) {
  using Value = typename std::remove_reference_t<decltype(std::declval<Message&>().*Member)>::value_type;
  Element element = element_of<Value>(name, label != nullptr ? label : Value::element_type.label, scope);
  element.find_in = [](const Message& message) -> const void* {
    return message.*Member ? &*(message.*Member) : nullptr;
  };
  element.create_in = [](Message& message) -> void* { return &(message.*Member).emplace(); };
  return element;
}

#define GMM_ROLE(name, label, scope) \
  inline constexpr Element name = in_message<&Message::name>(#name, label, scope)
#define GMM_ELEMENT(name) GMM_ROLE(name, nullptr, nullptr)
#define GMM_LABELLED(name, label) GMM_ROLE(name, label, nullptr)
// Has fields of its own name, such as gmm.t3302.seconds and gmm.old_rai.lac.
#define GMM_SCOPED(name, label) GMM_ROLE(name, label, #name)

// Identities and areas
GMM_LABELLED(mobile_identity, "Mobile identity");
GMM_LABELLED(ptmsi, "P-TMSI");
GMM_SCOPED(allocated_ptmsi, "Allocated P-TMSI");
GMM_SCOPED(additional_identity, "Additional mobile identity");
GMM_LABELLED(imeisv, "IMEISV");
GMM_LABELLED(ms_identity, "MS identity");
GMM_ELEMENT(identity_type);
GMM_SCOPED(old_ptmsi_signature, "Old P-TMSI signature");
GMM_SCOPED(new_ptmsi_signature, "New P-TMSI signature");
GMM_ELEMENT(tmsi_status);
GMM_ELEMENT(ptmsi_type);
GMM_ELEMENT(nri_container);
GMM_SCOPED(old_rai, "Old RAI");
GMM_SCOPED(new_rai, "New RAI");
GMM_SCOPED(additional_old_rai, "Additional old RAI");
GMM_LABELLED(old_lai, "Old LAI");
GMM_LABELLED(equivalent_plmns, "Equivalent PLMNs");
GMM_ELEMENT(cn_operator);

// Procedures
GMM_ELEMENT(attach_type);
GMM_ELEMENT(attach_result);
GMM_ELEMENT(update_type);
GMM_ELEMENT(update_result);
GMM_ELEMENT(additional_update_type);
GMM_ELEMENT(detach_type);
GMM_ELEMENT(service_type);
GMM_ELEMENT(cause);
GMM_ELEMENT(force_to_standby);
GMM_ELEMENT(spare_half_octet);

// Capabilities and preferences of the MS
GMM_ELEMENT(ms_network_capability);
GMM_ELEMENT(ms_radio_access_capability);
GMM_LABELLED(replayed_network_capability, "Replayed MS network capability");
GMM_LABELLED(replayed_radio_access_capability, "Replayed MS radio access capability");
GMM_ELEMENT(drx_parameter);
GMM_ELEMENT(extended_drx);
GMM_ELEMENT(ps_lcs_capability);
GMM_ELEMENT(classmark2);
GMM_ELEMENT(classmark3);
GMM_ELEMENT(supported_codecs);
GMM_ELEMENT(ue_network_capability);
GMM_ELEMENT(voice_domain_preference);
GMM_ELEMENT(device_properties);
GMM_ELEMENT(ms_network_feature_support);
GMM_ELEMENT(inter_rat_container);
GMM_ELEMENT(eutran_inter_rat_container);

// Timers
GMM_SCOPED(requested_ready_timer, "Requested READY timer");
GMM_SCOPED(negotiated_ready_timer, "Negotiated READY timer");
GMM_SCOPED(t3302, "T3302");
GMM_SCOPED(t3312, "Periodic update timer T3312");
GMM_SCOPED(t3312_extended, "T3312 extended");
GMM_SCOPED(t3319, "T3319");
GMM_SCOPED(t3323, "T3323");
GMM_SCOPED(t3324, "T3324");
GMM_SCOPED(t3346, "T3346");

// Contexts
GMM_ELEMENT(pdp_context_status);
GMM_ELEMENT(mbms_context_status);
GMM_ELEMENT(uplink_data_status);
GMM_ELEMENT(receive_npdu_numbers);

// Security
GMM_ELEMENT(cksn);
GMM_ELEMENT(ciphering_algorithm);
GMM_ELEMENT(integrity_algorithm);
GMM_ELEMENT(imeisv_request);
GMM_ELEMENT(ac_reference);
GMM_ELEMENT(rand);
GMM_ELEMENT(autn);
GMM_ELEMENT(authentication_response);
GMM_ELEMENT(authentication_response_extension);
GMM_ELEMENT(auts);
GMM_ELEMENT(message_authentication_code);
GMM_ELEMENT(user_plane_integrity);

// Features and information of the network
GMM_LABELLED(radio_priority_sms, "Radio priority for SMS");
GMM_LABELLED(radio_priority_tom8, "Radio priority for TOM8");
GMM_ELEMENT(cell_notification);
GMM_ELEMENT(network_feature_support);
GMM_ELEMENT(additional_network_feature_support);
GMM_ELEMENT(requested_ms_information);
GMM_ELEMENT(emergency_numbers);
GMM_ELEMENT(dcn_id);
GMM_ELEMENT(non_3gpp_policies);
GMM_SCOPED(full_name, "Full name for network");
GMM_SCOPED(short_name, "Short name for network");
GMM_SCOPED(time_zone, "Local time zone");
GMM_SCOPED(time, "Universal time and local time zone");
GMM_ELEMENT(lsa_identity);
GMM_ELEMENT(daylight_saving);

#undef GMM_SCOPED
#undef GMM_LABELLED
#undef GMM_ELEMENT
#undef GMM_ROLE

// Outside messages
inline constexpr Element routing_area_id = element_of<RoutingAreaId>("routing_area_id");
inline constexpr Element nas_container_for_ps_ho = element_of<NasContainerForPsHo>("nas_container_for_ps_ho");
inline constexpr Element unknown = element_of<UnknownElement>("unknown");

}  // namespace gmm::role
