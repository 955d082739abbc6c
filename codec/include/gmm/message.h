// A GMM message as typed values, and its decoding and encoding.
#pragma once

#include <ranges>

#include "gmm/element.h"
#include "gmm/elements/area.h"
#include "gmm/elements/authentication.h"
#include "gmm/elements/classmarks.h"
#include "gmm/elements/context_status.h"
#include "gmm/elements/drx.h"
#include "gmm/elements/features.h"
#include "gmm/elements/identity.h"
#include "gmm/elements/ms_network_capability.h"
#include "gmm/elements/ms_radio_access_capability.h"
#include "gmm/elements/nas_container_for_ps_ho.h"
#include "gmm/elements/network_information.h"
#include "gmm/elements/procedure_types.h"
#include "gmm/elements/supported_codecs.h"
#include "gmm/elements/timers.h"
#include "gmm/elements/ue_network_capability.h"

namespace gmm {

/// Table 10.4. Any octet may stand here.
enum class MessageType : std::uint8_t {
  attach_request = 0x01,
  attach_accept = 0x02,
  attach_complete = 0x03,
  attach_reject = 0x04,
  detach_request = 0x05,
  detach_accept = 0x06,
  update_request = 0x08,
  update_accept = 0x09,
  update_complete = 0x0a,
  update_reject = 0x0b,
  service_request = 0x0c,
  service_accept = 0x0d,
  service_reject = 0x0e,
  reallocation_command = 0x10,
  reallocation_complete = 0x11,
  authentication_request = 0x12,
  authentication_response = 0x13,
  authentication_reject = 0x14,
  identity_request = 0x15,
  identity_response = 0x16,
  authentication_failure = 0x1c,
  status = 0x20,
  information = 0x21,
};

[[nodiscard]] const char* name_of(MessageType type);

inline constexpr std::uint8_t protocol_discriminator = 8;

struct Row;

/// A stretch of a decoded message. Its octets point into the input.
struct Part {
  /// Null for unknown and repeated elements, which `octets` then holds whole.
  const Row* row = nullptr;
  Span bits{};
  Span value_bits{};
  /// With a row: what followed the defined value.
  Bytes octets{};
  /// False where the element was cut short or out of sequence, so that a receiver does without it,
  /// and where it may be stale memory of a log.
  bool usable = true;
};

/// Has a member for every element of every message; the table of the type says which belong.
struct Message {
  // Not defaulted: that would clear tens of kilobytes for each message.
  Message() {}  // NOLINT(modernize-use-equals-default)
  explicit Message(MessageType of, Direction towards = Direction::unknown) : type(of), direction(towards) {}

  std::optional<MessageType> type;
  /// When encoding, it only matters for the two detach messages.
  Direction direction = Direction::unknown;
  std::uint8_t skip_indicator = 0;

  // Identities and areas
  std::optional<MobileIdentity> mobile_identity;
  std::optional<MobileIdentity> ptmsi;
  std::optional<MobileIdentity> allocated_ptmsi;
  std::optional<MobileIdentity> additional_identity;
  std::optional<MobileIdentity> imeisv;
  std::optional<CsIdentity> ms_identity;
  std::optional<IdentityType2> identity_type;
  std::optional<PtmsiSignature> old_ptmsi_signature;
  std::optional<PtmsiSignature> new_ptmsi_signature;
  std::optional<TmsiStatus> tmsi_status;
  std::optional<PtmsiType> ptmsi_type;
  std::optional<NriContainer> nri_container;
  std::optional<RoutingAreaId> old_rai;
  std::optional<RoutingAreaId> new_rai;
  std::optional<RoutingAreaId> additional_old_rai;
  std::optional<LocationAreaId> old_lai;
  std::optional<PlmnList> equivalent_plmns;
  std::optional<CnOperator> cn_operator;

  // Procedures
  std::optional<AttachType> attach_type;
  std::optional<AttachResult> attach_result;
  std::optional<UpdateType> update_type;
  std::optional<UpdateResult> update_result;
  std::optional<AdditionalUpdateType> additional_update_type;
  std::optional<DetachType> detach_type;
  std::optional<ServiceType> service_type;
  std::optional<GmmCause> cause;
  std::optional<ForceToStandby> force_to_standby;
  std::optional<SpareHalfOctet> spare_half_octet;

  // Capabilities and preferences of the MS
  std::optional<MsNetworkCapability> ms_network_capability;
  std::optional<MsRadioAccessCapability> ms_radio_access_capability;
  std::optional<MsNetworkCapability> replayed_network_capability;
  std::optional<MsRadioAccessCapability> replayed_radio_access_capability;
  std::optional<DrxParameter> drx_parameter;
  std::optional<ExtendedDrx> extended_drx;
  std::optional<PsLcsCapability> ps_lcs_capability;
  std::optional<Classmark2> classmark2;
  std::optional<Classmark3> classmark3;
  std::optional<SupportedCodecs> supported_codecs;
  std::optional<UeNetworkCapability> ue_network_capability;
  std::optional<VoiceDomainPreference> voice_domain_preference;
  std::optional<DeviceProperties> device_properties;
  std::optional<MsNetworkFeatureSupport> ms_network_feature_support;
  std::optional<InterRatContainer> inter_rat_container;
  std::optional<EutranInterRatContainer> eutran_inter_rat_container;

  // Timers
  std::optional<GprsTimer> requested_ready_timer;
  std::optional<GprsTimer> negotiated_ready_timer;
  std::optional<GprsTimer> t3302;
  std::optional<GprsTimer> t3312;
  std::optional<GprsTimer3> t3312_extended;
  std::optional<GprsTimer> t3319;
  std::optional<GprsTimer> t3323;
  std::optional<GprsTimer> t3324;
  std::optional<GprsTimer> t3346;

  // Contexts
  std::optional<PdpContextStatus> pdp_context_status;
  std::optional<MbmsContextStatus> mbms_context_status;
  std::optional<UplinkDataStatus> uplink_data_status;
  std::optional<ReceiveNpduNumbers> receive_npdu_numbers;

  // Security
  std::optional<KeySequenceNumber> cksn;
  std::optional<CipheringAlgorithm> ciphering_algorithm;
  std::optional<IntegrityAlgorithm> integrity_algorithm;
  std::optional<ImeisvRequest> imeisv_request;
  std::optional<AcReference> ac_reference;
  std::optional<Rand> rand;
  std::optional<Autn> autn;
  std::optional<AuthenticationResponse> authentication_response;
  std::optional<AuthenticationResponseExtension> authentication_response_extension;
  std::optional<Auts> auts;
  std::optional<MessageAuthenticationCode> message_authentication_code;
  std::optional<UserPlaneIntegrity> user_plane_integrity;

  // Features and information of the network
  std::optional<RadioPriority> radio_priority_sms;
  std::optional<RadioPriority2> radio_priority_tom8;
  std::optional<CellNotification> cell_notification;
  std::optional<NetworkFeatureSupport> network_feature_support;
  std::optional<AdditionalNetworkFeatureSupport> additional_network_feature_support;
  std::optional<RequestedMsInformation> requested_ms_information;
  std::optional<EmergencyNumbers> emergency_numbers;
  std::optional<DcnId> dcn_id;
  std::optional<Non3gppPolicies> non_3gpp_policies;
  std::optional<NetworkName> full_name;
  std::optional<NetworkName> short_name;
  std::optional<TimeZone> time_zone;
  std::optional<TimeAndZone> time;
  std::optional<LsaIdentity> lsa_identity;
  std::optional<DaylightSaving> daylight_saving;

  /// The order on the wire, with what no member holds. Empty in a message built from values.
  /// It refers to the decoded octets, which must outlive any encoding of this message.
  InlineVector<Part, 64> parts;
  /// The octets end inside the header or an element, or the capture left some out.
  bool cut = false;
  /// An element holds RRC, which an observer may want to decode.
  bool has_container = false;
  /// Its receiver must ignore it (clause 8).
  bool is_discarded = false;
  /// Set where some of the decoded octets may not have been sent.
  Excuse inexact{};

  /// Null if the member was not decoded.
  template <class T>
  [[nodiscard]] const Part* part_of(const std::optional<T>& member) const {
    return member ? part_holding(&*member) : nullptr;
  }
  /// The member's value if a receiver would act on it, else null.
  template <class T>
  [[nodiscard]] const T* usable(const std::optional<T>& member) const {
    return member && !is_unusable(&*member) ? &*member : nullptr;
  }

 private:
  [[nodiscard]] const Part* part_holding(const void* value) const;
  [[nodiscard]] bool is_unusable(const void* value) const;
};

/// Never throws or allocates. Returns all that could be read.
[[nodiscard]] Decoded<Message> decode_message(Bytes octets, const Context& context = {},
                                              Observer* observer = nullptr);

/// The same for a container that is about to go. It differs only by the warning.
template <std::ranges::range Container>
requires(!std::ranges::borrowed_range<Container> && std::convertible_to<Container, Bytes>)
    [[nodiscard, deprecated("the message refers to its octets, so encoding it later reads freed memory: keep "
                            "them in a variable, or write gmm::Bytes(octets) if it is never "
                            "encoded")]] Decoded<Message> decode_message(Container&& octets,
                                                                         const Context& context = {},
                                                                         Observer* observer = nullptr) {
  return decode_message(Bytes(octets), context, observer);
}

/// Shows just what an observer of the decode would have seen before the first element.
void show_header(const Message& message, Mode mode, Observer& observer);
/// Of that, only the message type.
void show_type(const Message& message, Observer& observer);

/// Elements keep the order in which they were decoded; new ones take their place in the table.
Encoded encode(const Message& message, std::span<std::uint8_t> out);

/// What matters in a line, without the message's name: "Combined GPRS/IMSI attach, IMSI 001010000000001".
[[nodiscard]] Text headline(const Message& message);

}  // namespace gmm
